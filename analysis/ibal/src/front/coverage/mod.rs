//! Missing and unreachable arms. The values are split by one test after another, until the first
//! arm that is left matches them all, or none is left. That can take exponential time, so it draws
//! on a supply of fuel.

mod table;

use surmise_core::{Diagnostic, NodeId, Severity};

use self::table::{Choice, Position, Table};
use super::hir::{Declared, Pattern};
use crate::codes::{NON_EXHAUSTIVE_CASE, UNREACHABLE_ARM};

/// The file's reserve, for any `case` that needs more than its own share.
const RESERVE: usize = 1 << 23;
const FUEL_PER_TEST: usize = 64;

pub struct Coverage<'f> {
    declared: &'f Declared,
    reserve: usize,
}

impl<'f> Coverage<'f> {
    pub fn new(declared: &'f Declared) -> Self {
        Self { declared, reserve: RESERVE }
    }

    pub fn check(
        &mut self,
        patterns: &[&'f Pattern],
        keyword: NodeId,
        consequence: &str,
        diagnostics: &mut Vec<Diagnostic<NodeId>>,
    ) {
        let table = Table::of(patterns, self.declared);
        let mut search = Search {
            chosen: vec![None; table.position_count()],
            trail: Vec::new(),
            is_reached: vec![false; patterns.len()],
            missing: None,
            fuel: self.reserve + FUEL_PER_TEST * (patterns.len() + table.test_count()),
            table,
        };
        let is_complete = search.run().is_some();
        self.reserve = self.reserve.min(search.fuel);
        if let Some(value) = &search.missing {
            let message = format!("no arm matches `{value}`");
            let warning = Diagnostic::warning(NON_EXHAUSTIVE_CASE, keyword, message);
            diagnostics
                .push(warning.with_note(format!("The `case` has no arm for it, {consequence}.")));
        } else if !is_complete {
            let message = "this `case` is too intricate to check for missing and unreachable arms";
            diagnostics.push(Diagnostic::new(
                Severity::Info,
                NON_EXHAUSTIVE_CASE,
                keyword,
                message,
            ));
        }
        let unreached = patterns.iter().zip(search.is_reached).filter(|it| is_complete && !it.1);
        diagnostics.extend(unreached.map(|(pattern, _)| {
            let message = "this arm is never taken: earlier arms match every value that it does";
            Diagnostic::warning(UNREACHABLE_ARM, pattern.at, message)
        }));
    }
}

struct Search<'f> {
    table: Table<'f>,
    /// What the values in hand have at each position that has been tested.
    chosen: Vec<Option<Choice>>,
    /// Those positions.
    trail: Vec<Position>,
    is_reached: Vec<bool>,
    missing: Option<String>,
    fuel: usize,
}

/// An arm that the values in hand may still match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Row {
    arm: u32,
    /// Its tests before this one have passed.
    next_test: u32,
}

/// The values that have one choice at a position, among those that were split there.
struct Branch {
    /// How many positions had been tested before.
    depth: usize,
    position: Position,
    choice: Choice,
    rows: Vec<Row>,
    /// False once it holds an integer or symbol that no arm names.
    is_named: bool,
}

impl Search<'_> {
    /// `None` if the fuel runs out.
    fn run(&mut self) -> Option<()> {
        let rows = (0..self.is_reached.len() as u32).map(|arm| Row { arm, next_test: 0 });
        let mut pending = Vec::new();
        self.split(rows.collect(), true, &mut pending)?;
        while let Some(Branch { depth, position, choice, rows, is_named }) = pending.pop() {
            self.trail.drain(depth..).for_each(|position| self.chosen[position] = None);
            self.trail.push(position);
            self.chosen[position] = Some(choice);
            self.split(rows, is_named, &mut pending)?;
        }
        Some(())
    }

    fn spend(&mut self, fuel: usize) -> Option<()> {
        let left = self.fuel.checked_sub(fuel);
        self.fuel = left.unwrap_or(0);
        left.map(drop)
    }

    fn split(
        &mut self,
        mut rows: Vec<Row>,
        is_named: bool,
        pending: &mut Vec<Branch>,
    ) -> Option<()> {
        let seeks_missing = is_named && self.missing.is_none();
        if !seeks_missing && rows.iter().all(|row| self.is_reached[row.arm as usize]) {
            return Some(());
        }
        let Some(first) = rows.first_mut() else {
            self.missing = Some(self.table.example(&self.chosen));
            return Some(());
        };
        let left = &self.table.tests(first.arm)[first.next_test as usize..];
        let Some(passed) = left.iter().position(|test| self.chosen[test.0].is_none()) else {
            self.is_reached[first.arm as usize] = true;
            return self.spend(left.len());
        };
        let (position, depth) = (left[passed].0, self.trail.len());
        first.next_test += passed as u32;
        self.spend(passed + rows.len())?;

        let mut testing = Vec::new();
        rows.retain(|&row| {
            let choice = self.table.choice(row.arm, position);
            testing.extend(choice.map(|choice| (choice, row)));
            choice.is_none()
        });
        testing.sort_unstable();
        let groups: Vec<_> = testing.chunk_by(|one, next| one.0 == next.0).collect();
        self.spend(groups.len() * (1 + rows.len()))?;
        let first_branch = pending.len();
        for group in &groups {
            let mut rows: Vec<_> =
                group.iter().map(|it| it.1).chain(rows.iter().copied()).collect();
            rows.sort();
            pending.push(Branch { depth, position, choice: group[0].0, rows, is_named });
        }
        // The choices that no row tests all fare alike, so the first stands for them.
        let choice = (0..).zip(&groups).take_while(|(choice, it)| *choice == it[0].0).count();
        if self.table.has_choice(position, choice) {
            let is_named = is_named && self.table.is_named(position, choice);
            pending.push(Branch { depth, position, choice, rows, is_named });
        }
        pending[first_branch..].reverse();
        Some(())
    }
}
