//! What happens in a run, as Explain tells it. Every change of a rank is the cost of an event, but
//! for what a branch takes off and adds back. So the costs of a run add up to its rank.

use smallvec::SmallVec;
use surmise_core::Place;

use super::expressions::Values;
use super::ranking::{Alternative, Ranked};
use super::{BLANK, Machine, Rank, Ranking, Result, Trail};
use crate::code::{Probe, SiteId, Target};
use crate::value::Value;

/// An observation keeps the values of this many of its variables, if they are no heavier than this.
const MOST_FACTS: usize = 3;
const HEAVIEST_FACT: usize = 8;

pub struct Event {
    pub at: Place,
    pub cost: i64,
    pub what: What,
}

pub enum What {
    /// An option of the expression at `choice`.
    Chose {
        choice: Place,
        value: Value,
    },
    Normal,
    Exceptional,
    /// The degree of a choice, where it is only known after the exceptional side.
    Degree,
    Option {
        index: usize,
        count: usize,
    },
    Called {
        callee: usize,
        arguments: Box<[Value]>,
        value: Value,
    },
    Observed {
        outcome: Observed,
        facts: Box<[(SiteId, Value)]>,
    },
    Blocked,
    CutOff {
        rank: Rank,
    },
    /// The rank falls because the better alternatives are gone.
    Promoted,
    /// A `reset` with no alternative to go on from.
    Restarted,
    /// Adds to the observation before it.
    Weighed,
    /// Adds to the event before it: the variable at `at` gets the value of `source`.
    Assigned {
        source: Place,
        indices: Box<[Value]>,
        value: Value,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Observed {
    Holds,
    /// The condition is false, which a soft observation allows.
    Doubted,
    Fails,
}

impl Event {
    pub fn new(at: Place, cost: Rank, what: What) -> Self {
        Self { at, cost: cost as i64, what }
    }

    pub fn is_step(&self) -> bool {
        !matches!(self.what, What::Weighed | What::Assigned { .. })
    }

    pub fn is_violation(&self) -> bool {
        matches!(
            self.what,
            What::Observed { outcome: Observed::Fails, .. } | What::Blocked | What::CutOff { .. }
        )
    }
}

/// Why a ranking may have lost its best alternatives.
#[derive(Clone, Copy)]
pub enum Cause {
    /// The one that each alternative has just noted.
    Observation(Place),
    Statement(Place),
}

impl Machine<'_> {
    /// For the alternative on which plain code is running.
    #[inline]
    pub(super) fn note(&mut self, event: impl FnOnce() -> Event) {
        if self.pass.trace.keeps_events() {
            self.trail = self.pass.trace.note(self.trail, event());
        }
    }

    #[inline]
    pub(super) fn note_each<'a>(
        &mut self,
        alternatives: impl IntoIterator<Item = &'a mut Alternative>,
        event: impl Fn(&Alternative) -> Event,
    ) {
        if self.pass.trace.keeps_events() {
            for alternative in alternatives {
                alternative.trail = self.pass.trace.note(alternative.trail, event(alternative));
            }
        }
    }

    #[inline]
    pub(super) fn normalise(&mut self, ranking: &mut Ranking, cause: Cause) {
        let by = ranking.normalise();
        if by == 0 {
            return;
        }
        self.note_each(ranking.parts_mut().into_iter().flatten(), |_| {
            let (at, what) = match cause {
                Cause::Observation(at) => (at, What::Weighed),
                Cause::Statement(at) => (at, What::Promoted),
            };
            Event { at, cost: -(by as i64), what }
        });
    }

    /// The choice comes before the events of the option at `at`.
    #[inline]
    pub(super) fn note_choice(
        &mut self,
        choice: Place,
        at: Place,
        cost: Rank,
        outcomes: &mut [Ranked<Value>],
    ) {
        let trace = &mut self.pass.trace;
        if trace.keeps_events() {
            for outcome in outcomes {
                let what = What::Chose { choice, value: outcome.item.clone() };
                let chosen = trace.note(Trail::default(), Event::new(at, cost, what));
                outcome.trail = trace.both(chosen, outcome.trail);
            }
        }
    }

    /// A call in which nothing happened is not worth a step.
    #[inline]
    pub(super) fn note_call(
        &mut self,
        link: usize,
        at: Place,
        arguments: &[Value],
        results: &mut [Ranked<Value>],
    ) {
        let trace = &mut self.pass.trace;
        if trace.keeps_events() {
            let callee = self.function.links[link].callee;
            for result in results.iter_mut().filter(|result| result.trail.node != BLANK) {
                let (arguments, value) = (arguments.into(), result.item.clone());
                let event = Event::new(at, 0, What::Called { callee, arguments, value });
                result.trail = trace.note(result.trail, event);
            }
        }
    }

    /// `reads` are the variables of the observation.
    pub(super) fn note_observation(
        &mut self,
        at: Place,
        reads: &[Probe],
        outcome: Observed,
        alternatives: &mut [Alternative],
    ) {
        self.note_each(alternatives, |alternative| {
            let mut shown = SmallVec::<[Probe; MOST_FACTS]>::new();
            for probe in reads {
                let value = &alternative.item[probe.slot];
                let is_new = shown.iter().all(|other| other.slot != probe.slot);
                let fits = shown.len() < MOST_FACTS && value.weight() <= HEAVIEST_FACT;
                shown.extend((is_new && fits && !value.is_none()).then_some(*probe));
            }
            let facts = shown.iter().map(|p| (p.site, alternative.item[p.slot].clone())).collect();
            Event::new(at, 0, What::Observed { outcome, facts })
        });
    }

    /// Names the variable that gets the value which the last event has led to.
    pub(super) fn note_assignment(
        &mut self,
        target: &Target,
        source: Place,
        value: &Value,
        variables: &[Value],
    ) -> Result<()> {
        if let Target::Variable { at, indices, .. } = target {
            let indices: Values = self.values(indices, variables)?;
            let (indices, value) = (indices.into_boxed_slice(), value.clone());
            self.note(|| Event::new(*at, 0, What::Assigned { source, indices, value }));
        }
        Ok(())
    }
}
