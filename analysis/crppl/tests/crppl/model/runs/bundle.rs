//! Sets of runs, with what the properties ask about them.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::distribution::Event;
use crate::model::tree::{StmtId, Value};

/// Chances within this share of each other tie.
const TIE: f64 = 1e-9;
const MOST_TRACES: usize = 24;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    /// With its improbability, in millionths of a bit.
    Choice(i64),
    Observed(bool),
}

pub type Trace = Vec<(StmtId, Mark)>;

impl Mark {
    pub fn choice(chance: f64) -> Self {
        Self::Choice((-chance.log2() * 1e6).round() as i64)
    }
}

#[derive(Debug, Clone)]
pub struct Bundle {
    pub total: f64,
    pub best: f64,
    /// Those of the best runs, unless there are too many.
    pub traces: Option<BTreeSet<Trace>>,
    /// For each assignment and value: each run's chance, times how often it stores that there.
    pub stores: BTreeMap<(StmtId, Value), f64>,
}

impl Bundle {
    pub fn one(chance: f64, trace: Trace) -> Self {
        Self { total: chance, best: chance, traces: Some([trace].into()), stores: BTreeMap::new() }
    }

    pub fn merge(&mut self, other: Self) {
        self.total += other.total;
        other.stores.into_iter().for_each(|(key, it)| *self.stores.entry(key).or_default() += it);
        if other.best > self.best * (1.0 + TIE) {
            (self.best, self.traces) = (other.best, other.traces);
        } else if other.best >= self.best * (1.0 - TIE) {
            let both = self.traces.take().zip(other.traces).map(|(a, b)| &a | &b);
            self.traces = both.filter(|it| it.len() <= MOST_TRACES);
        }
    }

    /// Each of these runs, followed by each of the others.
    pub fn then(&self, other: &Self) -> Self {
        let mut stores = BTreeMap::new();
        for (own, factor) in [(self, other.total), (other, self.total)] {
            own.stores
                .iter()
                .for_each(|(key, it)| *stores.entry(key.clone()).or_default() += it * factor);
        }
        let both = self.traces.as_ref().zip(other.traces.as_ref());
        let traces = both.filter(|(a, b)| a.len() * b.len() <= MOST_TRACES).map(|(a, b)| {
            a.iter().flat_map(|a| b.iter().map(move |b| [&a[..], b].concat())).collect()
        });
        Self { total: self.total * other.total, best: self.best * other.best, traces, stores }
    }
}

/// Runs, by what they have come to.
#[derive(Debug, Clone)]
pub struct Runs<T>(pub BTreeMap<Event<T>, Bundle>);

impl<T: Ord + Clone> Runs<T> {
    pub fn none() -> Self {
        Self(BTreeMap::new())
    }

    pub fn only(event: Event<T>) -> Self {
        Self([(event, Bundle::one(1.0, Vec::new()))].into())
    }

    pub fn sure(value: T) -> Self {
        Self::only(Event::Value(value))
    }

    pub fn add(&mut self, event: Event<T>, bundle: Bundle) {
        match self.0.get_mut(&event) {
            Some(old) => old.merge(bundle),
            None => _ = self.0.insert(event, bundle),
        }
    }

    pub fn total(&self) -> f64 {
        self.0.values().map(|it| it.total).sum()
    }

    pub fn then<U: Ord + Clone>(&self, mut next: impl FnMut(&T) -> Runs<U>) -> Runs<U> {
        let mut result = Runs::none();
        for (event, before) in &self.0 {
            match event {
                Event::Value(value) => next(value)
                    .0
                    .into_iter()
                    .for_each(|(it, after)| result.add(it, before.then(&after))),
                Event::Blocked => result.add(Event::Blocked, before.clone()),
                Event::Lost => result.add(Event::Lost, before.clone()),
                Event::Cut => result.add(Event::Cut, before.clone()),
            }
        }
        result
    }

    pub fn map<U: Ord + Clone>(&self, change: impl Fn(&T) -> U) -> Runs<U> {
        self.then(|value| Runs::sure(change(value)))
    }

    /// Drops the runs that are blocked, and scales the others up to 1.
    pub fn kept(mut self) -> Self {
        self.0.remove(&Event::Blocked);
        if self.0.is_empty() {
            return Self::only(Event::Cut);
        }
        let scale = Bundle::one(1.0 / self.total(), Vec::new());
        Self(self.0.into_iter().map(|(event, it)| (event, it.then(&scale))).collect())
    }
}
