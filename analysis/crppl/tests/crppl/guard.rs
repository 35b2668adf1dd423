use expect_test::expect;

use crate::file::{File, assert_codes, check};

const UNGUARDED: &str = "observe-outside-query";

/// The first fix of the last error must put a query around just the text in «», and so mend it.
#[track_caller]
fn assert_wraps(marked: &str) {
    let file = File::new(&marked.replace(['«', '»'], ""));
    let error = file.diagnostics.iter().rfind(|d| d.code == UNGUARDED).unwrap();
    assert!(error.fixes[0].title.starts_with("Wrap"));
    let fixed = file.fixed(&error.fixes[0]);
    assert_eq!(fixed, marked.replace('«', "query { ").replace('»', " }"));
    let after = File::new(&fixed).codes();
    assert!(after.len() < file.diagnostics.len() && after.iter().all(|&code| code == UNGUARDED));
}

#[test]
fn the_error_lists_a_shortest_chain_of_unguarded_calls() {
    check(
        "require(ok) { observe ok; }
        even() { out := uniform(6); require(out % 2 == 0) }
        detour() { out := even() }
        main() {
          query { require(flip(0.5)) }
          a := detour();
          b := 1 + even()
        }",
        expect![[r#"
            error[observe-outside-query]: this `observe` is outside any `query` when `main` reaches `require`
              require(ok) { «observe ok»; }
              b := 1 + «even()»  <- `main` calls `even` outside a `query`
              even() { out := uniform(6); «require(out % 2 == 0)» }  <- `even` calls `require` outside a `query`
              = A failed observation restarts the innermost `query`, which then samples afresh.
              = help: put `query { ... }` around it and the statements that sample what it reads
              fix: Wrap the call and its sampling in a `query`, in `even`: even() { query { out := uniform(6); require(out % 2 == 0) } }
              fix: Wrap all of `main` in a `query`: query { query { require(flip(0.5)) } … b := 1 + even() }
        "#]],
    );
}

#[test]
fn dead_branches_count_but_functions_that_nothing_calls_do_not() {
    assert_codes("if false { observe true }", &[UNGUARDED]);
    assert_codes("f() { observe false } skip", &[]);
}

#[test]
fn a_query_guards_all_that_it_calls() {
    assert_codes("f() { observe flip(0.5); g() } g() { f() } query { g() }", &[]);
    assert_codes("bool f() { observe true } while f() { query {} }", &[UNGUARDED]);
}

#[test]
fn the_fix_starts_at_the_earliest_sampling_that_is_observed() {
    assert_wraps("a := flip(0.5); n := 6; «x := uniform(n); y := x + 1; observe y > 2;» z := y");
    assert_wraps("int x; «{ x := 1 } [0.5] { x := 2 } observe x == 1»");
    assert_wraps("a := flip(0.5); «observe flip(0.5)»");
    assert_wraps("«query { x := uniform(4) } observe x > 0»");
}

#[test]
fn the_fix_passes_over_a_sample_that_is_overwritten() {
    assert_wraps("x := uniform(2); «x := uniform(3); observe x > 0»");
    assert_wraps("«x := uniform(2); if false { x := uniform(3) } observe x > 0»");
}

#[test]
fn a_call_samples_if_any_function_below_it_does() {
    assert_wraps("f() { out := g() } g() { out := 0 [0.5] 1 } «x := f(); observe x > 0»");
    assert_wraps("f() { out := 2 } n := f(); «x := uniform(n); observe x > 0»");
}

#[test]
fn the_fix_holds_what_decides_whether_the_observation_runs() {
    assert_wraps("skip; «x := flip(0.5); if x { observe false }» skip");
    assert_wraps("skip; «{ observe false } [0.5] { skip }» skip");
    assert_wraps("skip; «if flip(0.5) { return } observe false»");
    assert_wraps("«x := flip(0.5); y := 0; if x { y := 1 } observe y == 1»");
    assert_wraps("n := 1; if n > 0 { skip } else { «x := flip(0.5); observe x» }");
}

#[test]
fn the_fix_leaves_a_loop_only_for_samples_of_earlier_rounds() {
    assert_wraps("i := 0; while i < 3 { «x := flip(0.5); observe x;» i := i + 1 }");
    assert_wraps("i := 0; «while i < 3 { observe x == 0; x := y; y := uniform(2); i := i + 1 }»");
    assert_wraps("«do { observe false } while flip(0.5)»");
}

#[test]
fn the_fix_holds_the_sampling_of_every_observation_that_it_encloses() {
    assert_wraps("«x := flip(0.5); y := flip(0.5); observe x; observe y»");
    assert_wraps("x := flip(0.5); observe x; «y := flip(0.5); observe y»");
    assert_wraps("«x := flip(0.5); if flip(0.5) { observe x; observe flip(0.5) }»");
}

#[test]
fn the_fix_goes_to_the_caller_that_samples() {
    assert_wraps("f(x) { observe x > uniform(9) } skip; «x := uniform(9); f(x);» skip");
    assert_wraps("f(x) { observe x } g(y) { f(!y) } main() { skip; «g(flip(0.5))» }");
    assert_wraps("f() { observe false } main() { «x := flip(0.5); if x { f() }» }");
}

#[test]
fn the_fix_stays_in_the_function_if_no_caller_samples_for_it() {
    assert_wraps("f(low, _x) { «out := uniform(4); observe out > low» } y := f(2, uniform(3))");
}

#[test]
fn with_no_sampling_on_the_chain_the_fix_wraps_the_call_in_main() {
    assert_wraps("f(n) { observe n > 0; if n > 1 { f(uniform(2)) } } skip; «f(2)»");
}

#[test]
fn no_fix_puts_a_definition_inside_a_query() {
    let file = File::new("x := flip(0.5); f() {} observe x");
    assert_eq!(file.diagnostics[0].fixes, []);
    assert_wraps("skip; f() {} «x := flip(0.5); observe x;» const n = 1; skip");
}

#[test]
fn no_fix_is_offered_in_a_function_with_a_syntax_error() {
    let file = File::new("x := flip(0.5; observe x");
    assert_eq!(file.codes(), ["syntax-error", UNGUARDED]);
    assert_eq!(file.diagnostics[1].fixes, []);
}
