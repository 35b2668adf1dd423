//! Answers expressions in place of what a query asks, given its conditions and its best plan.

use std::sync::Arc;

use surmise_core::{
    Answer, Belief, Budget, Content, Diagnostic, Evaluation, Facts, NodeId, Origin, Place, Series,
    Stop, Table, WrongCall,
};

use crate::answer::beliefs;
use crate::answer::marginals::{self, Given};
use crate::description::{Probe, Query, Topic, When};
use crate::lattice::Demand;
use crate::rows::{Backdrop, Fault, Rows};
use crate::sequences::Runs;
use crate::system::System;
use crate::{Ground, blame};

/// The one query of `ground` holds the expressions.
pub fn evaluate(
    ground: Ground<'_>,
    with_beliefs: bool,
    budget: &Budget,
) -> Result<Evaluation, WrongCall> {
    let Ground { description, formulas, queries, instances } = ground;
    let (mut system, mut evaluation) =
        (System::new(&description, formulas, budget), Evaluation::default());
    let Some(query) = queries.first() else { return Ok(evaluation) };
    let rows = Rows::new((0, query), instances, &mut system);
    let diagnostics = match answer_all(rows, with_beliefs, &mut evaluation) {
        Ok(diagnostics) => diagnostics,
        Err(Fault::Invalid(why)) => return Err(WrongCall(why)),
        Err(Fault::Stop(stop)) => {
            evaluation.stop = Some(stop);
            vec![blame::explain(budget.exhausted(stop, query.at), &system)]
        }
    };
    let at = query.at.in_unit(0);
    Ok(Evaluation {
        diagnostics: diagnostics.iter().map(|it| it.map(|at| at.in_unit(0))).collect(),
        origins: (0..evaluation.answers.len())
            .map(|answer| Origin { answer, row: None, at })
            .collect(),
        steps: budget.steps(),
        ..evaluation
    })
}

/// If there is no run, it gives the diagnostics that say why.
fn answer_all(
    mut rows: Rows<'_, '_>,
    with_beliefs: bool,
    evaluation: &mut Evaluation,
) -> Result<Vec<Diagnostic<NodeId>>, Fault> {
    let query = rows.query;
    let Backdrop { setting, total, .. } = match rows.backdrop()? {
        Ok(found) => found,
        // An editor shows no warning with a selection, so the reason would be lost.
        Err(diagnostics) => match diagnostics.first() {
            Some(why) if with_beliefs && !why.is_error() => return Err(why.message.clone().into()),
            _ => return Ok(diagnostics),
        },
    };
    let horizon = setting.horizon;
    let probes = rows.probes(horizon)?;
    let Rows { lattice, system, .. } = rows;
    let runs = Runs { lattice: &lattice, backward: &lattice.backward(system)?, total };
    for probe in &probes {
        let in_the_end = series(probe, Given::All(&runs), &runs, system)?;
        for (step, tables) in &in_the_end.steps {
            let answers = in_the_end.subjects.iter().zip(tables).map(|(subject, table)| Answer {
                name: name(probe, *step, subject),
                table: table.clone(),
                facts: Facts::default(),
            });
            evaluation.answers.extend(answers);
        }
        if with_beliefs {
            evaluation.beliefs.push(belief(probe, in_the_end, query, &runs, system)?);
        }
    }
    Ok(Vec::new())
}

/// Those at which it is answered.
pub fn steps(probe: &Probe, horizon: u32) -> Vec<u32> {
    match probe.when {
        When::At(step) => vec![step],
        When::EachStep => beliefs::steps_up_to(horizon - u32::from(probe.has_action)).collect(),
        When::Once => vec![0],
    }
}

pub fn name(probe: &Probe, step: u32, subject: &str) -> String {
    if probe.when == When::Once { subject.to_owned() } else { format!("{step}: {subject}") }
}

fn belief(
    probe: &Probe,
    mut answers: Series,
    query: &Query,
    runs: &Runs<'_>,
    system: &mut System<'_>,
) -> Result<Belief<Place>, Stop> {
    let is_table = probe.when == When::Once && probe.topics.len() == 1;
    let given_all = Arc::new(match is_table {
        true => Content::Table(answers.steps[0].1.remove(0)),
        false => Content::Series(answers),
    });
    // Only a state has a time before which some conditions come, and after which the others do.
    let (content, in_the_end) = if probe.has_action || probe.when == When::Once {
        (given_all, None)
    } else {
        let here = series(probe, Given::SoFar(runs.lattice), runs, system)?;
        (Arc::new(Content::Series(here)), Some(given_all))
    };
    let (at, subject, scope) = (query.at.in_unit(0), probe.text.clone(), beliefs::scope(query));
    Ok(Belief { at, subject, scope, content, in_the_end, hint: None })
}

fn series(
    probe: &Probe,
    given: Given<'_>,
    runs: &Runs<'_>,
    system: &mut System<'_>,
) -> Result<Series, Stop> {
    let horizon = runs.lattice.layers.len() as u32 - 1;
    let mut table = |step: u32, topic: &Topic| -> Result<Table, Stop> {
        match topic {
            &Topic::Constant(id) => match &system.description[id] {
                it if it.chances.is_empty() => marginals::at(step as usize, &[id], given, system),
                drawn => {
                    let values = drawn.values.iter().map(|it| it.to_string());
                    Ok(marginals::distribution(values.zip(drawn.chances.clone()).collect()))
                }
            },
            Topic::Cases(cases) => marginals::of_cases(step as usize, cases, given, system),
            Topic::Timed(timed) => {
                let claim = Demand::per_step([timed], horizon, system)?;
                runs.lattice.split_by(&claim, system).map(marginals::truth)
            }
        }
    };
    let tables = |step| {
        Ok((step, probe.topics.iter().map(|it| table(step, &it.1)).collect::<Result<_, _>>()?))
    };
    Ok(Series {
        subjects: probe.topics.iter().map(|it| it.0.clone()).collect(),
        left_out: probe.left_out,
        steps: steps(probe, horizon).into_iter().map(tables).collect::<Result<_, _>>()?,
    })
}
