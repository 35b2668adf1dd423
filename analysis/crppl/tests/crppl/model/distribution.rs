//! Distributions in exact arithmetic.

use std::collections::BTreeMap;

use dashu::rational::RBig;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Event<T> {
    Value(T),
    Blocked,
    /// The run goes on for ever, or has failed.
    Lost,
    /// The run was not followed to its end.
    Cut,
}

/// No event in it has the chance 0.
#[derive(Debug, Clone)]
pub struct Distribution<T>(pub BTreeMap<Event<T>, RBig>);

impl<T> Default for Distribution<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T: Ord + Clone> Distribution<T> {
    pub fn only(event: Event<T>) -> Self {
        Self([(event, RBig::ONE)].into())
    }

    pub fn sure(value: T) -> Self {
        Self::only(Event::Value(value))
    }

    pub fn add(&mut self, event: Event<T>, chance: RBig) {
        if !chance.is_zero() {
            *self.0.entry(event).or_default() += chance;
        }
    }

    pub fn mix(&mut self, other: &Self, weight: &RBig) {
        for (event, chance) in &other.0 {
            self.add(event.clone(), if chance.is_one() { weight.clone() } else { chance * weight });
        }
    }

    pub fn chance(&self, event: &Event<T>) -> RBig {
        self.0.get(event).cloned().unwrap_or_default()
    }

    pub fn values(&self) -> impl Iterator<Item = (&T, &RBig)> {
        self.0.iter().filter_map(|(event, chance)| match event {
            Event::Value(value) => Some((value, chance)),
            _ => None,
        })
    }

    /// The chance of any value.
    pub fn mass(&self) -> RBig {
        self.values().fold(RBig::ZERO, |sum, (_, chance)| sum + chance)
    }

    pub fn then<U: Ord + Clone>(
        &self,
        mut next: impl FnMut(&T) -> Distribution<U>,
    ) -> Distribution<U> {
        let mut result = Distribution::default();
        for (event, chance) in &self.0 {
            match event {
                Event::Value(value) => result.mix(&next(value), chance),
                Event::Blocked => result.add(Event::Blocked, chance.clone()),
                Event::Lost => result.add(Event::Lost, chance.clone()),
                Event::Cut => result.add(Event::Cut, chance.clone()),
            }
        }
        result
    }

    pub fn map<U: Ord + Clone>(&self, change: impl Fn(&T) -> U) -> Distribution<U> {
        self.then(|value| Distribution::sure(change(value)))
    }

    /// Starts again whenever `event` comes up: the least `X` with `X = P + chance(event) X`.
    pub fn retrying(mut self, event: &Event<T>) -> Self {
        let rest = RBig::ONE - self.0.remove(event).unwrap_or_default();
        if rest.is_zero() {
            return Self::only(Event::Lost);
        }
        self.0.values_mut().for_each(|chance| *chance /= &rest);
        self
    }

    /// Keeps fractions short. What is rounded away counts as cut, so each figure stays a bound.
    pub fn rounded_down(&self) -> Self {
        let (mut rounded, mut cut) = (Self::default(), RBig::ONE);
        for (event, chance) in self.0.iter().filter(|(event, _)| **event != Event::Cut) {
            let below = RBig::try_from(float(chance).next_down()).unwrap();
            cut -= &below;
            rounded.add(event.clone(), below);
        }
        rounded.add(Event::Cut, cut);
        rounded
    }
}

pub fn float(number: &RBig) -> f64 {
    number.to_f64().value()
}
