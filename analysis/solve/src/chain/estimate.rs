//! The figures of a whole model in floats of one precision.

use super::enclosure::{Enclosure, least_figure};
use super::ending::Ending;
use super::equations::{Equations, tighten};
use super::exact::Exact;
use super::flow::{Flow, Summary};
use super::model::*;
use crate::{Arithmetic, Float, Halt};

/// How closely the outcomes of a recursive group must be enclosed, relative to their size.
const TOLERANCE: f64 = 1e-11;
/// How hard a shaken estimate is shaken, in multiples of the rounding error.
const SHAKE: f64 = 64.0;

/// A frame with its summary, and the width of the bounds on each figure of that.
type Doubted<N> = (FrameId, Summary<N>, Summary<N>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variant {
    Plain,
    /// Every summary is moved at random, by much more than rounding has moved it.
    Shaken,
    /// The figures that are too small to follow are made large.
    Lifted,
}

pub(super) struct Estimator<'e> {
    pub model: &'e Model,
    pub endings: &'e [Ending],
    pub exact: &'e Exact,
    /// For each frame: whether its visits are wanted.
    pub wanted: &'e [bool],
}

impl Estimator<'_> {
    pub fn estimate<N: Float>(
        &self,
        variant: Variant,
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<Flow<N>, Halt> {
        let model = self.model;
        let mut flow = self.blank(arithmetic)?;
        let mut noise = (variant == Variant::Shaken).then_some(Noise(0));
        let least = N::from_wide(least_figure(), arithmetic.bits);
        let stand_in = if variant == Variant::Lifted { &arithmetic.one } else { &least };
        let rounding = arithmetic.epsilon.times(&arithmetic.number(SHAKE));
        for (group, frames) in model.groups.iter().enumerate() {
            arithmetic.spend(frames.len())?;
            let is_recursive = model.is_recursive(group);
            let mut keep =
                |flow: &mut Flow<N>, frame, mut summary: Summary<N>, doubt: Option<Summary<N>>| {
                    for (index, chance) in summary.outcomes.iter_mut().enumerate() {
                        let mut reach = chance.times(&rounding);
                        reach
                            .add(doubt.as_ref().map_or(&N::zero(), |doubt| &doubt.outcomes[index]));
                        if *chance < least {
                            (*chance, reach) = (stand_in.clone(), least.clone());
                        }
                        noise.iter_mut().for_each(|noise| noise.raise(chance, &reach, arithmetic));
                    }
                    if let (Some(noise), Some(doubt)) = (&mut noise, &doubt) {
                        noise.raise(&mut summary.lost, &doubt.lost, arithmetic);
                    }
                    if !summary.lost.is_zero() && summary.lost < least {
                        summary.lost = stand_in.clone();
                    }
                    summary.normalise(&arithmetic.one);
                    flow.store(model, frame, summary);
                };
            for &frame in frames.iter().filter(|&&frame| self.exact.is_known(frame)) {
                keep(&mut flow, frame, self.known(frame, arithmetic), None);
            }
            if is_recursive && !frames.iter().all(|&frame| self.exact.is_known(frame)) {
                for (frame, summary, doubt) in self.recursive(group, &flow, arithmetic)? {
                    keep(&mut flow, frame, summary, Some(doubt));
                }
            }
            for &frame in frames {
                let is_open = !is_recursive && !self.exact.is_known(frame);
                if is_open || self.wanted[frame as usize] {
                    let summary = flow.forward(model, frame, arithmetic)?;
                    if is_open {
                        keep(&mut flow, frame, summary, None);
                    }
                }
            }
        }
        Ok(flow)
    }

    /// Figures that are no greater than the true ones, however delicate those are. The frames
    /// that are `marked` take proved lower bounds for their other callees.
    pub fn underestimate<N: Float>(
        &self,
        marked: &[bool],
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<Flow<N>, Halt> {
        let model = self.model;
        let mut enclosure = Enclosure::new(model, arithmetic)?;
        enclosure.enclose(model, model.group_of(ROOT), self.exact, arithmetic)?;
        let mut flow = self.blank(arithmetic)?;
        for &frame in model.groups.items() {
            let summary = if marked[frame as usize] {
                flow.forward(model, frame, arithmetic)?
            } else if self.exact.is_known(frame) {
                self.known(frame, arithmetic)
            } else {
                let lower =
                    model.outcomes(frame).iter().map(|&it| enclosure.lower[it as usize].clone());
                tighten(lower.collect(), None, arithmetic).0
            };
            flow.store(model, frame, summary);
        }
        Ok(flow)
    }

    fn blank<N: Float>(&self, arithmetic: &Arithmetic<'_, N>) -> Result<Flow<N>, Halt> {
        let weights = self.model.weights.iter().map(|it| N::from_ratio(it, arithmetic.bits));
        Ok(Flow::new(self.model, weights.collect(), arithmetic)?)
    }

    fn known<N: Float>(&self, frame: FrameId, arithmetic: &Arithmetic<'_, N>) -> Summary<N> {
        let (exact, round) = (&self.exact.flow, |it| N::from_ratio(it, arithmetic.bits));
        let outcomes =
            self.model.outcomes(frame).iter().map(|&it| round(&exact.exits[it as usize]));
        Summary { outcomes: outcomes.collect(), lost: round(&exact.lost[frame as usize]) }
    }

    /// Solves the open frames of a recursive group.
    fn recursive<N: Float>(
        &self,
        group: usize,
        flow: &Flow<N>,
        arithmetic: &Arithmetic<'_, N>,
    ) -> Result<Vec<Doubted<N>>, Halt> {
        let equations = Equations::of(self.model, group);
        let is_known = |frame| self.exact.is_known(frame);
        let system = equations.system(&flow.weights, &flow.exits, is_known, arithmetic)?;
        let near = system.approach(arithmetic)?;
        let lower = system.lower_bound(&near, arithmetic)?;
        let upper = Halt::optional(system.upper_bound(&near, arithmetic))?;
        let tolerance = arithmetic.number(TOLERANCE);
        let summarise = |&frame: &FrameId| {
            let most = upper.as_ref().map(|upper| equations.outcomes(frame, upper));
            let (low, high) = tighten(equations.outcomes(frame, &lower), most, arithmetic);
            let widths: Vec<_> =
                high.iter().zip(&low.outcomes).map(|(high, low)| high.excess_over(low)).collect();
            if widths.iter().zip(&low.outcomes).any(|(width, low)| *width > low.times(&tolerance)) {
                return Err(Halt::Imprecise);
            }
            let outcomes = equations.outcomes(frame, &near.point);
            let (lost, doubt) = match self.endings[frame as usize] {
                Ending::Sure => (N::zero(), N::zero()),
                // What endless recursion takes can only be had by subtraction.
                _ => (arithmetic.one.excess_over(&N::sum(&outcomes)), N::sum(&widths)),
            };
            Ok((frame, Summary { outcomes, lost }, Summary { outcomes: widths, lost: doubt }))
        };
        equations.frames().iter().filter(|&&frame| !is_known(frame)).map(summarise).collect()
    }
}

/// A fixed sequence, so that a run can be repeated.
struct Noise(u64);

impl Noise {
    /// Adds up to `reach`. A summary is scaled afterwards, so this lowers its other figures.
    fn raise<N: Float>(&mut self, figure: &mut N, reach: &N, arithmetic: &Arithmetic<'_, N>) {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        figure.add_product(reach, &arithmetic.number((self.0 >> 11) as f64 / (1u64 << 53) as f64));
    }
}
