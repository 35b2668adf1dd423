//! The most probable run that gives an outcome.

use std::fmt::Write;

use expect_test::expect;
use surmise_core::{Cost, Explanation, Place, Probability, Request, StepKind, Verdict, Weight};

use crate::file::File;
use crate::harness::{assert_close, budget, hidden_markov_model, question, showing};

#[track_caller]
fn explain(source: &str, answer: &str, value: &str) -> Explanation<Place> {
    let explained =
        File::new(source).explain(&question(answer, value), &Request::default(), &budget(1024));
    explained.unwrap().explanation.unwrap()
}

fn written(probability: &Probability) -> String {
    probability.exact.clone().unwrap_or_else(|| format!("{:.4}", probability.value))
}

fn draw(source: &str, request: &Request, answer: &str, value: &str) -> String {
    let file = File::new(source);
    let Explanation { answer, value, verdict, steps, complete } =
        match file.explain(&question(answer, value), request, &budget(1024)) {
            Ok(explained) => explained.explanation.unwrap(),
            Err(wrong) => return wrong.0 + "\n",
        };
    assert!(complete);
    let mut text = match verdict {
        Verdict::Possible {
            run: Weight::Probability(run),
            outcome: Some(Weight::Probability(all)),
        } => {
            format!("{answer} = {value}: {} of {}\n", written(&run), written(&all))
        }
        other => format!("{answer} = {value}: {other:?}\n"),
    };
    for step in steps {
        let cost = if let Some(Cost::Probability(it)) = &step.cost {
            format!(" ({})", written(it))
        } else {
            String::new()
        };
        writeln!(
            text,
            "  {} «{}» {}{cost}",
            step.kind.name(),
            &source[file.span(step.at)],
            step.text
        )
        .unwrap();
    }
    text
}

fn plain(source: &str, answer: &str, value: &str) -> String {
    draw(source, &Request::default(), answer, value)
}

fn run_chance(explanation: &Explanation<Place>) -> &Probability {
    match &explanation.verdict {
        Verdict::Possible { run: Weight::Probability(run), .. } => run,
        other => panic!("{other:?}"),
    }
}

const ALARM: &str = "query {
  fire := flip(0.1);
  alarm := fire && flip(0.9) || flip(0.2);
  observe alarm;
}";

