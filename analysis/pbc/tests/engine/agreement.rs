//! Holds the engine to the stable models of Tr(D, m), on generated descriptions.

use surmise_core::{Diagnostic, Place, Request};

use crate::comparison::{check_answer, check_assumptions, check_beliefs, check_diagnostics};
use crate::harness::{File, as_editor};
use crate::model::answers::{Reader, Reading};
use crate::model::generator::Shape;
use crate::model::tree::{Ask, Query};
use crate::property::{Failure, Tested, Verdict, ensure, hold, note};

const ASSUMPTIONS: [&str; 3] =
    ["concurrent-actions", "undetermined-initial-state", "undetermined-transition"];

fn agrees(reader: Reader, tested: &mut Tested) -> Verdict {
    let (source, queries) = (reader.program.source(), &reader.program.queries);
    let readings: Vec<_> = queries.iter().map(|it| reader.read(it)).collect();
    for request in [Request::default(), as_editor()] {
        let file = File::read(&source.text).map_err(|detail| Failure { kind: "static", detail })?;
        let outcome = file.run(&request, 256);
        let (answers, diagnostics) = (&outcome.evaluation.answers, &outcome.evaluation.diagnostics);
        ensure!(outcome.evaluation.stop.is_none(), "stop", "{diagnostics:?}");
        let is_named = answers
            .iter()
            .map(|it| it.name.clone())
            .eq((0..queries.len()).map(|it| it.to_string()));
        ensure!(is_named, "names", "{answers:?}");

        let (broken, others): (Vec<_>, Vec<_>) =
            diagnostics.iter().partition(|it| ASSUMPTIONS.contains(&it.code));
        check_assumptions(reader, &request, &broken)?;

        let line = |it: &Diagnostic<Place>| outcome.file.line(it.at);
        let is_placed = others.iter().all(|it| source.query_lines.contains(&line(it)));
        ensure!(is_placed, "place", "{:?}", outcome.codes());
        for (index, (query, reading)) in queries.iter().zip(&readings).enumerate() {
            check_answer(query, &answers[index], reading)?;
            let own = others.iter().copied().filter(|it| line(it) == source.query_lines[index]);
            check_diagnostics(reader, query, reading, &own.collect::<Vec<_>>(), &outcome, tested)?;
            if request.beliefs {
                let end = source.query_lines.get(index + 1).copied().unwrap_or(usize::MAX);
                check_beliefs(
                    reader,
                    query,
                    reading,
                    &outcome,
                    source.query_lines[index]..end,
                    tested,
                )?;
            }
        }
    }
    note_assumptions(reader, tested);
    queries.iter().zip(&readings).for_each(|it| note_query(reader, it.0, it.1, tested));
    let answered = readings.iter().filter(|it| it.horizon.is_some()).count();
    note(tested, "most queries have rows", 2 * answered > queries.len());
    Ok(())
}

fn note_assumptions(reader: Reader, tested: &mut Tested) {
    let broken = reader.model.broken_assumptions();
    let kept = ["serial actions", "determined start", "determined steps"];
    for (code, kept) in ASSUMPTIONS.into_iter().zip(kept) {
        let is_checked = reader.model.has_table() && !reader.model.starts.is_empty();
        note(tested, if broken.contains(&code) { code } else { kept }, is_checked);
    }
}

fn note_query(reader: Reader, query: &Query, reading: &Reading, tested: &mut Tested) {
    let Some(horizon) = reading.horizon else { return };
    let all: Vec<_> = reading.rows.iter().chain(&reading.rest).collect();
    let is_tie = |at: usize| all[at].ties_with(all[at - 1]);
    let kind = match &query.ask {
        Ask::Nothing | Ask::History => "histories",
        Ask::Diagnosis => "diagnoses",
        Ask::Probability(_) => "probability",
        Ask::Plan(_) => "plans",
        Ask::Distribution(_, constants) => {
            let has_action =
                constants.iter().any(|it| reader.program.constant(it.name).kind.is_action());
            if has_action { "distribution of actions" } else { "distribution" }
        }
    };
    note(tested, kind, all.len() > 1);
    note(tested, "unequal plans", kind == "plans" && !(1..all.len()).all(is_tie));
    note(tested, "threshold", query.threshold.is_some());
    note(tested, "tie at the cut", !reading.rest.is_empty() && is_tie(reading.rows.len()));
    note(tested, "long horizon", horizon >= 3 && all.len() > 1);
    note(tested, "skipped horizon", reader.horizons(query)[0] > query.shortest);
    note(tested, "horizon without rows", reader.horizons(query)[0] < horizon);
}

