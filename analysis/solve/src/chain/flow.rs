//! Solves one frame, given the outcomes of its callees. Nothing is subtracted: the chance of
//! passing is the sum of what passes and what is lost, never one less what is blocked.

use surmise_core::Stop;

use super::model::*;
use crate::linear::{Entry, Matrix, Side, Solver};
use crate::{Arithmetic, Halt, Scalar};

/// A model's figures in one kind of number.
pub(super) struct Flow<N> {
    pub weights: Vec<N>,
    /// For each exit: the chance that a call of its frame takes it.
    pub exits: Vec<N>,
    /// For each frame: the chance that a call of it takes no exit.
    pub lost: Vec<N>,
    /// For each state: the expected visits in one attempt of its frame.
    pub visits: Vec<N>,
    /// For each frame: the expected attempts in one call.
    pub attempts: Vec<N>,
}

/// What a call of a frame comes to.
#[derive(Clone, PartialEq)]
pub(super) struct Summary<N> {
    /// In the order of [`Model::outcomes`].
    pub outcomes: Vec<N>,
    pub lost: N,
}

impl<N: Scalar> Summary<N> {
    /// Scales the figures to a sum of 1. Gives their sum before that.
    pub fn normalise(&mut self, one: &N) -> N {
        let total = N::sum(&self.outcomes).plus(&self.lost);
        if total != *one && !total.is_zero() {
            self.outcomes.iter_mut().chain([&mut self.lost]).for_each(|it| *it = it.over(&total));
        }
        total
    }
}

