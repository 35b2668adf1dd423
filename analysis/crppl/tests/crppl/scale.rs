//! Large programs, and how their work grows. Work is counted in steps, never timed.

use surmise_core::Request;

use crate::harness::{
    assert_close, assert_rows, chance, fractions, run, run_with, showing, with_beliefs,
};

fn coins(count: usize) -> String {
    (1..=count).map(|n| format!("c{n} := flip(1 / {});\n", n + 2)).collect()
}

#[test]
fn independent_coins_are_not_multiplied_out() {
    for count in [30, 200] {
        let outcome = run(&coins(count));
        for n in 1..=count {
            let expected = [format!("{}/{}", n + 1, n + 2), format!("1/{}", n + 2)];
            assert_eq!(fractions(&outcome.answer(&format!("c{n}")).table), expected);
        }
    }
}

#[test]
fn what_happens_after_a_variable_is_last_read_still_weighs_on_it() {
    let outcome = run(&format!(
        "query {{ x := flip(1/2); y := x; {} observe y || flip(1/2) }} {{ abort }} [1/4] {{}}",
        coins(30)
    ));
    let rows = [("true", 2.0 / 3.0 * 0.75), ("false", 1.0 / 3.0 * 0.75)];
    assert_rows(&outcome.answer("x").table, &rows);
    assert_close(chance(&outcome.answer("c30").table, "true"), 0.75 / 32.0);
}

#[test]
fn a_cycle_of_a_hundred_thousand_states_that_mixes_fast_is_solved() {
    let source = "while flip(0.9) { x := (2 * x + uniform(2)) % 131072 }";
    let outcome = run_with(source, &showing(&["x >= 65536"]));
    // The highest bit is a fair one once there have been 17 rounds.
    let high = 0.9f64.powi(17) / 2.0;
    assert_rows(&outcome.answer("x >= 65536").table, &[("false", 1.0 - high), ("true", high)]);
}

#[test]
fn a_long_walk_between_two_ends_is_solved() {
    let outcome = run("x := 300; while x > 0 && x < 1000 { x := x + (1 [1/2] -1) }");
    assert_rows(&outcome.answer("x").table, &[("0", 700.0 / 1000.0), ("1000", 300.0 / 1000.0)]);
}

#[test]
fn a_draw_of_several_portions_is_even() {
    for count in [1024, 1025, 5000] {
        let outcome = run(&format!("x := uniform({count})"));
        let values: Vec<_> = (0..count).map(|value| value.to_string()).collect();
        let rows: Vec<_> = values.iter().map(|it| (it.as_str(), 1.0 / f64::from(count))).collect();
        assert_rows(&outcome.answer("x").table, &rows);
    }
}

#[test]
fn a_closed_loop_is_found_whatever_it_holds() {
    for body in ["skip", "x := uniform(1)", "x := flip(1)", "x := (x + uniform(1) + 1) % 1000"] {
        for start in 0..8 {
            let source = format!("y := {start}; while y < 9 {{ {body} }}");
            assert_eq!(run(&source).codes(), ["may-diverge"], "in {source}");
        }
    }
}

#[test]
fn recursion_twenty_thousand_deep_needs_no_stack() {
    let outcome = run("f(n) { if n > 0 { return f(n - 1) != flip(1e-5) } } x := f(20000)");
    let odd = (1.0 - (1.0 - 2e-5f64).powi(20_000)) / 2.0;
    assert_rows(&outcome.answer("x").table, &[("false", 1.0 - odd), ("true", odd)]);
}

/// Ten times the size takes at most fifteen times the steps.
#[track_caller]
fn assert_linear(size: usize, source: impl Fn(usize) -> String) {
    for request in [Request::default(), with_beliefs()] {
        let [small, large] = [size, 10 * size].map(|size| run_with(&source(size), &request));
        assert_eq!(large.evaluation.stop, None);
        let (few, many) = (small.evaluation.steps, large.evaluation.steps);
        assert!(few < many && many <= 15 * few, "{few} steps, then {many}");
    }
}

#[test]
fn work_is_linear_in_the_number_of_coins() {
    assert_linear(50, coins);
}

#[test]
fn work_is_linear_in_the_length_of_a_hidden_chain() {
    assert_linear(100, |size| {
        format!(
            "query {{
              while i < {size} {{ i := i + 1; x := x != flip(0.3); observe x || flip(0.2) }}
            }}"
        )
    });
}

#[test]
fn work_is_linear_in_the_depth_of_nested_queries() {
    assert_linear(100, |size| {
        format!(
            "wins(n) {{
              if n <= 0 {{ return false }}
              query {{ out := !wins(n - 1 - uniform(3)); observe out || flip(1/2) }}
            }}
            x := wins({size})"
        )
    });
}

#[test]
fn work_is_linear_in_the_length_of_a_walk() {
    assert_linear(500, |size| {
        format!("x := 1; while x > 0 && x < {size} {{ x := x + (1 [1/2] -1) }}")
    });
}
