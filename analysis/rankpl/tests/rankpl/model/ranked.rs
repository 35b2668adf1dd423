//! Finite rankings. Beside its rank, an outcome carries forward what is asked of the runs to it,
//! where the engine looks back.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::literal::Value;
use super::program::Address;

pub const IMPOSSIBLE: u32 = i32::MAX as u32;

pub type Ranked<T> = BTreeMap<T, Weight>;
type Sighting = (Address, Value);

#[derive(Clone)]
pub struct Weight {
    pub rank: u32,
    /// How far above the rank the best run lies that assigns a value at a statement.
    seen: Option<Rc<BTreeMap<Sighting, u32>>>,
    /// Whether a best run makes no choice.
    is_silent: bool,
    /// The stretches of the script that are the choices of a best run.
    stretches: BTreeSet<(usize, usize)>,
}

impl Weight {
    pub fn of(rank: u32) -> Self {
        Self { rank, seen: None, is_silent: true, stretches: BTreeSet::new() }
    }

    pub fn choice(text: &str, script: &[String]) -> Self {
        let places = (0..script.len()).filter(|&index| script[index] == text);
        Self { is_silent: false, stretches: places.map(|i| (i, i + 1)).collect(), ..Self::of(0) }
    }

    pub fn follows(&self, script: &[String]) -> bool {
        self.stretches.contains(&(0, script.len())) || self.is_silent && script.is_empty()
    }

    pub fn see(&mut self, site: Address, value: &Value) {
        Rc::make_mut(self.seen.get_or_insert_default()).insert((site, value.clone()), 0);
    }

    /// Each with the rank of its best run.
    pub fn sightings(&self) -> impl Iterator<Item = (&Sighting, u32)> {
        self.seen.iter().flat_map(|seen| seen.iter()).map(|(key, above)| (key, self.rank + above))
    }

    fn add_sightings(&mut self, other: &Self, further: u32) {
        match (&mut self.seen, &other.seen) {
            (_, None) => {}
            (Some(own), Some(more)) if Rc::ptr_eq(own, more) => {}
            (None, more) if further == 0 => self.seen.clone_from(more),
            (own, Some(more)) => {
                let own = Rc::make_mut(own.get_or_insert_default());
                for (key, above) in more.iter() {
                    let known = own.entry(key.clone()).or_insert(u32::MAX);
                    *known = (above + further).min(*known);
                }
            }
        }
    }

    /// Each run of this, followed by each of `next`.
    pub fn then(&self, next: &Self) -> Self {
        let mut both = Self { rank: self.rank + next.rank, ..self.clone() };
        both.add_sightings(next, 0);
        both.is_silent &= next.is_silent;
        both.stretches.retain(|_| next.is_silent);
        both.stretches.extend(next.stretches.iter().filter(|_| self.is_silent));
        for &(start, end) in &self.stretches {
            let following = next.stretches.range((end, 0)..(end + 1, 0));
            both.stretches.extend(following.map(|&(_, end)| (start, end)));
        }
        both
    }

    fn add_runs(&mut self, mut other: Self) {
        if other.rank < self.rank {
            std::mem::swap(self, &mut other);
        }
        self.add_sightings(&other, other.rank - self.rank);
        if other.rank == self.rank {
            self.is_silent |= other.is_silent;
            self.stretches.append(&mut other.stretches);
        }
    }

    /// The runs whose rank is below `bound`, if there are any.
    pub fn below(&self, bound: u32) -> Option<Self> {
        let room = bound.checked_sub(self.rank).filter(|&room| room > 0)?;
        let mut kept = self.clone();
        kept.seen.iter_mut().for_each(|seen| Rc::make_mut(seen).retain(|_, above| *above < room));
        Some(kept)
    }
}

/// D3: equal outcomes are one, at the least rank.
pub fn gather<T: Ord>(pairs: impl IntoIterator<Item = (T, Weight)>) -> Ranked<T> {
    gather_into(Ranked::new(), pairs)
}

fn gather_into<T: Ord>(
    mut ranked: Ranked<T>,
    pairs: impl IntoIterator<Item = (T, Weight)>,
) -> Ranked<T> {
    for (outcome, weight) in pairs.into_iter().filter(|(_, weight)| weight.rank < IMPOSSIBLE) {
        match ranked.entry(outcome) {
            Entry::Occupied(mut known) => known.get_mut().add_runs(weight),
            Entry::Vacant(new) => _ = new.insert(weight),
        }
    }
    ranked
}

pub fn only<T: Ord>(outcome: T) -> Ranked<T> {
    gather([(outcome, Weight::of(0))])
}

pub fn least<T>(ranked: &Ranked<T>) -> u32 {
    ranked.values().map(|weight| weight.rank).min().unwrap_or(IMPOSSIBLE)
}

pub fn normalised<T>(mut ranked: Ranked<T>) -> Ranked<T> {
    let least = least(&ranked);
    ranked.values_mut().for_each(|weight| weight.rank -= least);
    ranked
}

pub fn raised<T: Ord>(mut ranked: Ranked<T>, by: u32) -> Ranked<T> {
    ranked.retain(|_, weight| {
        weight.rank += by;
        weight.rank < IMPOSSIBLE
    });
    ranked
}

pub fn union<T: Ord>(a: Ranked<T>, b: Ranked<T>) -> Ranked<T> {
    if a.len() < b.len() { gather_into(b, a) } else { gather_into(a, b) }
}

pub fn mapped<T, U: Ord>(ranked: Ranked<T>, change: impl Fn(T) -> U) -> Ranked<U> {
    gather(ranked.into_iter().map(|(outcome, weight)| (change(outcome), weight)))
}

/// Continues each outcome. Ranks add up.
pub fn then<T, U: Ord>(ranked: &Ranked<T>, mut next: impl FnMut(&T) -> Ranked<U>) -> Ranked<U> {
    ranked.iter().fold(Ranked::new(), |all, (outcome, first)| {
        gather_into(all, next(outcome).into_iter().map(|(end, second)| (end, first.then(&second))))
    })
}
