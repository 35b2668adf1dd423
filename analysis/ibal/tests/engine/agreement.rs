//! Holds the engine to a literal reading of the language, on generated programs.

use std::collections::{BTreeMap, BTreeSet};

use surmise_core::{Answer, AnswerKind, Diagnostic, Place, Table};

use crate::harness::{
    File, Outcome, belief_in, choices, columns, probability, run, run_with, showing, with_beliefs,
};
use crate::model::generator::Shape;
use crate::model::literal::{Parameters, Reading, read, read_shown};
use crate::model::tree::{Atom, Datum, Expr, Form, Program};
use crate::property::{Failure, Tested, ensure, hold};

pub type Verdict = Result<(), Failure>;

fn agrees(program: &Program, tested: &mut Tested) -> Verdict {
    let Some(reading) = read(program, Parameters::Integrated) else { return Ok(()) };
    let source = program.source();
    let (plain, noted) = (run(&source), run_with(&source, &with_beliefs()));
    for outcome in [&plain, &noted] {
        if check(program, outcome, &reading, tested)? {
            // A pattern that matches everything has its warning before any inference.
            let [found, early] = [&outcome.evaluation.diagnostics, &outcome.file.warnings]
                .map(|it| sites_in(program, &outcome.file, it, "redundant-observation"));
            let expected = &reading.redundant - &early;
            ensure!(
                found == expected,
                "redundant",
                "{:?}, not {}",
                outcome.codes(),
                expected.len()
            );
            note(tested, "redundant-observation", !expected.is_empty());
        }
    }
    if !plain.evaluation.answers.is_empty() {
        let has_result = !matches!(program.forms[program.top_level().1], Form::Answers(_));
        tested.insert(if has_result { "result" } else { "variables" });
        check_beliefs(program, &noted, tested)?;
    }

    let Some(reading) = read_shown(program, program.shown, Parameters::Integrated) else {
        return Ok(());
    };
    let outcome = run_with(&source, &showing(&[&program.text(program.shown)]));
    let is_answered = check(&program.ending_in(program.shown), &outcome, &reading, tested)?;
    note(tested, "shown", is_answered && reading.distributions[0].1.len() > 1);
    Ok(())
}

pub fn note(tested: &mut Tested, thing: &'static str, is_tested: bool) {
    tested.extend(is_tested.then_some(thing));
}

/// The `obs` and `pdist` forms that have a diagnostic.
pub fn sites(program: &Program, outcome: &Outcome, code: &str) -> BTreeSet<Expr> {
    sites_in(program, &outcome.file, &outcome.evaluation.diagnostics, code)
}

fn sites_in(
    program: &Program,
    file: &File,
    diagnostics: &[Diagnostic<Place>],
    code: &str,
) -> BTreeSet<Expr> {
    let found = diagnostics.iter().filter(|it| it.code == code);
    let site = |at| program.site(&file.text, file.span(at).start);
    found.map(|it| site(it.at).unwrap_or(Expr::MAX)).collect()
}

/// Checks the errors and the answers other than estimates. Says whether there are answers.
pub fn check(
    program: &Program,
    outcome: &Outcome,
    reading: &Reading,
    tested: &mut Tested,
) -> Result<bool, Failure> {
    ensure!(outcome.evaluation.stop.is_none(), "stop", "{:?}", outcome.evaluation.diagnostics);
    tested.extend(reading.tested.iter().chain(&["read"]));
    if check_errors(program, outcome, reading)? {
        note(tested, "impossible-observation", reading.impossible.is_some());
        return Ok(false);
    }
    let answers = outcome.evaluation.answers.iter();
    let answers: Vec<_> = answers.skip_while(|it| it.table.kind == AnswerKind::Estimate).collect();
    let names: Vec<_> = answers.iter().map(|it| &it.name).collect();
    let expected = reading.distributions.iter().map(|it| &it.0);
    let expected: Vec<_> = expected.chain(reading.policies.iter().map(|it| &it.0)).collect();
    ensure!(names == expected, "names", "{names:?}, not {expected:?}");

    for (answer, (name, expected)) in answers.iter().zip(&reading.distributions) {
        check_rows(name, &answer.table, expected)?;
        check_facts(answer, expected, reading)?;
        note(tested, "random", expected.len() > 1);
        note(
            tested,
            "conditioned",
            expected.len() > 1 && reading.evidence.is_some_and(|it| it < 0.999),
        );
        note(tested, "utility", reading.utility.is_some_and(|it| it != 0.0));
    }
    for (name, expected) in &reading.policies {
        let (table, mut found) = (outcome.table(name), choices(outcome.table(name)));
        found.sort_unstable();
        let is_right = found.iter().copied().eq(expected.iter().map(|it| (&*it.0, &*it.1)));
        ensure!(is_right && table.complete, "policy", "{name} is {found:?}, not {expected:?}");
        note(tested, "informed policy", found.iter().any(|it| it.1 != found[0].1));
    }
    let has_error = reading.distributions.iter().flat_map(|it| it.1.keys()).any(Datum::holds_error);
    let warns = outcome.codes().iter().any(|it| it.0 == "runtime-error");
    ensure!(warns == has_error, "runtime-error", "warns: {warns}");
    note(tested, "runtime-error", has_error);
    Ok(true)
}

