//! The branches that no run takes.
//!
//! The answers pass over those that only an unused value would take. Such a value still has a table
//! of its own, so each suspect is then counted as a reward is: whenever it is reached.

use rustc_hash::FxHashSet;
use surmise_core::{NodeId, Place, Stop};

use super::tally::counts;
use crate::compile::{Aim, Watched};
use crate::evaluate::Run;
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
    let watched = Vec::from_iter(suspects.iter().copied().map(Watched::Branch));
    let model = run.model(Aim { watched: &watched, ..Aim::default() })?;
    let mut inference = run.inference(&model);
    inference.reducer.fuel = run.budget.steps() + steps;
    let settled = inference.settle(Questions::rewards(&model));
    let Some(posterior) = settled.finished()?.filter(|it| !it.is_cut) else {
        return Ok(Vec::new());
    };
    let taken: FxHashSet<_> = counts(posterior, &inference).map(|it| it.0).collect();
    let left = suspects.into_iter().enumerate().filter(|it| !taken.contains(&it.0));
    Ok(left.map(|it| it.1.in_unit(0)).collect())
}
