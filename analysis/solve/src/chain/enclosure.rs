//! Proved bounds on the outcomes of frames. Outcomes grow with the outcomes of callees, so the
//! bounds of a group follow from the bounds of those below it.

use surmise_core::Stop;

use super::equations::{Equations, tighten};
use super::exact::Exact;
use super::model::*;
use crate::{Arithmetic, Float, Halt, Wide};

/// A figure can be squared at each level of calls. Below this one it is not followed further, so
/// that no exponent overflows.
pub(super) fn least_figure() -> Wide {
    Wide::power_of_two(-(1 << 36))
}

pub(super) struct Enclosure<N> {
    weights: Vec<N>,
    /// For each exit.
    pub lower: Vec<N>,
    pub upper: Vec<N>,
    /// For each group.
    is_done: Vec<bool>,
}

impl<N: Float> Enclosure<N> {
    pub fn new(model: &Model, arithmetic: &Arithmetic<'_, N>) -> Result<Self, Stop> {
        Ok(Self {
            weights: model.weights.iter().map(|it| N::from_ratio(it, arithmetic.bits)).collect(),
            lower: arithmetic.zeros(model.exits.len())?,
            upper: arithmetic.zeros(model.exits.len())?,
            is_done: vec![false; model.groups.len()],
        })
    }

    /// Bounds the outcomes of a group. Gives bounds on all its unknowns from above, if it can.
    pub fn enclose(
        &mut self,
        model: &Model,
        group: usize,
        exact: &Exact,
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<Option<Vec<N>>, Stop> {
        let is_known = |group: usize| model.groups[group].iter().all(|&it| exact.is_known(it));
        let (mut below, mut open) = (Vec::new(), vec![group]);
        while let Some(group) = open.pop() {
            for lower in model.frames_below(group).map(|frame| model.group_of(frame)) {
                arithmetic.budget.step()?;
                if !std::mem::replace(&mut self.is_done[lower], true) {
                    below.push(lower);
                    open.extend((!is_known(lower)).then_some(lower));
                }
            }
        }
        below.sort_unstable();
        for group in below {
            match is_known(group) {
                true => self.copy_known(model, group, exact, arithmetic),
                false => drop(self.solve(model, group, exact, arithmetic)?),
            }
        }
        self.solve(model, group, exact, arithmetic)
    }

    fn copy_known(
        &mut self,
        model: &Model,
        group: usize,
        exact: &Exact,
        arithmetic: &Arithmetic<'_, N>,
    ) {
        for &frame in model.groups[group].iter().filter(|&&frame| exact.is_known(frame)) {
            for exit in model.outcomes(frame).iter().map(|&exit| exit as usize) {
                self.lower[exit] = N::from_ratio(&exact.flow.exits[exit], arithmetic.bits);
                self.upper[exit] = self.lower[exit].clone();
            }
        }
    }

    fn solve(
        &mut self,
        model: &Model,
        group: usize,
        exact: &Exact,
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<Option<Vec<N>>, Stop> {
        self.copy_known(model, group, exact, arithmetic);
        let equations = Equations::of(model, group);
        let bounds = || {
            let system =
                |exits| equations.system(&self.weights, exits, |it| exact.is_known(it), arithmetic);
            let least = system(&self.lower)?;
            let near = least.approach(arithmetic)?;
            let lower = Halt::optional(least.lower_bound(&near, arithmetic))?;
            Ok((lower, Halt::optional(system(&self.upper)?.upper_bound(&near, arithmetic))?))
        };
        let (lower, upper) = Halt::optional(bounds())?.unwrap_or_default();
        let lower = lower.unwrap_or_else(|| vec![N::zero(); equations.size()]);
        let least = N::from_wide(least_figure(), arithmetic.bits);
        for &frame in equations.frames().iter().filter(|&&frame| !exact.is_known(frame)) {
            let most = upper.as_ref().map(|upper| equations.outcomes(frame, upper));
            let (low, high) = tighten(equations.outcomes(frame, &lower), most, arithmetic);
            for ((&exit, low), high) in model.outcomes(frame).iter().zip(low.outcomes).zip(high) {
                self.lower[exit as usize] = if low < least { N::zero() } else { low };
                self.upper[exit as usize] = if high < least { least.clone() } else { high };
            }
        }
        Ok(upper)
    }
}