/// Says whether the program is in error. Where it has several errors, any one may be reported.
fn check_errors(program: &Program, outcome: &Outcome, reading: &Reading) -> Result<bool, Failure> {
    let illegal = reading.illegal.places.iter().map(|&it| ("illegal-query", it));
    let allowed: Vec<_> =
        illegal.chain(reading.impossible.map(|it| ("impossible-observation", it))).collect();
    let errors: Vec<_> = outcome.evaluation.diagnostics.iter().filter(|it| it.is_error()).collect();
    let number = |site| program.sites().iter().position(|&it| it == site);
    let expected: Vec<_> = allowed.iter().map(|&(code, site)| (code, number(site))).collect();
    let is_certain = reading.illegal.is_certain || reading.impossible.is_some();
    ensure!(!errors.is_empty() || !is_certain, "missing error", "{expected:?}");
    ensure!(errors.is_empty() || !allowed.is_empty(), "extra error", "{errors:?}");
    // The text of `--show` has no place in the file.
    let written = ["obs ", "pdist "].map(|it| outcome.file.text.matches(it).count());
    let is_shown = |site| number(site) >= Some(written[0] + written[1]);
    for error in &errors {
        let found = sites(program, outcome, error.code);
        let fits = |&(code, site)| code == error.code && (found.contains(&site) || is_shown(site));
        let at = outcome.file.span(error.at);
        ensure!(allowed.iter().any(fits), "wrong error", "{at:?} {error:?}, not {expected:?}");
        ensure!(outcome.evaluation.answers.is_empty(), "answers", "beside {error:?}");
    }
    Ok(!errors.is_empty())
}

pub fn check_rows(name: &str, table: &Table, expected: &BTreeMap<Datum, f64>) -> Verdict {
    let mut expected: Vec<_> = expected.iter().collect();
    expected.sort_by(|a, b| b.1.total_cmp(a.1));
    for tied in expected.chunk_by_mut(|a, b| a.1 - b.1 <= 1e-12 * a.1) {
        tied.sort_by_key(|it| it.0);
    }
    let expected: Vec<_> = expected.iter().map(|it| (it.0.to_string(), *it.1)).collect();
    let found: Vec<_> = table.rows.iter().map(|it| (&it.value, probability(it).value)).collect();
    let is_right = found.len() == expected.len()
        && found.iter().zip(&expected).all(|(a, b)| *a.0 == b.0 && (a.1 - b.1).abs() <= 1e-9 * b.1);
    ensure!(is_right, "rows", "{name} is {found:?}, not {expected:?}");
    let is_exact = table.complete && table.rows.iter().all(|it| probability(it).bounds.is_none());
    ensure!(is_exact, "incomplete", "{name} is {table:?}");
    Ok(())
}