/// What the descriptions of every shape put to the test.
const USUAL: [(&str, usize); 20] = [
    ("most queries have rows", 60),
    ("long horizon", 40),
    ("tie at the cut", 30),
    ("threshold", 12),
    ("no-solution", 5),
    ("unconditional plan", 12),
    ("belief", 50),
    ("shift", 10),
    ("inertialFluent", 55),
    ("simpleFluent", 20),
    ("abnormalFluent", 15),
    ("exogenousAction", 30),
    ("pf", 45),
    ("initpf", 20),
    ("several values", 35),
    ("zero in a table", 5),
    ("initially", 55),
    ("strong negation", 60),
    ("default negation", 35),
    ("conjunction in a head", 20),
];

const EVERY_QUERY: [(&str, usize); 8] = [
    ("probability", 10),
    ("distribution", 8),
    ("plans", 25),
    ("histories", 35),
    ("diagnoses", 5),
    ("skipped horizon", 25),
    ("open-actions", 25),
    ("later culprit", 5),
];

const EVERY_LAW: [(&str, usize); 13] = [
    ("static law", 50),
    ("action law", 15),
    ("dynamic law", 15),
    ("choice", 30),
    ("constraint", 10),
    ("nonexecutable", 12),
    ("exogenous", 12),
    ("double negation", 18),
    ("ifcons", 10),
    ("disjunction", 40),
    ("implication", 25),
    ("comparison", 40),
    ("constant as a value", 2),
];

#[test]
fn effects_and_defined_fluents_agree() {
    let least = [
        ("serial actions", 60),
        ("determined start", 35),
        ("determined steps", 45),
        ("undetermined-initial-state", 25),
        ("undetermined-transition", 12),
        ("concurrent-actions", 4),
        ("noconcurrency", 65),
        ("diagnoses", 15),
    ];
    hold(agrees, Shape::Orderly, 120, &[&USUAL[..], &EVERY_QUERY, &least].concat());
}

#[test]
fn plans_agree() {
    let least = [("unequal plans", 55), ("conditional-plan", 15), ("horizon without rows", 4)];
    hold(agrees, Shape::Planning, 120, &[&USUAL[..], &least].concat());
}

#[test]
fn every_form_of_law_agrees() {
    let least = [
        ("sdFluent", 15),
        ("rigid", 20),
        ("action", 15),
        ("attribute", 10),
        ("where", 30),
        ("quantifier", 15),
        ("concurrent-actions", 15),
        ("conditional-plan", 4),
        ("distribution of actions", 2),
    ];
    hold(agrees, Shape::Unruly, 120, &[&USUAL[..], &EVERY_QUERY, &EVERY_LAW, &least].concat());
}

#[test]
fn supported_models_with_a_loop_of_fluents_are_not_stable() {
    let least = [("unfounded fluents", 55), ("unfounded atom", 4)];
    hold(agrees, Shape::FluentLoops, 120, &[&USUAL[..], &EVERY_QUERY, &EVERY_LAW, &least].concat());
}

#[test]
fn supported_models_with_a_loop_of_actions_are_not_stable() {
    let least = [("unfounded actions", 50), ("conditional-plan", 8)];
    hold(agrees, Shape::ActionLoops, 100, &[&USUAL[..], &EVERY_QUERY, &EVERY_LAW, &least].concat());
}

#[test]
fn stable_models_of_whole_histories_agree() {
    let least = [("whole history", 60), ("unfounded atom", 10)];
    hold(agrees, Shape::Tiny, 120, &[&USUAL[..], &EVERY_QUERY, &EVERY_LAW, &least].concat());
}
