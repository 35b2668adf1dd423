//! What can be asked of a program besides its variables.

use expect_test::expect;
use surmise_core::{Language, Request};
use surmise_crppl::Crppl;

use crate::file::File;
use crate::harness::{
    AMPLE, assert_close, assert_rows, fractions, run, run_with, showing, try_run,
};

const PARTS: &str = "
const least = 1;
die() { out := uniform(3); observe out >= least }
f(n) {
  query { a := flip(1/2); observe a || flip(1/2) }
  query { b := uniform(n); observe b != 1; return b }
}
idle() { query { c := 1 } }
main() { x := f(2 [1/4] 3); query { y := die() } }";

fn asking(label: &str) -> Request {
    Request { query: Some(label.to_owned()), ..Request::default() }
}

#[test]
fn each_query_and_each_function_without_parameters_can_be_run() {
    let file = File::new(PARTS);
    let lines = Crppl::runnables(&file.linked)
        .into_iter()
        .map(|it| format!("{}: {} {:?}\n", &PARTS[file.span(it.at)], it.title, it.request.query));
    expect![[r#"
        die: Run Some("die")
        query: Run query Some("f#1")
        query: Run query Some("f#2")
        idle: Run Some("idle")
        query: Run query Some("idle#1")
        main: Run None
        query: Run query Some("main#1")
    "#]]
    .assert_eq(&lines.collect::<String>());
    assert_eq!(Crppl::runnables(&File::new("f(n) { return n }").linked), []);
}

#[test]
fn a_function_runs_inside_a_query_of_its_own() {
    let outcome = run_with(PARTS, &asking("die"));
    assert_rows(&outcome.answer("die()").table, &[("1", 0.5), ("2", 0.5)]);
    let blocked = run_with("f() { observe false }", &asking("f"));
    assert_eq!(blocked.codes(), ["illegal-query"]);
}

#[test]
fn a_query_gives_the_variables_that_it_sets_over_all_its_entries() {
    let first = run_with(PARTS, &asking("f#1"));
    assert_eq!(first.evaluation.answers.len(), 1);
    assert_rows(&first.answer("a").table, &[("true", 0.5 / 0.75), ("false", 0.25 / 0.75)]);
    let second = run_with(PARTS, &asking("f#2"));
    for name in ["b", "out"] {
        assert_rows(&second.answer(name).table, &[("0", 0.25 + 0.75 / 2.0), ("2", 0.75 / 2.0)]);
    }
}

#[test]
fn a_label_that_fits_nothing_is_a_wrong_call() {
    let refusal = |request| try_run(PARTS, &request, AMPLE).err().unwrap().0 + "\n";
    let both = Request { show: vec!["x".to_owned()], ..asking("die") };
    let requests = [asking("f"), asking("f#3"), asking("nothing"), asking("idle#1"), both];
    expect![[r#"
        no query and no function without parameters has the label `f`; try `die`, `f#1`, `f#2`, `idle`, `idle#1`, `main` or `main#1`
        no query and no function without parameters has the label `f#3`; try `f#1`
        no query and no function without parameters has the label `nothing`; try `die`, `f#1`, `f#2`, `idle`, `idle#1`, `main` or `main#1`
        no run of `main` enters this query, or it does so only in an endless loop
        ask for a query or for expressions, not for both
    "#]].assert_eq(&requests.map(refusal).concat());
}

#[test]
fn each_shown_expression_is_a_run_of_its_own() {
    let source =
        "half() { { abort } [1/2] {}; return 1 } x := uniform(2); if x == 1 { return } x := 5";
    let outcome = run_with(source, &showing(&["x + half()", "x > 1 && flip(1/2)"]));
    let first = outcome.answer("x + half()");
    assert_rows(&first.table, &[("2", 0.25), ("6", 0.25)]);
    assert_close(first.facts.mean.unwrap(), 2.0 * 0.25 + 6.0 * 0.25);
    assert_rows(&outcome.evaluation.answers[1].table, &[("false", 0.75), ("true", 0.25)]);
}

#[test]
fn a_constant_that_is_set_changes_the_answer_and_the_diagnostics() {
    let setting = |value: &str| {
        run_with(
            PARTS,
            &Request { set: vec![("least".into(), value.into())], ..Request::default() },
        )
    };
    assert_rows(&setting("1 + 1").answer("y").table, &[("2", 1.0)]);
    assert_eq!(setting("3").codes(), ["illegal-query"]);
}

#[test]
fn ties_are_in_the_order_of_their_values() {
    let outcome = run(r#"n := 10 [1/3] 9 [1/2] -1/3; b := flip(1/2); s := "a" [1/2] "B""#);
    let third = 1.0 / 3.0;
    assert_rows(&outcome.answer("n").table, &[("-1/3", third), ("9", third), ("10", third)]);
    assert_rows(&outcome.answer("b").table, &[("false", 0.5), ("true", 0.5)]);
    assert_rows(&outcome.answer("s").table, &[("B", 0.5), ("a", 0.5)]);
}

#[test]
fn a_program_without_variables_answers_whether_it_ends() {
    assert_rows(&run("").answer("main").table, &[("terminates", 1.0)]);
    assert_eq!(fractions(&run("{ abort } [1/3] {}").answer("main").table), ["2/3"]);
    assert_rows(&run("abort").answer("main").table, &[]);
}

#[test]
fn a_fault_in_a_shown_expression_names_it() {
    let outcome = run_with("x := 0", &showing(&["x + 1", "1 / x"]));
    assert_eq!(outcome.evaluation.diagnostics[0].message, "in `1 / x`, this divides 1 by zero");
}
