//! Answers the queries of a ground description, and checks its assumptions.

use surmise_core::{Belief, Budget, Diagnostic, Evaluation, NodeId, Origin, Request, Stop};

use crate::answer::{Reply, answer};
use crate::description::{Description, Instances, Kind, Query};
use crate::formula::Formulas;
use crate::system::System;
use crate::{assumptions, blame, measure, unreached};

/// The share of the time that the assumptions get when hints are waiting.
const FOR_ASSUMPTIONS: f64 = 0.25;
const FOR_UNREACHED: f64 = 0.1;

/// The share of the time that a query gets, so that a hard one leaves the `later` ones some.
pub fn share_before(later: usize) -> f64 {
    if later == 0 { 0.95 } else { 0.7 }
}

/// `queries` are those to answer, each with the index that `instances` knows it by.
pub fn evaluate(
    description: &Description,
    formulas: Formulas,
    queries: &[(usize, &Query)],
    instances: &mut dyn Instances,
    request: &Request,
    budget: &Budget,
) -> Evaluation {
    let (mut system, mut evaluation) =
        (System::new(description, formulas, budget), Evaluation::default());
    for (answered, &query) in queries.iter().enumerate() {
        let share = share_before(queries.len() - answered - 1);
        let Reply { answer, diagnostics, beliefs, stop, fruitless } = budget
            .with_time_share(share, || answer(query, instances, request.beliefs, &mut system));
        let at = query.1.asked_at.in_unit(0);
        evaluation.origins.push(Origin { answer: answered, row: None, at });
        if request.beliefs {
            evaluation.pins.extend(measure::pin(query.1, &answer.table));
        }
        evaluation.answers.push(answer);
        evaluation.beliefs.extend(beliefs.into_iter().map(placed));
        add(&mut evaluation, diagnostics);
        if let Some(stop) = stop {
            let mut note = blame::explain(budget.exhausted(stop, query.1.at), &system);
            note.notes.extend(fruitless.map(|it| format!("No horizon up to {it} has an answer.")));
            add(&mut evaluation, [note]);
            note_stop(&mut evaluation, stop);
            system = System::new(description, system.formulas, budget);
        }
    }
    let first_table = description.of_kind(|it| matches!(it, Kind::Pf | Kind::InitPf)).next();
    if let Some(drawn) = first_table.filter(|_| request.is_check) {
        let (share, mut warnings) =
            (if request.beliefs { FOR_ASSUMPTIONS } else { 1.0 }, Vec::new());
        if let Err(stop) =
            budget.with_time_share(share, || assumptions::check(&mut system, &mut warnings))
        {
            let mut note = budget.exhausted(stop, description[drawn].at);
            note.message = format!("the assumptions were not checked in every state: {stop}");
            warnings.push(blame::explain(note, &system));
            note_stop(&mut evaluation, stop);
        }
        add(&mut evaluation, warnings);
    }
    if request.beliefs && evaluation.stop.is_none() {
        match budget.within(FOR_UNREACHED, || unreached::laws(&mut system)) {
            Ok(laws) => evaluation.unreached.extend(laws.iter().flatten().map(|it| it.in_unit(0))),
            Err(stop) => note_stop(&mut evaluation, stop),
        }
    }
    Evaluation { steps: budget.steps(), ..evaluation }
}

fn note_stop(evaluation: &mut Evaluation, stop: Stop) {
    evaluation.stop = evaluation.stop.filter(|_| stop != Stop::Cancelled).or(Some(stop));
}

fn add(evaluation: &mut Evaluation, diagnostics: impl IntoIterator<Item = Diagnostic<NodeId>>) {
    evaluation.diagnostics.extend(diagnostics.into_iter().map(|it| it.map(|at| at.in_unit(0))));
}

fn placed(
    Belief { at, subject, scope, content, in_the_end, hint }: Belief<NodeId>,
) -> Belief<surmise_core::Place> {
    Belief {
        in_the_end,
        at: at.in_unit(0),
        subject,
        scope,
        content,
        hint: hint.map(|(kind, at)| (kind, at.in_unit(0))),
    }
}
