//! The diagnostics that need inference, as a user reads them.

use expect_test::{Expect, expect};

use crate::file::draw;
use crate::harness::run;

fn check(source: &str, expected: Expect) {
    let outcome = run(source);
    let located =
        outcome.evaluation.diagnostics.iter().map(|it| it.map(|&at| outcome.file.span(at)));
    expected.assert_eq(&draw(&outcome.file, &located.collect::<Vec<_>>()));
}

#[test]
fn an_illegal_query_names_the_values_it_reads_and_the_observations_that_block_it() {
    check(
        r#"roll(least) {
          out := uniform(6);
          observe out >= least;
          observe out >= 0;
        }
        limit := 2 + uniform(3); name := "a"; unread := flip(1/2);
        query {
          x := roll(limit);
          query { y := flip(1/2); observe y }
          observe x < 4 || name == "b";
        }"#,
        expect![[r#"
            error[illegal-query]: this query can never pass when `limit` is 4 and `name` is "a"
              «query» {
              «observe» x < 4 || name == "b";  <- this observation blocks it
              «observe» out >= least;  <- this observation blocks it
              = It would start again for ever, so it has no distribution.
        "#]],
    );
}

#[test]
fn an_illegal_query_is_reported_once_for_all_its_values() {
    check(
        "n := uniform(4);\nquery { observe n == 0 }",
        expect![[r#"
        error[illegal-query]: this query can never pass when `n` is 1
          «query» { observe n == 0 }
          query { «observe» n == 0 }  <- this observation blocks it
          = It would start again for ever, so it has no distribution.
          = The same holds for 2 other sets of values.
    "#]],
    );
}

#[test]
fn only_the_inner_of_two_queries_is_illegal() {
    check(
        "query {\nquery { observe false }\nobserve false\n}",
        expect![[r#"
        error[illegal-query]: this query can never pass
          «query» { observe false }
          query { «observe» false }  <- this observation blocks it
          = It would start again for ever, so it has no distribution.
    "#]],
    );
}

#[test]
fn a_query_is_illegal_even_in_an_attempt_that_is_blocked_later() {
    let source = "query { x := flip(1/2); query { observe x } observe x }";
    assert_eq!(run(source).codes(), ["illegal-query"]);
    assert_eq!(
        run("query { x := flip(1/2); observe x; query { observe x } }").codes(),
        ["redundant-observation"]
    );
}

#[test]
fn a_query_with_any_way_not_to_be_blocked_is_legal() {
    for (way, code) in [
        ("abort", Some("may-diverge")),
        ("while true {}", Some("may-diverge")),
        ("x := 1 / 0", Some("runtime-error")),
        ("return", None),
    ] {
        let source = format!("query {{ {{ {way} }} [1e-400] {{}} observe false }}");
        assert_eq!(run(&source).codes(), Vec::from_iter(code), "in {source}");
    }
}

#[test]
fn an_undecided_query_says_what_is_open() {
    check(
        "g() { return g() && g() [1/2] flip(1/2) }
        f() { if !g() && !g() { f(); f() } }
        query { f(); observe false }",
        expect![[r#"
            warning[may-diverge]: this program never ends
              «query { f(); observe false }»
              = The rows of an answer add up to the probability that it ends.
            warning[undecided-query]: this query never passes, and may be illegal
              «query» { f(); observe false }
              query { f(); «observe» false }  <- this observation blocks it
              = Every attempt that ends is blocked. It is legal only if the recursion in it may go on for ever, which could be neither proved nor refuted.
        "#]],
    );
}

#[test]
fn each_runtime_error_gives_the_value_at_fault() {
    check(
        "half(int n) { return n }
        k := uniform(7);
        if k == 0 { a := 1 + 7 / k }
        if k == 1 { b := 5 % (k - 1) }
        if k == 2 { c := uniform(k - 2) }
        if k == 3 { int d := k / 2 }
        if k == 4 { e := half(k / 3) }
        if k == 5 { f := flip(k / 4) }
        if k == 6 { {} [5 - k] {} }",
        expect![[r#"
            error[runtime-error]: this divides 7 by zero
              if k == 0 { a := 1 + «7 / k» }
              = Some run gets here with that value, and stops.
            error[runtime-error]: this divides 5 by zero
              if k == 1 { b := «5 % (k - 1)» }
              = Some run gets here with that value, and stops.
            error[runtime-error]: `uniform` needs a positive integer, and gets 0
              if k == 2 { c := «uniform(k - 2)» }
              = Some run gets here with that value, and stops.
            error[runtime-error]: an `int` cannot hold 3/2
              if k == 3 { int d := «k / 2» }
              = Some run gets here with that value, and stops.
              = help: declare it `rat`, or round with `floor`.
            error[runtime-error]: an `int` cannot hold 4/3
              if k == 4 { e := half(«k / 3») }
              = Some run gets here with that value, and stops.
              = help: declare it `rat`, or round with `floor`.
            error[invalid-probability]: a probability lies from 0 to 1, and this is 5/4
              if k == 5 { f := flip(«k / 4») }
              = Some run gets here with that value, and stops.
            error[invalid-probability]: a probability lies from 0 to 1, and this is -1
              if k == 6 { {} [«5 - k»] {} }
              = Some run gets here with that value, and stops.
        "#]],
    );
}

#[test]
fn a_constant_that_has_no_value_is_an_error_even_if_unused() {
    check(
        "const zero = 0;\nconst c = 1 / zero;\nx := 1",
        expect![[r#"
        error[runtime-error]: this divides 1 by zero
          const c = «1 / zero»;
          = Some run gets here with that value, and stops.
    "#]],
    );
}

#[test]
fn an_error_that_no_run_reaches_is_none() {
    let source = "x := 1 [1] 1 / 0; y := x == 1 || flip(2); z := x == 0 && uniform(0) == 0";
    assert_eq!(run(source).codes(), [""; 0]);
}

#[test]
fn the_warnings_of_a_complete_search() {
    check(
        "never() { abort; skip }
        main() {
          query { x := uniform(3); observe x < 3 }
          if x > 2 {
            y := 1;
            y := 2;
          }
          while x == 0 {}
        }",
        expect![[r#"
            warning[may-diverge]: this program runs for ever with probability 0.333333
              «main»() {
              = The rows of an answer add up to the probability that it ends.
            warning[redundant-observation]: this observation never fails
              query { x := uniform(3); «observe» x < 3 }
              = No run is blocked here, so it changes no figure.
              fix: Remove the observation: query { x := uniform(3);  }
            warning[unreachable-code]: no run reaches this statement
              «y := 1»;
              fix: Remove the code that no run reaches:  … 
        "#]],
    );
}

#[test]
fn the_chance_of_divergence_is_told_as_far_as_it_is_known() {
    let message = |chance| {
        let outcome = run(&format!("{{ abort }} [{chance}] {{}}"));
        outcome.evaluation.diagnostics[0].message.clone() + "\n"
    };
    expect![[r#"
        this program may run for ever, with a chance below one in a million
        this program runs for ever with probability 0.125
        this program almost always runs for ever
        this program never ends
    "#]]
    .assert_eq(&["1e-400", "1/8", "1 - 1e-9", "1"].map(message).concat());
}
