//! Lazy, memoised evaluation.
//!
//! A *term* is a computation with all the lazy values that only it can see. What it shares with the
//! world outside are its *holes*. The table of a term gives its outermost values, with lazy parts;
//! or else the term *needs* a hole, whose owner then fills in each value and goes on. Equal terms
//! are one term, so equal situations are solved once.

mod barriers;
mod build;
mod draws;
mod evaluate;
mod force;
mod frame;
mod table;
mod tape;
mod terms;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use surmise_core::{Budget, NodeId, Stop};

pub use self::evaluate::Found;
pub use self::frame::Frame;
pub use self::tape::{Tape, Weight};
pub use self::terms::{Ref, Slot, TermId, Terms};
use crate::code::Codes;

/// How many calls, or levels of a value, may still be unfolded.
pub type Depth = u32;

/// Why work was given up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quit {
    Stop(Stop),
    OutOfFuel,
    /// The program does not suit a network.
    Unsuited,
}

impl From<Stop> for Quit {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

pub struct Reducer<'r> {
    pub codes: &'r Codes,
    pub budget: &'r Budget,
    pub terms: Terms,
    pub tape: Tape,
    /// The weights of each parameter that is taken as known.
    pub fitted: Vec<Vec<Weight>>,
    /// The step of the budget at which to give up.
    pub fuel: u64,
    /// What the work in hand has rested on.
    pub trace: Trace,
    /// For each variable of the code that is being built.
    values: Vec<Ref>,
    /// For each term.
    memory: Vec<Option<evaluate::Entry>>,
    substitutions: FxHashMap<(TermId, Slot, Ref), Ref>,
    parameters: draws::Parameters,
    counts: IndexSet<Vec<draws::Count>, FxBuildHasher>,
    policies: IndexSet<barriers::Policy, FxBuildHasher>,
    mixes: IndexSet<Vec<crate::program::Chance>, FxBuildHasher>,
    next_owner: frame::Owner,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Trace {
    /// A policy was used that more unfolding could change.
    pub is_tentative: bool,
    /// A `pdist` on a parameter from outside.
    drawn_at: Option<NodeId>,
}

impl<'r> Reducer<'r> {
    pub fn new(codes: &'r Codes, budget: &'r Budget) -> Self {
        Self {
            codes,
            budget,
            terms: Terms::new(),
            tape: Tape::default(),
            fitted: Vec::new(),
            fuel: u64::MAX,
            trace: Trace::default(),
            values: vec![Ref::HOLE; codes.is_atom.len()],
            memory: Vec::new(),
            substitutions: FxHashMap::default(),
            parameters: draws::Parameters::new(&codes.priors),
            counts: [Vec::new()].into_iter().collect(),
            policies: IndexSet::default(),
            mixes: IndexSet::default(),
            next_owner: frame::FIRST_FREE_OWNER,
        }
    }
}