impl<N: Scalar> Flow<N> {
    pub fn new(
        model: &Model,
        weights: Vec<N>,
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<Self, Stop> {
        Ok(Self {
            weights,
            exits: arithmetic.zeros(model.exits.len())?,
            lost: arithmetic.zeros(model.frames.len())?,
            visits: arithmetic.zeros(model.state_count())?,
            attempts: vec![arithmetic.one.clone(); model.frames.len()],
        })
    }

    pub fn summary(&self, model: &Model, frame: FrameId) -> Summary<N> {
        let outcomes = model.outcomes(frame).iter().map(|&exit| self.exits[exit as usize].clone());
        Summary { outcomes: outcomes.collect(), lost: self.lost[frame as usize].clone() }
    }

    pub fn store(&mut self, model: &Model, frame: FrameId, summary: Summary<N>) {
        for (&exit, chance) in model.outcomes(frame).iter().zip(summary.outcomes) {
            self.exits[exit as usize] = chance;
        }
        self.lost[frame as usize] = summary.lost;
    }

    /// Sets the frame's visits and attempts, and gives the summary that follows from them.
    pub fn forward(
        &mut self,
        model: &Model,
        frame: FrameId,
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<Summary<N>, Halt> {
        let Frame { entry, components, .. } = &model.frames[frame as usize];
        let mut visits = std::mem::take(&mut self.visits);
        model.states(frame).iter().for_each(|&state| visits[state as usize] = N::zero());
        visits[*entry as usize] = arithmetic.one.clone();
        let lost = components.clone().rev().try_fold(N::zero(), |lost, component| {
            Ok::<_, Halt>(lost.plus(&self.spread(model, component, &mut visits, arithmetic)?))
        });
        self.visits = visits;

        let exits = model.outcomes(frame).iter().map(|&exit| model.exit_state(exit));
        let outcomes = exits.map(|state| self.visits[state as usize].clone()).collect();
        let mut summary = Summary { outcomes, lost: lost? };
        let passing = summary.normalise(&arithmetic.one);
        if model.retry(frame).is_some() {
            if passing.is_zero() {
                return Err(Halt::Imprecise);
            }
            self.attempts[frame as usize] = arithmetic.one.over(&passing);
        }
        summary.outcomes.iter().try_for_each(|it| arithmetic.admit(it))?;
        Ok(summary)
    }

    /// Turns what has flowed into a component into its visits, and passes it on. Gives what is lost.
    fn spread(
        &self,
        model: &Model,
        component: usize,
        visits: &mut [N],
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<N, Halt> {
        let states = &model.components[component];
        let has_cycle = model.has_cycle(component);
        if (has_cycle || model.edges[states[0] as usize].is_empty()) && model.is_trap(component) {
            let lost = N::sum(states.iter().map(|&state| &visits[state as usize]));
            if has_cycle {
                // The visits are endless, and so have no figure.
                states.iter().for_each(|&state| visits[state as usize] = N::zero());
            }
            return Ok(lost);
        }
        if has_cycle {
            self.solve_cycle(model, component, Side::Forward, visits, arithmetic)?;
        }
        let (start, mut lost) = (model.components.span(component..component + 1).start, N::zero());
        for &state in states {
            let (edges, here) = (&model.edges[state as usize], visits[state as usize].clone());
            arithmetic.spend(edges.len())?;
            arithmetic.admit(&here)?;
            let weights = self.weights_of(model, state);
            for edge in edges {
                if !has_cycle || (model.positions[edge.to as usize] as usize) < start {
                    visits[edge.to as usize].add_product(&here, &weights[edge.weight as usize]);
                }
            }
            if let Role::Call(callee) = model.roles[state as usize] {
                lost.add_product(&here, &self.lost[callee as usize]);
            }
        }
        Ok(lost)
    }

    /// Turns what each state of the frame earns into the expected earnings from there to the end
    /// of the attempt. It does so for the states up to the position `last`, and all they lead to.
    pub fn backward(
        &self,
        model: &Model,
        frame: FrameId,
        last: usize,
        values: &mut [N],
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<(), Halt> {
        for component in model.frames[frame as usize].components.clone() {
            let start = model.components.span(component..component + 1).start;
            let states = &model.components[component];
            if start > last {
                break;
            }
            for &state in states {
                let (weights, mut value) =
                    (self.weights_of(model, state), values[state as usize].clone());
                arithmetic.spend(model.edges[state as usize].len())?;
                for edge in &model.edges[state as usize] {
                    if (model.positions[edge.to as usize] as usize) < start {
                        value
                            .add_product(&weights[edge.weight as usize], &values[edge.to as usize]);
                    }
                }
                arithmetic.admit(&value)?;
                values[state as usize] = value;
            }
            if model.has_cycle(component) && !model.is_trap(component) {
                self.solve_cycle(model, component, Side::Backward, values, arithmetic)?;
            }
        }
        Ok(())
    }

    fn solve_cycle(
        &self,
        model: &Model,
        component: usize,
        side: Side,
        values: &mut [N],
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<(), Halt> {
        let states = &model.components[component];
        if states.len() as u64 > arithmetic.elimination_limit.isqrt() * 4 {
            return Err(Halt::Overgrown);
        }
        let start = model.components.span(component..component + 1).start as u32;
        let (mut entries, mut exits) = (Vec::new(), arithmetic.zeros(states.len())?);
        for ((row, &state), exit) in (0..).zip(states).zip(&mut exits) {
            let weights = self.weights_of(model, state);
            arithmetic.spend(model.edges[state as usize].len())?;
            for edge in &model.edges[state as usize] {
                let weight = &weights[edge.weight as usize];
                match model.positions[edge.to as usize].checked_sub(start) {
                    Some(column) => entries.push(Entry { row, column, value: weight.clone() }),
                    None => exit.add(weight),
                }
            }
            if let Role::Call(callee) = model.roles[state as usize] {
                exit.add(&self.lost[callee as usize]);
            }
        }
        let mut x: Vec<_> = states.iter().map(|&state| values[state as usize].clone()).collect();
        let matrix = Matrix { size: states.len(), entries, exits: Some(exits) };
        Solver::default().solve(&matrix, side, &mut x, arithmetic)?;
        states.iter().zip(x).for_each(|(&state, value)| values[state as usize] = value);
        Ok(())
    }

    /// The table that the edges of a state take their weights from.
    pub fn weights_of(&self, model: &Model, state: StateId) -> &[N] {
        match model.roles[state as usize] {
            Role::Call(_) => &self.exits,
            _ => &self.weights,
        }
    }
}
