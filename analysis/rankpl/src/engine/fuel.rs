//! Gives up a pass whose window proves too wide.

use std::cell::Cell;

use surmise_core::Budget;

use super::{Fault, Result};

/// The steps that a ranked statement earns at rank 0. No narrower window would spare it, so a
/// program that is only long does not run out of fuel.
const STEPS_PER_STATEMENT: u64 = 256;
const STEPS_BETWEEN_CHECKS: u64 = 4096;

/// What a pass may use once it first leaves rank 0.
#[derive(Clone, Copy)]
pub struct Fuel {
    pub steps: u64,
    /// The share of the budget, from 0 to 1, past which the pass gives up with steps to spare.
    pub share: f64,
}

pub struct Tank {
    fuel: Option<Fuel>,
    /// The step at which the pass left rank 0.
    opened_at: Option<u64>,
    next_check: Cell<u64>,
}

impl Tank {
    /// Without fuel, only the budget ends the pass.
    pub fn new(fuel: Option<Fuel>) -> Self {
        Self { fuel, opened_at: None, next_check: Cell::new(u64::MAX) }
    }

    /// The pass gives up at its next step, whatever it earns until then.
    pub fn empty() -> Self {
        let fuel = Some(Fuel { steps: 0, share: 0.0 });
        Self { fuel, opened_at: Some(0), next_check: Cell::new(0) }
    }

    #[inline]
    pub fn open(&mut self, budget: &Budget) {
        if self.opened_at.is_none() {
            self.opened_at = Some(budget.steps());
            self.next_check.set(budget.steps());
        }
    }

    #[inline]
    pub fn reward_progress(&mut self) {
        if let (Some(fuel), Some(_)) = (&mut self.fuel, self.opened_at) {
            fuel.steps = fuel.steps.saturating_add(STEPS_PER_STATEMENT);
        }
    }

    #[inline]
    pub fn check(&self, budget: &Budget) -> Result<()> {
        if budget.steps() > self.next_check.get() { self.measure(budget) } else { Ok(()) }
    }

    #[cold]
    fn measure(&self, budget: &Budget) -> Result<()> {
        let Some((fuel, opened_at)) = self.fuel.zip(self.opened_at) else {
            self.next_check.set(u64::MAX);
            return Ok(());
        };
        let last_step = opened_at.saturating_add(fuel.steps);
        if budget.steps() > last_step || budget.share_used() > fuel.share {
            return Err(Fault::OutOfFuel);
        }
        self.next_check.set(last_step.min(budget.steps().saturating_add(STEPS_BETWEEN_CHECKS)));
        Ok(())
    }
}
