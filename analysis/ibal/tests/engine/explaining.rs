//! The most probable run that gives an outcome.

use std::fmt::Write;

use expect_test::{Expect, expect};
use surmise_core::{
    Cost, Explanation, Language, NoFiles, Place, Question, Request, Stop, Verdict, Weight,
};
use surmise_ibal::Ibal;

use crate::harness::{File, PATIENCE, assert_close, budget, showing, with_learning};

pub fn figure(weight: &Weight) -> f64 {
    let Weight::Probability(it) = weight else { panic!("{weight:?} is no probability") };
    it.value
}

/// The chance of each choice and gap.
pub fn costs(explanation: &Explanation<Place>) -> Vec<f64> {
    let costs = explanation.steps.iter().filter_map(|it| it.cost.as_ref());
    costs
        .map(|it| if let Cost::Probability(it) = it { it.value } else { panic!("{it:?}") })
        .collect()
}

#[track_caller]
fn check_with(
    source: &str,
    answer: Option<&str>,
    value: Option<&str>,
    request: &Request,
    expected: Expect,
) {
    let (file, short) = (File::new(source), |figure: f64| (figure * 1e6).round() / 1e6);
    let explained = match file.explain(answer, value, request) {
        Ok(explained) => explained,
        Err(wrong) => return expected.assert_eq(&wrong.0),
    };
    assert_eq!(explained.stop, None);
    let Some(found) = explained.explanation else {
        return expected.assert_eq(explained.diagnostics[0].code);
    };
    let verdict = match &found.verdict {
        Verdict::Possible { run, outcome } => {
            format!("{} of {:?}", short(figure(run)), outcome.as_ref().map(figure).map(short))
        }
        other => format!("{other:?}"),
    };
    let doubt = if found.complete { "" } else { ", incomplete" };
    let mut text = format!("{} = {}: {verdict}{doubt}\n", found.answer, found.value);
    for step in &found.steps {
        write!(text, "{} {}: {}", file.line(step.at), step.kind.name(), step.text).unwrap();
        if let Some(Cost::Probability(cost)) = &step.cost {
            write!(text, " ({})", short(cost.value)).unwrap();
        }
        text.push('\n');
    }
    expected.assert_eq(&text);
}

#[track_caller]
fn check(source: &str, value: &str, expected: Expect) {
    check_with(source, None, Some(value), &Request::default(), expected);
}

const GRASS: &str = "rain = flip 0.25\nwet = rain | flip 0.2\nobs wet = true\n";

