//! Tells the recorder or the trace what a pass comes across.

use surmise_core::Place;

use super::fuel::Tank;
use super::ranking::Alternative;
use super::sightings::Sightings;
use super::trace::{Marks, Node};
use super::{Machine, Rank};
use crate::code::{Code, Probe};
use crate::value::Value;

/// A trace of sightings is given up when it holds this share of the memory budget.
const SHARE_OF_MEMORY: usize = 8;

/// What a pass notes beside its result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Watch {
    Nothing,
    /// The best values at each site, and the places that are reached.
    Beliefs,
    /// All runs with the values that they see, for the backward pass.
    Sightings,
    /// The events of the best runs.
    Events,
}

impl Watch {
    pub(super) fn marks(self, code: &Code) -> Marks {
        match self {
            Self::Nothing | Self::Beliefs => Marks::None,
            Self::Sightings => Marks::Sightings(Sightings::new(code)),
            Self::Events => Marks::Events(Vec::new()),
        }
    }
}

impl Machine<'_> {
    /// For the alternative on which plain code is running.
    #[inline]
    pub(super) fn record(&mut self, probes: &[Probe], variables: &[Value]) {
        if self.is_watched {
            self.look_at(probes, variables, 0);
        }
    }

    #[inline]
    pub(super) fn record_all(&mut self, probes: &[Probe], alternatives: &mut [Alternative]) {
        if self.is_watched && !probes.is_empty() {
            for alternative in alternatives {
                self.trail = alternative.trail;
                self.look_at(probes, &alternative.item, alternative.rank);
                alternative.trail = self.trail;
            }
        }
    }

    #[inline]
    pub(super) fn reach(&mut self, at: Place) {
        if self.is_watched
            && let Some(recorder) = &mut self.pass.recorder
        {
            recorder.reach(at);
        }
    }

    fn look_at(&mut self, probes: &[Probe], variables: &[Value], rank: Rank) {
        let values = probes.iter().map(|probe| (probe.site, &variables[probe.slot]));
        if let Some(recorder) = &mut self.pass.recorder {
            return values.for_each(|(site, value)| recorder.note(site, value, self.base + rank));
        }
        let trace = &mut self.pass.trace;
        for (site, value) in values.filter(|(_, value)| !value.is_none()) {
            self.trail = trace.see(self.trail, site, value, self.is_aside);
        }
        let room = self.budget.limits().memory_bytes / SHARE_OF_MEMORY;
        if trace.nodes.len() * size_of::<Node>() > room {
            self.tank = Tank::empty();
        }
    }
}
