//! How often a run takes each edge in the attempts that it keeps: those that are never blocked,
//! nor lie inside one that is. An attempt that goes on for ever is kept.
//!
//! One backward pass, callers first, gives each state its *prospect*: the chance that an attempt
//! is kept from there on, summed over all calls of the frame. What flows to an edge, times the
//! prospect of its target, is how often the edge is kept.

use surmise_core::{Budget, Stop};

use super::equations::Equations;
use super::flow::Flow;
use super::model::*;
use super::{Calls, Ending, Solution};
use crate::linear::{Entry, Matrix, Side, Solver};
use crate::{Arithmetic, Halt, Scalar, Wide};

/// A recursion is solved with subtractions, which leave too few digits if it multiplies calls or
/// visits by more than this. Its chance of not ending comes from one too.
const MOST_GAIN: f64 = 1e6;

pub struct Hindsight {
    /// For each state.
    prospects: Vec<Wide>,
    /// For each frame: the expected attempts in one call.
    attempts: Vec<Wide>,
    /// For each frame that may not end: its expected calls, in all attempts.
    calls: Vec<Wide>,
    /// For each frame. Not so in or below a recursion whose expected calls are endless.
    is_known: Vec<bool>,
}

impl Hindsight {
    /// The solution has the visits, and no frame is blocked in every attempt.
    pub fn of(
        model: &Model,
        solution: &Solution,
        calls: &Calls,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let arithmetic = &Arithmetic::wide(budget);
        if !losses_have_digits(model, solution) {
            return Ok(None);
        }
        budget.reserve(size_of::<Wide>() * (model.exits.len() + 3 * model.frames.len()))?;
        let flow = Flow {
            weights: model.weights.iter().map(Wide::from).collect(),
            exits: solution.exits.clone(),
            lost: solution.lost.clone(),
            visits: Vec::new(),
            attempts: Vec::new(),
        };
        let found = Self {
            prospects: arithmetic.zeros(model.state_count())?,
            attempts: solution.attempts.clone(),
            calls: arithmetic.zeros(model.frames.len())?,
            is_known: calls.is_endless.iter().map(|is_endless| !is_endless).collect(),
        };
        let mut pass = Pass { model, solution, flow, arithmetic, found };
        Ok(Halt::optional(pass.run())?.map(|()| pass.found))
    }

    pub fn is_known(&self, frame: FrameId) -> bool {
        self.is_known[frame as usize]
    }

    /// Times the chance of an edge and the prospect of its target, this is how often it is kept.
    pub fn flow(&self, solution: &Solution, frame: FrameId, state: StateId) -> Wide {
        self.attempts[frame as usize] * solution.visits[state as usize]
    }

    pub fn prospect(&self, state: StateId) -> Wide {
        self.prospects[state as usize]
    }

    /// How many kept calls of a frame never end.
    pub fn lost(&self, solution: &Solution, frame: FrameId) -> Wide {
        self.calls[frame as usize] * solution.lost[frame as usize]
    }
}

/// Whether the chance of not ending is known well enough wherever a block may compete with it.
fn losses_have_digits(model: &Model, solution: &Solution) -> bool {
    let never_blocks = model.frames.iter().all(|frame| frame.blocked.is_none());
    let mut recursive = (0..model.groups.len()).filter(|&group| model.is_recursive(group));
    let has_digits = |&frame: &FrameId| match solution.endings[frame as usize] {
        Ending::Sure => true,
        Ending::Undecided => false,
        Ending::MayDiverge => solution.lost[frame as usize].to_f64() * MOST_GAIN >= 1.0,
    };
    never_blocks || recursive.all(|group| model.groups[group].iter().all(has_digits))
}

struct Pass<'p> {
    model: &'p Model,
    solution: &'p Solution,
    flow: Flow<Wide>,
    arithmetic: &'p Arithmetic<'p, Wide>,
    found: Hindsight,
}

