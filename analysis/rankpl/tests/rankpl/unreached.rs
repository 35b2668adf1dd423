//! What no run evaluates.

use surmise_core::RankLimit;

use crate::budget::SMALL;
use crate::harness::{Setup, run_with};

#[track_caller]
fn check(source: &str, expected: &[&str]) {
    let setup =
        Setup { ranks: RankLimit::Enough, beliefs: true, limits: SMALL, ..Setup::default() };
    let unreached = run_with(source, &setup).unreached.into_iter().map(|at| &source[at]);
    assert_eq!(unreached.collect::<Vec<_>>(), expected, "in {source}");
}

#[test]
fn only_the_outermost_pieces_are_listed() {
    let start = "x := 0 <<1>> 1;";
    check(&format!("{start} if (x > 1) {{ x := 2; x++; }} else x--;"), &["{ x := 2; x++; }"]);
    check(&format!("{start} while (x > 5) x--; observe x == 3; return x;"), &["x--;", "return x;"]);
    check(&format!("{start} return x < 2 ? x : (x > 3 ? 1 : 2);"), &["x > 3 ? 1 : 2"]);
    check("return 1 <<rank(false)>> 2;", &["2"]);
    check("for (i := 0; i < 3; i++) break;", &["i++"]);
}

#[test]
fn the_body_of_a_function_that_no_run_calls_is_unreached() {
    check("define f() { return 1; } define g() { return 2; } return f();", &["return 2;"]);
}

#[test]
fn a_reset_acts_without_an_alternative() {
    check("block; { x := 1; reset; y := 2; } return y;", &["x := 1;"]);
}

#[test]
fn nothing_is_listed_if_the_search_may_have_missed_a_run() {
    check("n := 0; while (false <<1>> true) n++; if (n == 5000) n := 0; return n;", &[]);
    check("define f() { normally (9) return 0; exceptionally return 1; } return infer(f());", &[]);
    check("x := 0; while (x >= 0) x := (x + 1) % 1000; return x;", &[]);
    check("x := 1 / 0; return x;", &[]);
    check("x := ; if (false) x := 1;", &[]);
}
