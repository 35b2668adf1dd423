//! How often each frame is called in a run, counting only the first attempt of those that retry.

use surmise_core::{Budget, Stop};

use super::Solution;
use super::equations::Equations;
use super::model::*;
use crate::linear::{Side, Solver};
use crate::{Arithmetic, Halt, Wide};

/// A recursion that multiplies its calls by more than this is taken to be at a critical point.
const ENDLESS: f64 = 1e9;

pub struct Calls {
    /// For each frame.
    pub expected: Vec<Wide>,
    /// For each frame: whether it lies in or below a recursion whose expected calls are endless.
    /// Each frame of that recursion is then counted once.
    pub is_endless: Vec<bool>,
}

impl Calls {
    /// The solution has the visits.
    pub fn count(model: &Model, solution: &Solution, budget: &Budget) -> Result<Self, Stop> {
        let mut expected = vec![Wide::ZERO; model.frames.len()];
        let mut is_endless = vec![false; model.frames.len()];
        expected[ROOT as usize] = Wide::ONE;
        for (group, frames) in model.groups.iter().enumerate().rev() {
            if model.is_recursive(group) {
                let matrix = Equations::of(model, group)
                    .expected_calls(|_, it| solution.visits[it as usize]);
                let mut calls: Vec<_> = frames.iter().map(|&it| expected[it as usize]).collect();
                let most = calls.iter().copied().sum::<Wide>() * ENDLESS.into();
                let solved = Solver::default().solve(
                    &matrix,
                    Side::Forward,
                    &mut calls,
                    &Arithmetic::wide(budget),
                );
                let is_finite =
                    Halt::optional(solved)?.is_some() && calls.iter().all(|&it| it <= most);
                let inherits = frames.iter().any(|&it| is_endless[it as usize]);
                for (&frame, calls) in frames.iter().zip(calls) {
                    expected[frame as usize] = if is_finite { calls } else { Wide::ONE };
                    is_endless[frame as usize] = inherits || !is_finite;
                }
            }
            for frame in frames.iter().map(|&frame| frame as usize) {
                budget.spend(1 + model.calls[frame].len())?;
                for &(state, callee) in
                    model.calls[frame].iter().filter(|it| model.group_of(it.1) != group)
                {
                    let calls = expected[frame] * solution.visits[state as usize];
                    expected[callee as usize] += calls;
                    is_endless[callee as usize] |= is_endless[frame];
                }
            }
        }
        Ok(Self { expected, is_endless })
    }
}
