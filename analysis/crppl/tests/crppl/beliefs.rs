//! The figures behind hints and hovers.

use surmise_core::{Belief, Content, HintKind, Place};

use crate::harness::{Outcome, assert_close, assert_rows, run_with, run_within, with_beliefs};

fn believe(source: &str) -> Outcome {
    run_with(source, &with_beliefs())
}

impl Outcome {
    #[track_caller]
    fn assert_chance(&self, text: &str, expected_verb: &str, expected: f64) {
        let found = self.beliefs_at(text).into_iter().find_map(|it| match &*it.content {
            Content::Chance { verb, probability, complete: true, .. } if *verb == expected_verb => {
                Some(probability.value)
            }
            _ => None,
        });
        assert_close(found.unwrap(), expected);
    }
}

#[test]
fn inside_a_query_beliefs_follow_the_first_attempt() {
    let outcome = believe(
        "query { x := uniform(4); observe x > 0; y := x % 2; observe y == 1 }
        z := x + 0",
    );
    assert_rows(outcome.table_at("x :="), &[("0", 0.25), ("1", 0.25), ("2", 0.25), ("3", 0.25)]);
    outcome.assert_chance("observe x", "holds", 3.0 / 4.0);
    assert_rows(outcome.table_at("y :="), &[("1", 2.0 / 3.0), ("0", 1.0 / 3.0)]);
    outcome.assert_chance("observe y", "holds", 2.0 / 3.0);
    outcome.assert_chance("query", "passes", 3.0 / 4.0 * 2.0 / 3.0);
    assert_rows(outcome.table_at("x + 0"), &[("1", 0.5), ("3", 0.5)]);
}

#[test]
fn a_belief_is_given_that_its_line_is_reached() {
    let outcome = believe("x := uniform(3); if x > 0 { y := x * 2 } if x > 5 { z := x }");
    assert_rows(outcome.table_at("y :="), &[("2", 0.5), ("4", 0.5)]);
    assert_eq!(outcome.beliefs_at("z :="), [] as [&Belief<Place>; 0]);
}

#[test]
fn a_belief_in_a_loop_weighs_each_round_by_its_chance() {
    let outcome = believe("while i < 3 && flip(1/2) { i := i + 1 }");
    let rounds = 1.0 / 2.0 + 1.0 / 4.0 + 1.0 / 8.0;
    let rows = [("1", 0.5 / rounds), ("2", 0.25 / rounds), ("3", 0.125 / rounds)];
    assert_rows(outcome.table_at("i :="), &rows);
    assert_eq!(outcome.beliefs_at("i :=")[0].scope, Some("over all rounds"));
}

#[test]
fn a_query_that_is_entered_with_several_values_passes_on_average() {
    let outcome = believe("n := 1 [1/4] 2; query { observe flip(n / 3) }");
    outcome.assert_chance("query", "passes", 1.0 / 4.0 / 3.0 + 3.0 / 4.0 * 2.0 / 3.0);
}

#[test]
fn main_tells_how_often_it_ends() {
    let outcome = believe("f() { { f(); f() } [2/3] {} } main() { f() }");
    outcome.assert_chance("main", "terminates", (1.0 / 3.0) / (2.0 / 3.0));
    believe("main() { x := flip(1/2) }").assert_chance("main", "terminates", 1.0);
}

