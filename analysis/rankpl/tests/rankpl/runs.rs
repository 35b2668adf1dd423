//! On generated programs, what the engine says of whole runs agrees with the literal reading.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use surmise_core::{Cost, Explanation, Limits, Measure, RankLimit, StepKind, Verdict};

use crate::agreement::{HORIZON, assert_share};
use crate::explain::{explain, possible, total_cost};
use crate::harness::{Outcome, Setup, Span, rows, run_with};
use crate::measure::{measure, rank_of};
use crate::model::{Program, Stat, Wanted, meaning, meaning_with, programs, seeded};

/// Gives the share of programs for which the property had something to check. It gives `None` for
/// a program that is too large.
fn for_programs(cases: u32, property: impl Fn(&Program) -> Option<bool>) -> f64 {
    let (all, telling) = (Cell::new(0), Cell::new(0));
    let result = TestRunner::new(seeded(cases)).run(&programs(), |program| {
        let is_telling = property(&program).ok_or(TestCaseError::reject("too large"))?;
        all.set(all.get() + 1);
        telling.set(telling.get() + u32::from(is_telling));
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
    f64::from(telling.get()) / f64::from(all.get())
}

fn recorded(program: &Program, ranks: RankLimit) -> Outcome {
    run_with(&program.to_string(), &Setup { ranks, beliefs: true, ..Setup::default() })
}

#[test]
fn in_the_end_a_value_has_the_rank_of_the_best_run_that_assigns_it() {
    let shifted = for_programs(300, |program| {
        let literal =
            meaning_with(program, HORIZON, Wanted { in_the_end: true, ..Wanted::default() })?;
        let (statements, mut shifts) = (program.simple_statements(), 0);
        let functions = program.to_string().find("define").unwrap_or(usize::MAX);
        for ranks in [RankLimit::All, RankLimit::UpTo(0), RankLimit::UpTo(2)] {
            let outcome = recorded(program, ranks);
            for (statement, span) in
                statements.iter().filter(|(s, _)| matches!(s, Stat::Assign(..)))
            {
                let whole =
                    literal.in_the_end.get(&statement.address()).cloned().unwrap_or_default();
                let [here, end] = [&outcome.beliefs, &outcome.in_the_end].map(|all| {
                    all.iter().find(|belief| belief.0.start == span.start).map(|b| &b.2)
                });
                let context = format!("`{statement}` at {span:?} under {ranks:?}");
                let Some(end) = end else {
                    let may_be_unknown = ranks != RankLimit::All || span.start > functions;
                    assert!(may_be_unknown || here.is_none(), "nothing is said of {context}");
                    continue;
                };
                let shown = rows(end);
                assert!(whole.starts_with(&shown), "{context}: {shown:?} against {whole:?}");
                assert!(end.more || shown == whole, "{context}: rows are missing unannounced");
                shifts += usize::from(ranks == RankLimit::All && here != Some(end));
            }
        }
        Some(shifts > 0)
    });
    assert_share(shifted, 0.3);
}

#[test]
fn a_whole_run_leaves_unreached_just_what_no_alternative_enters() {
    let some_unreached = for_programs(300, |program| {
        let (literal, mut found) = (meaning(program, HORIZON)?, false);
        for ranks in [RankLimit::All, RankLimit::UpTo(0)] {
            let unreached = recorded(program, ranks).unreached;
            for (statement, span) in program.simple_statements() {
                let is_dimmed = unreached.iter().any(|at| at.contains(&span.start));
                let is_reached = literal.reached.contains(&statement.address());
                assert!(!(is_dimmed && is_reached), "`{statement}` is reached, under {ranks:?}");
                assert!(is_dimmed || is_reached || unreached.is_empty(), "`{statement}` is missed");
                found |= is_dimmed;
            }
        }
        Some(found)
    });
    assert_share(some_unreached, 0.4);
}

#[test]
fn the_measure_of_a_value_is_its_literal_rank() {
    let several_rows = for_programs(300, |program| {
        let literal = meaning(program, HORIZON)?.rows;
        let values = literal.iter().rev().take(5).map(|row| &*row.0).chain(["0", "2", "[1, 1]"]);
        let rank =
            |value| Measure::Rank(literal.iter().find(|row| row.0 == value).map(|row| row.1));
        let (subjects, ranks): (Vec<_>, Vec<_>) = values.map(|v| (rank_of(v), rank(v))).unzip();
        assert_eq!(measure(&program.to_string(), &subjects, Limits::RUN), ranks);
        Some(literal.len() > 1)
    });
    assert_share(several_rows, 0.6);
}

/// The choices of a run, as the literal reading names them.
fn script(explanation: &Explanation<Span>) -> Vec<String> {
    let choices = explanation.steps.iter().filter(|step| step.kind == StepKind::Choice);
    let named = choices.filter_map(|step| {
        let Some(Cost::Rank(cost)) = step.cost else { return None };
        let text = step.text.split(", so ").next()?;
        match text.strip_prefix("takes ").or(text.split(" = ").nth(1))? {
            side if side.starts_with("the ") || side.starts_with("option") => Some(side.to_owned()),
            value => Some(format!("{value}+{cost}")),
        }
    });
    named.collect()
}

/// Whether the steps could be checked: they are a best run to the outcome, and cost its rank.
fn is_best_run(
    program: &Program,
    explanation: &Explanation<Span>,
    rank: u32,
    unobserved: bool,
) -> Option<bool> {
    assert_eq!(total_cost(explanation), i64::from(rank), "in {explanation:#?}");
    let script = script(explanation);
    if script.is_empty() || explanation.steps.iter().any(|step| step.kind == StepKind::Gap) {
        return Some(false);
    }
    let wanted = Wanted { script: &script, unobserved, ..Wanted::default() };
    let scripted = meaning_with(program, HORIZON, wanted)?.scripted;
    assert!(scripted.contains(&explanation.value), "{script:?} to {}", explanation.value);
    Some(true)
}

#[test]
fn an_explanation_is_a_best_run_whose_costs_add_up_to_its_rank() {
    let checked = for_programs(300, |program| {
        let Some((value, rank)) = meaning(program, HORIZON)?.rows.pop() else { return Some(false) };
        let explanation = explain(&program.to_string(), &value);
        assert_eq!(explanation.verdict, possible(rank));
        is_best_run(program, &explanation, rank, false)
    });
    assert_share(checked, 0.7);
}

#[test]
fn an_outcome_that_is_ruled_out_gets_its_best_run_without_observations() {
    let checked = for_programs(200, |program| {
        let (source, observed) = (program.to_string(), meaning(program, HORIZON)?.rows);
        let free =
            meaning_with(program, HORIZON, Wanted { unobserved: true, ..Wanted::default() })?;
        let is_lost = |row: &(String, u32)| observed.iter().all(|kept| kept.0 != row.0);
        assert_eq!(explain(&source, "none").verdict, Verdict::NeverProduced);
        let Some((value, rank)) = free.rows.into_iter().find(is_lost) else { return Some(false) };
        let explanation = explain(&source, &value);
        assert_eq!(explanation.verdict, Verdict::RuledOut);
        let violation = explanation.steps.iter().find(|step| step.kind == StepKind::Violation);
        if source[violation.expect("a violation").at.clone()].starts_with("cut") {
            return Some(false);
        }
        is_best_run(program, &explanation, rank, true)
    });
    assert_share(checked, 0.1);
}
