//! The diagnostics that take inference, and where they stand.

use crate::harness::{assert_rows, run, run_with, showing, with_learning};

/// Each diagnostic is its code and its line, counted from 0.
#[track_caller]
fn check(source: &str, expected: &[(&str, usize)]) {
    let outcome = run(source);
    assert_eq!(outcome.codes(), expected, "in\n{source}");
    let has_error = outcome.evaluation.diagnostics.iter().any(|it| it.is_error());
    assert_eq!(outcome.evaluation.answers.is_empty(), has_error);
}

#[test]
fn the_first_observation_that_leaves_no_run_is_blamed() {
    let source = "n = uniform 3
        obs (n > 0) = true
        obs (n < 2) = true
        obs (n == 1) = false
        obs n = 7";
    check(source, &[("impossible-observation", 3)]);
    let outcome = run(source);
    let related = outcome.evaluation.diagnostics[0].related.iter();
    assert_eq!(Vec::from_iter(related.map(|it| outcome.file.line(it.at))), [1, 2]);
}

#[test]
fn an_observation_in_a_branch_is_impossible_only_with_the_other_branch() {
    let source = "x = flip 0.5\ny = if x then (obs x = false in 1) else 2";
    check(source, &[]);
    check(&format!("{source}\nobs y = 1"), &[("impossible-observation", 2)]);
}

#[test]
fn an_observation_fails_on_an_error() {
    check("n = 1 / 0\nobs n = 1", &[("impossible-observation", 1)]);
}

#[test]
fn a_needed_call_whose_observations_are_impossible_is_illegal() {
    let function = "above(n) = { k = uniform 3\nobs (k > n) = true; k }\n";
    check(&format!("{function}above(uniform 3)"), &[("illegal-query", 1)]);
    check(&format!("{function}above(uniform 2)"), &[]);
    check(&format!("{function}private _unused = above(2); 0"), &[]);
}

#[test]
fn values_that_never_arise_together_do_no_harm() {
    let function = "above(n) = { k = uniform 3; obs (k > n) = true; k }\n";
    check(&format!("{function}a = uniform 2; b = 1 - a; c = above(a + b)"), &[]);
    check(&format!("{function}a = uniform 3; c = above(a); obs (a < 2) = true"), &[]);
}

#[test]
fn an_impossible_call_is_illegal_if_only_its_reward_is_needed() {
    check(
        "f() = {\nobs false = true; reward 1; 0 }\nprivate _unused = f(); 0",
        &[("illegal-query", 1)],
    );
}

#[test]
fn only_the_requested_answers_meet_errors() {
    let source = "f() = obs false = true in 1\nx = f()\ny = flip 0.5";
    check(source, &[("illegal-query", 0)]);
    assert_rows(run_with(source, &showing(&["y"])).table("y"), &[("false", 0.5), ("true", 0.5)]);
}

#[test]
fn an_observation_may_not_need_a_decision_of_its_body() {
    check("decide d\nobs (d | flip 0.5) = true", &[("illegal-query", 1)]);
    check("decide d\nx = d & {\nobs (flip 0.5) = true; true }", &[("illegal-query", 2)]);
    check("f() = { decide d\nobs d = false; d }\nf()", &[("illegal-query", 1)]);
}

#[test]
fn the_observation_of_the_deciding_body_is_blamed() {
    let source = "decide d\nf(v) = obs (v | flip 0.5) = true in flip 0.5\nobs f(d) = true";
    check(source, &[("illegal-query", 2)]);
}

#[test]
fn an_observation_may_need_a_decision_of_another_body() {
    check("f() = { decide d; d }\nobs (f() | flip 0.5) = true; 0", &[]);
    check("decide d\nf() = obs (d | flip 0.5) = true in 1\nf()", &[]);
}

#[test]
fn a_call_may_not_observe_or_decide_on_an_outer_parameter() {
    let start = "param p = [1, 1]\nf() = {\nx = pdist p [false, true]\n";
    for rest in ["obs x = true; x }", "decide d; reward case d == x of # true : 1; d }"] {
        let source = format!("{start}{rest}\nf()");
        check(&source, &[("illegal-query", 2)]);
        assert_eq!(run_with(&source, &with_learning()).codes(), []);
    }
}

#[test]
fn the_draw_on_the_outer_parameter_is_blamed_and_not_one_on_the_calls_own() {
    let source = "outer = param p = [1, 1] in fun () -> pdist p [true, flip 0.5]
        f() = { param own = [3, 3]; obs outer() = true
            obs (pdist own [true, flip 0.5]) = true; reward case pdist own [0, 1] of # 0 : 1; 0 }
        private _unused = f(); 0";
    check(source, &[("illegal-query", 0)]);
}

#[test]
fn a_call_may_observe_a_draw_that_is_passed_to_it() {
    check("param p = [1, 1]\nf(x) = obs (x | flip 0.5) = true in x\nf(pdist p [false, true])", &[]);
}

#[test]
fn a_parameter_is_unknown_while_em_runs() {
    let source = "param p = [1, 1]
        f() = { x = pdist p [false, true]; obs (x | flip 0.5) = true; x }
        obs f() = true; 0";
    assert_eq!(run_with(source, &with_learning()).codes(), [("illegal-query", 1)]);
}

#[test]
fn an_error_value_is_reported_where_it_arises() {
    check("private n = uniform 2\nprivate q = 6 / n\n<n, q + 1>", &[("runtime-error", 1)]);
}

#[test]
fn an_error_that_no_answer_holds_is_not_reported() {
    check("n = uniform 2\nq = 6 / n\nobs n = 1", &[]);
    check("<1, 6 / 0> == <2, 0>", &[]);
}

#[test]
fn an_observation_is_redundant_only_given_earlier_ones() {
    let start = "a = flip 0.5\nb = a & flip 0.5\n";
    check(&format!("{start}obs b = true\nobs a = true"), &[("redundant-observation", 3)]);
    check(&format!("{start}obs a = true\nobs b = true"), &[]);
}

#[test]
fn an_observation_in_a_branch_of_weight_0_is_redundant() {
    check("dist [1 : 1,\n0 : (obs false = true in 2)]", &[("redundant-observation", 1)]);
}

#[test]
fn an_observation_that_very_rarely_fails_is_not_redundant() {
    check("a = flip 1e-300 & flip 1e-300\nobs a = false", &[]);
}
