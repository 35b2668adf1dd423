//! Draws from Dirichlet parameters, integrated exactly.
//!
//! A draw from a parameter outside is only counted in its row. The term that owns the parameter
//! weighs the counts as draws from an urn, and goes on with the urn refilled.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use surmise_solve::Wide;

use super::table::Row;
use super::terms::{Ref, Slot, Slots};
use super::{Frame, Quit, Reducer, Weight};
use crate::head::Head;

pub type CountsId = u32;
pub const NO_COUNTS: CountsId = 0;

/// A parameter, a branch, and how often that was drawn.
pub type Count = ((Slot, u32), u32);

/// Each is a prior with the draws of each branch so far. At first they are numbered as the priors.
pub struct Parameters(IndexSet<(u32, Vec<u32>), FxBuildHasher>);

impl Parameters {
    pub fn new(priors: &[Vec<f64>]) -> Self {
        Self((0..).zip(priors).map(|(index, prior)| (index, vec![0; prior.len()])).collect())
    }
}

impl Reducer<'_> {
    /// The weight and the counts of one draw. `parameter` is copyable.
    pub(super) fn draw(
        &mut self,
        frame: &mut Frame,
        parameter: Ref,
        branch: usize,
    ) -> Result<(Weight, CountsId), Quit> {
        match (self.terms.head(parameter.term), parameter.as_hole()) {
            (Head::Fitted(index), _) => Ok((self.fitted[index as usize][branch], NO_COUNTS)),
            (_, slot) => {
                let counts = self.counts_id(vec![((slot.unwrap_or(0), branch as u32), 1)]);
                self.settle_counts(frame, counts).map(|(weight, counts)| (weight.into(), counts))
            }
        }
    }

    /// Draws from the frame's own parameters. Gives the weight of that, and the other counts.
    pub(super) fn settle_counts(
        &mut self,
        frame: &mut Frame,
        counts: CountsId,
    ) -> Result<(Wide, CountsId), Quit> {
        if counts == NO_COUNTS {
            return Ok((Wide::ONE, NO_COUNTS));
        }
        let (mut weight, mut outer) = (Wide::ONE, Vec::new());
        for count @ ((slot, branch), times) in self.counts[counts as usize].clone() {
            if slot < frame.holes {
                outer.push(count);
                continue;
            }
            let Head::Parameter(state) = self.terms.head(frame.content(slot).term) else {
                unreachable!("the types let only a parameter be drawn from");
            };
            let (prior, mut drawn) = self.parameters.0[state as usize].clone();
            let alphas = &self.codes.priors[prior as usize];
            let total: Wide = alphas
                .iter()
                .zip(&drawn)
                .map(|(&alpha, &n)| Wide::from(alpha + f64::from(n)))
                .sum();
            self.budget.spend(times as usize)?;
            for earlier in 0..times {
                let own = alphas[branch as usize] + f64::from(drawn[branch as usize] + earlier);
                weight = weight * own.into() / (total + f64::from(earlier).into());
            }
            drawn[branch as usize] += times;
            let state = self.parameters.0.insert_full((prior, drawn)).0 as u32;
            frame.set_content(slot, self.terms.leaf(Head::Parameter(state)));
        }
        Ok((weight, self.counts_id(outer)))
    }

    /// Whether a row rests on a parameter that the frame does not own.
    pub(super) fn draws_outside(&self, table: &[Row], slots: Slots, frame: &Frame) -> bool {
        let is_outer = |&((hole, _), _): &Count| self.terms.slot(slots, hole) < frame.holes;
        let has_outer = |row: &Row| self.counts[row.counts as usize].iter().any(is_outer);
        table.iter().any(|row| !row.weight.is_constant() || has_outer(row))
    }

    /// Counts in the holes of a term, taken to its surroundings and added to others.
    pub(super) fn add_counts(&mut self, to: CountsId, inner: CountsId, outer: Slots) -> CountsId {
        if inner == NO_COUNTS {
            return to;
        }
        let place =
            |&((hole, branch), times): &Count| ((self.terms.slot(outer, hole), branch), times);
        let mut all: Vec<_> = self.counts[inner as usize].iter().map(place).collect();
        all.extend(&self.counts[to as usize]);
        all.sort_unstable();
        let sums = all
            .chunk_by(|a, b| a.0 == b.0)
            .map(|same| (same[0].0, same.iter().map(|it| it.1).sum()));
        self.counts_id(sums.collect())
    }

    fn counts_id(&mut self, counts: Vec<Count>) -> CountsId {
        self.counts.insert_full(counts).0 as CountsId
    }
}
