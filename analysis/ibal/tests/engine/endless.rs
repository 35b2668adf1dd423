//! Endless values, distributions and loops.

use surmise_core::{Request, Table};

use crate::harness::{Outcome, assert_close, assert_rows, chance, probability, run, run_within};

/// The table was cut where the rest is negligible, and each row's bounds hold its true figure.
#[track_caller]
fn assert_encloses(outcome: &Outcome, name: &str, truth: impl Fn(&str) -> f64) {
    let table = outcome.table(name);
    assert_eq!((outcome.evaluation.stop, table.complete), (None, false));
    assert_eq!(outcome.answer(name).facts.mean, None);
    assert_sound(table, &truth);
    let widths = table.rows.iter().map(|row| probability(row).bounds.map(|[low, high]| high - low));
    assert!(widths.flatten().all(|width| width < 1e-11), "{table:?}");
    assert_close(table.rows.iter().map(|row| truth(&row.value)).sum(), 1.0);
}

#[track_caller]
fn assert_sound(table: &Table, truth: impl Fn(&str) -> f64) {
    assert!(!table.rows.is_empty());
    for row in &table.rows {
        let ([low, high], truth) = (probability(row).bounds.unwrap(), truth(&row.value));
        assert!(low <= truth && truth <= high, "{row:?} should hold {truth:e}");
    }
}

/// Whether or not the engine sums the cycle exactly, the figure is right.
#[track_caller]
fn assert_near(outcome: &Outcome, value: &str, truth: f64) {
    assert_eq!(outcome.evaluation.stop, None);
    let row = outcome.table("result").rows.iter().find(|row| row.value == value).unwrap();
    assert_close(probability(row).value, truth);
    assert!(probability(row).bounds.is_none_or(|[low, high]| low <= truth && truth <= high));
}

fn number(value: &str) -> i32 {
    value.parse().unwrap()
}

#[track_caller]
fn run_out(source: &str) -> Outcome {
    let outcome = run_within(source, &Request::default(), 4);
    assert!(outcome.evaluation.stop.is_some(), "{:?}", outcome.evaluation);
    assert!(matches!(outcome.codes()[..], [("budget-exhausted", _)]), "{:?}", outcome.codes());
    outcome
}

const LISTS: &str = "
    coins(bias) = Cons(if bias then flip 0.9 else flip 0.5, coins(bias))
    nth(list, n) = case list of # Cons(x, rest) : (if n == 0 then x else nth(rest, n - 1)) # Nil : false
";

#[test]
fn an_element_of_an_endless_list_is_exact_and_shared() {
    let outcome = run(&format!(
        "{LISTS} private tosses = coins(true)
        far = nth(tosses, 40)
        same = nth(tosses, 7) == nth(tosses, 7)
        other = nth(tosses, 7) == nth(coins(true), 7)"
    ));
    assert_rows(outcome.table("far"), &[("true", 0.9), ("false", 0.1)]);
    assert_rows(outcome.table("same"), &[("true", 1.0)]);
    assert_rows(outcome.table("other"), &[("true", 0.81 + 0.01), ("false", 2.0 * 0.09)]);
}

#[test]
fn an_endless_list_can_be_observed() {
    let outcome = run(&format!(
        "{LISTS} bias = flip 0.5
        private tosses = coins(bias)
        obs tosses = Cons(true, Cons(_, Cons(true, _)))
        third = nth(tosses, 2)"
    ));
    assert_rows(outcome.table("bias"), &[("true", 0.81 / 1.06), ("false", 0.25 / 1.06)]);
    assert_rows(outcome.table("third"), &[("true", 1.0)]);
    assert_close(outcome.answer("bias").facts.evidence.unwrap(), 0.53);
}

