//! The paper's three assumptions, over the states that can be reached.

use super::ground::Binding;
use super::runs::{Frame, Model};
use super::tree::{Kind, Use};

impl Model {
    pub fn has_table(&self) -> bool {
        !self.signature().those(Kind::is_chance).is_empty()
    }

    /// The codes of the assumptions that fail.
    pub fn broken_assumptions(&self) -> Vec<&'static str> {
        let is_concurrent =
            self.transitions.values().flatten().any(|it| self.busy(&it.actions) > 1);
        let singles = self.single_actions();
        let is_undetermined = self.transitions.keys().any(|state| {
            singles.iter().any(|it| self.successor_counts(state, it).iter().any(|&it| it != 1))
        });
        let outcomes = self.outcomes(Kind::InitPf);
        let all = [
            ("concurrent-actions", is_concurrent),
            ("undetermined-initial-state", outcomes.iter().any(|it| self.start_count(it) != 1)),
            ("undetermined-transition", is_undetermined),
        ];
        all.into_iter().filter(|it| it.1 && self.has_table()).map(|it| it.0).collect()
    }

    /// The outcomes of positive probability.
    pub fn outcomes(&self, kind: Kind) -> Vec<Frame> {
        self.frames(|it| it == kind).into_iter().filter(|it| self.weight(it, kind) > 0).collect()
    }

    /// The ways to do one action or none.
    pub fn single_actions(&self) -> Vec<Frame> {
        let all = self.frames(Kind::is_action).into_iter();
        all.filter(|it| self.busy(it) <= 1 && self.attributes_fit(it)).collect()
    }

    pub fn start_count(&self, outcome: &Frame) -> usize {
        self.starts.iter().filter(|it| it.0 == *outcome).count()
    }

    /// One count for each possible outcome of the `pf` constants.
    pub fn successor_counts(&self, state: &Frame, actions: &Frame) -> Vec<usize> {
        let all: Vec<_> =
            self.transitions[state].iter().filter(|it| it.actions == *actions).collect();
        let outcomes = self.outcomes(Kind::Pf).into_iter();
        outcomes.map(|draws| all.iter().filter(|it| it.draws == draws).count()).collect()
    }

    /// How many actions are not idle. Attributes do not count.
    pub fn busy(&self, actions: &[u8]) -> usize {
        self.signature().deeds().into_iter().filter(|&it| !self.is_idle(it, actions)).count()
    }

    fn is_idle(&self, action: usize, actions: &[u8]) -> bool {
        self.signature().is_idle(action).holds(actions)
    }

    fn attributes_fit(&self, actions: &[u8]) -> bool {
        self.signature().0.iter().enumerate().all(|(index, constant)| {
            let Kind::Attribute(name) = constant.kind else { return true };
            let action = self.signature().find(&Use { name, ..constant.instance }, &Binding::new());
            self.is_idle(action, actions) == self.is_idle(index, actions)
        })
    }
}
