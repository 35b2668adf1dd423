//! Chooses the next window, so that all passes together cost a small multiple of the last.
//!
//! Where cost grows fast with the window, as in a diagnosis, it widens as little as it can. Where
//! cost grows slowly, as in an endless loop, its stride doubles.

use super::{NEVER, Rank, UNLIMITED};

/// A pass that costs no more than this many times the one before calls for a longer stride.
const SLOW_GROWTH: u64 = 3;
/// A leap may cost this many times the last pass, and [`SMALL_COST`] more.
const LEAP_ALLOWANCE: u64 = 16;
const SMALL_COST: u64 = 20_000;

#[derive(Default)]
pub struct Widening {
    window: Rank,
    /// The narrowest window that keeps more than the last pass did.
    least_useful: Rank,
    stride: Rank,
    last_cost: u64,
}

impl Widening {
    pub fn window(&self) -> Rank {
        if self.window >= NEVER { UNLIMITED } else { self.window }
    }

    /// The steps after which a pass that leaps ahead should give up.
    pub fn fuel(&self) -> Option<u64> {
        (self.window > self.least_useful).then_some(SMALL_COST + LEAP_ALLOWANCE * self.last_cost)
    }

    /// Goes on from a pass whose window was chosen elsewhere.
    pub fn resume_at(&mut self, window: Rank) {
        self.window = window;
    }

    /// After a pass that ended. `shortfall` is how many more ranks are wanted, if that is known.
    pub fn widen(&mut self, cost: u64, excess: Rank, shortfall: Option<Rank>) {
        let grows_slowly = cost <= SLOW_GROWTH * self.last_cost;
        self.stride = if grows_slowly { self.stride * 2 } else { self.stride / 2 }.clamp(1, NEVER);
        self.last_cost = cost;
        self.least_useful = self.window.saturating_add(excess);
        let leap = shortfall.map_or(self.stride, |shortfall| shortfall.max(self.stride / 2));
        self.window = self.least_useful.max(self.window + leap);
    }

    /// After a leap that ran out of fuel.
    pub fn retreat(&mut self) {
        self.stride = (self.window - self.least_useful) / 4;
        self.window = self.least_useful + self.stride;
    }
}
