//! The branches that no run takes.
//!
//! The answers pass over those that only an unused value would take. Such a value still has a table
//! of its own, so each suspect is then counted as a reward is: whenever it is reached.

use rustc_hash::FxHashSet;
use surmise_core::{NodeId, Place, Stop};

use crate::compile::Aim;
use crate::evaluate::Run;
use crate::head::Head;
use crate::inference::Questions;

/// Gives none if the count cannot be finished in these steps.
pub(super) fn among(
    mut suspects: Vec<NodeId>,
    run: &Run<'_>,
    steps: u64,
) -> Result<Vec<Place>, Stop> {
    if suspects.is_empty() {
        return Ok(Vec::new());
    }
    suspects.sort_unstable();
    let model = run.model(Aim { watched_branches: &suspects, ..Aim::default() })?;
    let mut inference = run.inference(&model);
    inference.reducer.fuel = run.budget.steps() + steps;
    let settled =
        inference.settle(Questions { values: &[], rewards: &model.rewards, finds_failing: false });
    let Some(posterior) = settled.finished()?.filter(|it| !it.is_cut) else {
        return Ok(Vec::new());
    };
    let (terms, mut taken) = (&inference.reducer.terms, FxHashSet::default());
    for &(row, _) in posterior.tables.iter().flat_map(|it| &it.rows) {
        if let (Head::Build(_), [mark]) = (terms.head(row), terms.operands(row)) {
            taken.insert(terms.head(mark.term));
        }
    }
    let left = (0..).zip(suspects).filter(|it| !taken.contains(&Head::Int(it.0)));
    Ok(left.map(|it| it.1.in_unit(0)).collect())
}
