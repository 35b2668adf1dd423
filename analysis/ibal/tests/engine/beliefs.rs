//! The beliefs behind hints and hovers.

use surmise_core::{Content, HintKind, Weight};

use crate::harness::{run, run_with, with_beliefs};

/// Each hint is its line, counted from 0, and its content, with figures to four places.
#[track_caller]
fn check(source: &str, expected: &[(usize, HintKind, &str)]) {
    let outcome = run_with(source, &with_beliefs());
    assert_eq!(outcome.evaluation.stop, None);
    assert_eq!(outcome.codes(), run(source).codes());
    let hints = outcome.evaluation.beliefs.iter().filter_map(|belief| {
        let (kind, at) = belief.hint?;
        let line = source[..outcome.file.span(at).end].matches('\n').count();
        let words = [&belief.subject, belief.scope.unwrap_or(""), &describe(&belief.content)];
        Some((line, kind, words.join(" ").split_whitespace().collect::<Vec<_>>().join(" ")))
    });
    let mut hints: Vec<_> = hints.collect();
    hints.sort_by_key(|it| it.0);
    assert_eq!(Vec::from_iter(hints.iter().map(|it| (it.0, it.1, &*it.2))), expected);
}

fn describe(content: &Content) -> String {
    let short = |figure: f64| (figure * 1e4).round() / 1e4;
    match content {
        Content::Table(table) => {
            let rows = table.rows.iter().map(|row| match &row.weight {
                Weight::Probability(it) => format!("{}: {}", row.value, short(it.value)),
                Weight::Given(given) => format!("{given} -> {}", row.value),
                other => panic!("IBAL has no {other:?}"),
            });
            format!("[{}]", rows.collect::<Vec<_>>().join(", "))
        }
        Content::Chance { verb, probability, .. } => format!("{verb} {}", short(probability.value)),
        Content::Figure { noun, value, .. } => format!("{noun} {}", short(*value)),
        other => panic!("IBAL has no {other:?}"),
    }
}

const GRASS: &str = "rain = flip 0.25\nwet = rain | flip 0.2";

#[test]
fn each_binding_has_its_posterior_and_an_observation_changes_it() {
    check(
        GRASS,
        &[
            (0, HintKind::Value, "rain [false: 0.75, true: 0.25]"),
            (1, HintKind::Value, "wet [false: 0.6, true: 0.4]"),
        ],
    );
    // 0.25 / 0.4
    check(
        &format!("{GRASS}\nobs wet = true"),
        &[
            (0, HintKind::Value, "rain [true: 0.625, false: 0.375]"),
            (1, HintKind::Value, "wet [true: 1]"),
            (2, HintKind::Observation, "evidence 0.4"),
        ],
    );
}

#[test]
fn bindings_that_are_no_answers_have_hints_but_functions_and_literals_have_none() {
    check(
        "size = 2\ndraw() = uniform size\nprivate n = draw()\nn + 1",
        &[
            (2, HintKind::Value, "n [0: 0.5, 1: 0.5]"),
            (3, HintKind::Result, "result [1: 0.5, 2: 0.5]"),
        ],
    );
}

#[test]
fn an_endless_or_illegal_binding_that_nothing_asks_for_spoils_no_other_hint() {
    check(
        "from_(n) = Cons(n, from_(n + 1)); never() = obs false = true in 0
        private _all = from_(0)
        private _none = never()
        private coin = flip 0.75
        shown = ~ coin",
        &[
            (3, HintKind::Value, "coin [true: 0.75, false: 0.25]"),
            (4, HintKind::Value, "shown [false: 0.75, true: 0.25]"),
        ],
    );
}

#[test]
fn a_decision_has_its_policy_and_the_last_reward_the_utility() {
    check(
        "rain = flip 0.25
        decide umbrella given rain
        reward case <umbrella, rain> of # <true, _> : -1 # <_, true> : -8",
        &[
            (0, HintKind::Value, "rain [false: 0.75, true: 0.25]"),
            (1, HintKind::Result, "policy [rain = false -> false, rain = true -> true]"),
            (2, HintKind::Result, "utility -0.25"),
        ],
    );
}

#[test]
fn a_parameter_has_its_estimate_while_the_other_hints_integrate_over_it() {
    // The estimate is (1 + 2) / (4 + 2). The evidence is 1/4 · 2/5, and `pair` is 3/6 · 4/7.
    check(
        "param bias = [1, 3]; toss() = pdist bias [true, false]
        obs <toss(), toss()> = <true, true>
        pair = toss() & toss()",
        &[
            (0, HintKind::Value, "bias learnt [0: 0.5, 1: 0.5]"),
            (1, HintKind::Observation, "evidence 0.1"),
            (2, HintKind::Value, "pair [false: 0.7143, true: 0.2857]"),
        ],
    );
}

#[test]
fn impossible_evidence_leaves_no_belief() {
    check(&format!("{GRASS}\nobs <rain, wet> = <true, false>"), &[]);
}

#[test]
fn beliefs_are_recorded_only_on_request() {
    assert_eq!(run(GRASS).evaluation.beliefs, []);
}
