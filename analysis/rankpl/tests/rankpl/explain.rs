//! The most plausible run that gives an outcome.

use std::fmt::Write;

use expect_test::{Expect, expect};
use surmise_core::{
    Cost, Explained, Explanation, Language, Limits, NoFiles, Question, Request, StepKind, Verdict,
    Weight,
};
use surmise_rankpl::RankPl;

use crate::budget::{SMALL, looped_walk};
use crate::harness::{Span, budget, rows, run, with_program};

/// With the steps of work. A refusal or a diagnostic is given by its message.
fn ask(
    source: &str,
    question: &Question,
    limits: Limits,
) -> Result<(Explanation<Span>, u64), String> {
    with_program(source, |linked| {
        let budget = budget(limits);
        let explained =
            RankPl::explain(linked.program, question, &Request::default(), &NoFiles, &budget);
        match explained.map_err(|wrong| wrong.0)? {
            Explained { explanation: Some(found), .. } => {
                Ok((found.map(|at| (linked.locate)(&at)), budget.steps()))
            }
            Explained { diagnostics, .. } => Err(diagnostics[0].message.clone()),
        }
    })
}

fn about(value: &str) -> Question {
    Question { value: Some(value.to_owned()), answer: None }
}

pub fn explain(source: &str, value: &str) -> Explanation<Span> {
    ask(source, &about(value), Limits::RUN).expect("an explanation").0
}

pub fn total_cost(explanation: &Explanation<Span>) -> i64 {
    let costs = explanation.steps.iter().map(|step| match step.cost {
        Some(Cost::Rank(cost)) => cost,
        _ => 0,
    });
    costs.sum()
}

pub fn possible(rank: u32) -> Verdict {
    Verdict::Possible { run: Weight::Rank(rank), outcome: Some(Weight::Rank(rank)) }
}

#[track_caller]
fn check(source: &str, value: &str, expected: Expect) {
    let explanation = explain(source, value);
    let mut text = match &explanation.verdict {
        Verdict::Possible { run: Weight::Rank(rank), .. } => {
            assert_eq!(total_cost(&explanation), i64::from(*rank));
            format!("{} has rank {rank}\n", explanation.value)
        }
        other => format!("{} is {other:?}\n", explanation.value),
    };
    for step in explanation.steps {
        let cost = if let Some(Cost::Rank(cost)) = step.cost {
            format!(" {cost:+}")
        } else {
            String::new()
        };
        writeln!(text, "{} `{}`: {}{cost}", step.kind.name(), &source[step.at], step.text).unwrap();
    }
    expected.assert_eq(&text);
}

const PUMP: &str = r#"pump := "ok" <<2>> "worn"; valve := "ok" <<1>> "stuck";
    flow := pump == "ok" & valve == "ok"; observe !flow; return [pump, valve];"#;

