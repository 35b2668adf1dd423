//! Long horizons: their figures, their ties, and their work in steps.

use crate::harness::{Outcome, assert_close, assert_rows, probability, run, sequence};

/// Ten times the horizon takes no more than twelve times the work. Gives the longer run.
#[track_caller]
fn assert_linear(description: &str, query: &str) -> Outcome {
    let source = |horizon| format!("{description} :- query maxstep :: {horizon}; {query}.");
    let [short, long] = [100, 1000].map(|horizon| run(&source(horizon)));
    assert_eq!(long.evaluation.stop, None);
    let (before, after) = (short.evaluation.steps, long.evaluation.steps);
    assert!(3 * before <= after && after <= 12 * before, "{before} steps, then {after}");
    long
}

/// One of two coins is tossed at every step.
pub const COINS: &str = "
    :- variables B :: boolean.
    :- constants lucky :: inertialFluent; heads :: simpleFluent; usual :: pf; chosen :: initpf.
    caused usual = {true: 0.9, false: 0.1}.
    caused chosen = {true: 0.3, false: 0.7}.
    default -heads.
    caused heads after lucky <-> usual.
    initially lucky = B if chosen = B.
    initially -heads.
";

#[test]
fn evidence_below_every_float_still_gives_the_posterior() {
    let outcome = run(&format!(
        "{COINS} :- query maxstep :: 2001; 1..maxstep by 2: heads; 2..maxstep by 2: -heads;
            probability :: 0: lucky."
    ));
    // Each pair of tosses is as likely with either coin, which leaves the last toss.
    let (lucky, other) = (0.3 * 0.9, 0.7 * 0.1);
    let expected = [("true", lucky / (lucky + other)), ("false", other / (lucky + other))];
    assert_rows(outcome.table("0"), &expected);
}

#[test]
fn a_state_that_falls_below_every_float_recovers() {
    let seen = "maxstep :: 2000; 1..1000: -heads; 1001..2000: heads";
    let outcome = run(&format!(
        "{COINS} :- query {seen}; distribution :: 1000: lucky.
        :- query {seen}; history; top :: 5.
        :- query {seen}; plan :: maxstep: lucky."
    ));
    assert_rows(outcome.table("0"), &[("false", 0.7), ("true", 0.3)]);
    let story =
        |[early, late]: [_; 2]| sequence(0..2001, |it| if it <= 1000 { early } else { late });
    let (lucky, other) = (story(["lucky", "heads & lucky"]), story(["true", "heads"]));
    assert_rows(outcome.table("1"), &[(&other, 0.7), (&lucky, 0.3)]);
    assert_rows(outcome.table("2"), &[(&sequence(0..2000, |_| "noaction"), 0.3)]);
}

#[test]
fn what_is_less_likely_than_every_float_is_still_possible() {
    let outcome = run(&format!(
        "{COINS} :- query maxstep :: 1000; 1..maxstep: -heads; probability :: 0: lucky.
        :- query maxstep :: 1000; 1..maxstep: -heads; maxstep: lucky; probability :: 0: lucky."
    ));
    assert_eq!(outcome.codes(), []);
    let [likely, remote] = &outcome.table("0").rows[..] else { panic!("{:?}", outcome.table("0")) };
    assert_eq!((&*likely.value, &*remote.value), ("false", "true"));
    assert!(probability(likely).value < 1.0);
    assert_close(probability(likely).value, 1.0);
    assert_eq!(probability(remote).bounds, Some([0.0, f64::MIN_POSITIVE]));
    assert_rows(outcome.table("1"), &[("true", 1.0)]);
}

/// A press turns the lamp over, unless the switch sticks.
const LAMP: &str = "
    :- constants lit :: inertialFluent; stuck :: abnormalFluent; press :: exogenousAction; sticks :: pf.
    caused sticks = {true: 0.001, false: 0.999}.
    default -stuck.
    caused_ab stuck after press & sticks.
    caused ab.
    caused lit if -stuck after press & -lit.
    caused -lit if -stuck after press & lit.
    initially -lit & -stuck.
";

/// The chance that the switch sticks an odd number of times.
fn odd(presses: i32) -> f64 {
    (1.0 - 0.998f64.powi(presses)) / 2.0
}

