//! Recursion without a bound, at and near the point where it stops ending.

use crate::harness::{Outcome, assert_close, assert_rows, chance, fractions, probability, run};

fn walk(chance: &str) -> String {
    format!("walk() {{ {{ walk(); walk() }} [{chance}] {{ skip }} }}\n")
}

fn termination(outcome: &Outcome) -> f64 {
    outcome.evaluation.answers[0].facts.termination.unwrap()
}

/// The call ends surely, and so a query that blocks after it is illegal.
#[track_caller]
fn assert_sure(functions: &str, call: &str) {
    let outcome = run(&format!("{functions} {call}"));
    assert_eq!((outcome.codes(), termination(&outcome)), (vec![], 1.0), "in {functions}");
    let blocked = run(&format!("{functions} query {{ {call}; observe false }}"));
    assert_eq!(blocked.codes(), ["illegal-query"], "in {functions}");
}

/// Every attempt of a query that blocks after the call has a chance to go on for ever.
#[track_caller]
fn assert_diverges(functions: &str, call: &str, ends: f64) {
    let outcome = run(&format!("{functions} {call}"));
    assert_eq!(outcome.codes(), ["may-diverge"], "in {functions}");
    assert_close(termination(&outcome), ends);
    assert!(termination(&outcome) < 1.0);
    let blocked = run(&format!("{functions} query {{ {call}; observe false }}"));
    assert_eq!((blocked.codes(), termination(&blocked)), (vec!["may-diverge"], 0.0));
}

#[test]
fn a_walk_ends_surely_up_to_one_half_and_not_a_hair_beyond() {
    for chance in ["1/3", "1/2 - 1e-30", "1/2 - 1e-400", "1/2"] {
        assert_sure(&walk(chance), "walk()");
    }
    // s = p s² + 1 - p has the roots 1 and (1 - p) / p.
    for (chance, p) in
        [("1/2 + 1e-400", 0.5), ("1/2 + 1e-30", 0.5), ("1/2 + 1e-7", 0.5 + 1e-7), ("0.9", 0.9)]
    {
        assert_diverges(&walk(chance), "walk()", (1.0 - p) / p);
    }
}

#[test]
fn a_rational_solution_is_given_as_a_fraction() {
    let outcome = run(&(walk("3/4") + "walk()"));
    assert_eq!(fractions(&outcome.answer("main").table), ["1/3"]);
}

#[test]
fn functions_that_call_each_other_are_critical_together() {
    // A call of `a` leads to 3p calls of `b`, and each of those to 2/3 of a call of `a`.
    let pair =
        |p| format!("a() {{ {{ b(); b(); b() }} [{p}] {{}} }} b() {{ {{ a() }} [2/3] {{}} }}");
    assert_sure(&pair("1/2"), "a()");
    assert_diverges(&pair("1/2 + 1e-30"), "a()", 1.0);
}

#[test]
fn a_chance_of_divergence_grows_through_each_critical_level() {
    // s = s²/2 + leaf/2 gives 1 - s = sqrt(1 - leaf).
    let level = |n: usize| format!("t{n}() {{ {{ t{n}(); t{n}() }} [1/2] {{ t{}() }} }}\n", n - 1);
    let levels: String = (1..=4).map(level).collect();
    assert_sure(&format!("{levels} t0() {{ skip }}"), "t4()");
    let leaking = format!("{levels} t0() {{ {{ abort }} [1e-32] {{}} }}");
    assert_diverges(&leaking, "t4()", 1.0 - 1e-32f64.powf(1.0 / 16.0));
}

#[test]
fn stacked_critical_levels_keep_nine_digits_of_each_result() {
    let level = |n: usize| format!("t{n}() {{ return t{n}() != t{n}() [1/2] t{}() }}\n", n - 1);
    let levels: String = (1..=6).map(level).collect();
    for leaf in [1e-1, 1e-64] {
        // With d twice the chance of `true`, 1 - d = (1 - d)²/2 + (1 - d_leaf)/2.
        let odd = f64::powf(2.0 * leaf, 1.0 / 64.0) / 2.0;
        let outcome = run(&format!("{levels} t0() {{ return flip({leaf:e}) }} x := t6()"));
        assert_rows(&outcome.answer("x").table, &[("false", 1.0 - odd), ("true", odd)]);
        assert_eq!((outcome.codes(), termination(&outcome)), (vec![], 1.0));
    }
}