fn check_facts(answer: &Answer, expected: &BTreeMap<Datum, f64>, reading: &Reading) -> Verdict {
    let term = |(value, chance): (&Datum, &f64)| match value {
        Datum::Atom(Atom::Int(number)) => Some(*number as f64 * chance),
        _ => None,
    };
    for (fact, found, expected, scale) in [
        ("evidence", answer.facts.evidence, reading.evidence, 0.0),
        ("utility", answer.facts.utility, reading.utility, 1.0),
        ("mean", answer.facts.mean, expected.iter().map(term).sum(), 1.0),
    ] {
        let is_right = match (found, expected) {
            (Some(found), Some(figure)) => (found - figure).abs() <= 1e-9 * (figure.abs() + scale),
            _ => found == expected,
        };
        ensure!(is_right, "facts", "the {fact} of {} is {found:?}, not {expected:?}", answer.name);
    }
    Ok(())
}

/// The belief about a top-level variable is what showing it would give.
fn check_beliefs(program: &Program, outcome: &Outcome, tested: &mut Tested) -> Verdict {
    for (variable, _) in program.definitions() {
        let name = &program.names[variable];
        let belief = belief_in(outcome, name);
        let Some([_, Some(table)]) = belief.map(columns) else { continue };
        let mut program = program.clone();
        let shown = program.add(Form::Variable(variable));
        let Some(reading) = read_shown(&program, shown, Parameters::Integrated) else { continue };
        ensure!(!reading.illegal.is_certain, "belief", "{name} is illegal, and yet {table:?}");
        check_rows(&format!("the belief in {name}"), table, &reading.distributions[0].1)?;
        note(tested, "belief", table.rows.len() > 1);
    }
    Ok(())
}

/// What the programs of every shape put to the test.
const USUAL: [(&str, usize); 8] = [
    ("read", 65),
    ("random", 35),
    ("result", 20),
    ("variables", 18),
    ("shown", 22),
    ("belief", 28),
    ("function value", 10),
    ("recursion", 3),
];

const OBSERVED: [(&str, usize); 6] = [
    ("conditioned", 25),
    ("local observation", 5),
    ("observation in a branch", 4),
    ("impossible-observation", 3),
    ("impossible call", 1),
    ("redundant-observation", 2),
];

fn hold_agreement(shape: Shape, least: &[(&str, usize)]) {
    let observed = if shape.observations { &OBSERVED[..] } else { &[] };
    hold(agrees, shape, 160, &[&USUAL, observed, least].concat());
}

#[test]
fn functions_data_and_errors_agree() {
    let least = [("runtime-error", 30), ("structured pattern", 10), ("structures compared", 5)];
    hold_agreement(Shape { errors: true, ..Shape::default() }, &least);
}

#[test]
fn observations_agree() {
    hold_agreement(Shape { observations: true, ..Shape::default() }, &[("structured pattern", 25)]);
}

#[test]
fn wide_networks_agree() {
    hold_agreement(Shape { observations: true, is_wide: true, ..Shape::default() }, &[]);
}

#[test]
fn parameters_agree() {
    let least = [("dependent draws", 18), ("dependent local draws", 5)];
    hold_agreement(Shape { parameters: true, observations: true, ..Shape::default() }, &least);
}

#[test]
fn many_parameters_and_calls_agree() {
    let shape = Shape { parameters: true, observations: true, is_wide: true, ..Shape::default() };
    hold(agrees, shape, 120, &[("dependent draws", 25), ("outer parameter", 3)]);
}

#[test]
fn rewards_agree() {
    let shape = Shape { rewards: true, observations: true, errors: true, ..Shape::default() };
    hold_agreement(shape, &[("utility", 35), ("discount", 15), ("reward of a call", 15)]);
}

#[test]
fn decisions_agree() {
    let least = [
        ("utility", 60),
        ("informed policy", 5),
        ("later decision", 15),
        ("decision in a branch", 8),
        ("decision in a call", 7),
    ];
    hold_agreement(Shape { rewards: true, decisions: true, ..Shape::default() }, &least);
}

#[test]
fn all_features_together_agree() {
    let shape = Shape {
        errors: true,
        observations: true,
        parameters: true,
        rewards: true,
        decisions: true,
        ..Shape::default()
    };
    hold_agreement(
        shape,
        &[("decision under evidence", 4), ("needed decision", 1), ("runtime-error", 12)],
    );
}