#[test]
fn an_observation_takes_its_surprise_off_the_choices() {
    check(
        PUMP,
        "[worn, ok]",
        expect![[r#"
        [worn, ok] has rank 1
        choice `"worn"`: pump = worn +2
        choice `"ok"`: valve = ok +0
        observation `observe !flow;`: the observation holds with flow = false -1
        result `return [pump, valve];`: returns [worn, ok]
    "#]],
    );
}

#[test]
fn a_value_is_written_as_in_the_table_or_in_the_program() {
    for value in ["[worn,ok]", r#"["worn", "ok"]"#] {
        assert_eq!(explain(PUMP, value), explain(PUMP, "[worn, ok]"));
    }
    assert_eq!(
        ask(PUMP, &Question::default(), Limits::RUN).unwrap().0,
        explain(PUMP, "[ok, stuck]")
    );
    let source = r#"return 2 <<1>> "1+1" <<1>> "tile 3";"#;
    let verdicts = ["1+1", "1 + 1", "tile 3"].map(|value| explain(source, value).verdict);
    assert_eq!(verdicts, [1, 0, 2].map(possible));
}

#[test]
fn statements_calls_and_soft_observations_are_steps() {
    let source = "define gate(x) { normally (3) return x; exceptionally return !x; }
        out := array(2); n := 2;
        out[1] := gate(true);
        either skip; or n := n + (0 <<n>> 5);
        observe-l (1) out[1]; observe-j (4) n == 2;
        return [out[1], n];";
    // `observe-j` takes 2 off the runs with `n` = 7, and adds 4.
    check(
        source,
        "[false, 7]",
        expect![[r#"
        [false, 7] has rank 8
        choice `return !x;`: takes the exception +3
        choice `gate(true)`: gate(true) gives false, so out[1] = false
        choice `n := n + (0 <<n>> 5);`: takes option 2 of 2 +0
        choice `5`: takes 5, so n = 7 +2
        observation `observe-l (1) out[1];`: the observation does not hold with out = [null, false] +1
        observation `observe-j (4) n == 2;`: the observation does not hold with n = 7 +2
        result `return [out[1], n];`: returns [false, 7]
    "#]],
    );
}

#[test]
fn a_run_rises_where_better_ones_are_ruled_out() {
    let source = "x := 0 <<3>> 1; if (x == 0) block; n := 1; exceptionally (n) n := 2; return n;";
    check(
        source,
        "2",
        expect![[r#"
        2 has rank 2
        choice `1`: x = 1 +3
        observation `if`: more plausible runs are ruled out -3
        choice `n := 2;`: takes the exception +0
        choice `n`: the exception has rank 2 +2
        result `return n;`: returns 2
    "#]],
    );
}

#[test]
fn an_impossible_outcome_gets_what_rules_it_out() {
    check(
        PUMP,
        "[ok, ok]",
        expect![[r#"
        [ok, ok] is RuledOut
        choice `"ok"`: pump = ok +0
        choice `"ok"`: valve = ok +0
        violation `observe !flow;`: the observation fails with flow = true
        result `return [pump, valve];`: returns [ok, ok]
    "#]],
    );
    check(
        "x := 0 <<1>> 1; observe-l (3) x == 0; cut(2); return x;",
        "1",
        expect![[r#"
        1 is RuledOut
        choice `1`: x = 1 +1
        observation `observe-l (3) x == 0;`: the observation does not hold with x = 1 +3
        violation `cut(2);`: the run is cut at rank 4
        result `return x;`: returns 1
    "#]],
    );
    check(
        "x := 0 <<1>> 1; observe x == 1; return [x, rank(x == 1)];",
        "[1, 1]",
        expect![[r#"
        [1, 1] is RuledOut
        choice `1`: x = 1 +1
        observation `observe x == 1;`: the observation holds with x = 1 +0
        violation `observe x == 1;`: the observations change a rank that this run depends on
        result `return [x, rank(x == 1)];`: returns [1, 1]
    "#]],
    );
    check(
        PUMP,
        r#""dry""#,
        expect![[r#"
        dry is NeverProduced
    "#]],
    );
}

#[test]
fn a_fault_that_an_observation_guards_against_is_no_error() {
    let source = "define tenth(x) { assert x == 1; return 10 / x; }
                  x := 0 <<1>> 1 <<1>> 2; observe x == 1; return tenth(x);";
    assert_eq!(explain(source, "5").verdict, Verdict::RuledOut);
    assert_eq!(explain(source, "4").verdict, Verdict::NeverProduced);
}

#[test]
fn a_question_that_cannot_be_answered_says_why() {
    let endless = "n := 0; while (false <<1>> true) n++; return n;";
    let other = Question { answer: Some("pump".into()), ..Question::default() };
    for (source, question, words) in [
        (PUMP, other, "the only one is `result`"),
        ("x := 1;", about("1"), "no `return`"),
        ("if (false) return 1;", Question::default(), "no run of the program returns"),
        ("return 1 / 0;", about("1"), "division of 1 by zero"),
        (endless, about("-1"), "evaluation stopped here"),
    ] {
        let message = ask(source, &question, SMALL).expect_err(source);
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_long_run_keeps_its_ends_at_a_cost_linear_in_its_length() {
    let [short, long] = [100, 800].map(|length| {
        let source = looped_walk(length);
        let (value, rank) = rows(run(&source).table()).pop().expect("a row");
        let (explanation, work) = ask(&source, &about(&value), Limits::RUN).unwrap();
        assert_eq!(
            (total_cost(&explanation), &explanation.verdict),
            (rank.into(), &possible(rank))
        );
        let kinds: Vec<_> = explanation.steps.iter().map(|step| step.kind).collect();
        assert_eq!((kinds.len(), kinds[100], kinds[201]), (202, StepKind::Gap, StepKind::Result));
        work
    });
    assert!(long < 12 * short, "{short} then {long}");
}

#[test]
fn a_violation_in_the_middle_of_a_long_run_is_shown() {
    let source = "n := 0; for (i := 0; i < 300; i++) { x := 0 <<1>> 1; if (i == 150) { n := x; observe n == 0; } }
                  return n;";
    let explanation = explain(source, "1");
    let middle: Vec<_> = explanation.steps[100..103].iter().map(|step| &step.text).collect();
    assert_eq!(middle, ["51 more steps", "the observation fails with n = 1", "49 more steps"]);
    assert_eq!(total_cost(&explanation), 1);
}

#[test]
fn a_run_that_shares_its_calls_is_never_listed() {
    let source =
        "define f(n) { return n == 0 ? (0 <<1>> 1) : max(f(n - 1), f(n - 1)); } return f(90);";
    let explanation = explain(source, "1");
    assert_eq!(
        (total_cost(&explanation), &*explanation.steps[100].text),
        (1, "countless more steps")
    );
}
