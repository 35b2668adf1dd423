//! What a search has found: actions, a state, and the outcomes of the draws that lead there.

use surmise_solve::Wide;

use super::Step;
use super::completion::Side;
use crate::formula::{Atom, ConstantId};

#[derive(Clone, Copy)]
pub struct Solution<'a, 's>(pub(super) &'a Step<'s>);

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

    /// The probability of its outcomes.
    pub fn weight(self) -> Wide {
        let narrowed = self.0.drawn.iter().filter(|&&it| !self.admits(it).all(|it| it));
        narrowed.fold(Wide::ONE, |weight, &drawn| {
            let chances = self.0.description[drawn].chances.iter().zip(self.admits(drawn));
            weight * chances.filter(|it| it.1).map(|it| *it.0).sum()
        })
    }
}
