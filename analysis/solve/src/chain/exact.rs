//! Outcomes as fractions, for the frames whose fractions stay short enough.

use dashu::rational::RBig;
use surmise_core::{Budget, Stop};

use super::ending::Ending;
use super::equations::Equations;
use super::flow::{Flow, Summary};
use super::model::*;
use crate::linear::{Matrix, Side, Solver};
use crate::{Arithmetic, Float, Halt, Scalar};

/// The limits for fractions that are only shown, and for those that a proof may rest on.
const SHOWN_BITS: usize = 256;
const SHOWN_OPERATIONS: u64 = 200_000;
const PROOF_BITS: usize = 1 << 17;
const PROOF_OPERATIONS: u64 = 1 << 32;

pub(super) fn for_showing<'b>(model: &Model, budget: &'b Budget) -> Arithmetic<'b, RBig> {
    // A long weight may cancel, as a tiny chance of passing does.
    let longest = model.weights.iter().map(Scalar::length).max().unwrap_or(0);
    Arithmetic::exact(SHOWN_BITS + 2 * longest.min(16 * SHOWN_BITS), SHOWN_OPERATIONS, budget)
}

pub(super) fn for_proof(budget: &Budget) -> Arithmetic<'_, RBig> {
    Arithmetic::exact(PROOF_BITS, PROOF_OPERATIONS, budget)
}

pub(super) struct Exact {
    /// A frame that is not known may have stand-ins here.
    pub flow: Flow<RBig>,
    is_known: Vec<bool>,
}

impl Exact {
    pub fn new(model: &Model, budget: &Budget) -> Result<Self, Stop> {
        let flow = Flow::new(model, model.weights.clone(), &for_proof(budget))?;
        Ok(Self { flow, is_known: vec![false; model.frames.len()] })
    }

    pub fn is_known(&self, frame: FrameId) -> bool {
        self.is_known[frame as usize]
    }

    pub fn knows_callees(&self, model: &Model, frame: FrameId) -> bool {
        model.callees(frame).all(|callee| self.is_known(callee))
    }

    /// Settles a frame whose outcome follows from its ending alone.
    pub fn settle_if_certain(&mut self, model: &Model, frame: FrameId, ending: Ending) {
        match (model.outcomes(frame), ending) {
            ([], _) => self.flow.lost[frame as usize] = RBig::ONE,
            (&[only], Ending::Sure) => self.flow.exits[only as usize] = RBig::ONE,
            _ => return,
        }
        self.is_known[frame as usize] = true;
    }

    /// Tries a frame that is not recursive.
    pub fn evaluate(
        &mut self,
        model: &Model,
        frame: FrameId,
        arithmetic: &Arithmetic<'_, RBig>,
    ) -> Result<bool, Stop> {
        if !self.knows_callees(model, frame) {
            return Ok(false);
        }
        let Some(summary) = Halt::optional(self.flow.forward(model, frame, arithmetic))? else {
            return Ok(false);
        };
        self.flow.store(model, frame, summary);
        self.is_known[frame as usize] = true;
        Ok(true)
    }

    /// Decides a recursive group whose expected calls do not depend on the outcomes that are not
    /// known. No frame of it has a trap, and all below it end surely.
    pub fn ending_by_fixed_calls(
        &mut self,
        equations: Equations<'_>,
        budget: &Budget,
    ) -> Result<Ending, Halt> {
        let (model, arithmetic) = (equations.model, for_proof(budget));
        let callees = equations.frames().iter().flat_map(|&frame| model.callees(frame));
        for callee in callees.filter(|&callee| !self.is_known[callee as usize]) {
            let count = model.outcomes(callee).len();
            let outcomes = vec![RBig::ONE / RBig::from(count); count];
            self.flow.store(model, callee, Summary { outcomes, lost: RBig::ZERO });
        }
        let mut values = Vec::new();
        for &frame in equations.frames() {
            self.flow.forward(model, frame, &arithmetic)?;
            if !self.calls_are_fixed(model, frame, &mut values, &arithmetic)? {
                return Ok(Ending::Undecided);
            }
        }
        Ok(match radius(&self.expected_calls(equations), &arithmetic)? {
            Radius::BelowOne | Radius::One => Ending::Sure,
            Radius::AboveOne => Ending::MayDiverge,
        })
    }

