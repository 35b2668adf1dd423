//! Missing and unreachable arms. The values are split by one test after another, until the first
//! arm that is left matches them all, or none is left. That can take exponential time, so it draws
//! on a supply of fuel.

mod table;

use surmise_core::{Diagnostic, Edit, NodeId, Severity};

use self::table::{Choice, Position, Table};
use super::hir::{ArmPlaces, Case, Declared};
use crate::codes::{NON_EXHAUSTIVE_CASE, UNREACHABLE_ARM};

/// The file's reserve, for any `case` that needs more than its own share.
const RESERVE: usize = 1 << 23;
const FUEL_PER_TEST: usize = 64;
/// The most arms that a fix adds one by one.
const MOST_ADDED: usize = 8;

/// What comes of a value that no arm matches.
#[derive(Clone, Copy)]
pub enum Unmatched {
    IsAnError,
    EarnsNothing,
}

pub struct Coverage<'f> {
    declared: &'f Declared,
    reserve: usize,
}

impl<'f> Coverage<'f> {
    pub fn new(declared: &'f Declared) -> Self {
        Self { declared, reserve: RESERVE }
    }

    pub fn check<T>(
        &mut self,
        case: &'f Case<T>,
        unmatched: Unmatched,
        diagnostics: &mut Vec<Diagnostic<NodeId>>,
    ) {
        let (patterns, keyword) =
            (Vec::from_iter(case.arms.iter().map(|arm| &arm.0)), case.keyword);
        let table = Table::of(&patterns, self.declared);
        let own_fuel = FUEL_PER_TEST * (patterns.len() + table.test_count());
        let mut search = Search::new(&table, patterns.len(), 1, self.reserve + own_fuel);
        let is_complete = search.run().is_some();
        self.reserve = self.reserve.min(search.fuel);
        if let Some(value) = search.missing.first() {
            let (consequence, result) = match unmatched {
                Unmatched::IsAnError => ("so it gives an error", "error \"todo\""),
                Unmatched::EarnsNothing => ("so it earns 0", "0"),
            };
            let mut listing = Search::new(&table, patterns.len(), MOST_ADDED + 1, own_fuel);
            let missing = listing.run().map(|()| listing.missing);
            let (title, edits) = added_arms(&case.places, missing, result);
            let message = format!("no arm matches `{value}`");
            let warning = Diagnostic::warning(NON_EXHAUSTIVE_CASE, keyword, message)
                .with_note(format!("The `case` has no arm for it, {consequence}."));
            diagnostics.push(warning.with_fix(title, edits));
        } else if !is_complete {
            let message = "this `case` is too intricate to check for missing and unreachable arms";
            diagnostics.push(Diagnostic::new(
                Severity::Info,
                NON_EXHAUSTIVE_CASE,
                keyword,
                message,
            ));
        }
        let arms = patterns.iter().zip(&case.places.arms).zip(search.is_reached);
        diagnostics.extend(arms.filter(|it| is_complete && !it.1).map(|((pattern, &arm), _)| {
            let message = "this arm is never taken: earlier arms match every value that it does";
            Diagnostic::warning(UNREACHABLE_ARM, pattern.at, message)
                .with_fix("Remove the arm", vec![Edit::Remove(arm)])
        }));
    }
}

/// An arm for each missing pattern if they are known, few and whole, and else one for all.
fn added_arms(
    places: &ArmPlaces,
    missing: Option<Vec<String>>,
    result: &str,
) -> (String, Vec<Edit<NodeId>>) {
    let missing =
        missing.filter(|it| it.len() <= MOST_ADDED && !it.iter().any(|it| it.contains('…')));
    let title = match missing.as_deref() {
        Some([only]) => format!("Add an arm for `{only}`"),
        Some(all) => format!("Add the {} missing arms", all.len()),
        None => "Add an arm for all other values".to_owned(),
    };
    let arms = missing
        .unwrap_or_else(|| vec!["_".to_owned()])
        .into_iter()
        .map(|it| format!("# {it} : {result}"));
    let (arms, last) = (Vec::from_iter(arms), places.arms[places.arms.len() - 1]);
    let edits = match places.open_result {
        Some(open) => vec![
            Edit::InsertBefore(open, "(".into()),
            Edit::InsertAfter(open, format!(") {}", arms.join(" "))),
        ],
        None if places.ends_its_line => vec![Edit::InsertBelow(last, arms.join("\n"))],
        None => vec![Edit::InsertAfter(last, format!(" {}", arms.join(" ")))],
    };
    (title, edits)
}

struct Search<'s> {
    table: &'s Table<'s>,
    /// What the values in hand have at each position that has been tested.
    chosen: Vec<Option<Choice>>,
    /// Those positions.
    trail: Vec<Position>,
    is_reached: Vec<bool>,
    missing: Vec<String>,
    /// How many missing values to look for.
    wanted: usize,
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

impl<'s> Search<'s> {
    fn new(table: &'s Table<'s>, arms: usize, wanted: usize, fuel: usize) -> Self {
        let (chosen, is_reached) = (vec![None; table.position_count()], vec![false; arms]);
        Self { table, chosen, trail: Vec::new(), is_reached, missing: Vec::new(), wanted, fuel }
    }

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
        let seeks_missing = is_named && self.missing.len() < self.wanted;
        if !seeks_missing && rows.iter().all(|row| self.is_reached[row.arm as usize]) {
            return Some(());
        }
        let Some(first) = rows.first_mut() else {
            self.missing.push(self.table.example(&self.chosen));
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
        // The choices that no row tests all fare alike, so a few stand for them.
        let is_untested =
            |choice: &Choice| groups.binary_search_by_key(choice, |it| it[0].0).is_err();
        let choices =
            (0..).take_while(|&it| self.table.has_choice(position, it)).filter(is_untested);
        for choice in choices.take(self.wanted) {
            let is_named = is_named && self.table.is_named(position, choice);
            pending.push(Branch { depth, position, choice, rows: rows.clone(), is_named });
        }
        pending[first_branch..].reverse();
        Some(())
    }
}
