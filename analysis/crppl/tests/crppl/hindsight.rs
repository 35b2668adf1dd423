//! What is believed in the end, given the later observations too.

use surmise_core::Table;

use crate::harness::{
    Outcome, assert_close, assert_rows, chance, hidden_markov_model, run, run_with, run_within,
    table, with_beliefs,
};

fn believe(source: &str) -> Outcome {
    run_with(source, &with_beliefs())
}

impl Outcome {
    fn end_at(&self, text: &str) -> Option<&Table> {
        self.beliefs_at(text)[0].in_the_end.as_deref().map(table)
    }

    #[track_caller]
    fn assert_end(&self, text: &str, rows: &[(&str, f64)]) {
        assert_rows(self.end_at(text).expect("it is known"), rows);
    }
}

const TWO_TO_ONE: [(&str, f64); 2] = [("true", 2.0 / 3.0), ("false", 1.0 / 3.0)];
const FAIR: [(&str, f64); 2] = [("false", 0.5), ("true", 0.5)];

#[test]
fn a_later_observation_shifts_a_variable_where_it_is_set_and_where_it_is_read() {
    let outcome = believe("query { a := flip(0.5); b := flip(0.5); observe a || b }");
    assert_rows(outcome.table_at("a :="), &FAIR);
    outcome.assert_end("a :=", &TWO_TO_ONE);
    outcome.assert_end("a ||", &TWO_TO_ONE);
    outcome.assert_end("b }", &[("true", 1.0)]);
}

#[test]
fn a_query_does_not_bear_on_what_is_drawn_before_it() {
    let outcome = believe("a := flip(0.5); query { b := flip(0.5); observe a || b }");
    outcome.assert_end("a :=", &FAIR);
    outcome.assert_end("b :=", &[("true", 0.75), ("false", 0.25)]);
}

#[test]
fn an_outer_observation_reaches_into_a_call_and_an_inner_query() {
    let outcome = believe(
        "pick() { query { out := uniform(3); observe out > 0 } }
        query { x := pick(); observe x == 1 || flip(1/2) }",
    );
    let rows = [("1", 2.0 / 3.0), ("2", 1.0 / 3.0)];
    outcome.assert_end("out :=", &rows);
    outcome.assert_end("pick()", &rows);
}

#[test]
fn an_attempt_that_never_ends_is_kept() {
    believe("x := flip(1/2); if x { abort }").assert_end("x :=", &FAIR);
    let outcome =
        believe("stall() { abort } query { x := flip(1/2); if x { stall() } observe flip(1/2) }");
    outcome.assert_end("x :=", &TWO_TO_ONE);
    let never = believe(
        "y := flip(1/2); query { z := y; { abort } [1/2] {}; if y { { abort } [1/2] {} } observe false }",
    );
    never.assert_end("z :=", &FAIR);
}

#[test]
fn a_line_whose_attempts_are_all_blocked_has_no_rows() {
    believe("query { if flip(1/2) { x := uniform(2); observe x > 1 } }").assert_end("x :=", &[]);
}

#[test]
fn a_recursion_is_weighed_by_the_calls_that_are_kept() {
    let outcome = believe(
        "odd() { again := flip(1/2); if again { return !odd() } return false }
        query { observe odd() }",
    );
    // An odd number n of heads has the chance 3 / 2^(n + 1), so 5/3 are expected. There is one tail.
    outcome.assert_end("again :=", &[("true", 5.0 / 8.0), ("false", 3.0 / 8.0)]);
}

#[test]
fn endless_calls_have_no_figures_in_the_end_but_their_callers_do() {
    let outcome = believe(
        "f() { x := flip(3/4); if x { f(); f() } }
        query { a := flip(1/2); if a { f() } observe !a }",
    );
    assert_eq!(outcome.end_at("x :="), None);
    // `f` fails to end with the chance 2/3.
    outcome.assert_end("a :=", &[("false", 3.0 / 5.0), ("true", 2.0 / 5.0)]);
}

#[test]
fn a_search_that_may_have_missed_much_has_no_figures_in_the_end() {
    let source = "query { x := flip(1/2); while flip(0.99999) { n := n + 1 } observe x || n < 9 }";
    assert_eq!(run_within(source, &with_beliefs(), 2).end_at("x :="), None);
    assert_eq!(believe("x := flip(1/4); query { observe x }").end_at("x :="), None);
}

#[test]
fn smoothing_a_long_hidden_markov_model_takes_work_in_proportion() {
    let [short, long] = [500, 2000].map(|rounds| believe(&hidden_markov_model(rounds)));
    assert!(long.evaluation.steps < 5 * short.evaluation.steps);
    assert!(long.evaluation.steps < 4 * run(&hidden_markov_model(2000)).evaluation.steps);
    for name in ["s0", "s999", "s2000"] {
        let smoothed = long.end_at(&format!("{name} :=")).unwrap();
        assert_close(chance(smoothed, "true"), chance(&long.answer(name).table, "true"));
    }
    assert!(chance(long.end_at("s0 :=").unwrap(), "true") > 0.6);
}
