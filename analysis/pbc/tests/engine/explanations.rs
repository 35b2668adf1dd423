//! The run behind a row, as a user reads it.

use expect_test::{Expect, expect};
use surmise_core::{Cost, Explanation, Place, Request, StepKind, Stop, Verdict, Weight};

use crate::harness::{DOOR, File, assert_close, budget, file, rounded};
use crate::long::COINS;

fn door(queries: &str) -> File {
    file(&format!("{DOOR}{queries}"))
}

fn chance(weight: &Weight) -> f64 {
    let Weight::Probability(it) = weight else { panic!("{weight:?}") };
    it.value
}

fn cost(cost: &Cost) -> f64 {
    let Cost::Probability(it) = cost else { panic!("{cost:?}") };
    it.value
}

#[track_caller]
fn check(file: &File, value: &str, expected: Expect) {
    let Explanation { value, verdict, steps, .. } = file.explain("", value);
    let mut text = match verdict {
        Verdict::Possible { run, outcome } => {
            format!(
                "{value}: {} of {}\n",
                rounded(chance(&run)),
                rounded(chance(&outcome.unwrap()))
            )
        }
        other => format!("{value}: {other:?}\n"),
    };
    for step in steps {
        let cost = step.cost.map(|it| format!(" ({})", rounded(cost(&it)))).unwrap_or_default();
        let place: String = file.text_at(step.at).chars().take(12).collect();
        text += &format!("{:<11} {place:<12} | {}{cost}\n", step.kind.name(), step.text);
    }
    expected.assert_eq(&text);
}

