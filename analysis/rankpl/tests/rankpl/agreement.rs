//! On generated programs that end, the engine agrees with the literal reading.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, OnceLock};

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use surmise_core::RankLimit;

use crate::harness::{Setup, rows, run, run_with};
use crate::model::{
    Meaning, Program, assert_agrees, limits_up_to, meaning, programs, programs_with_many_rows,
    seeded,
};

/// More rounds and calls than any generated program makes.
pub const HORIZON: usize = 1000;

/// Checks a property on generated programs. Gives the share of them for which it says that it had
/// something to check.
fn for_programs(cases: u32, property: impl Fn(&Program, &Meaning) -> bool) -> f64 {
    for_each_of(programs(), cases, property)
}

fn for_each_of(
    programs: impl Strategy<Value = Program>,
    cases: u32,
    property: impl Fn(&Program, &Meaning) -> bool,
) -> f64 {
    let (all, telling) = (Cell::new(0), Cell::new(0));
    let result = TestRunner::new(seeded(cases)).run(&programs, |program| {
        all.set(all.get() + 1);
        let meaning = shared_meaning(&program).ok_or(TestCaseError::reject("too large"))?;
        telling.set(telling.get() + u32::from(property(&program, &meaning)));
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
    f64::from(telling.get()) / f64::from(all.get())
}

/// Most properties see the same programs, and the literal reading is the slow part.
fn shared_meaning(program: &Program) -> Option<Arc<Meaning>> {
    type Entry = Arc<OnceLock<Option<Arc<Meaning>>>>;
    static KNOWN: Mutex<BTreeMap<String, Entry>> = Mutex::new(BTreeMap::new());
    let source = program.to_string();
    let entry = Arc::clone(KNOWN.lock().expect("no panic in the map").entry(source).or_default());
    entry.get_or_init(|| meaning(program, HORIZON).map(Arc::new)).clone()
}

#[track_caller]
pub fn assert_share(share: f64, at_least: f64) {
    assert!(share >= at_least, "only {share:.3} of the programs put this property to the test");
}

fn highest_rank(meaning: &Meaning) -> u32 {
    meaning.rows.last().map_or(0, |&(_, rank)| rank)
}

#[test]
fn the_whole_ranking_is_the_literal_one() {
    let several_rows = for_programs(1000, |program, meaning| {
        assert_agrees(program, &meaning.rows, RankLimit::All);
        meaning.rows.len() > 1
    });
    assert_share(several_rows, 0.65);
}

#[test]
fn every_limit_on_ranks_gives_the_rows_up_to_it() {
    let several_ranks = for_programs(500, |program, meaning| {
        for limit in limits_up_to(0..=highest_rank(meaning) + 1) {
            assert_agrees(program, &meaning.rows, limit);
        }
        highest_rank(meaning) > 0
    });
    assert_share(several_ranks, 0.5);
}

#[test]
fn without_a_limit_whole_ranks_come_until_there_are_twenty_rows() {
    let long = for_each_of(programs_with_many_rows(), 600, |program, meaning| {
        assert_agrees(program, &meaning.rows, RankLimit::Enough);
        meaning.rows.len() > 20
    });
    assert_share(long, 0.1);
}

#[test]
fn the_belief_at_a_top_level_assignment_is_the_ranking_of_its_variable_there() {
    let checked = for_programs(400, |program, meaning| {
        let limits = [RankLimit::All, RankLimit::Enough, RankLimit::UpTo(0)];
        let counts = limits.map(|ranks| check_beliefs(program, meaning, ranks));
        counts.iter().all(|&count| count > 0)
    });
    assert_share(checked, 0.6);
}

/// Gives the number of beliefs that were compared with a ranking of several rows.
fn check_beliefs(program: &Program, meaning: &Meaning, ranks: RankLimit) -> usize {
    let source = program.to_string();
    let outcome = run_with(&source, &Setup { ranks, beliefs: true, ..Setup::default() });
    let line_ends = source.match_indices('\n').map(|(offset, _)| offset + 1);
    let line_starts: Vec<_> = [0].into_iter().chain(line_ends).collect();
    let mut compared = 0;
    for (&line, (name, literal)) in &meaning.assignments {
        let recorded: Vec<_> = (outcome.beliefs.iter())
            .filter(|(at, subject, _)| subject == name && at.start == line_starts[line])
            .collect();
        let context = format!("`{name}` on line {line} (from 0), under {ranks:?}");
        if ranks == RankLimit::All && !literal.is_empty() {
            assert!(!recorded.is_empty(), "no belief about {context}");
        }
        for (.., table) in recorded {
            let shown = rows(table);
            assert!(literal.starts_with(&shown), "{context}: {shown:?} against {literal:?}");
            let claims_all = table.complete && !table.more;
            assert!(!claims_all || shown == *literal, "{context}: rows are missing unannounced");
            compared += usize::from(literal.len() > 1 && !shown.is_empty());
        }
    }
    compared
}

#[test]
fn a_whole_run_prints_every_text_that_an_alternative_prints_and_no_other() {
    let printing = for_programs(500, |program, meaning| {
        let printed: BTreeSet<_> = run(&program.to_string()).printed.into_iter().collect();
        assert_eq!(printed, meaning.printed);
        !printed.is_empty()
    });
    assert_share(printing, 0.08);
}

#[test]
fn an_observation_is_called_impossible_just_when_the_program_fails() {
    let failing = for_programs(500, |program, meaning| {
        for ranks in [RankLimit::All, RankLimit::UpTo(0)] {
            let outcome = run_with(&program.to_string(), &Setup { ranks, ..Setup::default() });
            let warnings = outcome.with_code("impossible-observation").len();
            assert_eq!(warnings, usize::from(meaning.fails), "under {ranks:?}");
        }
        meaning.fails
    });
    assert_share(failing, 0.02);
}

#[test]
fn an_observation_that_is_called_redundant_rules_nothing_out() {
    let hinted = for_programs(500, |program, meaning| {
        let source = program.to_string();
        let mut hints = 0;
        for ranks in [RankLimit::All, RankLimit::Enough, RankLimit::UpTo(0)] {
            let outcome = run_with(&source, &Setup { ranks, ..Setup::default() });
            for hint in outcome.with_code("redundant-observation") {
                let start = source[..hint.at.end].rfind("observe ").expect("a hint at an observe");
                let statement = source[start..].split_inclusive(';').next().unwrap_or_default();
                assert!(meaning.redundant.contains(statement), "`{statement}` under {ranks:?}");
                hints += 1;
            }
        }
        hints > 0
    });
    assert_share(hinted, 0.05);
}
