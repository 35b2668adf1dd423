//! The top-level bindings, given only the observations above the places that name them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::{Belief, Content, Place, Stop};

use super::{Binding, Hints};
use crate::code::Model;
use crate::inference::Questions;
use crate::posterior::Distribution;
use crate::program::VariableId;
use crate::reducer::{Depth, Quit};
use crate::report::{self, IN_THE_END, NEGLIGIBLE};

/// By variable, and by the number of checks that it is given.
pub(super) type Tables = FxHashMap<(VariableId, usize), Arc<Content>>;
/// A number of checks, and an index into some bindings.
type Ask = (usize, usize);

impl Hints<'_> {
    /// One pass down a network answers most. The rest take an inference for each number of checks.
    pub(super) fn look_back(&mut self, tables: &mut Tables) -> Result<(), Stop> {
        let mut rest = Vec::new();
        for (bindings, depth) in std::mem::take(&mut self.groups) {
            let (asks, mut found) = (asks(self.inference.model, &bindings), Vec::new());
            let outcome = self.filter(&bindings, &asks, depth, &mut found);
            let mut left = asks[found.len()..].to_vec();
            for (&(checks, index), mut table) in asks.iter().zip(found) {
                match self.inference.sift(&mut table) {
                    Some(_illegal) => {}
                    None if table.unknown > NEGLIGIBLE.into() => left.push((checks, index)),
                    None => self.record(bindings[index].0, checks, &table, tables)?,
                }
            }
            if let Err(Quit::Stop(stop)) = outcome {
                return Err(stop);
            }
            left.sort_unstable();
            rest.push((bindings, left));
        }
        for (bindings, left) in &rest {
            for stage in left.chunk_by(|a, b| a.0 == b.0) {
                if self.run.budget.steps() > self.inference.reducer.fuel {
                    return Ok(());
                }
                let values: Vec<_> = stage.iter().map(|it| bindings[it.1].1).collect();
                self.inference.checks = stage[0].0;
                let settled = self.inference.settle(Questions::values(&values));
                let found = settled.finished()?.into_iter().flat_map(|it| &it.tables);
                for (&(checks, index), table) in stage.iter().zip(found) {
                    self.record(bindings[index].0, checks, table, tables)?;
                }
            }
        }
        Ok(())
    }

    fn filter(
        &mut self,
        bindings: &[Binding],
        asks: &[Ask],
        depth: Depth,
        found: &mut Vec<Distribution>,
    ) -> Result<(), Quit> {
        let Some(&(most_checks, _)) = asks.last() else { return Ok(()) };
        let (inference, values) =
            (&mut self.inference, Vec::from_iter(bindings.iter().map(|it| it.1)));
        let checks = &inference.model.checks[..most_checks];
        let terms = inference.terms_given(checks, Questions::values(&values))?;
        inference.network(&terms, depth)?.filter(asks, inference.reducer.fuel, found)
    }

    fn record(
        &self,
        variable: VariableId,
        checks: usize,
        found: &Distribution,
        tables: &mut Tables,
    ) -> Result<(), Stop> {
        let table = report::table_of(self.run.program, &self.inference, found, false)?;
        tables.insert((variable, checks), Arc::new(Content::Table(table)));
        Ok(())
    }
}

/// Those that are given fewer than all the checks, in order.
fn asks(model: &Model, bindings: &[Binding]) -> Vec<Ask> {
    let (notes, indices) =
        (&model.notes, FxHashMap::from_iter(bindings.iter().map(|it| it.0).zip(0..)));
    let decided: FxHashSet<_> =
        notes.definitions.iter().filter(|it| it.is_decided).map(|it| it.variable).collect();
    let sightings =
        notes.definitions.iter().chain(&notes.reads).filter(|it| !decided.contains(&it.variable));
    let asks =
        sightings.filter_map(|&it| Some((model.checks_above(it)?, *indices.get(&it.variable)?)));
    let mut asks: Vec<_> = asks.filter(|it| it.0 < model.checks.len()).collect();
    asks.sort_unstable();
    asks.dedup();
    asks
}

/// Puts each posterior beside its table so far, where it is defined and wherever it is read.
pub(super) fn place(model: &Model, tables: &Tables, beliefs: &mut Vec<Belief<Place>>) {
    let posteriors = beliefs.iter().enumerate().filter(|it| it.1.scope == Some(IN_THE_END));
    let indices: FxHashMap<_, _> = posteriors.map(|(index, it)| (it.at.node, index)).collect();
    let mut posteriors = FxHashMap::default();
    let seen_from = |sighting, posterior: &Belief<Place>| {
        let here = match model.checks_above(sighting) {
            Some(checks) if checks == model.checks.len() => Some(&posterior.content),
            checks => checks.and_then(|checks| tables.get(&(sighting.variable, checks))),
        };
        let (at, subject, hint) =
            (sighting.at.in_unit(0), posterior.subject.clone(), posterior.hint);
        match here.cloned() {
            Some(content) => {
                let in_the_end = Some(posterior.content.clone());
                Belief { at, subject, scope: None, content, in_the_end, hint }
            }
            None => Belief { at, ..posterior.clone() },
        }
    };
    for &definition in &model.notes.definitions {
        if let Some(&index) = indices.get(&definition.at) {
            let belief = seen_from(definition, &beliefs[index]);
            posteriors.insert(definition.variable, std::mem::replace(&mut beliefs[index], belief));
        }
    }
    for &read in &model.notes.reads {
        let posterior = posteriors.get(&read.variable);
        beliefs.extend(posterior.map(|it| Belief { hint: None, ..seen_from(read, it) }));
    }
}
