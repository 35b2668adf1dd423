//! The values of a definition anywhere in the text, over all the times that it is reached.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use surmise_core::{Belief, Content, Evaluation, Place, Stop};
use surmise_solve::{Scalar, Wide};

use super::FUEL;
use crate::code::Model;
use crate::compile::{Aim, Sighting};
use crate::evaluate::{Halt, Run};
use crate::head::Head;
use crate::inference::{Inference, Questions};
use crate::posterior::Distribution;
use crate::program::{Sort, VariableId};
use crate::reducer::TermId;
use crate::report::{self, IN_THE_END};

/// A definition that is reached less surely than this is said to be in a branch.
const SURE: f64 = 1.0 - 1e-9;

/// The belief in the one definition that has this name, with the whole budget.
pub fn selected(run: &Run<'_>, name: &str, evaluation: &mut Evaluation) -> Result<(), Stop> {
    let Some(index) = run.program.variables.iter().position(|it| it.name == name) else {
        return Ok(());
    };
    match belief(run, VariableId(index as u32), u64::MAX) {
        Ok(belief) => evaluation.beliefs.extend(belief),
        Err(Halt::Fault(fault)) => evaluation.diagnostics.push(*fault),
        Err(Halt::Stop(stop)) => return Err(stop),
    }
    Ok(())
}

/// Each takes a model of its own, so they share a small and fixed number of steps.
pub(super) fn all(run: &Run<'_>, model: &Model, evaluation: &mut Evaluation) -> Result<(), Stop> {
    let top_level: FxHashSet<_> = run.program.visible.iter().collect();
    let (budget, end) = (run.budget, run.budget.steps() + FUEL);
    for &Sighting { variable, .. } in &model.notes.definitions {
        let left = end.saturating_sub(budget.steps());
        if left < 4 * model.codes.all.len() as u64 {
            break;
        }
        if !top_level.contains(&variable) && run.program[variable].sort != Sort::Function {
            match belief(run, variable, budget.steps() + left / 3) {
                Ok(belief) => evaluation.beliefs.extend(belief),
                Err(Halt::Stop(stop @ (Stop::Time | Stop::Cancelled))) => return Err(stop),
                Err(_) => {}
            }
        }
    }
    Ok(())
}

fn belief(run: &Run<'_>, variable: VariableId, fuel: u64) -> Result<Option<Belief<Place>>, Halt> {
    let model = run.model(Aim { watched: Some(variable), takes_notes: true, ..Aim::default() })?;
    let Some(&sighting) = model.notes.definitions.iter().find(|it| it.variable == variable) else {
        return Ok(None);
    };
    let mut inference = run.inference(&model);
    inference.reducer.fuel = fuel;
    let (content, times) = values(run, &mut inference, sighting)?;
    let (at, subject) = (sighting.at.in_unit(0), run.program[variable].name.to_string());
    let mut belief = Belief { at, subject, scope: None, content, in_the_end: None, hint: None };
    if times.is_zero() {
        return Ok(Some(belief));
    }
    let here = match model.checks_above(sighting) {
        Some(checks) if checks == model.checks.len() => Some((belief.content.clone(), times)),
        Some(checks) if !sighting.is_decided => {
            inference.checks = checks;
            run.budget
                .within(0.9, || match values(run, &mut inference, sighting) {
                    Err(Halt::Stop(stop)) => Err(stop),
                    found => Ok(found.ok()),
                })?
                .flatten()
        }
        _ => None,
    };
    belief.scope = match here {
        Some((here, times)) => {
            belief.in_the_end = Some(std::mem::replace(&mut belief.content, here));
            (times < SURE.into()).then_some("when reached")
        }
        None if sighting.is_in_function => Some("over all calls, in the end"),
        None if times < SURE.into() => Some("when reached, in the end"),
        None => Some(IN_THE_END),
    };
    Ok(Some(belief))
}

/// Also gives how often a run is expected to reach the definition.
fn values(
    run: &Run<'_>,
    inference: &mut Inference<'_>,
    sighting: Sighting,
) -> Result<(Arc<Content>, Wide), Halt> {
    let model = inference.model;
    let settled =
        inference.settle(Questions { values: &[], rewards: &model.rewards, finds_failing: false });
    let posterior = report::sound(&settled, run.program, model)?;
    if let Some(quit) = settled.quit {
        return Err(quit.into());
    }
    let (terms, mut counts) =
        (&inference.reducer.terms, IndexMap::<TermId, Wide, FxBuildHasher>::default());
    for &(row, weight) in posterior.tables.iter().flat_map(|it| &it.rows) {
        if let (Head::Build(_), [value]) = (terms.head(row), terms.operands(row)) {
            *counts.entry(value.term).or_default() += weight;
        }
    }
    let times: Wide = counts.values().copied().sum();
    let unknown: Wide = posterior.tables.iter().map(|it| it.unknown).sum();
    if times.is_zero() {
        let (brief, detail) = match unknown.is_zero() {
            true => ("never reached", "No run that passes the observations reaches this."),
            false => ("not reached", "No run reaches this, as far as the program was unfolded."),
        };
        return Ok((
            Arc::new(Content::Remark { brief: brief.into(), detail: detail.into() }),
            times,
        ));
    }
    let total = times + unknown;
    let rows = counts.into_iter().map(|(value, count)| (value, count / total)).collect();
    // A run that is not unfolded may make any number of calls, so nothing bounds their share.
    let is_open = sighting.is_in_function && !unknown.is_zero();
    let table = report::table_of(
        run.program,
        inference,
        &Distribution { rows, unknown: unknown / total },
        is_open,
    )?;
    Ok((Arc::new(Content::Table(table)), times))
}
