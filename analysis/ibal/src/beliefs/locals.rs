//! The values of a name anywhere in the text, over all the times that it is reached.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::{Belief, Evaluation, Place, Stop};
use surmise_solve::Scalar;

use super::FUEL;
use super::calls::{self, OVER_ALL_CALLS};
use super::tally::Tally;
use crate::code::Model;
use crate::compile::{Aim, Sighting, Watched};
use crate::evaluate::{Halt, Run};
use crate::inference::Inference;
use crate::program::{Program, Sort, Variable, VariableId};
use crate::report::{self, IN_THE_END};

/// A definition that is reached less surely than this is said to be in a branch.
const SURE: f64 = 1.0 - 1e-9;

/// The belief in the one definition that has this name, with the whole budget.
pub fn selected(run: &Run<'_>, name: &str, evaluation: &mut Evaluation) {
    let Some(index) = run.program.variables.iter().position(|it| it.name == name) else { return };
    match together(run, &[Watched::Variable(VariableId(index as u32))], u64::MAX) {
        Ok(beliefs) => evaluation.beliefs.extend(beliefs.into_iter().flatten().next()),
        Err(Halt::Fault(fault)) => evaluation.diagnostics.push(*fault),
        Err(Halt::Stop(stop)) => {
            report::stopped(stop, run.program.variables[index].at, run.budget, evaluation)
        }
    }
}

/// Names of a kind are counted in one pass, and singly only if one of them spoils it.
pub(super) fn all(
    run: &Run<'_>,
    model: &Model,
    cost: u64,
    evaluation: &mut Evaluation,
) -> Result<(), Stop> {
    let cost = cost.max(model.codes.all.len() as u64);
    let spoilt = try_each(run, groups(run.program, model), cost, evaluation)?;
    let singles = spoilt.into_iter().filter(|it| it.len() > 1).flatten().map(|it| vec![it]);
    try_each(run, singles, cost, evaluation).map(drop)
}

/// Gives the groups that got no tables. A pass takes about `cost` steps, as the answers did, so
/// they share a small and fixed number.
fn try_each(
    run: &Run<'_>,
    groups: impl Iterator<Item = Vec<Watched>>,
    cost: u64,
    evaluation: &mut Evaluation,
) -> Result<Vec<Vec<Watched>>, Stop> {
    let (budget, end, mut failed) = (run.budget, run.budget.steps() + FUEL, Vec::new());
    for watched in groups {
        let left = end.saturating_sub(budget.steps());
        let found = match left < 4 * cost {
            true => Ok(None),
            false => together(run, &watched, budget.steps() + left / 3),
        };
        match found {
            Ok(Some(beliefs)) => evaluation.beliefs.extend(beliefs),
            Err(Halt::Stop(stop @ (Stop::Time | Stop::Cancelled))) => return Err(stop),
            _ => failed.push(watched),
        }
    }
    Ok(failed)
}

/// Those come first whose values cannot be endless. Those outside functions can have a network.
fn groups(program: &Program, model: &Model) -> impl Iterator<Item = Vec<Watched>> {
    let top_level: FxHashSet<_> = model.variables.iter().map(|it| it.0).collect();
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for &Sighting { variable: id, is_in_function, .. } in &model.notes.definitions {
        let Variable { name, sort, .. } = &program[id];
        if !top_level.contains(&id) && *sort != Sort::Function && name != "_" {
            let kind = (*sort != Sort::Atom, is_in_function);
            groups.entry(kind).or_default().push(Watched::Variable(id));
        }
    }
    let calls = model.notes.functions.iter().copied().map(Watched::Calls).collect();
    groups.into_values().chain([calls]).filter(|it| !it.is_empty()).map(|mut group| {
        group.sort_unstable();
        group
    })
}

