//! Decides which frames end surely. No threshold does: only the graph, exact arithmetic and
//! checked bounds.

use surmise_core::{Budget, Stop};

use super::enclosure::Enclosure;
use super::equations::Equations;
use super::exact::{self, Exact};
use super::model::*;
use crate::linear::{Side, Solver};
use crate::polynomial::shrinks;
use crate::{Arithmetic, Float, Halt, Long, Wide};

/// Up to this many states, exact arithmetic on a group is cheaper than seeking bounds.
const SMALL: usize = 2000;
/// The precisions that are tried, in turn, when machine floats prove nothing.
const LONG_PRECISIONS: [usize; 3] = [128, 512, 2048];

/// Whether one attempt of a frame takes an exit, be it the blocked one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    Sure,
    Undecided,
    /// The chance is proved to be below 1.
    MayDiverge,
}

/// The ending of each frame, and the outcomes that are found exactly on the way.
pub(super) fn decide(model: &Model, budget: &Budget) -> Result<(Vec<Ending>, Exact), Stop> {
    let mut prover =
        Prover { exact: Exact::new(model, budget)?, wide: None, long: Vec::new(), budget };
    let (for_showing, for_proof) = (exact::for_showing(model, budget), exact::for_proof(budget));
    let bears_proof = below_recursion(model);
    let mut endings = vec![Ending::Undecided; model.frames.len()];
    for (group, frames) in model.groups.iter().enumerate() {
        budget.spend(model.group_span(group).len())?;
        let mut components =
            frames.iter().flat_map(|&it| model.frames[it as usize].components.clone());
        let below = model.frames_below(group).map(|frame| endings[frame as usize]).max();
        let mut ending = below.unwrap_or(Ending::Sure);
        if components.any(|component| model.is_trap(component)) {
            ending = Ending::MayDiverge;
        }
        if model.is_recursive(group) {
            ending = prover.recursive(Equations::of(model, group), ending, &for_showing)?;
        } else {
            let (exact, frame) = (&mut prover.exact, frames[0]);
            exact.settle_if_certain(model, frame, ending);
            if !exact.is_known(frame) && frame != ROOT {
                exact.evaluate(
                    model,
                    frame,
                    if bears_proof[group] { &for_proof } else { &for_showing },
                )?;
            }
        }
        frames.iter().for_each(|&frame| endings[frame as usize] = ending);
    }
    Ok((endings, prover.exact))
}

/// For each group: whether a small recursive one calls it, directly or not.
fn below_recursion(model: &Model) -> Vec<bool> {
    let mut is_below = vec![false; model.groups.len()];
    for group in (0..model.groups.len()).rev() {
        let is_small = model.group_span(group).len() <= SMALL;
        is_below[group] &= is_small;
        if is_below[group] || is_small && model.is_recursive(group) {
            model.frames_below(group).for_each(|frame| is_below[model.group_of(frame)] = true);
        }
    }
    is_below
}

struct Prover<'b> {
    exact: Exact,
    wide: Option<Enclosure<Wide>>,
    /// One for each precision that has been needed.
    long: Vec<Enclosure<Long>>,
    budget: &'b Budget,
}