#[test]
fn calls_that_depend_on_an_irrational_result_can_be_proved_to_end() {
    let function = "f() { return f() && f() [1/2] flip(1/2) }";
    assert_sure(function, "f()");
    // t = t²/2 + 1/4.
    let falls = 0.5f64.sqrt();
    let outcome = run(&format!("{function} x := f()"));
    assert_rows(&outcome.answer("x").table, &[("false", falls), ("true", 1.0 - falls)]);
}

#[test]
fn calls_that_depend_on_results_are_decided_at_a_rational_critical_point() {
    // A call makes p (1 + 2/2) others, if all end.
    let function =
        |p| format!("f() {{ {{ if f() {{ f(); f() }} }} [{p}] {{}}; return flip(1/2) }}");
    assert_sure(&function("1/3"), "f()");
    assert_sure(&function("1/2"), "f()");
    assert_diverges(&function("1/2 + 1e-30"), "f()", 1.0);
    // s = 1/4 + 3s/8 + 3s³/8, and so 3s² + 3s = 2.
    assert_diverges(&function("3/4"), "f()", (33f64.sqrt() - 3.0) / 6.0);
}

#[test]
fn a_critical_point_that_is_made_of_irrational_chances_is_left_undecided() {
    // `g` is false with chance sqrt(1/2), so `f` branches with chance 1/2.
    let functions =
        "g() { return g() && g() [1/2] flip(1/2) } f() { if !g() && !g() { f(); f() } }";
    let blocked = run(&format!("{functions} query {{ f(); observe false }}"));
    // Legal or not, the query never passes.
    assert_eq!(blocked.codes(), ["may-diverge", "undecided-query"]);
    let outcome = run(&format!("{functions} f()"));
    assert_eq!(outcome.codes(), [""; 0]);
    let ends = probability(&outcome.answer("main").table.rows[0]);
    assert_close(ends.bounds.map_or(ends.value, |[_, high]| high), 1.0);
}

#[test]
fn retries_repeat_calls_and_so_can_make_a_program_diverge() {
    let function = |p| format!("f() {{ {{ query {{ f(); observe flip({p}) }} }} [1/2] {{}} }}");
    // s = 1/2 + (p s / (1 - (1 - p) s)) / 2 has the roots 1 and 1 / (2 (1 - p)).
    assert_sure(&function("1/2"), "f()");
    assert_diverges(&function("1/3"), "f()", 1.0 / (2.0 * (1.0 - 1.0 / 3.0)));
}

#[test]
fn a_query_around_its_own_function_takes_the_least_solution() {
    // Were the query to end surely, it would be illegal.
    let outcome = run("f() { { query { f(); observe false } } [1/4] {} } f()");
    assert_eq!(outcome.codes(), ["may-diverge"]);
    assert_close(termination(&outcome), 1.0 - 1.0 / 4.0);
}

#[test]
fn a_slow_loop_inside_recursion_loses_no_digits() {
    let outcome = run("f() {
          while flip(1 - 1e-20) { x := (x + 1) % 3 }
          return f() != f() [1/4] x == 0
        }
        y := f()");
    // With m the mean of (-1)^y, m = m²/4 + (3/4)(1/3).
    let odd = (1.0 - (2.0 - 3f64.sqrt())) / 2.0;
    assert_rows(&outcome.answer("y").table, &[("false", 1.0 - odd), ("true", odd)]);
}

#[test]
fn main_may_call_itself() {
    let outcome = run("main() { out := 1 - main() [1/2] 0; y := flip(1/4) }");
    // z = (1 - z)/2 + 1/2.
    assert_eq!(fractions(&outcome.answer("out").table), ["2/3", "1/3"]);
    assert_close(chance(&outcome.answer("y").table, "true"), 1.0 / 4.0);
}