/// They lie all inside functions, or all outside. Several give nothing unless every table is
/// complete, since what one leaves unknown would blur the others.
fn together(
    run: &Run<'_>,
    watched: &[Watched],
    fuel: u64,
) -> Result<Option<Vec<Belief<Place>>>, Halt> {
    let model = run.model(Aim { watched, takes_notes: true, ..Aim::default() })?;
    let sightings = sightings(&model, watched);
    let is_in_function = match (watched[0], sightings[0].first()) {
        (Watched::Variable(_), None) => return Ok(None),
        (_, definition) => definition.is_none_or(|it| it.is_in_function),
    };
    let mut inference = run.inference(&model);
    inference.reducer.fuel = fuel;
    let is_of_use = |tallies: &Vec<Tally>| watched.len() == 1 || tallies[0].is_complete();
    let in_the_end = Tally::all(run, &mut inference, watched.len(), is_in_function)?;
    if !is_of_use(&in_the_end) {
        return Ok(None);
    }

    // The tables so far take one more pass for each number of checks that some place lies below.
    let reached = sightings.iter().zip(&in_the_end).filter(|it| !it.1.times().is_zero());
    let undecided = reached.map(|it| it.0).filter(|it| it.first().is_some_and(|it| !it.is_decided));
    let prefixes: BTreeSet<_> =
        undecided.flatten().filter_map(|&it| model.checks_above(it)).collect();
    let mut given = FxHashMap::from_iter([(model.checks.len(), in_the_end)]);
    for &checks in prefixes.range(..model.checks.len()) {
        inference.checks = checks;
        let found = run.budget.within(0.9, || {
            match Tally::all(run, &mut inference, watched.len(), false) {
                Err(Halt::Stop(stop)) => Err(stop),
                found => Ok(found.ok()),
            }
        })?;
        match found.flatten().filter(is_of_use) {
            Some(tallies) => _ = given.insert(checks, tallies),
            None if watched.len() > 1 => return Ok(None),
            None => {}
        }
    }

    let mut beliefs = Vec::new();
    for (index, (&watched, sightings)) in watched.iter().zip(&sightings).enumerate() {
        let tally = |checks| Some(&given.get(&checks)?[index]);
        let in_the_end = &given[&model.checks.len()][index];
        beliefs.extend(match watched {
            Watched::Calls(function) => calls::beliefs(run, &inference, function, in_the_end)?,
            _ => of_variable(run, &inference, sightings, in_the_end, tally)?,
        });
    }
    Ok(Some(beliefs))
}

/// For each variable its definition, then the places that read it after further observations.
fn sightings(model: &Model, watched: &[Watched]) -> Vec<Vec<Sighting>> {
    let mut all = vec![Vec::new(); watched.len()];
    for &it in model.notes.definitions.iter().chain(&model.notes.reads) {
        if let Ok(index) = watched.binary_search(&Watched::Variable(it.variable))
            && all[index]
                .first()
                .is_none_or(|&first| model.checks_above(first) != model.checks_above(it))
        {
            all[index].push(it);
        }
    }
    all
}

/// `given` has its tally under a number of checks.
fn of_variable<'t>(
    run: &Run<'_>,
    inference: &Inference<'_>,
    sightings: &[Sighting],
    in_the_end: &Tally,
    given: impl Fn(usize) -> Option<&'t Tally>,
) -> Result<Vec<Belief<Place>>, Stop> {
    let (model, definition, times) = (inference.model, sightings[0], in_the_end.times());
    let (at, subject) =
        (definition.at.in_unit(0), run.program[definition.variable].name.to_string());
    let content = in_the_end.content(run, inference)?;
    let posterior = Belief { at, subject, scope: None, content, in_the_end: None, hint: None };
    if times.is_zero() {
        return Ok(vec![posterior]);
    }
    let belief = |&sighting: &Sighting| {
        let checks = model.checks_above(sighting);
        let checks = checks.filter(|&it| it == model.checks.len() || !definition.is_decided);
        let mut belief = Belief { at: sighting.at.in_unit(0), ..posterior.clone() };
        belief.scope = match checks.and_then(&given) {
            Some(here) => {
                let content = here.content(run, inference)?;
                belief.in_the_end = Some(std::mem::replace(&mut belief.content, content));
                (here.times() < SURE.into()).then_some("when reached")
            }
            None if definition.is_in_function => Some(OVER_ALL_CALLS),
            None if times < SURE.into() => Some("when reached, in the end"),
            None => Some(IN_THE_END),
        };
        Ok(belief)
    };
    sightings.iter().map(belief).collect()
}
