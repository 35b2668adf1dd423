//! Picks the state to run next.
//!
//! States are taken in the order of their finding, which is fair and costs nothing. Once the space
//! proves large, most turns go to the likeliest state, so that a wide and unlikely part cannot use
//! up the budget.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use surmise_solve::chain::StateId;

/// One turn in this many still goes to the oldest state, so that rare errors are found too.
const FAIR_TURN: u32 = 4;

/// The path by which a state was found.
#[derive(Debug, Clone, Copy, Default)]
pub struct Path {
    /// Its improbability.
    pub bits: f32,
    pub length: u32,
}

impl Path {
    pub fn then(self, bits: f32) -> Self {
        Self { bits: self.bits + bits.max(0.0), length: self.length.saturating_add(1) }
    }

    /// Length counts a little, or a sure and endless path would always be first.
    fn cost(self) -> u32 {
        (self.bits + 2.0 * (self.length as f32 + 1.0).log2()).to_bits()
    }
}

#[derive(Default)]
pub struct Frontier {
    paths: Vec<Path>,
    is_open: Vec<bool>,
    oldest: usize,
    likeliest: Option<BinaryHeap<Reverse<(u32, StateId)>>>,
    turn: u32,
}

impl Frontier {
    /// Adds the next state. Only an open one is ever picked.
    pub fn add(&mut self, path: Path, is_open: bool) {
        if let Some(heap) = self.likeliest.as_mut().filter(|_| is_open) {
            heap.push(Reverse((path.cost(), self.paths.len() as StateId)));
        }
        self.paths.push(path);
        self.is_open.push(is_open);
    }

    pub fn path(&self, state: StateId) -> Path {
        self.paths[state as usize]
    }

    pub fn favour_the_likely(&mut self) {
        if self.likeliest.is_none() {
            let open = (self.oldest..self.paths.len()).filter(|&state| self.is_open[state]);
            self.likeliest =
                Some(open.map(|it| Reverse((self.paths[it].cost(), it as StateId))).collect());
        }
    }

    pub fn take(&mut self) -> Option<StateId> {
        self.turn = (self.turn + 1) % FAIR_TURN;
        if let Some(heap) = self.likeliest.as_mut().filter(|_| self.turn > 0) {
            while let Some(Reverse((_, state))) = heap.pop() {
                if std::mem::take(&mut self.is_open[state as usize]) {
                    return Some(state);
                }
            }
        }
        self.take_oldest()
    }

    pub fn take_oldest(&mut self) -> Option<StateId> {
        while !std::mem::take(self.is_open.get_mut(self.oldest)?) {
            self.oldest += 1;
        }
        Some(self.oldest as StateId)
    }
}