/// The dog sleeps through both kicks with 0.16. The best run has 0.2 · 0.8 · 0.16, since the
/// second `gives` is then free.
#[test]
fn a_run_has_its_actions_draws_and_observations_in_order() {
    let file = door(":- query maxstep :: 2; 0..1: kick; 2: -awake; probability :: 1: open.");
    check(
        &file,
        "true",
        expect![[r#"
        true: 0.16 of 0.2
        choice      kick         | step 0: kick
        choice      caused gives | step 0: gives = true (0.2)
        choice      caused hears | step 0: hears = false (0.4)
        choice      kick         | step 1: kick
        choice      caused hears | step 1: hears = false (0.4)
        observation 2: -awake    | step 2: -awake holds
        gap         caused gives | 1 draw without effect (0.8)
        result      probability  | 1: open is true
    "#]],
    );
}

#[test]
fn what_the_laws_leave_open_is_a_choice_without_a_cost() {
    let file = file(
        ":- constants wet, rainy :: inertialFluent; walk :: exogenousAction; cloudy :: initpf.
        caused cloudy = {true: 0.3, false: 0.7}.
        initially rainy if cloudy. initially -rainy if -cloudy.
        walk may cause wet if rainy.
        :- query maxstep :: 1; 0: walk & -wet; distribution :: 1: wet.",
    );
    check(
        &file,
        "true",
        expect![[r#"
        true: 0.2308 of 0.2308
        choice      caused cloud | start: cloudy = true (0.3)
        choice      walk         | step 0: walk
        observation 0: walk & -w | step 0: walk & -wet holds
        choice      wet          | step 1: wet = true
        result      distribution | step 1: wet = true
    "#]],
    );
}

#[test]
fn a_plan_is_explained_by_its_likeliest_way_to_the_goal() {
    let file = door(":- query maxstep :: 0..3; plan :: maxstep: open & -awake.");
    check(
        &file,
        "",
        expect![[r#"
        0: kick: 0.08 of 0.08
        choice      kick         | step 0: kick
        choice      caused gives | step 0: gives = true (0.2)
        choice      caused hears | step 0: hears = false (0.4)
        result      plan :: maxs | the plan reaches maxstep: open & -awake
    "#]],
    );
    assert_eq!(file.explain("", "0..1: noaction").verdict, Verdict::NeverProduced);
}

#[test]
fn an_impossible_row_gets_the_condition_that_rules_it_out() {
    let file = door(
        ":- query maxstep :: 2; 0: kick; 1: -kick; 2: -open; 2: awake; probability :: 1: open.",
    );
    check(
        &file,
        "true",
        expect![[r#"
        true: RuledOut
        choice      kick         | step 0: kick
        choice      caused gives | step 0: gives = true (0.2)
        choice      caused hears | step 0: hears = true (0.6)
        violation   2: -open     | step 2: -open does not hold
        observation 2: awake     | step 2: awake holds
        gap         caused gives | 2 draws without effect (0.48)
        result      probability  | 1: open is true
    "#]],
    );
}

#[test]
fn a_query_without_rows_says_why_it_has_no_first() {
    let file = door(":- query maxstep :: 1; 0: open; probability :: 1: open.");
    let explained = file.ask_why("", "", &budget(16)).unwrap();
    assert_eq!(
        (explained.explanation, explained.diagnostics[0].code),
        (None, "impossible-observation")
    );
    assert_eq!(file.explain("", "true").verdict, Verdict::RuledOut);
}

#[test]
fn the_answer_may_be_left_out_where_the_value_leaves_no_doubt() {
    let file = door(
        ":- query label :: once; maxstep :: 1; 0: kick; probability :: 1: open.
        :- query label :: idle; maxstep :: 1; 0: -kick; probability :: 1: open.
        :- query label :: entry; maxstep :: 1; plan :: 1: open.",
    );
    assert_eq!(["true", "0: kick"].map(|it| file.explain("", it).answer), ["once", "entry"]);
    let calls = [("", ""), ("", "false"), ("", "ajar"), ("other", ""), ("once", "ajar")];
    let refusals =
        calls.map(|(answer, value)| file.ask_why(answer, value, &budget(16)).unwrap_err());
    expect![[r#"
        there are several queries; name the answer: `once`, `idle` or `entry`
        `false` may be a row of several queries; name the answer: `once` or `idle`
        `ajar` is a row of no query; name the answer: `once`, `idle` or `entry`
        no query has the label `other`; try `once`, `idle` or `entry`
        a `probability` is of `true` or `false`, not `ajar`"#]]
    .assert_eq(&refusals.join("\n"));
}

fn tosses(horizon: u32, more: &str) -> File {
    file(&format!(
        "{COINS} :- query maxstep :: {horizon}; 1..maxstep by 2: heads; 2..maxstep by 2: -heads;
            {more} probability :: 0: lucky."
    ))
}

fn kinds(found: &Explanation<Place>, kind: StepKind) -> Vec<usize> {
    (0..found.steps.len()).filter(|&it| found.steps[it].kind == kind).collect()
}

/// The tosses leave one run for each coin, and the last decides between them.
#[test]
fn a_long_run_takes_linear_work_and_keeps_both_ends() {
    let [(short, before), (long, after)] = [201, 2001].map(|horizon| {
        let budget = budget(64);
        (
            tosses(horizon, "").ask_why("", "true", &budget).unwrap().explanation.unwrap(),
            budget.steps(),
        )
    });
    assert!(after <= 12 * before, "{before} steps, then {after}");
    let Verdict::Possible { run, .. } = &long.verdict else { panic!("{long:?}") };
    assert_close(chance(run), 0.3 * 0.9 / (0.3 * 0.9 + 0.7 * 0.1));
    assert_eq!((long.steps.len(), kinds(&long, StepKind::Gap)), (202, vec![100]));
    assert_eq!(long.steps[200].text, "step 2001: heads holds");
    let product: f64 = short.steps.iter().flat_map(|it| &it.cost).map(cost).product();
    assert_close(product, 0.3 * 0.9f64.powi(101) * 0.1f64.powi(100));
}

#[test]
fn a_violation_in_the_middle_of_a_long_run_is_kept() {
    let found = tosses(1000, "500: -lucky;").explain("", "true");
    assert_eq!(kinds(&found, StepKind::Gap), [100, 102]);
    assert_eq!(found.steps[101].text, "step 500: -lucky does not hold");
}

#[test]
fn a_spent_budget_gives_no_run() {
    let file = file(":- constants on(1..40) :: inertialFluent. :- query probability :: 0: on(1).");
    let explained = file.ask_why("", "true", &budget(16)).unwrap();
    assert_eq!((explained.explanation, explained.stop), (None, Some(Stop::Memory)));
    assert_eq!(explained.diagnostics[0].code, "budget-exhausted");
}

/// Two kicks open the door with 0.36, and the query's own figure is 0.2.
#[test]
fn what_is_shown_is_explained_in_place_of_what_the_query_asks() {
    let file = door(":- query label :: q; maxstep :: 2; 0..1: kick; probability :: 1: open.");
    let ask = |show: &str, answer, value| {
        let request =
            Request { show: vec![show.into()], query: Some("q".into()), ..Request::default() };
        let found = file.ask_why_in(&request, answer, value, &budget(256))?.explanation.unwrap();
        Ok::<_, String>(match found.verdict {
            Verdict::Possible { outcome: Some(it), .. } => {
                format!("{} = {}: {}", found.answer, found.value, rounded(chance(&it)))
            }
            other => format!("{other:?}"),
        })
    };
    assert_eq!(ask("2: open", "", "true").unwrap(), "2: open = true: 0.36");
    assert_eq!(ask("open", "2: open", "").unwrap(), "2: open = false: 0.64");
    assert_eq!(
        ask("(1: -open) & (2: open)", "", "true").unwrap(),
        "(1: -open) & (2: open) = true: 0.16"
    );
    assert_eq!(ask("1: -kick", "", "true").unwrap(), "RuledOut");
    expect!["name one of the answers that are shown: `0: open`, `1: open` or `2: open`"]
        .assert_eq(&ask("open", "", "true").unwrap_err());
    assert!(ask("2: open", "", "ajar").unwrap_err().starts_with("`ajar` is no value of `2: open`"));
}
