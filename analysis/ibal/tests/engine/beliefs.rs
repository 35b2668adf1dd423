//! The beliefs behind hints and hovers.

use surmise_core::{Belief, Content, HintKind, Place, Table, Weight};

use crate::harness::{assert_close, chance, columns, run, run_with, with_beliefs};

/// Each hint is its line, counted from 0, and its content, with figures to four places.
#[track_caller]
fn check(source: &str, expected: &[(usize, HintKind, &str)]) {
    let outcome = run_with(source, &with_beliefs());
    assert_eq!(outcome.evaluation.stop, None);
    assert_eq!(outcome.codes(), run(source).codes());
    let hints = outcome.evaluation.beliefs.iter().filter_map(|belief| {
        let (kind, at) = belief.hint?;
        let line = source[..outcome.file.span(at).end].matches('\n').count();
        Some((line, kind, summary(belief)))
    });
    let mut hints: Vec<_> = hints.collect();
    hints.sort_by_key(|it| it.0);
    assert_eq!(Vec::from_iter(hints.iter().map(|it| (it.0, it.1, &*it.2))), expected);
}

/// The table in the end follows an arrow, if it differs.
pub fn summary(belief: &Belief<Place>) -> String {
    let here = describe(&belief.content);
    let shift = belief.in_the_end.as_deref().map(describe).filter(|it| *it != here);
    let shift = shift.map(|it| format!("-> {it}")).unwrap_or_default();
    let words = [&belief.subject, belief.scope.unwrap_or(""), &here, &shift];
    words.join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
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
        Content::Remark { brief, .. } => brief.clone(),
        Content::Cases { cases, .. } => {
            let case = |(name, it): &(String, Table)| {
                format!("{name} {}", describe(&Content::Table(it.clone())))
            };
            cases.iter().map(case).collect::<Vec<_>>().join("; ")
        }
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
            (0, HintKind::Value, "rain [false: 0.75, true: 0.25] -> [true: 0.625, false: 0.375]"),
            (1, HintKind::Value, "wet [false: 0.6, true: 0.4] -> [true: 1]"),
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

/// The beliefs about a name, each with its line, in the order of the text.
#[track_caller]
fn check_name(source: &str, name: &str, expected: &[(usize, &str)]) {
    let outcome = run_with(source, &with_beliefs());
    let mut found: Vec<_> =
        outcome.evaluation.beliefs.iter().filter(|it| it.subject == name).collect();
    found.sort_by_key(|it| outcome.file.span(it.at).start);
    let found: Vec<_> =
        found.into_iter().map(|it| (outcome.file.line(it.at), summary(it))).collect();
    assert_eq!(Vec::from_iter(found.iter().map(|it| (it.0, &*it.1))), expected);
}

#[test]
fn a_read_is_given_the_observations_above_it() {
    check_name(
        "n = uniform 4\nobs (n > 0) = true\nobs (n < 3) = true\nn",
        "n",
        &[
            (0, "n [0: 0.25, 1: 0.25, 2: 0.25, 3: 0.25] -> [1: 0.5, 2: 0.5]"),
            (1, "n [0: 0.25, 1: 0.25, 2: 0.25, 3: 0.25] -> [1: 0.5, 2: 0.5]"),
            (2, "n [1: 0.3333, 2: 0.3333, 3: 0.3333] -> [1: 0.5, 2: 0.5]"),
            (3, "n [1: 0.5, 2: 0.5]"),
        ],
    );
}

#[test]
fn a_binding_that_is_illegal_or_endless_so_far_keeps_its_posterior() {
    for call in ["obs a = true in 1", "if a then 1 else f(a)"] {
        let source = format!("f(a) = {call}\nx = flip 0.5\ny = f(x)\nobs x = true");
        check_name(&source, "y", &[(2, "y in the end [1: 1]")]);
    }
}

#[test]
fn a_binding_after_a_decision_has_no_table_so_far_while_observations_follow() {
    let source =
        "x = flip 0.5\ndecide d\ny = d & x\nobs x = true\nreward case y of # true : 1 # _ : 0";
    check_name(source, "y", &[(2, "y in the end [true: 1]"), (4, "y [true: 1]")]);
}

#[test]
fn a_local_is_taken_over_the_times_that_it_is_reached() {
    check_name(
        "a = uniform 3\nb = if a > 0 then { c = 2 * a\n c } else 0\nobs (b < 4) = true",
        "c",
        &[(1, "c when reached [2: 0.5, 4: 0.5] -> [2: 1]")],
    );
    // One call with 1 in every run, and one with 2 in half of them.
    check_name(
        "f(n) = { m = 10 * n; m }\nf(1) + (if flip 0.5 then f(2) else 0)",
        "m",
        &[(0, "m over all calls, in the end [10: 0.6667, 20: 0.3333]")],
    );
}

#[test]
fn a_local_that_is_read_after_an_observation_is_given_it() {
    check_name(
        "b = { n = uniform 4\nobs (n > 0) = true\nn }\nobs (b < 3) = true",
        "n",
        &[
            (0, "n [0: 0.25, 1: 0.25, 2: 0.25, 3: 0.25] -> [1: 0.5, 2: 0.5]"),
            (2, "n [1: 0.3333, 2: 0.3333, 3: 0.3333] -> [1: 0.5, 2: 0.5]"),
        ],
    );
}

#[test]
fn arguments_and_the_names_in_patterns_have_tables() {
    let source = "f(k) = k + 1\na = uniform 3\nobs <a, 0> = <u, 0>
        b = case a of # 0 : 0 # m : f(m)\nobs (b < 3) = true";
    check_name(source, "k", &[(0, "k over all calls, in the end [1: 1]")]);
    check_name(source, "u", &[(2, "u [0: 0.3333, 1: 0.3333, 2: 0.3333] -> [0: 0.5, 1: 0.5]")]);
    check_name(source, "m", &[(3, "m when reached [1: 0.5, 2: 0.5] -> [1: 1]")]);
}

/// With `false`, its own observation forces `x`. Overall that is 0.4 · 0.5 + 0.6.
#[test]
fn a_function_has_its_values_over_all_calls_and_by_arguments() {
    let function = "f(p) = { x = flip 0.5; obs (x | p) = true; x }\n";
    check_name(
        &format!("{function}f(flip 0.4)"),
        "f",
        &[
            (0, "f over all calls, in the end [true: 0.8, false: 0.2]"),
            (0, "f f(false) [true: 1]; f(true) [false: 0.5, true: 0.5]"),
        ],
    );
    check_name(
        "g(n) = uniform n\nobs (g(3) > 0) = true",
        "g",
        &[
            (0, "g over all calls, in the end [1: 0.5, 2: 0.5]"),
            (0, "g g(3) in the end [1: 0.5, 2: 0.5]"),
        ],
    );
}

#[test]
fn a_discount_makes_no_call_rarer() {
    check_name(
        "f(n) = { m = n; reward 1; if n == 0 then 0 else discount 0.5 in f(n - 1) }\nf(1)",
        "m",
        &[(0, "m over all calls, in the end [0: 0.5, 1: 0.5]")],
    );
}

/// Each reading is `true`. The hints whose names start with `name` follow the chain.
fn assert_filtered_in_linear_time(source: impl Fn(usize) -> String, name: char) {
    let start = "step(wet) = if wet then flip 0.8 else flip 0.3
        sense(wet) = if wet then flip 0.9 else flip 0.2\ns0 = false\n";
    let [small, large] =
        [150, 600].map(|it| run_with(&(start.to_owned() + &source(it)), &with_beliefs()));
    let (before, after) = (small.evaluation.steps, large.evaluation.steps);
    assert!(after <= 5 * before, "{before} steps, then {after}");
    let plain = run(&large.file.text).evaluation.steps;
    assert!(after <= 4 * plain, "{after} steps, and {plain} without beliefs");
    let hints = large
        .evaluation
        .beliefs
        .iter()
        .filter(|it| it.hint.is_some() && it.subject.starts_with(name));
    let (mut wet, mut count) = (0.0, 0);
    for belief in hints {
        wet = 0.8 * wet + 0.3 * (1.0 - wet);
        let [Some(here), Some(_)] = columns(belief) else { panic!("{belief:?}") };
        assert_close(chance(here, "true"), wet);
        (wet, count) = (0.9 * wet / (0.9 * wet + 0.2 * (1.0 - wet)), count + 1);
    }
    assert_eq!(count, 600);
}

fn slices(length: usize, slice: impl Fn(usize) -> String) -> String {
    (1..=length).map(|time| slice(time) + "\n").collect()
}

#[test]
fn filtering_along_a_chain_is_linear() {
    let slice = |time| format!("s{time} = step(s{}); obs sense(s{time}) = true", time - 1);
    assert_filtered_in_linear_time(|length| slices(length, slice), 's');
}

#[test]
fn filtering_is_linear_when_the_whole_chain_is_defined_first() {
    let source = |length| {
        slices(length, |time| format!("s{time} = step(s{})", time - 1))
            + &slices(length, |time| format!("copy{time} = s{time}; obs sense(copy{time}) = true"))
    };
    assert_filtered_in_linear_time(source, 'c');
}

#[test]
fn filtering_is_linear_when_one_cause_is_observed_again_and_again() {
    let source = |length| {
        let slice = |time| format!("y{time} = c & flip 0.5; obs (c | flip 0.99) = true");
        "c = flip 0.1\n".to_owned() + &slices(length, slice)
    };
    let [small, large] = [150, 600].map(|it| run_with(&source(it), &with_beliefs()).evaluation);
    assert!(large.steps <= 5 * small.steps, "{} steps, then {}", small.steps, large.steps);
    let last = large.beliefs.iter().find(|it| it.subject == "y600").unwrap();
    assert_close(chance(columns(last)[0].unwrap(), "true"), 0.05 / (0.1 + 0.9 * 0.99f64.powi(599)));
}

#[track_caller]
fn check_unreached(source: &str, expected: &[&str]) {
    let outcome = run_with(source, &with_beliefs());
    assert_eq!(
        Vec::from_iter(outcome.evaluation.unreached.iter().map(|&it| outcome.file.quote(it))),
        expected
    );
    assert_eq!(run(source).evaluation.unreached, []);
}

#[test]
fn the_outermost_branches_that_no_run_takes_are_unreached() {
    check_unreached(
        "n = uniform 3\nif n > 5 then (if n == 7 then 1 else 2) else 3",
        &["if n == 7 then 1 else 2"],
    );
    check_unreached("f(n) = case n of # 0 : 'a # 1 : 'b # _ : 'c\nf(uniform 2)", &["'c"]);
    check_unreached(
        "n = uniform 3\nif n < 3 then 1 else if n == 4 then 2 else 3",
        &["n == 4", "2", "3"],
    );
    check_unreached("flip 1 | dist [0 : true, 1 : false]", &["dist [0 : true, 1 : false]"]);
    check_unreached("dist [0 : 'never, 1 : 'always]", &["'never"]);
}

#[test]
fn a_branch_that_only_an_unused_value_takes_is_reached() {
    let pick = "f(n) = case n of # 0 : 'a # 1 : 'b # _ : 'c\n";
    check_unreached(&format!("{pick}a = f(0)\nb = {{ u = f(1); 3 }}"), &["'c"]);
    check_unreached(&format!("{pick}g(h) = discount 0 in h(1)\n<a: f(0), b: g(f)>.a"), &["'c"]);
    check_unreached("x = flip 0.5\n{ u = if x then 1 else 2; if x then u else 0 }", &[]);
    check_unreached(
        "x = flip 0.5\n{ u = if x then 1 else if x then 2 else 3; x & u == 1 }",
        &["2"],
    );
}

#[test]
fn an_endless_list_beside_a_branch_leaves_it_unreached() {
    let ones = "ones() = Cons(1, ones())\nfirst(l) = case l of # Cons(x, _) : x # Nil : 0\n";
    check_unreached(&format!("{ones}first(ones())"), &["0"]);
}

#[test]
fn nothing_is_unreached_while_something_is_not_unfolded() {
    check_unreached("f(n) = if n == 500 then 0 else if flip 0.5 then n else f(n + 1)\nf(0)", &[]);
    check_unreached(
        "f(n) = if n < 0 then 0 else f(n + 1)\nprivate _x = f(0)\nif true then 1 else 2",
        &[],
    );
}

#[test]
fn each_answer_has_its_origin() {
    let outcome = run("rain = flip 0.5\ndecide coat\ncoat & rain");
    let origins =
        outcome.evaluation.origins.iter().map(|it| (it.answer, it.row, outcome.file.quote(it.at)));
    assert_eq!(Vec::from_iter(origins), [(0, None, "coat & rain"), (1, None, "coat")]);
}

/// A pass for each would use up the allowance long before the last.
#[test]
fn many_locals_are_counted_in_one_pass() {
    let block = |n| format!("b{n} = {{ u{n} = flip 0.5; u{n} & flip 0.5 }}\n");
    let source = (0..300).map(block).collect::<String>() + "obs b299 = false";
    // 0.25 / 0.75
    let shift = "u299 [false: 0.5, true: 0.5] -> [false: 0.6667, true: 0.3333]";
    check_name(&source, "u299", &[(299, shift)]);
}

#[test]
fn an_illegal_local_spoils_the_table_of_no_other() {
    let source = "never() = obs false = true in 0\nb = { _bad = never(); u = uniform 2; u }";
    check_name(source, "u", &[(1, "u [0: 0.5, 1: 0.5]")]);
}