#[test]
fn a_random_path_through_an_endless_tree_is_exact() {
    let outcome = run("data Tree = Node(Int, Tree, Tree)
        grow(n) = Node(n, grow(n + uniform 2), grow(n))
        walk(tree, steps) = case tree of # Node(n, left, right) :
            if steps == 0 then n else walk(if flip 0.5 then left else right, steps - 1)
        walk(grow(0), 3)");
    // Each step adds 1 with the chance 1/4.
    let rows = [("0", 27.0), ("1", 27.0), ("2", 9.0), ("3", 1.0)].map(|it| (it.0, it.1 / 64.0));
    assert_rows(outcome.table("result"), &rows);
}

const GEOMETRIC: &str = "wait() = if flip 0.25 then 0 else 1 + wait()\n";

#[test]
fn bounds_enclose_a_geometric_distribution() {
    let outcome = run(&format!("{GEOMETRIC} n = wait()"));
    assert_encloses(&outcome, "n", |n| 0.25 * 0.75f64.powi(number(n)));
}

#[test]
fn bounds_are_relative_to_small_evidence() {
    let outcome = run(&format!("{GEOMETRIC} n = wait(); obs (n >= 120) = true; n"));
    assert_encloses(&outcome, "result", |n| 0.25 * 0.75f64.powi(number(n) - 120));
    assert_close(outcome.answer("result").facts.evidence.unwrap(), 0.75f64.powi(120));
}

#[test]
fn bounds_hold_where_a_call_is_normalised_over_endless_runs() {
    let outcome =
        run(&format!("{GEOMETRIC} even() = {{ n = wait(); obs (n % 2) = 0; n }}; even()"));
    assert_encloses(&outcome, "result", |n| (1.0 - 0.5625) * 0.75f64.powi(number(n)));
}

#[test]
fn bounds_enclose_the_lists_of_every_length() {
    let outcome = run("units() = if flip 0.5 then Nil else Cons(<>, units()); units()");
    assert_encloses(&outcome, "result", |it| 0.5f64.powi(1 + it.matches("Cons").count() as i32));
}

#[test]
fn an_endless_cell_that_is_only_sometimes_needed_loses_no_mass() {
    let outcome =
        run(&format!("{GEOMETRIC} n = wait(); if flip 0.5 then n % 2 == 0 & n >= 0 else true"));
    assert_near(&outcome, "true", 0.5 + 0.5 * 0.25 / (1.0 - 0.5625));
}

#[test]
fn a_branching_recursion_reaches_its_fixed_point() {
    // t = 1/4 + t²/4, whose lesser root is 2 − √3.
    let outcome =
        run("holds() = dist [0.25 : true, 0.5 : false, 0.25 : holds() & holds()]; holds()");
    assert_near(&outcome, "true", 2.0 - 3f64.sqrt());
}

#[test]
fn a_walk_between_two_walls_ends() {
    let outcome =
        run("walk(n) = if n == 0 | n == 5 then n else walk(n + 2 * uniform 2 - 1); walk(2)");
    assert_near(&outcome, "5", 0.4);
}

#[test]
fn an_endless_game_has_its_expected_reward() {
    // v = 1 + 0.9 v / 2
    let outcome =
        run("play() = reward 1 in if flip 0.5 then 'over else discount 0.9 in play(); play()");
    assert_close(outcome.answer("result").facts.utility.unwrap(), 1.0 / 0.55);
}

#[test]
fn the_fields_of_an_endless_object_depend_on_each_other() {
    let object = "f() = {
        private inner = f()
        a = flip 0.5 | ~ inner.a
        b = if flip 0.5 then true else inner.b & inner.a
    }\n";
    // a = 1/2 + (1 − a)/2. Both hold with c = 1/4 + c/4 + (1 − a)/4 = 4/9, and b = 1/2 + c/2.
    assert_near(&run(&format!("{object}f().a")), "true", 2.0 / 3.0);
    assert_near(&run(&format!("{object}f().b")), "true", 13.0 / 18.0);
    let both = run(&format!("{object}private x = f(); a = x.a; b = x.b"));
    assert_close(chance(both.table("a"), "true"), 2.0 / 3.0);
    assert_close(chance(both.table("b"), "true"), 13.0 / 18.0);
}

#[track_caller]
fn assert_utility(source: &str, expected: f64) {
    let outcome = run(source);
    assert_eq!(outcome.evaluation.stop, None);
    assert_close(outcome.answer("result").facts.utility.unwrap(), expected);
}

#[test]
fn rare_runs_count_where_their_rewards_are_large() {
    // The sum of 0.6 · 0.4ⁿ · 2ⁿ.
    assert_utility(
        "pay(n) = if n == 0 then { reward 1; 0 } else pay(n - 1) + pay(n - 1)
        game(n) = if flip 0.6 then pay(n) else game(n + 1)
        game(0)",
        0.6 / (1.0 - 0.8),
    );
}

#[test]
fn an_option_that_would_go_on_for_ever_at_a_cost_is_not_chosen() {
    // Each of three stages takes two tries on average.
    assert_utility(
        "travel(stage) = if stage == 3 then 'done else {
            decide act from 'wait, 'go
            reward -1
            travel(if act == 'go then dist [0.5 : stage + 1, 0.5 : stage] else stage)
        }
        travel(0)",
        -6.0,
    );
}

#[test]
fn an_endless_discounted_process_has_the_value_of_its_best_policy() {
    // It pays to mend just when worn: new = 2 + 0.45 (new + worn), and worn = −1 + 0.9 new.
    assert_utility(
        "operate(worn) = {
            decide mend
            reward case <mend, worn> of # <true, _> : -1 # <_, false> : 2
            discount 0.9 in operate(~ mend & (worn | flip 0.5))
        }
        private _life = operate(false)
        'started",
        1.55 / 0.145,
    );
}

#[test]
fn an_endless_list_beside_a_reward_is_not_unfolded() {
    let outcome = run(&format!("{LISTS} reward case nth(coins(true), 2) of # true : 10; 'done"));
    assert_close(outcome.answer("result").facts.utility.unwrap(), 9.0);
}

#[test]
fn an_endless_loop_or_value_ends_at_the_budget() {
    for source in
        ["climb(n) = climb(n + 1); climb(0)", "from_(n) = Cons(n, from_(n + 1)); from_(0)"]
    {
        let outcome = run_out(source);
        assert_eq!(
            (outcome.table("result").rows.len(), outcome.table("result").complete),
            (0, false)
        );
    }
}

#[test]
fn a_loop_or_value_that_repeats_itself_ends_at_the_budget() {
    for source in ["spin() = spin(); spin() + 1", "ones() = Cons(1, ones()); ones()"] {
        assert!(!run_out(source).table("result").complete);
    }
}

#[test]
fn what_is_known_beside_an_endless_loop_has_sound_bounds() {
    let outcome = run_out("climb(n) = climb(n + 1); dist [0.25 : 7, 0.75 : climb(0)]");
    let table = outcome.table("result");
    assert_sound(table, |_| 0.25);
    assert_close(probability(&table.rows[0]).bounds.unwrap()[0], 0.25);
}

#[test]
fn an_observation_that_may_never_end_is_not_called_impossible() {
    run_out("climb(n) = climb(n + 1); obs (flip 0.5 & climb(0)) = true; 1");
}