#[test]
fn a_function_is_shown_over_all_calls_and_by_its_arguments() {
    let outcome = believe(
        r#"coin(n, name) { observe name == "a" || flip(1/2); return flip(n / 4) }
        query { x := coin(1, "a"); if x { y := coin(4, "b") } }"#,
    );
    // The second call is made a quarter as often as the first.
    let (calls, second) = (1.0 + 1.0 / 4.0, 1.0 / 4.0);
    let rows = [
        ("false", 0.75 / calls),
        ("true", (0.25 + second / 2.0) / calls),
        ("(blocked)", second / 2.0 / calls),
    ];
    assert_rows(outcome.table_at("coin"), &rows);
    assert_eq!(outcome.beliefs_at("coin")[0].scope, Some("over all calls"));
    let Content::Cases { cases, count: 2 } = &*outcome.beliefs_at("coin")[1].content else {
        panic!("two cases")
    };
    assert_eq!([&cases[0].0, &cases[1].0], [r#"coin(1, "a")"#, r#"coin(4, "b")"#]);
    assert_rows(&cases[0].1, &[("false", 3.0 / 4.0), ("true", 1.0 / 4.0)]);
    assert_rows(&cases[1].1, &[("true", 1.0 / 2.0), ("(blocked)", 1.0 / 2.0)]);
}

#[test]
fn a_function_that_may_not_end_says_so() {
    let outcome = believe("f() { { f(); f() } [3/4] {} } f()");
    assert_rows(outcome.table_at("f()"), &[("(returns)", 1.0 / 3.0), ("(no end)", 2.0 / 3.0)]);
}

#[test]
fn a_line_that_is_passed_infinitely_often_still_has_figures() {
    for chance in ["1/2", "3/4"] {
        let outcome = believe(&format!("f() {{ x := flip({chance}); if x {{ f(); f() }} }} f()"));
        let heads = if chance == "1/2" { 0.5 } else { 0.75 };
        assert_close(crate::harness::chance(outcome.table_at("x :="), "true"), heads);
    }
}

#[test]
fn only_what_the_text_does_not_show_gets_a_hint() {
    let outcome = believe("a := 1; b := a + 1; query { c := flip(1/2); observe c }");
    let hint = |text| outcome.beliefs_at(text)[0].hint.map(|(kind, _)| kind);
    assert_eq!(["a :=", "a + 1"].map(hint), [None; 2]);
    assert_eq!(["b :=", "c :="].map(hint), [Some(HintKind::Value); 2]);
    assert_eq!(["query", "observe"].map(hint), [Some(HintKind::Observation); 2]);
}

#[test]
fn beliefs_lead_up_to_an_illegal_query() {
    let outcome = believe("x := flip(1/4); query { observe x }");
    assert_eq!(outcome.codes(), ["illegal-query"]);
    assert_rows(outcome.table_at("x :="), &[("false", 3.0 / 4.0), ("true", 1.0 / 4.0)]);
}

#[test]
fn a_partial_search_marks_the_beliefs_that_it_may_have_missed_part_of() {
    let source = "p := 1/2 [1/4] 0.9999; while flip(p) { n := n + 1 } m := n % 2";
    let outcome = run_within(source, &with_beliefs(), 2);
    assert_rows(outcome.table_at("p :="), &[("9999/10000", 3.0 / 4.0), ("1/2", 1.0 / 4.0)]);
    assert!(!outcome.table_at("n :=").complete && !outcome.table_at("m :=").complete);
}

#[test]
fn a_parameter_and_an_expression_in_double_brackets_have_tables() {
    let outcome = believe("f(n) { return n } x := f(1 [1/4] 2); if ((x > 1)) { y := 1 }");
    assert_rows(outcome.table_at("n)"), &[("2", 0.75), ("1", 0.25)]);
    let at = outcome.beliefs_at("x > 1");
    let whole = at.iter().find(|it| it.subject.is_empty()).unwrap();
    assert_rows(crate::harness::table(&whole.content), &[("true", 0.75), ("false", 0.25)]);
}

fn unreached(outcome: &Outcome) -> Vec<&str> {
    let mut spans: Vec<_> =
        outcome.evaluation.unreached.iter().map(|&it| outcome.file.span(it)).collect();
    spans.sort_by_key(|span| span.start);
    spans.into_iter().map(|span| &outcome.file.text[span]).collect()
}

#[test]
fn the_outermost_statements_and_options_that_no_run_reaches_are_listed() {
    let outcome = believe(
        "idle() { out := 1 [1/2] 2 }
        x := uniform(2);
        if x > 1 { a := 1; if x > 2 { a := 2 } }
        y := (3 [1/2] 4) [x * 0] 5 [1] 6;
        return; skip",
    );
    let expected = ["out := 1 [1/2] 2", "a := 1;", "if x > 2 { a := 2 }", "3 [1/2] 4", "6", "skip"];
    assert_eq!(unreached(&outcome), expected);
}

#[test]
fn nothing_is_unreached_after_a_partial_search_or_without_a_main() {
    let source = "while flip(1/2) { n := n + 1 } if n < 0 { x := 1 }";
    assert_eq!(unreached(&run_within(source, &with_beliefs(), 2)), [""; 0]);
    assert_eq!(unreached(&believe("f() { out := 1 }")), [""; 0]);
}

#[test]
fn a_function_that_only_returns_has_one_hint() {
    let outcome = believe("die() { return uniform(6) } x := die()");
    let has_hint = |text| outcome.beliefs_at(text)[0].hint.is_some();
    assert_eq!(["die", "return"].map(has_hint), [true, false]);
}
