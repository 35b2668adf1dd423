//! Programs on which machine floats underflow or lose their digits.

use crate::harness::{assert_close, assert_rows, chance, fractions, probability, run};

#[test]
fn evidence_below_the_least_float_is_legal_and_weighed() {
    let outcome = run("query { x := 1 + uniform(3); observe flip(x * 1e-400) }");
    assert_eq!(outcome.codes(), [""; 0]);
    assert_eq!(fractions(&outcome.answer("x").table), ["1/2", "1/3", "1/6"]);
    assert_close(outcome.answer("x").facts.mean.unwrap(), (1.0 + 4.0 + 9.0) / 6.0);
}

#[test]
fn two_thousand_observations_are_weighed() {
    let outcome = run("query {
          x := flip(1/2);
          while i < 2000 { i := i + 1; if x { observe flip(0.3003) } else { observe flip(0.3) } }
        }");
    let odds = 1.001f64.powi(2000);
    let rows = [("true", odds / (1.0 + odds)), ("false", 1.0 / (1.0 + odds))];
    assert_rows(&outcome.answer("x").table, &rows);
}

#[test]
fn an_outcome_below_the_least_float_keeps_its_row_and_spoils_certainty() {
    let outcome = run("x := flip(1e-400)");
    let [usual, rare] = &outcome.answer("x").table.rows[..] else { panic!("two rows") };
    assert!(probability(usual).value < 1.0);
    assert!(probability(rare).bounds.is_some_and(|[low, high]| low == 0.0 && high > 0.0));
}

#[test]
fn a_loop_that_almost_never_ends_is_split_between_its_exits() {
    let outcome = run("while y == 0 { x := (x + 1) % 5; y := 1 [1e-200] 2 [3e-200] 0 }");
    assert_rows(&outcome.answer("y").table, &[("2", 3.0 / 4.0), ("1", 1.0 / 4.0)]);
    assert_eq!(outcome.answer("y").facts.termination, Some(1.0));
}

#[test]
fn nested_queries_that_double_each_error_are_right() {
    for depth in [30, 50, 54, 58, 70] {
        let outcome = run(&format!(
            "f(n) {{
              if n == 0 {{ return flip(1/2 + 1e-17) }}
              query {{ a := f(n - 1); b := f(n - 1); observe a == b }}
              return a
            }}
            x := f({depth})"
        ));
        // Each level squares the odds, whose logarithm starts at 4e-17.
        let against = (-4e-17 * 2f64.powi(depth)).exp();
        let table = &outcome.answer("x").table;
        assert_close(chance(table, "true"), 1.0 / (1.0 + against));
        assert_close(chance(table, "false"), against / (1.0 + against));
        assert_eq!(probability(&table.rows[0]).bounds, None, "at depth {depth}");
    }
}

/// `e(n)` passes with the chance 2^-(2^n).
const SQUARING: &str = "e(n) { if n == 0 { observe flip(1/2) } else { e(n - 1); e(n - 1) } }";

#[test]
fn evidence_that_is_squared_a_hundred_times_cancels() {
    for depth in [10, 30, 100] {
        let body = format!("x := flip(1/3); e({depth}); observe x || flip(1/4)");
        let outcome = run(&format!("{SQUARING} query {{ {body} }}"));
        let evidence = 1.0 / 3.0 + 2.0 / 3.0 / 4.0;
        let rows = [("true", 1.0 / 3.0 / evidence), ("false", 2.0 / 3.0 / 4.0 / evidence)];
        assert_rows(&outcome.answer("x").table, &rows);
        assert_eq!(outcome.codes(), [""; 0]);
    }
}

#[test]
fn two_vanishing_chances_are_compared_rightly_or_within_bounds() {
    for depth in [10, 30, 40, 100] {
        for (other, truth) in [("e(d - 1); e(d - 1)", 1.0 / 3.0), ("e(d + 1)", 1.0)] {
            let body = format!("x := flip(1/3); if x {{ e(d) }} else {{ {other} }}");
            let outcome = run(&format!("const d = {depth}; {SQUARING} query {{ {body} }}"));
            assert_eq!(outcome.codes(), [""; 0]);
            let table = &outcome.answer("x").table;
            let row = table.rows.iter().find(|row| row.value == "true");
            let found = probability(row.unwrap_or_else(|| panic!("{depth}: {table:?}")));
            let [low, high] = found.bounds.unwrap_or([found.value; 2]);
            assert!((low - 1e-9..=high + 1e-9).contains(&truth), "{depth}, {other}: {found:?}");
        }
    }
}

#[test]
fn values_are_exact_at_any_size() {
    let outcome = run("x := 1; while i < 130 { i := i + 1; x := -2 * x }; y := (x + 1) / x % 1");
    let power = dashu::integer::UBig::ONE << 130;
    assert_rows(&outcome.answer("x").table, &[(&power.to_string(), 1.0)]);
    assert_rows(&outcome.answer("y").table, &[(&format!("1/{power}"), 1.0)]);
}

#[test]
fn a_tiny_chance_of_diverging_is_weighed_against_a_tiny_chance_of_passing() {
    // The walk ends with probability (1 - p) / p, so it diverges with 4e-400, to first order.
    let outcome = run("w() { { w(); w() } [1/2 + 1e-400] { skip } }
        query { w(); observe flip(1e-400) }");
    assert_close(outcome.answer("main").facts.termination.unwrap(), 1.0 / (1.0 + 4.0));
}
