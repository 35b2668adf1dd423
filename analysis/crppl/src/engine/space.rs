//! What the frames and states of a chain stand for.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use surmise_solve::chain::{FrameId, StateId};

use super::tuples::Tuples;
use crate::code::{Code, Op, Pc, RoutineId};
use crate::number::Word;

/// In place of an instruction, for the states that have none.
pub(super) const RETURNED: Pc = Pc::MAX;
pub(super) const BLOCKED: Pc = Pc::MAX - 1;
pub(super) const STUCK: Pc = Pc::MAX - 2;
pub(super) const UNEXPLORED: Pc = Pc::MAX - 3;

#[derive(Default)]
pub struct Space {
    /// An owner, then a function's arguments or the values that a query starts from.
    pub(super) frames: Tuples,
    /// A frame and an instruction, then the live values.
    pub(super) states: Tuples,
    /// The states that were found and not run.
    pub(super) unexplored: FxHashSet<StateId>,
    /// The answer and the value of each label.
    pub labels: IndexSet<(u32, Word), FxBuildHasher>,
    /// The frames in which each [`Op::Block`] is reached.
    pub blocks: FxHashSet<(FrameId, Pc)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Routine(RoutineId),
    Query(u32),
}

/// What an exit stands for.
pub enum Outcome<'s> {
    Returned(Word),
    /// With the values that are live where the query passes.
    Passed(&'s [Word]),
    Blocked,
    Unexplored,
}

impl Owner {
    pub(super) fn word(self) -> Word {
        match self {
            Self::Routine(routine) => Word(i64::from(routine) << 1),
            Self::Query(query) => Word(i64::from(query) << 1 | 1),
        }
    }
}

#[inline]
pub(super) fn header(frame: FrameId, pc: Pc) -> Word {
    Word(i64::from(frame) << 32 | i64::from(pc))
}

impl Space {
    pub fn frame(&self, frame: FrameId) -> (Owner, &[Word]) {
        let tuple = self.frames.get(frame);
        let index = (tuple[0].0 >> 1) as u32;
        (if tuple[0].0 & 1 == 0 { Owner::Routine(index) } else { Owner::Query(index) }, &tuple[1..])
    }

    #[inline]
    pub(super) fn state(&self, state: StateId) -> (FrameId, Pc, &[Word]) {
        let tuple = self.states.get(state);
        ((tuple[0].0 >> 32) as FrameId, tuple[0].0 as Pc, &tuple[1..])
    }

    pub fn outcome(&self, exit: StateId) -> Outcome<'_> {
        match self.state(exit) {
            (_, RETURNED, values) => Outcome::Returned(values[0]),
            (_, BLOCKED, _) => Outcome::Blocked,
            (_, UNEXPLORED, _) => Outcome::Unexplored,
            (_, _, values) => Outcome::Passed(values),
        }
    }
}

/// Whether a state at `pc` is one that the machine runs.
pub(super) fn is_step(code: &Code, pc: Pc) -> bool {
    code.ops
        .get(pc as usize)
        .is_some_and(|op| !matches!(op, Op::Call { .. } | Op::Query(_) | Op::Pass(_)))
}
