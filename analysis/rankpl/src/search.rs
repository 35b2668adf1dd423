//! Runs passes with ever wider windows, until one knows enough of the answer.

use rustc_hash::FxHashSet;
use surmise_core::{Budget, RankLimit, Stop};

use crate::code::RESULT;
use crate::engine::{
    COMPLETE, Fault, Fuel, Machine, Pass, Rank, Ranking, Trail, UNLIMITED, Watch, Widening,
};
use crate::value::Value;

/// Without a limit on ranks, whole ranks are given until there are this many rows.
const ENOUGH_ROWS: usize = 20;
/// Most programs are small. One wide pass, given up if it proves costly, explores them whole.
const OPENING_WINDOW: Rank = 100;
const OPENING_FUEL: u64 = 100_000;
const OPENING_FUEL_FOR_ALL: u64 = 20_000_000;
/// The rest of the budget is kept for narrow passes, so that an endless ranking still gives rows.
const OPENING_SHARE: f64 = 0.5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Goal<'g> {
    Ranks(RankLimit),
    /// No row is wanted: look as far as is cheap.
    Glimpse,
    /// Rows with these printed values, until there are `wanted` or no other can follow.
    Find {
        values: &'g [String],
        wanted: usize,
    },
    /// The first row, at whatever rank.
    First,
}

/// A row of the result.
#[derive(Clone)]
pub struct Outcome {
    pub rank: Rank,
    pub text: String,
    pub value: Value,
    pub trail: Trail,
}

/// A pass that ran to the end of the program.
pub struct Finished {
    pub window: Rank,
    pub ranking: Ranking,
    /// The results that the goal asks for, by printed form, in the order of the answer.
    pub rows: Vec<Outcome>,
    /// Whether there may be results beyond those.
    pub more: bool,
    pub pass: Pass,
}

pub enum Found {
    Answer(Finished),
    /// The pass that failed, and the last one that did not.
    Fault(Fault, Pass, Option<Box<Finished>>),
}

pub fn search(machine: &mut Machine<'_>, goal: Goal<'_>, watch: Watch, budget: &Budget) -> Found {
    search_and(machine, goal, watch, budget, |_, _, _| {})
}

/// Tells `between` the window and the steps of each pass that ends but does not meet the goal.
pub fn search_and<'c>(
    machine: &mut Machine<'c>,
    goal: Goal<'_>,
    watch: Watch,
    budget: &Budget,
    mut between: impl FnMut(&mut Machine<'c>, Rank, u64),
) -> Found {
    let mut opening = match goal {
        Goal::Ranks(RankLimit::All) => Some((UNLIMITED, OPENING_FUEL_FOR_ALL)),
        Goal::Ranks(RankLimit::UpTo(0)) | Goal::First => None,
        Goal::Ranks(RankLimit::UpTo(limit)) => Some((Rank::from(limit), OPENING_FUEL)),
        Goal::Ranks(RankLimit::Enough) | Goal::Glimpse | Goal::Find { .. } => {
            Some((OPENING_WINDOW, OPENING_FUEL))
        }
    };
    let (mut widening, mut best) = (Widening::default(), None);
    loop {
        let is_opening = opening.is_some();
        let (window, fuel) = match opening.take() {
            Some((window, steps)) => (window, Some(Fuel { steps, share: OPENING_SHARE })),
            None => (widening.window(), widening.fuel().map(|steps| Fuel { steps, share: 1.0 })),
        };
        let before = budget.steps();
        let (ran, pass) = machine.run(window, fuel, watch);
        let cost = budget.steps() - before;
        match ran.and_then(|ranking| Ok((rows(&ranking, goal, budget)?, ranking))) {
            Ok(((rows, more), ranking)) => {
                let finished = Finished { window, ranking, rows, more, pass };
                if finished.meets(goal, is_opening || cost > OPENING_FUEL) {
                    return Found::Answer(finished);
                }
                between(machine, window, cost);
                widening.resume_at(window);
                widening.widen(cost, finished.pass.excess, finished.shortfall(goal));
                best = Some(Box::new(finished));
            }
            // A narrower window may fit where a leap did not.
            Err(Fault::OutOfFuel | Fault::Stop(Stop::Memory | Stop::Depth)) if fuel.is_some() => {
                widening.retreat();
            }
            Err(fault) => return Found::Fault(fault, pass, best),
        }
    }
}

impl Finished {
    fn meets(&self, goal: Goal<'_>, went_far: bool) -> bool {
        let horizon = self.ranking.horizon;
        let enough = match goal {
            Goal::Glimpse => return went_far || self.pass.excess == COMPLETE,
            Goal::Ranks(RankLimit::All) => false,
            Goal::Ranks(RankLimit::UpTo(limit)) => horizon > Rank::from(limit),
            Goal::Ranks(RankLimit::Enough) => self.rows.len() >= ENOUGH_ROWS || horizon == COMPLETE,
            Goal::Find { wanted, .. } => self.rows.len() >= wanted || horizon == COMPLETE,
            Goal::First => !self.rows.is_empty() || horizon == COMPLETE,
        };
        self.pass.excess == COMPLETE || enough && !self.pass.needs_more
    }

    fn shortfall(&self, goal: Goal<'_>) -> Option<Rank> {
        match (goal, self.ranking.horizon) {
            (Goal::Ranks(RankLimit::UpTo(limit)), horizon @ 1..) => {
                (Rank::from(limit) + 1).checked_sub(horizon)
            }
            _ => None,
        }
    }
}

/// The rows that the goal asks for, and whether there may be others.
pub fn rows(
    ranking: &Ranking,
    goal: Goal<'_>,
    budget: &Budget,
) -> Result<(Vec<Outcome>, bool), Stop> {
    let results = ranking.returned.iter().map(|a| ((a.rank, &a.item[RESULT]), a.trail));
    let mut results: Vec<_> = results.collect();
    results.sort_unstable_by_key(|&(key, trail)| (key, trail.exit, trail.node));
    results.dedup_by_key(|result| result.0);
    let sought: Option<FxHashSet<_>> = match goal {
        Goal::Find { values, .. } => Some(values.iter().collect()),
        _ => None,
    };
    let (mut rows, mut seen) = (Vec::<Outcome>::new(), FxHashSet::default());
    for ((rank, value), trail) in results {
        budget.reserve(value.printed_bytes().saturating_mul(2))?;
        let text = value.to_string();
        if sought.as_ref().is_some_and(|all| !all.contains(&text)) || !seen.insert(text.clone()) {
            continue;
        }
        let is_past = match goal {
            Goal::Ranks(RankLimit::All) | Goal::Find { .. } => false,
            Goal::Ranks(RankLimit::UpTo(limit)) => rank > Rank::from(limit),
            Goal::First => !rows.is_empty(),
            Goal::Ranks(RankLimit::Enough) | Goal::Glimpse => {
                rows.len() >= ENOUGH_ROWS && rows.last().is_some_and(|last| rank > last.rank)
            }
        };
        if is_past {
            return Ok((rows, true));
        }
        rows.push(Outcome { rank, text, value: value.clone(), trail });
    }
    Ok((rows, !ranking.is_complete()))
}
