//! Limits on the work of checking and grounding.
//!
//! At a keystroke each law has an allowance of steps. One that needs more is passed over, and is
//! checked when the file is evaluated, where only the budget limits it.

use std::cell::Cell;
use std::time::Duration;

use surmise_core::{Budget, CancelToken, Diagnostic, Limits, NodeId, Stop};

const STEPS_PER_TOKEN: u64 = 32;
/// What a part may take beyond its tokens, until the file has taken `POOL`.
const EXTRA: u64 = 30_000;
const POOL: u64 = 300_000;

pub struct Meter<'b> {
    pub budget: &'b Budget,
    /// The count of steps at which the allowance ends, if there is one.
    end: Cell<Option<u64>>,
}

impl<'b> Meter<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { budget, end: Cell::new(None) }
    }

    /// Runs `work` with allowances and no clock, so that its result depends on the text alone.
    pub fn for_keystroke<T>(work: impl FnOnce(&Meter<'_>) -> T) -> T {
        let limits = Limits { time: Duration::MAX, memory_bytes: usize::MAX };
        work(&Meter { budget: &Budget::new(limits, CancelToken::default()), end: Some(0).into() })
    }

    /// Starts the allowance of a part of the file.
    pub fn allow(&self, tokens: usize) {
        let steps = self.budget.steps();
        let extra = if steps < POOL { EXTRA } else { 0 };
        self.end.set(self.end.get().map(|_| steps + tokens as u64 * STEPS_PER_TOKEN + extra));
    }

    #[inline]
    fn admit(&self, steps: u64) -> Result<(), Stop> {
        match self.end.get() {
            Some(end) if self.budget.steps().saturating_add(steps) > end => Err(Stop::Time),
            _ => Ok(()),
        }
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Stop> {
        self.admit(steps as u64)?;
        self.budget.spend(steps)
    }

    /// Asks whether `count` things of so many `bytes` can be made, before any is.
    pub fn reserve(&self, count: u64, bytes: usize) -> Result<(), Stop> {
        self.admit(count)?;
        self.budget.reserve(usize::try_from(count).unwrap_or(usize::MAX).saturating_mul(bytes))
    }

    /// Pushes, unless the longer vector would not fit.
    pub fn push<T>(&self, all: &mut Vec<T>, item: T) -> Result<(), Stop> {
        if all.len() == all.capacity() {
            self.budget.reserve(size_of_val(&all[..]))?;
        }
        all.push(item);
        Ok(())
    }
}

/// A stop, with the law or declaration at fault.
pub struct Overrun {
    pub stop: Stop,
    pub at: NodeId,
    pub cause: String,
}

impl Overrun {
    pub fn note(&self, budget: &Budget) -> Diagnostic<NodeId> {
        let mut note = budget.exhausted(self.stop, self.at);
        note.message += &format!("; {}", self.cause);
        note.notes = vec!["Nothing is answered until the whole description is ground.".to_owned()];
        note
    }
}

/// A count that may have saturated.
pub fn amount(count: u64) -> String {
    if count == u64::MAX { "over 10^19".to_owned() } else { count.to_string() }
}
