//! How often a run is expected to meet each value of what is watched.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use surmise_core::{Content, Stop, Table};
use surmise_solve::{Scalar, Wide};

use crate::evaluate::{Halt, Run};
use crate::head::Head;
use crate::inference::{Inference, Questions};
use crate::posterior::{Distribution, Posterior};
use crate::reducer::TermId;
use crate::report;

#[derive(Clone, Default)]
pub struct Tally {
    pub counts: IndexMap<TermId, Wide, FxBuildHasher>,
    /// The weight of the runs that are not unfolded.
    unknown: Wide,
    is_in_function: bool,
}

/// Each value that is met: the index of what is watched, the value, and how often.
pub fn counts<'c>(
    posterior: &'c Posterior,
    inference: &'c Inference<'_>,
) -> impl Iterator<Item = (usize, TermId, Wide)> + 'c {
    let terms = &inference.reducer.terms;
    posterior.tables.iter().flat_map(|it| &it.rows).filter_map(|&(row, times)| {
        let (Head::Build(_), [index, value]) = (terms.head(row), terms.operands(row)) else {
            return None;
        };
        let Head::Int(index) = terms.head(index.term) else { return None };
        Some((index as usize, value.term, times))
    })
}

impl Tally {
    /// One for each of the `watched` things of the model.
    pub fn all(
        run: &Run<'_>,
        inference: &mut Inference<'_>,
        watched: usize,
        is_in_function: bool,
    ) -> Result<Vec<Self>, Halt> {
        let model = inference.model;
        let settled = inference.settle(Questions::rewards(model));
        let posterior = report::sound(&settled, run.program, model)?;
        if let Some(quit) = settled.quit {
            return Err(quit.into());
        }
        let unknown = posterior.tables.iter().map(|it| it.unknown).sum();
        let mut tallies = vec![Self { unknown, is_in_function, ..Self::default() }; watched];
        counts(posterior, inference)
            .for_each(|(index, value, times)| tallies[index].add(value, times));
        Ok(tallies)
    }

    pub fn is_complete(&self) -> bool {
        self.unknown.is_zero()
    }

    /// One that is as far from complete.
    pub fn emptied(&self) -> Self {
        Self { counts: IndexMap::default(), ..*self }
    }

    pub fn add(&mut self, value: TermId, times: Wide) {
        *self.counts.entry(value).or_default() += times;
    }

    pub fn times(&self) -> Wide {
        self.counts.values().copied().sum()
    }

    pub fn content(&self, run: &Run<'_>, inference: &Inference<'_>) -> Result<Arc<Content>, Stop> {
        let (brief, detail) = match (self.times().is_zero(), self.unknown.is_zero()) {
            (false, _) => return Ok(Arc::new(Content::Table(self.table(run, inference)?))),
            (_, true) => ("never reached", "No run that passes the observations reaches this."),
            _ => ("not reached", "No run reaches this, as far as the program was unfolded."),
        };
        Ok(Arc::new(Content::Remark { brief: brief.into(), detail: detail.into() }))
    }

    pub fn table(&self, run: &Run<'_>, inference: &Inference<'_>) -> Result<Table, Stop> {
        let total = self.times() + self.unknown;
        let rows = self.counts.iter().map(|(&value, &count)| (value, count / total)).collect();
        // A run that is not unfolded may make any number of calls, so nothing bounds their share.
        let is_open = self.is_in_function && !self.unknown.is_zero();
        let found = Distribution { rows, unknown: self.unknown / total };
        report::table_of(run.program, inference, &found, is_open)
    }
}
