//! A group of frames as one polynomial system. Its unknowns are the expected visits to each state
//! in one call of its frame, retries included; those of an exit are the chance of taking it.

use super::flow::Summary;
use super::model::*;
use crate::linear::{Entry, Matrix};
use crate::polynomial::{System, Term};
use crate::{Arithmetic, Float, Groups, Halt, Scalar};

#[derive(Clone, Copy)]
pub(super) struct Equations<'m> {
    pub model: &'m Model,
    pub group: usize,
    /// The position after the group's last state. Unknowns count down from there, so that most
    /// depend only on earlier ones.
    end: usize,
}

impl<'m> Equations<'m> {
    pub fn of(model: &'m Model, group: usize) -> Self {
        Self { model, group, end: model.group_span(group).end }
    }

    pub fn frames(self) -> &'m [FrameId] {
        &self.model.groups[self.group]
    }

    pub fn size(self) -> usize {
        self.model.group_span(self.group).len()
    }

    pub fn unknown(self, state: StateId) -> usize {
        self.end - 1 - self.model.positions[state as usize] as usize
    }

    /// `exits` has the figures of the frames below, and of those in the group that are `settled`.
    pub fn system<N: Scalar>(
        self,
        weights: &[N],
        exits: &[N],
        settled: impl Fn(FrameId) -> bool,
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<System<N>, Halt> {
        let model = self.model;
        let unknown = |state| Some(self.unknown(state) as u32);
        let one = &arithmetic.one;
        let mut terms = Vec::new();
        let mut add = |to, coefficient, unknowns| {
            terms.push((self.unknown(to) as u32, (coefficient, unknowns)));
        };
        for &frame in self.frames() {
            let Frame { entry, components, .. } = &model.frames[frame as usize];
            add(*entry, one, [None, None]);
            if let Some(blocked) = model.retry(frame) {
                add(*entry, one, [unknown(blocked), None]);
            }
            for component in components.clone() {
                let is_trap = model.is_trap(component);
                for &state in &model.components[component] {
                    arithmetic.spend(model.edges[state as usize].len())?;
                    if is_trap {
                        // Its visits are endless, and matter to nothing else.
                        add(state, one, [None, None]);
                        continue;
                    }
                    for &Edge { to, weight } in &model.edges[state as usize] {
                        match model.roles[state as usize] {
                            Role::Call(callee)
                                if model.group_of(callee) == self.group && !settled(callee) =>
                            {
                                add(to, one, [unknown(state), unknown(model.exit_state(weight))]);
                            }
                            Role::Call(_) => {
                                add(to, &exits[weight as usize], [unknown(state), None])
                            }
                            _ => add(to, &weights[weight as usize], [unknown(state), None]),
                        }
                    }
                }
            }
        }
        let mut system = Groups::default();
        for terms in Groups::by_key(self.size(), terms.iter().copied()).iter() {
            let term = |&(coefficient, unknowns): &(&N, _)| Term {
                coefficient: coefficient.clone(),
                unknowns,
            };
            system.push(terms.iter().map(term));
        }
        Ok(System(system))
    }

    /// The figures that a point gives to the outcomes of a frame.
    pub fn outcomes<N: Scalar>(self, frame: FrameId, point: &[N]) -> Vec<N> {
        let exits = self.model.outcomes(frame).iter();
        exits.map(|&exit| point[self.unknown(self.model.exit_state(exit))].clone()).collect()
    }

    /// How often a call of each frame calls each other one, given the `visits` in one call.
    pub fn expected_calls<N: Scalar>(self, visits: impl Fn(FrameId, StateId) -> N) -> Matrix<N> {
        let mut entries = Vec::new();
        for (row, &frame) in (0..).zip(self.frames()) {
            for &(state, callee) in &self.model.calls[frame as usize] {
                if self.model.group_of(callee) == self.group {
                    let column = self.model.rank_in_group(callee);
                    entries.push(Entry { row, column, value: visits(frame, state) });
                }
            }
        }
        Matrix { size: self.frames().len(), entries, exits: None }
    }
}

/// Bounds on the outcomes of a frame, from lower ones and perhaps upper ones: no outcome can have
/// more than the others leave. The `lost` of the lower summary is all that it does not account for.
pub(super) fn tighten<N: Float>(
    lower: Vec<N>,
    upper: Option<Vec<N>>,
    arithmetic: &Arithmetic<'_, N>,
) -> (Summary<N>, Vec<N>) {
    let rounding = arithmetic.epsilon.times(&arithmetic.number(lower.len() as f64 + 2.0));
    let lost = arithmetic.one.excess_over(&N::sum(&lower)).plus(&rounding);
    let most = |(index, low): (usize, &N)| match (&upper, low.plus(&lost)) {
        (Some(upper), most) if upper[index] < most => upper[index].clone(),
        (_, most) => most,
    };
    let upper = lower.iter().enumerate().map(most).collect();
    (Summary { outcomes: lower, lost }, upper)
}
