//! What is too large stops at the budget, names its cause, and claims nothing false.

use surmise_core::{Request, Stop};

use crate::harness::{Outcome, as_check, assert_close, assert_rows, probability, run_within};

const LAMPS: &str = "
    :- sorts spot. :- objects 1..40 :: spot. :- variables S :: spot.
    :- constants calm :: inertialFluent; lamp(spot) :: inertialFluent.
    initially calm.
";

/// Each step hands the lamps' values on and draws one more, which doubles the states.
const REGISTER: &str = "
    :- variables B :: boolean. :- constants spark :: pf.
    caused spark = {true: 0.4, false: 0.6}.
    caused lamp(1) = B after spark = B.
    caused lamp(S + 1) = B after lamp(S) = B where S < 40.
    initially -lamp(S).
";

#[track_caller]
fn stopped(source: &str, request: &Request, mebibytes: usize) -> Outcome {
    let outcome = run_within(source, request, mebibytes);
    assert_eq!(outcome.evaluation.stop, Some(Stop::Memory), "{:?}", outcome.evaluation);
    let codes: Vec<_> = outcome.codes().into_iter().map(|it| it.0).collect();
    assert_eq!(codes, ["budget-exhausted"]);
    outcome
}

/// The only query gets no row, and the report names a culprit but not `calm`, which is fixed.
#[track_caller]
fn assert_blames(rest: &str, culprits: &[&str]) {
    let outcome = stopped(&format!("{LAMPS} {rest}"), &Request::default(), 1);
    assert!(
        outcome.evaluation.answers.iter().all(|it| !it.table.complete && it.table.rows.is_empty())
    );
    let report = outcome.report();
    assert!(culprits.iter().any(|it| report.contains(&format!("`{it}"))), "{report}");
    assert!(!report.contains("`calm"), "{report}");
}

#[test]
fn too_many_initial_states_name_the_fluent() {
    assert_blames(":- query maxstep :: 1; history.", &["lamp"]);
}

#[test]
fn a_state_space_that_grows_names_the_fluent() {
    let query = ":- query maxstep :: 40; probability :: 40: [\\/S | lamp(S)].";
    assert_blames(&format!("{REGISTER} {query}"), &["lamp"]);
}

#[test]
fn too_many_joint_actions_name_the_action() {
    assert_blames(
        ":- constants press(spot) :: exogenousAction.
        initially -lamp(S).
        :- query maxstep :: 1; history.",
        &["press"],
    );
}

#[test]
fn too_many_outcomes_of_one_step_name_the_draw_or_its_effect() {
    assert_blames(
        ":- constants spark(spot) :: pf.
        caused spark(S) = {true: 0.4, false: 0.6}.
        caused lamp(S) after spark(S).
        initially -lamp(S).
        :- query maxstep :: 1; history.",
        &["spark", "lamp"],
    );
}

#[test]
fn a_query_that_fits_keeps_its_answer_beside_one_that_does_not() {
    let small =
        ":- query label :: small; maxstep :: 1; 0: lamp(S) ++ S = 1; probability :: 1: lamp(1).";
    let large = ":- query label :: large; maxstep :: 1; history.";
    let outcome = stopped(&format!("{LAMPS} {small} {large}"), &Request::default(), 1);
    assert_rows(outcome.table("small"), &[("false", 0.5), ("true", 0.5)]);
    assert!(!outcome.table("large").complete);
}

#[test]
fn a_check_that_cannot_reach_every_state_reports_no_assumption() {
    // The assumptions hold, but there are 2^40 states to see that in.
    let source = format!("{LAMPS} {REGISTER} :- query maxstep :: 3; probability :: 3: lamp(3).");
    assert_rows(stopped(&source, &as_check(), 1).table("0"), &[("false", 0.6), ("true", 0.4)]);
    assert_eq!(run_within(&source, &Request::default(), 1).evaluation.stop, None);
}

type Jump = fn(usize) -> usize;

const CELLS: usize = 11;
/// Each action, where it sends the token if it works, and how often it does.
const MOVES: [(&str, Jump, f64); 3] = [
    ("step", |cell| (cell + 1) % CELLS, 0.7),
    ("double", |cell| 2 * cell % CELLS, 0.6),
    ("nudge", |cell| if cell == 3 { 0 } else { cell }, 0.1),
];

/// The chance that a token which may start anywhere ends in cell 0.
fn success(plan: &str) -> f64 {
    let mut belief = [1.0 / CELLS as f64; CELLS];
    for step in plan.split("; ") {
        let Some((_, target, works)) = MOVES.iter().find(|it| step.ends_with(it.0)) else {
            continue;
        };
        let before = belief;
        belief = before.map(|chance| chance * (1.0 - works));
        (0..CELLS).for_each(|cell| belief[target(cell)] += before[cell] * works);
    }
    belief[0]
}

#[test]
fn a_plan_search_that_is_cut_short_is_incomplete_and_its_figures_are_true() {
    // One who saw the token could bring it home almost surely. A plan cannot, so no bound is tight.
    let source = "
        :- sorts cell. :- objects 0..10 :: cell. :- variables C :: cell.
        :- constants at :: inertialFluent(cell); step, double, nudge :: exogenousAction;
            steps, doubles, nudges :: pf.
        caused steps = {true: 0.7, false: 0.3}.
        caused doubles = {true: 0.6, false: 0.4}.
        caused nudges = {true: 0.1, false: 0.9}.
        step causes at = (C + 1) mod 11 if at = C & steps.
        double causes at = (2 * C) mod 11 if at = C & doubles.
        nudge causes at = 0 if at = 3 & nudges.
        noconcurrency.
        :- query maxstep :: 60; plan :: maxstep: at = 0; top :: 2.
    ";
    let outcome = stopped(source, &Request::default(), 8);
    let table = outcome.table("0");
    assert!(!table.complete && !table.rows.is_empty(), "{table:?}");
    for row in &table.rows {
        assert_eq!(row.value.split("; ").count(), 60);
        assert_close(probability(row).value, success(&row.value));
    }
}
