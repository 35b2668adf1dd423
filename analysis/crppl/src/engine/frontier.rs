//! Picks the state to run next.
//!
//! States are taken in the order of their finding, which is fair and costs nothing. Once the space
//! proves large, most turns go to the likeliest state, so that a wide and unlikely part cannot use
//! up the budget. The other turns go round the instructions, since a state that many paths lead to
//! is likelier than the one path that is known of it.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashMap;
use surmise_solve::chain::StateId;

use crate::code::Pc;

/// One turn in this many goes to the oldest state at some instruction, so that rare errors are found too.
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
    queues: Option<Queues>,
    turn: u32,
}

/// Each open state stands in both queues, and is passed over where its turn comes second.
#[derive(Default)]
struct Queues {
    likeliest: BinaryHeap<Reverse<(u32, StateId)>>,
    by_instruction: FxHashMap<Pc, VecDeque<StateId>>,
    /// The instructions at which states wait.
    round: VecDeque<Pc>,
}

impl Queues {
    fn add(&mut self, state: StateId, pc: Pc, path: Path) {
        self.likeliest.push(Reverse((path.cost(), state)));
        let waiting = self.by_instruction.entry(pc).or_default();
        self.round.extend(waiting.is_empty().then_some(pc));
        waiting.push_back(state);
    }

    fn take(&mut self, is_fair_turn: bool, is_open: &mut [bool]) -> Option<StateId> {
        let mut claim = |&state: &StateId| std::mem::take(&mut is_open[state as usize]);
        if !is_fair_turn {
            return std::iter::from_fn(|| self.likeliest.pop()).map(|it| it.0.1).find(claim);
        }
        loop {
            let pc = self.round.pop_front()?;
            let waiting = self.by_instruction.get_mut(&pc)?;
            let state = std::iter::from_fn(|| waiting.pop_front()).find(&mut claim);
            self.round.extend((!waiting.is_empty()).then_some(pc));
            if state.is_some() {
                return state;
            }
        }
    }
}

impl Frontier {
    /// Adds the next state. Only an open one is ever picked.
    pub fn add(&mut self, pc: Pc, path: Path, is_open: bool) {
        if let Some(queues) = self.queues.as_mut().filter(|_| is_open) {
            queues.add(self.paths.len() as StateId, pc, path);
        }
        self.paths.push(path);
        self.is_open.push(is_open);
    }

    pub fn path(&self, state: StateId) -> Path {
        self.paths[state as usize]
    }

    pub fn favour_the_likely(&mut self, pc_of: impl Fn(StateId) -> Pc) {
        if self.queues.is_none() {
            let queues = self.queues.insert(Queues::default());
            for state in (self.oldest..self.paths.len()).filter(|&state| self.is_open[state]) {
                queues.add(state as StateId, pc_of(state as StateId), self.paths[state]);
            }
        }
    }

    pub fn take(&mut self) -> Option<StateId> {
        self.turn = (self.turn + 1) % FAIR_TURN;
        match &mut self.queues {
            Some(queues) => queues.take(self.turn == 0, &mut self.is_open),
            None => self.take_oldest(),
        }
    }

    pub fn take_oldest(&mut self) -> Option<StateId> {
        while !std::mem::take(self.is_open.get_mut(self.oldest)?) {
            self.oldest += 1;
        }
        Some(self.oldest as StateId)
    }
}
