//! The values of a name anywhere in the text, over all the times that it is reached.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::{Belief, Evaluation, Place, Stop};
use surmise_solve::Scalar;

use super::FUEL;
use super::calls::{self, OVER_ALL_CALLS};
use super::tally::Tally;
use crate::code::Model;
use crate::compile::{Aim, Watched};
use crate::evaluate::{Halt, Run};
use crate::program::{Sort, VariableId};
use crate::report::{self, IN_THE_END};

/// A definition that is reached less surely than this is said to be in a branch.
const SURE: f64 = 1.0 - 1e-9;

/// The belief in the one definition that has this name, with the whole budget.
pub fn selected(run: &Run<'_>, name: &str, evaluation: &mut Evaluation) {
    let Some(index) = run.program.variables.iter().position(|it| it.name == name) else { return };
    match beliefs(run, VariableId(index as u32), u64::MAX) {
        Ok(beliefs) => evaluation.beliefs.extend(beliefs.into_iter().next()),
        Err(Halt::Fault(fault)) => evaluation.diagnostics.push(*fault),
        Err(Halt::Stop(stop)) => {
            report::stopped(stop, run.program.variables[index].at, run.budget, evaluation)
        }
    }
}

/// Each takes a model of its own, which is about as dear as the answers were: `cost` steps. So
/// they share a small and fixed number of steps.
pub(super) fn all(
    run: &Run<'_>,
    model: &Model,
    cost: u64,
    evaluation: &mut Evaluation,
) -> Result<(), Stop> {
    let top_level: FxHashSet<_> = model.variables.iter().map(|it| it.0).collect();
    let locals = (model.notes.definitions.iter().map(|it| it.variable)).filter(|it| {
        let variable = &run.program[*it];
        !top_level.contains(it) && variable.sort != Sort::Function && variable.name != "_"
    });
    // Those come first whose values cannot be endless.
    let (atoms, others): (Vec<_>, Vec<_>) =
        locals.partition(|&it| run.program[it].sort == Sort::Atom);
    let functions = model.notes.functions.iter().map(|it| Watched::Calls(it.variable));
    let [atoms, others] = [atoms, others].map(|it| it.into_iter().map(Watched::Variable));
    let (budget, end) = (run.budget, run.budget.steps() + FUEL);
    for watched in atoms.chain(others).chain(functions) {
        let left = end.saturating_sub(budget.steps());
        if left < 4 * cost.max(model.codes.all.len() as u64) {
            break;
        }
        let fuel = budget.steps() + left / 3;
        let found = match watched {
            Watched::Variable(variable) => beliefs(run, variable, fuel),
            Watched::Calls(function) => calls::beliefs(run, function, fuel),
        };
        match found {
            Ok(beliefs) => evaluation.beliefs.extend(beliefs),
            Err(Halt::Stop(stop @ (Stop::Time | Stop::Cancelled))) => return Err(stop),
            Err(_) => {}
        }
    }
    Ok(())
}

/// That at its definition, then those where it is read after further observations.
fn beliefs(run: &Run<'_>, variable: VariableId, fuel: u64) -> Result<Vec<Belief<Place>>, Halt> {
    let watched = Some(Watched::Variable(variable));
    let model = run.model(Aim { watched, takes_notes: true, ..Aim::default() })?;
    let Some(&definition) = model.notes.definitions.iter().find(|it| it.variable == variable)
    else {
        return Ok(Vec::new());
    };
    let mut inference = run.inference(&model);
    inference.reducer.fuel = fuel;
    let tally = Tally::of(run, &mut inference, definition.is_in_function)?;
    let (content, times) = (tally.content(run, &inference)?, tally.times());
    let (at, subject) = (definition.at.in_unit(0), run.program[variable].name.to_string());
    let posterior = Belief { at, subject, scope: None, content, in_the_end: None, hint: None };
    if times.is_zero() {
        return Ok(vec![posterior]);
    }
    let mut given = |checks| {
        inference.checks = checks;
        let found = run.budget.within(0.9, || match Tally::of(run, &mut inference, false) {
            Ok(tally) => Ok(Some((tally.content(run, &inference)?, tally.times()))),
            Err(Halt::Stop(stop)) => Err(stop),
            Err(Halt::Fault(_)) => Ok(None),
        });
        found.map(Option::flatten)
    };
    let mut known = FxHashMap::default();
    known.insert(model.checks.len(), Some((posterior.content.clone(), times)));
    let reads = (model.notes.reads.iter().copied()).filter(|&it| {
        it.variable == variable && model.checks_above(it) != model.checks_above(definition)
    });
    let mut beliefs = Vec::new();
    for sighting in [definition].into_iter().chain(reads) {
        let here = match model.checks_above(sighting).map(|it| known.entry(it)) {
            Some(Entry::Occupied(known)) => known.get().clone(),
            Some(Entry::Vacant(new)) if !definition.is_decided => {
                let found = given(*new.key())?;
                new.insert(found).clone()
            }
            _ => None,
        };
        let mut belief = Belief { at: sighting.at.in_unit(0), ..posterior.clone() };
        belief.scope = match here {
            Some((here, times)) => {
                belief.in_the_end = Some(std::mem::replace(&mut belief.content, here));
                (times < SURE.into()).then_some("when reached")
            }
            None if definition.is_in_function => Some(OVER_ALL_CALLS),
            None if times < SURE.into() => Some("when reached, in the end"),
            None => Some(IN_THE_END),
        };
        beliefs.push(belief);
    }
    Ok(beliefs)
}