impl Prover<'_> {
    /// `best` is the ending that the group has if its recursion always comes to an end.
    fn recursive(
        &mut self,
        equations: Equations<'_>,
        best: Ending,
        for_showing: &Arithmetic<'_, dashu::rational::RBig>,
    ) -> Result<Ending, Stop> {
        let (model, budget, is_small) = (equations.model, self.budget, equations.size() <= SMALL);
        let mut ending = best.max(Ending::Undecided);
        if best == Ending::Sure && is_small {
            ending = self.by_fixed_calls(equations)?;
        }
        self.settle(equations, ending);
        let wants_fractions =
            is_small && !equations.frames().iter().all(|&it| self.exact.is_known(it));
        if ending == Ending::Undecided || wants_fractions {
            let arithmetic = Arithmetic::wide(budget);
            let enclosure = match &mut self.wide {
                Some(enclosure) => enclosure,
                empty => empty.insert(Enclosure::new(model, &arithmetic)?),
            };
            ending = by_bounds(equations, enclosure, &mut self.exact, (best, ending), &arithmetic)?;
            if is_small {
                let bounds = (&enclosure.lower[..], &enclosure.upper[..]);
                let guessed = self.exact.guess_between(equations, bounds, ending, for_showing);
                ending = Halt::optional(guessed)?.unwrap_or(ending);
            }
        }
        if ending == Ending::Undecided && best == Ending::Sure {
            ending =
                budget.within(0.3, || self.at_length(equations, !is_small))?.unwrap_or_else(|| {
                    // Bounds that were left half done would pass for finished ones.
                    self.long.clear();
                    Ending::Undecided
                });
        }
        self.settle(equations, ending);
        Ok(ending)
    }

    /// The costly ways, for a group at or very near a critical point.
    fn at_length(
        &mut self,
        equations: Equations<'_>,
        try_fixed_calls: bool,
    ) -> Result<Ending, Stop> {
        let mut ending =
            if try_fixed_calls { self.by_fixed_calls(equations)? } else { Ending::Undecided };
        for (level, bits) in LONG_PRECISIONS.into_iter().enumerate() {
            if ending != Ending::Undecided {
                break;
            }
            let arithmetic = Arithmetic::rounded(bits, self.budget);
            if self.long.len() == level {
                self.long.push(Enclosure::new(equations.model, &arithmetic)?);
            }
            let enclosure = &mut self.long[level];
            ending = by_bounds(
                equations,
                enclosure,
                &mut self.exact,
                (Ending::Sure, ending),
                &arithmetic,
            )?;
            let (bounds, for_proof) =
                ((&enclosure.lower[..], &enclosure.upper[..]), exact::for_proof(self.budget));
            let guessed = self.exact.guess_between(equations, bounds, ending, &for_proof);
            ending = Halt::optional(guessed)?.unwrap_or(ending);
        }
        Ok(ending)
    }

    fn by_fixed_calls(&mut self, equations: Equations<'_>) -> Result<Ending, Stop> {
        let decided = self.exact.ending_by_fixed_calls(equations, self.budget);
        Ok(Halt::optional(decided)?.unwrap_or(Ending::Undecided))
    }

    fn settle(&mut self, equations: Equations<'_>, ending: Ending) {
        for &frame in equations.frames() {
            self.exact.settle_if_certain(equations.model, frame, ending);
        }
    }
}

/// Encloses the group's outcomes. If its ending is open so far, an upper bound may settle it.
fn by_bounds<N: Float>(
    equations: Equations<'_>,
    enclosure: &mut Enclosure<N>,
    exact: &mut Exact,
    (best, so_far): (Ending, Ending),
    arithmetic: &Arithmetic<'_, N>,
) -> Result<Ending, Stop> {
    let upper = enclosure.enclose(equations.model, equations.group, exact, arithmetic)?;
    let (Some(upper), Ending::Undecided) = (upper, so_far) else { return Ok(so_far) };
    let falls_short = |&frame: &FrameId| {
        let outcomes = equations.outcomes(frame, &upper);
        let rounding = arithmetic.epsilon.times(&arithmetic.number(outcomes.len() as f64 + 2.0));
        N::sum(&outcomes).plus(&rounding) < arithmetic.one
    };
    if equations.frames().iter().any(falls_short) {
        return Ok(Ending::MayDiverge);
    }
    let calls = equations.expected_calls(|_, state| upper[equations.unknown(state)].clone());
    let mut totals = vec![arithmetic.one.clone(); calls.size];
    let solved =
        Halt::optional(Solver::rough().solve(&calls, Side::Backward, &mut totals, arithmetic))?;
    Ok(if solved.is_some() && shrinks(&calls, &totals, arithmetic) {
        best
    } else {
        Ending::Undecided
    })
}