#[test]
fn a_run_has_its_choices_and_is_divided_by_the_chance_of_passing() {
    // An attempt passes with the chance 0.1 * 0.92 + 0.9 * 0.2 = 0.272, and 0.09 / 0.272 = 45/136.
    expect![[r#"
        fire = true: 45/136 of 23/68
          choice «flip(0.1)» fire = true (1/10)
          choice «flip(0.9)» flip(0.9) is true, so alarm = true (9/10)
          observation «observe alarm» the observation holds
          observation «query» the query passes, which divides by 0.272
          result «fire := flip(0.1)» ends with fire = true
    "#]]
    .assert_eq(&plain(ALARM, "fire", "true"));
}

#[test]
fn each_kind_of_choice_is_told_in_the_names_of_the_program() {
    let source = r#"roll(n, name) { return uniform(n) + 1 }
        who := "a" [1/4] "b" [1/3] "c";
        { skip } [1/5] { skip } [3/4] { abort };
        sure := 1 [1] 2;
        n := roll(2, who);"#;
    expect![[r#"
        n = 2: 3/20 of 2/5
          choice «"a" [1/4] "b" [1/3] "c"» who = "c" (1/2)
          choice «3/4» takes the second branch (3/5)
          choice «uniform(n)» roll(2, "c"): uniform(2) is 1, so out = 2 (1/2)
          result «n := roll(2, who)» ends with n = 2
    "#]]
    .assert_eq(&plain(source, "n", "2"));
}

#[test]
fn an_unlikely_query_does_not_make_its_runs_unlikely() {
    let source = "rare() { query { observe flip(1e-9) } }
        { rare(); y := 1 } [0.6] { y := 2 }; x := true";
    expect![[r#"
        x = true: 3/5 of 1
          choice «0.6» takes the first branch (3/5)
          choice «flip(1e-9)» rare(): flip(1e-9) is true (1/1000000000)
          observation «observe flip(1e-9)» rare(): the observation holds
          observation «query» rare(): the query passes, which divides by 1e-9
          result «x := true» ends with x = true
    "#]]
    .assert_eq(&plain(source, "x", ""));
}

#[test]
fn a_recursion_through_queries_finds_the_run_that_retrying_makes_likeliest() {
    let source = "f() { if flip(0.6) { return g() } return flip(0.01) }
        g() { query { observe flip(1e-6); out := f() || true } }
        x := f()";
    // The direct way has 0.4 * 0.01, which is far more than one attempt of `g` has.
    assert_close(run_chance(&explain(source, "x", "true")).value, 0.6 * 0.4 * 0.99);
}

#[test]
fn the_only_run_of_an_outcome_has_the_very_same_figure() {
    let source =
        "f(n) { query { out := flip(0.55); observe n == 0 || out == f(n - 1) } } x := f(200)";
    let Verdict::Possible { run, outcome } = explain(source, "x", "true").verdict else {
        panic!("not possible")
    };
    assert_eq!(Some(run), outcome);
}

#[test]
fn an_impossible_outcome_gets_the_observation_that_rules_it_out() {
    let source = "query { n := uniform(3); observe n < 9; observe n != 0; m := 6 / max(n, 1) }";
    expect![[r#"
        n = 0: RuledOut
          choice «uniform(3)» n = 0 (1/3)
          observation «observe n < 9» the observation holds
          violation «observe n != 0» the observation fails
          result «n := uniform(3)» ends with n = 0
        n = 7: NeverProduced
    "#]]
    .assert_eq(&(plain(source, "n", "0") + &plain(source, "n", "7")));
}

#[test]
fn a_lens_or_a_shown_expression_has_outcomes_of_its_own() {
    let source = "f(n) { query { b := uniform(n); observe b != 1; return b } }
        die() { out := uniform(3); observe out > 0 }
        x := f(2 [1/4] 3)";
    let asking = |label: &str| Request { query: Some(label.into()), ..Request::default() };
    let drawn = [
        draw(source, &asking("f#1"), "b", "0"),
        draw(source, &asking("f#1"), "", "1"),
        draw(source, &asking("die"), "", "2"),
        draw(source, &showing(&["x + 5", "x > 0 && flip(1/3)"]), "", "true"),
    ];
    expect![[r#"
        b = 0: 0.3750 of 0.6250
          choice «2 [1/4] 3» takes the second option (3/4)
          choice «uniform(n)» f(3): b = 0 (1/3)
          observation «observe b != 1» f(3): the observation holds
          observation «query» f(3): the query passes, which divides by 0.667
          result «b := uniform(n)» ends with b = 0
        out = 1: RuledOut
          choice «2 [1/4] 3» takes the second option (3/4)
          choice «uniform(n)» f(3): b = 1 (1/3)
          violation «observe b != 1» f(3): the observation fails
          result «return b» ends with out = 1
        die() = 2: 1/2 of 1/2
          choice «uniform(3)» die(): out = 2 (1/3)
          observation «observe out > 0» die(): the observation holds
          observation «die» the query passes, which divides by 0.667
          result «out := uniform(3)» ends with die() = 2
        x > 0 && flip(1/3) = true: 1/8 of 1/8
          choice «2 [1/4] 3» takes the second option (3/4)
          choice «uniform(n)» f(3): b = 2 (1/3)
          observation «observe b != 1» f(3): the observation holds
          observation «query» f(3): the query passes, which divides by 0.667
          choice «x := f(2 [1/4] 3)» flip(1/3) is true (1/3)
          result «x := f(2 [1/4] 3)» in the end, x > 0 && flip(1/3) is true
    "#]]
    .assert_eq(&drawn.concat());
}

const SEVERAL: &str = r#"a := flip(1/2); b := !a; n := -1/2 [1/4] 3; s := "x y" [1/3] "3""#;

#[test]
fn a_value_is_taken_as_it_is_printed_or_spelled() {
    for (value, expected) in [
        ("-1/2", ["n", "-1/2"]),
        ("-0.5", ["n", "-1/2"]),
        ("-2//4", ["n", "-1/2"]),
        ("8", ["n", "8"]),
        ("x y", ["s", "x y"]),
        (r#""x y""#, ["s", "x y"]),
        (r#""3""#, ["s", "3"]),
    ] {
        let Explanation { answer, value, .. } = explain(SEVERAL, "", value);
        assert_eq!([answer, value], expected);
    }
    assert_eq!(explain("main() { x := 1; return 1 }", "", "").answer, "out");
    assert_eq!(explain("{ abort } [1/2] {}", "", "").value, "terminates");
}

#[test]
fn a_question_that_leaves_doubt_is_a_wrong_call() {
    let asked = [("", ""), ("", "true"), ("", "3"), ("c", "1"), ("a", "1"), ("n", "1/0")];
    let refusals = asked.map(|(answer, value)| plain(SEVERAL, answer, value)).concat();
    expect![[r#"
        there are several answers; name `a`, `b`, `n` or `s`
        several answers have the value `true`; name `a` or `b`
        several answers have the value `3`; name `n` or `s`
        there is no answer `c`; name `a`, `b`, `n` or `s`
        `a` is a boolean, so it cannot be `1`
        `n` is a number, so it cannot be `1/0`
        no run ends, so `x` has no outcome to explain
    "#]]
    .assert_eq(&(refusals + &plain("x := 1; abort", "", "")));
}

#[test]
fn an_error_is_reported_in_place_of_an_explanation() {
    let file = File::new("query { x := 1; observe false }");
    let explained = file.explain(&question("", ""), &Request::default(), &budget(64)).unwrap();
    assert_eq!((explained.explanation, explained.diagnostics[0].code), (None, "illegal-query"));
}

#[test]
fn a_partial_search_explains_the_outcomes_that_it_has_found() {
    let file = File::new("while flip(1/2) { n := n + 1 }");
    let ask = |value| file.explain(&question("", value), &Request::default(), &budget(8)).unwrap();
    let found = ask("3").explanation.unwrap();
    assert_eq!((run_chance(&found).exact.as_deref(), found.complete), (Some("1/16"), true));
    let beyond = ask("1e9");
    assert!(beyond.explanation.is_none() && beyond.stop.is_some());
    assert_eq!(beyond.diagnostics[0].notes, ["No run that gives the outcome was found by then."]);
}

#[test]
fn a_run_too_long_to_list_keeps_its_ends_and_its_violation() {
    let source = "f(n) { if n > 0 { f(n - 1); f(n - 1) } else { { skip } [3/4] { skip } } }
        query { f(DEPTH); x := flip(1/2); observe x; f(DEPTH) }";
    let kinds = |it: &Explanation<Place>| {
        let runs = it.steps.chunk_by(|a, b| a.kind == b.kind);
        runs.map(|run| (run[0].kind, run.len())).collect::<Vec<_>>()
    };
    use StepKind::*;
    let ruled_out = explain(&source.replace("DEPTH", "100"), "x", "false");
    assert_eq!(
        kinds(&ruled_out),
        [(Choice, 100), (Gap, 1), (Violation, 1), (Gap, 1), (Choice, 100), (Result, 1)]
    );
    let possible = explain(&source.replace("DEPTH", "8"), "x", "true");
    assert_eq!(
        kinds(&possible),
        [(Choice, 100), (Gap, 1), (Choice, 99), (Observation, 1), (Result, 1)]
    );
    assert_eq!(possible.steps[100].text, format!("{} more steps", 512 + 3 - 200));
    let Some(Cost::Probability(gap)) = &possible.steps[100].cost else { panic!("no cost") };
    assert_close(gap.value, 0.75f64.powi(512 - 199) / 2.0);
    assert_close(run_chance(&possible).value, 0.75f64.powi(512));
}

#[test]
fn a_long_hidden_markov_model_gets_its_viterbi_path_in_linear_work() {
    let [short, long] = [400, 1600].map(|rounds| {
        let (file, budget) = (File::new(&hidden_markov_model(rounds)), budget(1024));
        let explained = file.explain(&question("s0", "true"), &Request::default(), &budget);
        (explained.unwrap().explanation.unwrap(), budget.steps())
    });
    assert!(long.1 < 5 * short.1);
    // Both are indexed by the state, and scaled in each round by the chance of its evidence.
    let (mut all, mut best) = ([0.5, 0.5], [0.0f64, 0.5]);
    for round in 1..=400 {
        let seen = [0, 1].map(|state| if (state == 1) == (round % 3 != 0) { 0.8 } else { 0.2 });
        let next = [0, 1].map(|it| (0.9 * all[it] + 0.1 * all[1 - it]) * seen[it]);
        let evidence = next[0] + next[1];
        all = next.map(|it| it / evidence);
        best = [0, 1].map(|it| (0.9 * best[it]).max(0.1 * best[1 - it]) * seen[it] / evidence);
    }
    assert_close(run_chance(&short.0).value, best[0].max(best[1]));
}
