//! Rankings of states that may be known only in part.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use super::trace::{Trace, Trail};
use crate::code::Slot;
use crate::value::Value;

pub type Rank = u64;

/// This rank and any above mean impossible.
pub const NEVER: Rank = i32::MAX as Rank;
/// The horizon of a ranking from which nothing is missing.
pub const COMPLETE: Rank = Rank::MAX;
/// A window that no sum of ranks uses up.
pub const UNLIMITED: Rank = 1 << 62;

pub type State = Box<[Value]>;

/// A state or a value, with its rank.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ranked<T> {
    pub item: T,
    pub rank: Rank,
    pub trail: Trail,
}

pub type Alternative = Ranked<State>;
/// A way to get somewhere, without what is found there.
pub type Way = Ranked<()>;

impl Way {
    /// A way of which only the rank is noted.
    pub fn at(rank: Rank) -> Self {
        Self { item: (), rank, trail: Trail::default() }
    }

    pub fn to<T>(self, item: T) -> Ranked<T> {
        Ranked { item, rank: self.rank, trail: self.trail }
    }
}

impl<T> Ranked<T> {
    pub fn way(&self) -> Way {
        Ranked { item: (), rank: self.rank, trail: self.trail }
    }
}

#[derive(Debug, Clone)]
pub struct Ranking {
    /// The alternatives that go on to the next statement.
    pub next: Vec<Alternative>,
    pub broke: Vec<Alternative>,
    pub returned: Vec<Alternative>,
    /// All alternatives below this rank are here, and no others.
    pub horizon: Rank,
}

impl Ranking {
    pub fn new(next: Vec<Alternative>, horizon: Rank) -> Self {
        Self { next, broke: Vec::new(), returned: Vec::new(), horizon }
    }

    pub fn certain(state: State, trail: Trail) -> Self {
        Self::new(vec![Ranked { item: state, rank: 0, trail }], COMPLETE)
    }

    /// No alternative.
    pub fn failed() -> Self {
        Self::new(Vec::new(), COMPLETE)
    }

    /// Nothing is known, not even whether there is an alternative.
    pub fn unknown() -> Self {
        Self::new(Vec::new(), 0)
    }

    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::failed())
    }

    pub fn is_complete(&self) -> bool {
        self.horizon == COMPLETE
    }

    pub fn has_exits(&self) -> bool {
        !self.broke.is_empty() || !self.returned.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.next.is_empty() && !self.has_exits()
    }

    pub fn has_failed(&self) -> bool {
        self.is_empty() && self.is_complete()
    }

    pub fn parts_mut(&mut self) -> [&mut Vec<Alternative>; 3] {
        [&mut self.next, &mut self.broke, &mut self.returned]
    }

    pub fn least(&self) -> Option<Rank> {
        [&self.next, &self.broke, &self.returned].into_iter().filter_map(|part| least(part)).min()
    }

    pub fn lower(&mut self, by: Rank) {
        if by == 0 {
            return;
        }
        self.parts_mut().into_iter().flatten().for_each(|alternative| alternative.rank -= by);
        if !self.is_complete() {
            self.horizon -= by;
        }
    }

    pub fn raise(&mut self, by: Rank) {
        if by == 0 {
            return;
        }
        for part in self.parts_mut() {
            part.retain_mut(|alternative| {
                alternative.rank += by;
                alternative.rank < NEVER
            });
        }
        self.horizon = self.horizon.saturating_add(by);
        if self.horizon >= NEVER {
            self.horizon = COMPLETE;
        }
    }

    /// Adds the alternatives of `other`. Call [`Self::trim`] before relying on the horizon.
    pub fn absorb(&mut self, mut other: Self) {
        self.horizon = self.horizon.min(other.horizon);
        for (own, more) in self.parts_mut().into_iter().zip(other.parts_mut()) {
            if own.is_empty() { std::mem::swap(own, more) } else { own.append(more) }
        }
    }

    /// Drops what lies at or past the horizon, where a missing alternative could be its equal.
    pub fn trim(&mut self) {
        if !self.is_complete() {
            let horizon = self.horizon;
            self.parts_mut().into_iter().for_each(|part| part.retain(|a| a.rank < horizon));
        }
    }

    /// Gives the amount taken off. If no alternative is known, the first that is missing would
    /// get rank 0.
    pub fn normalise(&mut self) -> Rank {
        self.trim();
        let least = self.least();
        match least {
            Some(least) => self.lower(least),
            None if self.is_complete() => {}
            None => self.horizon = 0,
        }
        least.unwrap_or(0)
    }

    pub fn clear_slots(&mut self, slots: &[Slot]) {
        if slots.is_empty() {
            return;
        }
        for alternative in &mut self.next {
            slots.iter().for_each(|&slot| alternative.item[slot] = Value::None);
        }
    }
}

pub fn least<T>(all: &[Ranked<T>]) -> Option<Rank> {
    all.iter().map(|ranked| ranked.rank).min()
}

/// Keeps the first of equal items, at the least of their ranks.
pub fn merge<T: Hash + Eq>(all: &mut Vec<Ranked<T>>, trace: &mut Trace) {
    if all.len() < 2 {
        return;
    }
    let mut seen = HashTable::<(u64, usize)>::with_capacity(all.len());
    let mut kept = 0;
    for index in 0..all.len() {
        let hash = FxBuildHasher.hash_one(&all[index].item);
        let same = |&(other, at): &(u64, usize)| other == hash && all[at].item == all[index].item;
        match seen.entry(hash, same, |&(hash, _)| hash) {
            Entry::Occupied(entry) => {
                let first = entry.get().1;
                let best = trace.either(all[first].way(), all[index].way());
                (all[first].rank, all[first].trail) = (best.rank, best.trail);
            }
            Entry::Vacant(entry) => {
                entry.insert((hash, kept));
                all.swap(kept, index);
                kept += 1;
            }
        }
    }
    all.truncate(kept);
}
