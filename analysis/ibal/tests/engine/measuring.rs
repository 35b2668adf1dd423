//! The figures of `expect P(…)`.

use surmise_core::{Language, Measure, NoFiles, Probability, Request, Subject};
use surmise_ibal::Ibal;

use crate::harness::{
    File, PATIENCE, assert_close, budget, run_with, showing, with_beliefs, with_learning,
};

const GRASS: &str = "rain = flip 0.25\nwet = rain | flip 0.2\nobs wet = true\n";

#[track_caller]
fn figure(measure: &Measure) -> &Probability {
    let Measure::Probability(figure) = measure else { panic!("{measure:?}") };
    figure
}

#[track_caller]
fn check(source: &str, request: &Request, expected: &[(&str, f64)]) {
    let found = File::new(source).measure(&Vec::from_iter(expected.iter().map(|it| it.0)), request);
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert_eq!(figure(found).bounds, None);
        assert_close(figure(found).value, expected.1);
    }
}

#[test]
fn a_condition_is_given_every_observation_and_its_own_alone() {
    let conditions =
        [("rain", 0.25 / 0.4), ("obs rain = false in rain", 0.0), ("~wet", 0.0), ("wet", 1.0)];
    check(GRASS, &Request::default(), &conditions);
}

#[test]
fn result_names_the_last_expression_unless_a_definition_has_that_name() {
    let source = "n = uniform 2\nn + uniform 2";
    check(source, &Request::default(), &[("result == 1", 0.5), ("result == 2 & n == 0", 0.0)]);
    check("result = 5\nresult + 1", &Request::default(), &[("result == 5", 1.0)]);
    assert_eq!(run_with(source, &showing(&["result - n"])).table("result - n").rows.len(), 2);
}

#[test]
fn learning_changes_the_figure() {
    let source = "param p = [2, 1]\nt() = pdist p [true, false]\nobs t() = true";
    check(source, &Request::default(), &[("t() & t()", 0.75 * 0.8)]);
    check(source, &with_learning(), &[("t() & t()", 0.75 * 0.75)]);
}

#[test]
fn a_policy_is_settled_before_it_is_measured() {
    check(PATIENCE, &Request::default(), &[("stay", 1.0)]);
}

#[test]
fn a_bad_subject_says_why_and_spoils_no_other() {
    let file = File::new(&format!("{GRASS}never() = obs false = true in true"));
    let found = file.measure(
        &["rian", "let x = 1 in x", "rain &", "never()", "let y = rain in y", "wet"],
        &Request::default(),
    );
    let causes = [
        "`rian` is not defined",
        "needs a `Bool`",
        "expected an expression",
        "cannot pass this observation",
    ];
    for (found, cause) in found.iter().zip(causes) {
        assert!(matches!(found, Measure::Invalid(why) if why.contains(cause)), "{found:?}");
    }
    assert_close(figure(&found[4]).value, 0.625);
    assert_eq!(figure(&found[5]).value, 1.0);
    let rank = [Subject { function: "rank".into(), argument: "1".into() }];
    let found = Ibal::measure(&file.linked, &rank, &Request::default(), &NoFiles, &budget(64));
    assert!(
        matches!(&found[..], [Measure::Invalid(why)] if why.contains("P(CONDITION)")),
        "{found:?}"
    );
}

#[test]
fn an_endless_program_gives_bounds_even_where_it_found_no_run() {
    let file = File::new("tries() = if flip 0.5 then 1 else 1 + tries()\nn = tries()");
    let found = file.measure(&["n == 2", "n == 200"], &Request::default());
    for (found, truth) in found.iter().zip([0.25, 0.5f64.powi(200)]) {
        let [low, high] = figure(found).bounds.unwrap();
        assert!(low <= truth && truth <= high && high - low < 1e-11, "{found:?}");
    }
}

#[track_caller]
fn check_pins(source: &str, expected: &[(&str, &str, &[&str])]) {
    let outcome = run_with(source, &with_beliefs());
    assert_eq!(outcome.evaluation.pins.len(), expected.len());
    for (pin, &(what, at, subjects)) in outcome.evaluation.pins.iter().zip(expected) {
        let found: Vec<_> = pin.figures.iter().map(|it| it.0.argument.as_str()).collect();
        assert_eq!((&*pin.what, outcome.file.quote(pin.after), &found[..]), (what, at, subjects));
    }
}

#[test]
fn pins_spell_the_rows_that_a_condition_can_name() {
    check_pins(
        GRASS,
        &[("`rain`", "rain = flip 0.25", &["rain"]), ("`wet`", "wet = rain | flip 0.2", &["wet"])],
    );
    let last = "dist [0.5 : <-1, \"a b\">, 0.3 : error, 0.2 : <2, 'c>]";
    check_pins(last, &[("the result", last, &["result == <-1, \"a b\">", "result == <2, 'c>"])]);
    check_pins("x = uniform 2\nobs <x + 1> = <x>", &[]);
    check_pins("tries() = if flip 0.5 then 1 else 1 + tries()\ntries()", &[]);
}
