//! What a program believes about some questions, given its observations.

use rustc_hash::FxHashSet;
use surmise_solve::{Scalar, Wide};

use crate::head::{Illegal, ObservationId};
use crate::reducer::TermId;

#[derive(Default)]
pub struct Posterior {
    pub problem: Option<Problem>,
    pub evidence: Evidence,
    /// For each question.
    pub tables: Vec<Distribution>,
    /// The observations that fail in some run, if that was asked and could be told.
    pub can_fail: Option<FxHashSet<ObservationId>>,
    /// Whether it rests on a policy that more unfolding could change.
    pub is_tentative: bool,
    /// Whether the depth was used up anywhere, if only in runs that do not count.
    pub is_cut: bool,
}

#[derive(Clone, Copy)]
pub enum Problem {
    /// With the first observation that leaves no run.
    Impossible(ObservationId),
    Illegal(Illegal),
}

#[derive(Default, Clone, Copy)]
pub struct Evidence {
    pub passing: Wide,
    /// The probability of the runs whose checks are not unfolded, or more.
    pub unknown: Wide,
}

/// Each figure is a share of the runs that are not known to fail, and so a lower bound.
#[derive(Default)]
pub struct Distribution {
    pub rows: Vec<(TermId, Wide)>,
    /// The share that is not unfolded, or more.
    pub unknown: Wide,
}

impl Posterior {
    pub fn failed(problem: Problem) -> Self {
        Self { problem: Some(problem), ..Self::default() }
    }

    /// The tables of so many values, and those of the rewards.
    pub fn split(&self, values: usize) -> (&[Distribution], &[Distribution]) {
        self.tables.split_at(values.min(self.tables.len()))
    }
}

impl Evidence {
    pub fn total(self) -> Wide {
        self.passing + self.unknown
    }

    pub fn unknown_share(self) -> Wide {
        if self.unknown.is_zero() { Wide::ZERO } else { self.unknown / self.total() }
    }
}