    /// Whether each unknown outcome of a call leads to the same expected calls afterwards.
    fn calls_are_fixed(
        &self,
        model: &Model,
        frame: FrameId,
        values: &mut Vec<RBig>,
        arithmetic: &Arithmetic<'_, RBig>,
    ) -> Result<bool, Halt> {
        let calls = &model.calls[frame as usize];
        let doubtful = calls.iter().filter(|&&(_, callee)| !self.is_known(callee));
        let forks: Vec<_> = doubtful.map(|&(state, _)| &model.edges[state as usize]).collect();
        if forks.iter().all(|edges| edges.len() < 2) {
            return Ok(true);
        }
        values.resize(model.state_count(), RBig::ZERO);
        let mut own: Vec<_> =
            calls.iter().filter(|it| model.group_of(it.1) == model.group_of(frame)).collect();
        own.sort_by_key(|&&(_, callee)| callee);
        for calls_of_one in own.chunk_by(|a, b| a.1 == b.1) {
            model.states(frame).iter().for_each(|&state| values[state as usize] = RBig::ZERO);
            calls_of_one.iter().for_each(|&&(state, _)| values[state as usize] = RBig::ONE);
            if let Some(blocked) = model.retry(frame) {
                let visits =
                    calls_of_one.iter().map(|&&(state, _)| &self.flow.visits[state as usize]);
                values[blocked as usize] =
                    <RBig as Scalar>::sum(visits) * &self.flow.attempts[frame as usize];
            }
            self.flow.backward(model, frame, usize::MAX, values, arithmetic)?;
            let agree = |pair: &[Edge]| values[pair[0].to as usize] == values[pair[1].to as usize];
            if !forks.iter().all(|edges| edges.windows(2).all(agree)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Tests whether the simplest fractions between two bounds are the outcomes of a recursive
    /// group, and keeps them if so. Gives what that shows about its ending.
    pub fn guess_between<N: Float>(
        &mut self,
        equations: Equations<'_>,
        (lower, upper): (&[N], &[N]),
        ending: Ending,
        arithmetic: &Arithmetic<'_, RBig>,
    ) -> Result<Ending, Halt> {
        let (model, frames) = (equations.model, equations.frames());
        if !model.frames_below(equations.group).all(|frame| self.is_known(frame)) {
            return Ok(ending);
        }
        for &frame in frames.iter().filter(|&&frame| !self.is_known[frame as usize]) {
            let guess = |&exit: &ExitId| {
                let (low, high) = (&lower[exit as usize], &upper[exit as usize]);
                arithmetic.spend(1)?;
                if low.to_wide().log2() < -(arithmetic.bits as f64) {
                    return Err(Halt::Overgrown);
                }
                Ok(RBig::simplest_in(low.to_ratio(), high.to_ratio()))
            };
            let outcomes =
                model.outcomes(frame).iter().map(guess).collect::<Result<Vec<_>, Halt>>()?;
            let lost = outcomes
                .iter()
                .try_fold(RBig::ONE, |left, it| arithmetic.admit(&left).map(|()| left - it))?;
            if lost < RBig::ZERO {
                return Ok(ending);
            }
            self.flow.store(model, frame, Summary { outcomes, lost });
        }
        for &frame in frames {
            let summary = self.flow.forward(model, frame, arithmetic)?;
            if summary.outcomes != self.flow.summary(model, frame).outcomes {
                return Ok(ending);
            }
        }
        // The guess solves the equations. The least solution is no greater.
        let adds_up = frames.iter().all(|&frame| self.flow.lost[frame as usize].is_zero());
        let (ending, is_least) = match (adds_up, ending) {
            (true, Ending::Sure) => (Ending::Sure, true),
            (true, Ending::MayDiverge) => (ending, false),
            (true, Ending::Undecided) => match radius(&self.expected_calls(equations), arithmetic)?
            {
                Radius::AboveOne => (ending, false),
                _ => (Ending::Sure, true),
            },
            (false, _) => (Ending::MayDiverge, self.contracts(equations, arithmetic)?),
        };
        frames.iter().for_each(|&frame| self.is_known[frame as usize] |= is_least);
        Ok(ending)
    }

    /// A solution at which the equations contract is the least one.
    fn contracts(
        &self,
        equations: Equations<'_>,
        arithmetic: &Arithmetic<'_, RBig>,
    ) -> Result<bool, Halt> {
        let mut point = arithmetic.zeros(equations.size())?;
        for &frame in equations.frames() {
            for &state in equations.model.states(frame) {
                point[equations.unknown(state)] = self.visits_in_call(frame, state);
            }
        }
        let system =
            equations.system(&self.flow.weights, &self.flow.exits, |_| false, arithmetic)?;
        Ok(radius(&system.jacobian(&point), arithmetic)? == Radius::BelowOne)
    }

    fn expected_calls(&self, equations: Equations<'_>) -> Matrix<RBig> {
        equations.expected_calls(|frame, state| self.visits_in_call(frame, state))
    }

    fn visits_in_call(&self, frame: FrameId, state: StateId) -> RBig {
        &self.flow.visits[state as usize] * &self.flow.attempts[frame as usize]
    }
}

#[derive(PartialEq)]
enum Radius {
    BelowOne,
    One,
    AboveOne,
}

/// The signs of the pivots tell. The last two cases are told apart only if the matrix is strongly
/// connected.
fn radius(matrix: &Matrix<RBig>, arithmetic: &Arithmetic<'_, RBig>) -> Result<Radius, Halt> {
    let mut nothing = arithmetic.zeros(matrix.size)?;
    match Solver::default().solve(matrix, Side::Backward, &mut nothing, arithmetic) {
        Ok(()) => Ok(Radius::BelowOne),
        Err(Halt::Singular { just: true }) => Ok(Radius::One),
        Err(Halt::Singular { just: false }) => Ok(Radius::AboveOne),
        Err(halt) => Err(halt),
    }
}