impl Pass<'_> {
    fn run(&mut self) -> Result<(), Halt> {
        let model = self.model;
        for frame in 0..model.frames.len() as FrameId {
            if model.blocked_state(frame).is_some() && model.outcomes(frame).is_empty() {
                self.count_attempts(frame)?;
            }
        }
        self.found.calls[ROOT as usize] = Wide::ONE;
        for &exit in model.outcomes(ROOT) {
            self.found.prospects[model.exit_state(exit) as usize] = Wide::ONE;
        }
        for (group, frames) in model.groups.iter().enumerate().rev() {
            let mut is_known = frames.iter().all(|&frame| self.found.is_known(frame));
            if is_known && model.is_recursive(group) {
                is_known = Halt::optional(self.recursive(Equations::of(model, group)))?.is_some();
            } else if is_known {
                self.reward_losses(frames[0], self.found.calls[frames[0] as usize])?;
                self.backward(frames[0])?;
            }
            for &frame in frames {
                self.found.is_known[frame as usize] = is_known;
                self.hand_down(frame)?;
            }
        }
        Ok(())
    }

    /// For a frame that never passes, and so retries until an attempt goes on for ever.
    fn count_attempts(&mut self, frame: FrameId) -> Result<(), Halt> {
        self.reward_losses(frame, Wide::ONE)?;
        self.backward(frame)?;
        let unblocked = self.found.prospect(self.model.frames[frame as usize].entry);
        if unblocked.is_zero() {
            return Err(Halt::Imprecise);
        }
        self.found.attempts[frame as usize] = Wide::ONE / unblocked;
        for &state in self.model.states(frame) {
            self.found.prospects[state as usize] = Wide::ZERO;
        }
        Ok(())
    }

    /// Nothing can block an attempt that goes on for ever, whatever the caller would have done.
    fn reward_losses(&mut self, frame: FrameId, calls: Wide) -> Result<(), Stop> {
        let (model, prospects) = (self.model, &mut self.found.prospects);
        if self.solution.endings[frame as usize] == Ending::Sure {
            return Ok(());
        }
        for &(state, callee) in &model.calls[frame as usize] {
            prospects[state as usize] = calls * self.solution.lost[callee as usize];
        }
        for component in model.frames[frame as usize].components.clone() {
            let states = &model.components[component];
            self.arithmetic.spend(states.len())?;
            if model.is_trap(component) {
                states.iter().for_each(|&state| prospects[state as usize] = calls);
            }
        }
        Ok(())
    }

    fn backward(&mut self, frame: FrameId) -> Result<(), Halt> {
        let prospects = &mut self.found.prospects;
        self.flow.backward(self.model, frame, usize::MAX, prospects, self.arithmetic)
    }

    /// Tells the frames below a frame's group how often it calls them, and what follows each exit.
    fn hand_down(&mut self, frame: FrameId) -> Result<(), Stop> {
        let (model, found) = (self.model, &mut self.found);
        let is_below = |it: &&(_, FrameId)| model.group_of(it.1) != model.group_of(frame);
        for &(call, callee) in model.calls[frame as usize].iter().filter(is_below) {
            let (flow, returns) =
                (found.flow(self.solution, frame, call), &model.edges[call as usize]);
            self.arithmetic.spend(returns.len())?;
            found.is_known[callee as usize] &= found.is_known(frame);
            let calls = found.calls[frame as usize] * flow;
            found.calls[callee as usize] += calls;
            for edge in returns {
                let after = flow * found.prospect(edge.to);
                found.prospects[model.exit_state(edge.weight) as usize] += after;
            }
        }
        Ok(())
    }

    /// In a recursion, what follows an exit depends on the group's own prospects.
    fn recursive(&mut self, equations: Equations<'_>) -> Result<(), Halt> {
        let (model, frames) = (self.model, equations.frames());
        let from_outside = self.kept_calls(frames);
        if self.solution.endings[frames[0] as usize] != Ending::Sure {
            self.count_calls(equations)?;
        }
        for &frame in frames {
            self.reward_losses(frame, self.found.calls[frame as usize])?;
        }
        let matrix = self.dependences(equations)?;
        let states = &model.components.items()[model.group_span(equations.group)];
        let mut prospects: Vec<_> =
            states.iter().rev().map(|&it| self.found.prospect(it)).collect();
        Solver::default().solve(&matrix, Side::Backward, &mut prospects, self.arithmetic)?;
        for &state in states {
            self.found.prospects[state as usize] = prospects[equations.unknown(state)];
        }
        is_modest(self.kept_calls(frames), from_outside)
    }

    fn kept_calls(&self, frames: &[FrameId]) -> Wide {
        let Self { model, solution, found, .. } = self;
        let ended =
            |&exit: &ExitId| solution.exits[exit as usize] * found.prospect(model.exit_state(exit));
        let all = |&frame: &FrameId| {
            model.outcomes(frame).iter().map(ended).sum::<Wide>() + found.lost(solution, frame)
        };
        frames.iter().map(all).sum()
    }

    fn count_calls(&mut self, equations: Equations<'_>) -> Result<(), Halt> {
        let (found, frames) = (&mut self.found, equations.frames());
        let matrix = equations.expected_calls(|frame, call| found.flow(self.solution, frame, call));
        let mut calls: Vec<_> = frames.iter().map(|&frame| found.calls[frame as usize]).collect();
        let from_outside = <Wide as Scalar>::sum(&calls);
        Solver::default().solve(&matrix, Side::Forward, &mut calls, self.arithmetic)?;
        frames.iter().zip(&calls).for_each(|(&frame, &it)| found.calls[frame as usize] = it);
        is_modest(<Wide as Scalar>::sum(&calls), from_outside)
    }

    /// What share of each other prospect of the group a state's prospect has.
    fn dependences(&self, equations: Equations<'_>) -> Result<Matrix<Wide>, Halt> {
        let (model, mut entries) = (self.model, Vec::new());
        let mut add = |state, on, value| {
            let [row, column] = [state, on].map(|it| equations.unknown(it) as u32);
            entries.push(Entry { row, column, value });
        };
        for &frame in equations.frames() {
            let components = model.frames[frame as usize].components.clone();
            for component in components.filter(|&it| !model.is_trap(it)) {
                for &state in &model.components[component] {
                    let (edges, weights) =
                        (&model.edges[state as usize], self.flow.weights_of(model, state));
                    self.arithmetic.spend(edges.len())?;
                    is_modest(self.solution.visits[state as usize], Wide::ONE)?;
                    let recurses = matches!(model.roles[state as usize],
                        Role::Call(callee) if model.group_of(callee) == equations.group);
                    for edge in edges {
                        add(state, edge.to, weights[edge.weight as usize]);
                        if recurses {
                            let flow = self.found.flow(self.solution, frame, state);
                            add(model.exit_state(edge.weight), edge.to, flow);
                        }
                    }
                }
            }
        }
        Ok(Matrix { size: equations.size(), entries, exits: None })
    }
}

fn is_modest(result: Wide, start: Wide) -> Result<(), Halt> {
    (result <= start * MOST_GAIN.into()).then_some(()).ok_or(Halt::Imprecise)
}