#[test]
fn prediction_is_linear_in_the_horizon() {
    let outcome = assert_linear(LAMP, "0..maxstep - 1: press; probability :: maxstep: lit");
    assert_rows(outcome.table("0"), &[("false", 1.0 - odd(1000)), ("true", odd(1000))]);
}

#[test]
fn postdiction_is_linear_in_the_horizon() {
    let query = "0..maxstep - 1: press; maxstep: lit; distribution :: 50: lit";
    let early = odd(50) * (1.0 - odd(950)) / odd(1000);
    assert_rows(assert_linear(LAMP, query).table("0"), &[("false", 1.0 - early), ("true", early)]);
}

#[test]
fn the_best_history_is_linear_in_the_horizon() {
    let outcome = assert_linear(LAMP, "0..maxstep - 1: press; history");
    let steps = sequence(0..1000, |step| if step % 2 == 0 { "press" } else { "lit & press" });
    assert_rows(outcome.table("0"), &[(&format!("{steps}; 1000: true"), 0.999f64.powi(1000))]);
}

#[test]
fn tied_diagnoses_are_linear_in_the_horizon_and_in_the_order_of_their_text() {
    let outcome = assert_linear(LAMP, "0..maxstep - 1: press; maxstep: lit; diagnosis; top :: 3");
    let once = 0.001 * 0.999f64.powi(999) / odd(1000);
    let expected = [("1000: stuck", once), ("100: stuck", once), ("101: stuck", once)];
    assert_rows(outcome.table("0"), &expected);
}

const STARTER: &str = "
    :- constants running :: inertialFluent; pull :: exogenousAction; fires :: pf.
    caused fires = {true: 0.001, false: 0.999}.
    pull causes running if fires.
    initially -running.
";

#[test]
fn a_plan_without_rivals_is_linear_in_the_horizon() {
    let outcome = assert_linear(STARTER, "plan :: maxstep: running");
    assert_rows(outcome.table("0"), &[(&sequence(0..1000, |_| "pull"), 1.0 - 0.999f64.powi(1000))]);
}

#[test]
fn a_range_ends_at_the_first_horizon_that_reaches_the_threshold() {
    let query = ":- query maxstep :: 0..1000; plan :: maxstep: running; threshold :: 0.1.";
    let outcome = run(&format!("{STARTER} {query}"));
    // ln 0.9 / ln 0.999 is 105.3.
    assert_eq!(outcome.answer("0").facts.steps, Some(106));
    assert_rows(outcome.table("0"), &[(&sequence(0..106, |_| "pull"), 1.0 - 0.999f64.powi(106))]);
}

#[test]
fn the_first_of_a_million_tied_histories_are_found_without_listing_them() {
    let outcome = run("
        :- constants heads :: simpleFluent; toss :: pf.
        caused toss = {true: 0.5, false: 0.5}.
        default -heads.
        caused heads after toss.
        initially -heads.
        :- query maxstep :: 20; history; top :: 3.
    ");
    let tails = |at| sequence(0..21, |step| if step == 0 || step == at { "true" } else { "heads" });
    let each = 0.5f64.powi(20);
    assert_rows(outcome.table("0"), &[(&tails(0), each), (&tails(20), each), (&tails(19), each)]);
    assert!(outcome.evaluation.steps < 50_000, "{}", outcome.evaluation.steps);
}

#[test]
fn the_first_of_a_million_tied_plans_are_found_without_listing_them() {
    let outcome = run("
        :- constants wet, tired :: inertialFluent; dance :: exogenousAction; rains, tires :: pf.
        caused rains = {true: 0.1, false: 0.9}.
        caused tires = {true: 0.3, false: 0.7}.
        caused wet after rains.
        dance causes tired if tires.
        caused -tired after -dance & -tires.
        initially -wet & -tired.
        :- query maxstep :: 20; plan :: maxstep: wet; top :: 3.
    ");
    let rest = |at| sequence(0..20, |step| if step == at { "noaction" } else { "dance" });
    let each = 1.0 - 0.9f64.powi(20);
    assert_rows(outcome.table("0"), &[(&rest(20), each), (&rest(19), each), (&rest(18), each)]);
    assert!(outcome.evaluation.steps < 200_000, "{}", outcome.evaluation.steps);
}