#[test]
fn a_run_has_its_choices_and_observations_in_order() {
    // 0.75 * 0.2 / 0.4
    check(
        GRASS,
        "false",
        expect![[r#"
        rain = false: 0.375 of Some(0.375)
        0 choice: rain = false (0.75)
        1 choice: flip 0.2 in wet is true (0.2)
        2 observation: wet is true
        0 result: ends with rain = false
    "#]],
    );
}

#[test]
fn a_run_pays_for_no_choice_that_it_does_not_need() {
    // With the roll it would weigh 0.4 / 3, and lose to 0.6 / 3. All runs: 0.4 + 0.6 / 3.
    let body = "n = uniform 3\nm = n + n\ndist [0.4 : 0, 0.6 : n + m]";
    check(
        body,
        "0",
        expect![[r#"
        result = 0: 0.4 of Some(0.6)
        2 choice: dist is 0 (0.4)
        2 result: result = 0
    "#]],
    );
    check(
        &format!("f() = {{ {body} }}\nf()"),
        "0",
        expect![[r#"
        result = 0: 0.4 of Some(0.6)
        2 choice: f gives 0 (0.4)
        3 result: result = 0
    "#]],
    );
}

#[test]
fn the_best_run_need_not_go_through_the_likeliest_value() {
    check(
        "big = flip 0.6\nn = if big then uniform 3 else 0\nn >= 0 & (big | ~big)",
        "true",
        expect![[r#"
        result = true: 0.4 of Some(1.0)
        0 choice: big = false (0.4)
        2 result: result = true
    "#]],
    );
}

#[test]
fn a_call_that_observes_is_normalised() {
    // 0.25 / (0.25 + 0.75 * 0.2)
    check(
        &format!("f() = {{ {GRASS}rain }}\nx = f()"),
        "true",
        expect![[r#"
        x = true: 0.625 of Some(0.625)
        0 choice: rain = true, for x (0.25)
        2 observation: wet is true
        4 result: x = true
    "#]],
    );
}

#[test]
fn draws_from_a_parameter_depend_on_those_before_unless_it_is_learnt() {
    let source = "param p = [2, 1]\nt() = pdist p ['h, 't]\nobs t() = 'h\nt()";
    check(
        source,
        "t",
        expect![[r#"
        result = 't: 0.25 of Some(0.25)
        1 choice: t gives 'h (0.666667)
        2 observation: t() is 'h
        1 choice: t gives 't (0.25)
        3 result: result = 't
    "#]],
    );
    check_with(
        source,
        None,
        None,
        &with_learning(),
        expect![[r#"
        result = 'h: 0.75 of Some(0.75)
        1 choice: t gives 'h (0.75)
        2 observation: t() is 'h
        1 choice: t gives 'h (0.75)
        3 result: result = 'h
    "#]],
    );
}

#[test]
fn a_decision_follows_its_policy() {
    let source = "rain = flip 0.25\ndecide coat given rain
        reward case <rain, coat> of # <true, false> : -8 # <false, false> : 4 # _ : 2\ncoat";
    check(
        source,
        "true",
        expect![[r#"
        result = true: 0.25 of Some(0.25)
        0 choice: rain = true (0.25)
        1 choice: coat = true, by its policy
        3 result: result = true
    "#]],
    );
}

#[test]
fn an_impossible_outcome_gets_the_observation_that_rules_it_out() {
    let source =
        "n = uniform 4\nobs (n > 0 | flip 0.1) = true\nobs (n != 0) = true\nobs (n > 1) = true\nn";
    check(
        source,
        "0",
        expect![[r#"
        result = 0: RuledOut
        0 choice: n = 0 (0.25)
        1 choice: flip 0.1 is true (0.1)
        1 observation: (n > 0) | flip 0.1 is true
        2 violation: n != 0 is not true
        4 result: result = 0
    "#]],
    );
    check(
        source,
        "4",
        expect![[r#"
        result = 4: NeverProduced
    "#]],
    );
    check(&format!("{source} + (obs n = 0 in 0)"), "2", expect!["impossible-observation"]);
}

#[test]
fn an_outcome_rarer_than_any_row_is_found_all_the_same() {
    let file = File::new("f(n) = if flip 0.5 then n else f(n + 1)\nf(1)");
    let explain =
        |value| file.explain(None, Some(value), &Request::default()).unwrap().explanation.unwrap();
    let found = explain("90");
    let Verdict::Possible { run, .. } = &found.verdict else { panic!("{found:?}") };
    assert_close(figure(run), 0.5f64.powi(90));
    assert!(found.complete);
    let never = explain("0");
    assert_eq!((never.verdict, never.complete), (Verdict::NeverProduced, false));
}

#[test]
fn a_value_is_read_as_it_is_printed_or_spelt() {
    let file = File::new("<b: Cons(-1, Nil), a: <\"x \\\"y\", 1 / 0>, f: fun x -> x>");
    let printed = "<a: <\"x \\\"y\", ERROR: division by zero>, b: Cons(-1, Nil), f: <fun>>";
    let spelt = "<f: <fun>, b: Cons(-1,Nil,), a: (\"x \\\"y\", error \"division by zero\")>";
    for value in [None, Some(printed), Some(spelt)] {
        let found = file.explain(None, value, &Request::default()).unwrap().explanation.unwrap();
        assert!(
            matches!(&found.verdict, Verdict::Possible { run, .. } if figure(run) == 1.0),
            "{found:?}"
        );
        assert_eq!(found.value, printed);
    }
    check(
        "<1, 2>",
        "<1>",
        expect![[r#"
        result = <1>: NeverProduced
    "#]],
    );
    check(
        "1",
        "1 +",
        expect![
            "`1 +` is no value of this program; write one such as `true`, `-3`, `'dry`, `<1, 2>` or `Cons(1, Nil)`"
        ],
    );
}

#[test]
fn an_unclear_answer_is_a_wrong_call_that_lists_the_names() {
    let plain = &Request::default();
    check(GRASS, "true", expect!["several answers have a row `true`; name one of `rain` or `wet`"]);
    check(GRASS, "3", expect!["no answer has a row `3`; name one of `rain` or `wet`"]);
    check_with(
        GRASS,
        None,
        None,
        plain,
        expect!["there are several answers; name one of `rain` or `wet`"],
    );
    check_with(
        GRASS,
        Some("dry"),
        None,
        plain,
        expect!["there is no distribution `dry`; name one of `rain` or `wet`"],
    );
    check_with(
        "f(x) = x",
        None,
        None,
        plain,
        expect!["the program has no distribution to explain"],
    );
    check_with(
        GRASS,
        Some("~rain"),
        None,
        &showing(&["wet", "~rain"]),
        expect![[r#"
        ~rain = false: 0.625 of Some(0.625)
        0 choice: rain = true (0.25)
        2 observation: wet is true
        2 result: ~rain = false
    "#]],
    );
}

#[test]
fn a_search_that_runs_out_says_so() {
    let (file, question) = (
        File::new("f(n) = f(n + 1)\nf(0) == 1"),
        Question { value: Some("true".into()), answer: None },
    );
    let explained =
        Ibal::explain(&file.linked, &question, &Request::default(), &NoFiles, &budget(8)).unwrap();
    assert!(
        explained.explanation.is_none()
            && matches!(explained.stop, Some(Stop::Memory | Stop::Depth)),
        "{explained:?}"
    );
}

#[test]
fn an_endless_decision_process_is_explained_under_its_settled_policy() {
    check(
        PATIENCE,
        "true",
        expect![[r#"
        stay = true: 1 of Some(1.0)
        2 choice: stay = true, by its policy
        2 result: stay = true
    "#]],
    );
}

#[test]
fn a_decision_that_the_run_never_needs_asks_for_no_choice() {
    let source = "f(x) = { decide d; reward case d == x of # true : 1 # _ : 0; 7 }\nf(flip 0.7)";
    check(
        source,
        "7",
        expect![[r#"
        result = 7: 1 of Some(1.0)
        1 result: result = 7
    "#]],
    );
}

#[test]
fn a_value_that_is_ruled_out_needs_no_name_if_one_answer_could_have_it() {
    let file = File::new("coin = flip 0.5\nn = uniform 3\nobs (n > 0) = true");
    let found = file.explain(None, Some("0"), &Request::default()).unwrap().explanation.unwrap();
    assert_eq!((&*found.answer, found.verdict), ("n", Verdict::RuledOut));
}

#[test]
fn a_run_that_the_observations_force_is_certain() {
    let chance = |source| {
        let explained = File::new(source).explain(Some("x"), None, &Request::default()).unwrap();
        match explained.explanation.unwrap().verdict {
            Verdict::Possible { run, .. } => figure(&run),
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(chance("x = flip 0.2\nobs x = true"), 1.0);
    assert_eq!(chance("x = flip 0.3\nobs (x & flip 0.7 & uniform 7 == 2) = true"), 1.0);
    assert!(chance("x = if flip 1e-20 then 1 else 1") < 1.0);
}
