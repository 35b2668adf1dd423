//! What a search has found: actions, a state, and the outcomes of the draws that lead there.

use surmise_solve::{Scalar, Wide};

use super::Step;
use super::completion::Side;
use crate::formula::{Atom, ConstantId};

#[derive(Clone, Copy)]
pub struct Solution<'a, 's>(pub(super) &'a Step<'s>);

/// The likeliest value that a solution admits for a constant that is drawn.
#[derive(Clone, Copy)]
pub struct Draw {
    pub atom: Atom,
    pub chance: Wide,
    /// How many values the solution admits, and how many the table does.
    pub admitted: usize,
    pub possible: usize,
}

impl Solution<'_, '_> {
    /// The value of a fluent in the state that the step leads to.
    pub fn value(self, fluent: ConstantId) -> u32 {
        let values = self.0.completion.values(fluent, Side::After);
        values.iter().take_while(|&&it| !self.0.assignment.holds(it)).count() as u32
    }

    /// Those that are not idle, in order.
    pub fn actions(self) -> impl Iterator<Item = Atom> {
        self.0.actions.iter().filter(move |it| self.0.assignment.holds(it.0)).map(|it| it.1)
    }

    fn admits(self, drawn: ConstantId) -> impl Iterator<Item = bool> + Clone {
        let values = self.0.completion.values(drawn, Side::Before);
        values.iter().map(move |&it| !self.0.assignment.holds(!it))
    }

    /// It stands for every outcome that has none of these values. They are in order.
    pub fn excluded(self) -> impl Iterator<Item = Atom> {
        self.0.drawn.iter().flat_map(move |&drawn| {
            let atoms = self.0.description.atoms_of(drawn).zip(self.admits(drawn));
            atoms.filter(|it| !it.1).map(|it| it.0)
        })
    }

    /// Its most probable outcome.
    pub fn likeliest(self) -> impl Iterator<Item = Draw> {
        self.0.drawn.iter().filter_map(move |&constant| {
            let chances = &self.0.description[constant].chances;
            let admitted = (0..).zip(chances).zip(self.admits(constant)).filter(|it| it.1);
            let admitted = admitted.map(|it| it.0);
            let (value, &chance) = admitted.clone().reduce(|a, b| if b.1 > a.1 { b } else { a })?;
            Some(Draw {
                atom: Atom { constant, value },
                chance,
                admitted: admitted.count(),
                possible: chances.iter().filter(|it| !it.is_zero()).count(),
            })
        })
    }

    /// Whether it stands for the outcome that has these values.
    pub fn covers(self, outcome: &[Draw]) -> bool {
        outcome
            .iter()
            .all(|it| !self.0.assignment.holds(!self.0.completion.leaf(it.atom, Side::Before)))
    }

    /// The probability of its outcomes.
    pub fn weight(self) -> Wide {
        let narrowed = self.0.drawn.iter().filter(|&&it| !self.admits(it).all(|it| it));
        narrowed.fold(Wide::ONE, |weight, &drawn| {
            let chances = self.0.description[drawn].chances.iter().zip(self.admits(drawn));
            weight * chances.filter(|it| it.1).map(|it| *it.0).sum()
        })
    }
}
