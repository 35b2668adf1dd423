//! Rules of the language that generated programs do not reach, and figures worked out on paper.

use crate::harness::{
    assert_close, assert_rows, chance, choices, run, run_with, showing, with_learning,
};

#[track_caller]
fn assert_value(source: &str, expected: &str) {
    assert_rows(run(source).table("result"), &[(expected, 1.0)]);
}

#[test]
fn integers_have_64_bits_and_divide_towards_zero() {
    assert_value("<-7 / 2, -7 % 2, 7 / -2, 7 % -2>", "<-3, -1, -3, 1>");
    let least = "least = -9223372036854775807 - 1\n";
    for overflow in ["least - 1", "- least", "least / -1", "least * 2", "least--"] {
        assert_value(&format!("{least}{overflow}"), "ERROR: overflow");
    }
    assert_value(&format!("{least}least % -1"), "0");
}

#[test]
fn fields_are_matched_and_compared_in_the_order_of_their_names() {
    assert_value("<z: 1 / 0, a: 1> == <a: 2, z: 1>", "false");
    assert_value("case <a: 1 / 0, z: 1> of # <z: 2, a: 1> : 0 # _ : 1", "ERROR: division by zero");
}

#[test]
fn neighbouring_functions_call_each_other() {
    let outcome =
        run("even(n) = n == 0 | odd(n - 1); odd(n) = n != 0 & even(n - 1); even(uniform 5)");
    assert_rows(outcome.table("result"), &[("true", 0.6), ("false", 0.4)]);
    assert_value("(fix total(n) -> if n == 0 then 0 else n + total(n - 1))(4)", "10");
}

#[test]
fn weights_that_just_miss_1_are_divided_by_their_sum() {
    let outcome = run("dist [0.6666666 : 'a, 0.3333333 : 'b]");
    assert_rows(outcome.table("result"), &[("'a", 2.0 / 3.0), ("'b", 1.0 / 3.0)]);
}

#[test]
fn a_shown_observation_conditions_its_own_answer_only() {
    let shown = ["obs wet = true in rain", "rain"];
    let outcome = run_with("rain = flip 0.25; wet = rain | flip 0.2", &showing(&shown));
    assert_rows(outcome.table(shown[0]), &[("true", 0.625), ("false", 0.375)]);
    assert_rows(outcome.table(shown[1]), &[("false", 0.75), ("true", 0.25)]);
    assert_close(outcome.answer(shown[0]).facts.evidence.unwrap(), 0.4);
    assert_eq!(outcome.answer(shown[1]).facts.evidence, None);
}

#[test]
fn options_within_a_billionth_are_tied() {
    let choice = |second: &str| {
        let source = format!("decide d from 'a, 'b; reward case d of # 'a : 1 # 'b : {second}; d");
        run(&source).table("result").rows[0].value.clone()
    };
    assert_eq!([choice("1.0000000005"), choice("1.000000002")], ["'a", "'b"]);
}

#[test]
fn a_policy_has_no_row_for_a_situation_that_the_best_policies_avoid() {
    let outcome = run("private prize = uniform 2
        decide peek
        reward case peek of # true : -1
        private seen = if peek then prize else -1
        decide guess from 0 .. 1 given seen
        reward case guess == prize of # true : 4");
    assert_eq!(choices(outcome.table("policy peek")), [("", "true")]);
    let expected = [("peek = true, seen = 0", "0"), ("peek = true, seen = 1", "1")];
    assert_eq!(choices(outcome.table("policy guess")), expected);
    assert_close(outcome.answer("guess").facts.utility.unwrap(), 3.0);
}

#[test]
fn em_finds_the_root_of_its_equation() {
    let outcome = run_with(
        "param p = [1, 1]; obs (pdist p [true, false] | flip 0.5) = true; pdist p ['a, 'b]",
        &with_learning(),
    );
    // θ = (1 + 2θ / (1 + θ)) / 3, so 3θ² = 1.
    let root = 3f64.sqrt().recip();
    assert!((chance(outcome.table("p"), "0") - root).abs() <= 1e-7);
    assert!((chance(outcome.table("result"), "'a") - root).abs() <= 1e-7);
}

#[test]
fn slow_em_still_ends_near_its_limit() {
    let hidden = "obs (pdist p [flip 0.501, flip 0.499]) = true\n";
    let data = hidden.repeat(11) + &hidden.replace("true", "false").repeat(10);
    let outcome = run_with(&format!("param p = [0.1, 0.1]\n{data}0"), &with_learning());
    // The objective is concave, so its slope changes sign once, at the limit.
    let slope = |at: f64| {
        let seen = 0.499 + 0.002 * at;
        0.1 / at - 0.1 / (1.0 - at) + 0.002 * (11.0 / seen - 10.0 / (1.0 - seen))
    };
    let found = chance(outcome.table("p"), "0");
    assert!(slope(found - 1e-7) > 0.0 && slope(found + 1e-7) < 0.0, "{found}");
}

#[test]
fn em_counts_the_draws_of_an_endless_unfolding() {
    let outcome = run_with(
        "param p = [1, 1]; even() = pdist p [true, ~ even()]; obs even() = true; 0",
        &with_learning(),
    );
    // The evidence is 1 / (2 − θ). With θ (1 − θ), its product is greatest where θ² − 4θ + 2 = 0.
    assert!((chance(outcome.table("p"), "0") - (2.0 - 2f64.sqrt())).abs() <= 1e-7);
}
