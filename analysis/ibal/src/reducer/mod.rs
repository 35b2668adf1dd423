//! Lazy, memoised evaluation.
//!
//! A *term* is a computation with all the lazy values that only it can see. What it shares with the
//! world outside are its *holes*. The table of a term gives its outermost values, with lazy parts;
//! or else the term *needs* a hole, whose owner then fills in each value and goes on. Equal terms
//! are one term, so equal situations are solved once.

mod barriers;
mod best;
mod build;
mod draws;
mod evaluate;
mod force;
mod frame;
mod objects;
mod table;
mod tape;
mod terms;
mod trail;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use surmise_core::{Budget, NodeId, Stop};

pub use self::evaluate::Found;
pub use self::frame::Frame;
pub use self::tape::{Tape, Weight};
pub use self::terms::{Ref, Slot, TermId, Terms};
pub use self::trail::Event;
use crate::code::Codes;
use crate::head::Head;

/// How many calls, or levels of a value, may still be unfolded.
pub type Depth = u32;

/// Why work was given up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quit {
    Stop(Stop),
    OutOfFuel,
    /// The depth was used up in a leap.
    Cut,
    /// A term met itself in a leap.
    Cycle,
    /// An object took too long to be evaluated whole.
    Impatient,
    /// The program does not suit a network.
    Unsuited,
    /// A table of the network would not fit.
    TooDense,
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
    /// A leap gives up where it sees no end. It knows some of the terms that are being evaluated.
    pub leap: Option<FxHashSet<TermId>>,
    /// What the work in hand has rested on.
    pub trace: Trace,
    /// The noted branches that any term has taken.
    pub entered: FxHashSet<u32>,
    /// Whether observations and decisions are steps that a run can tell of.
    explains: bool,
    /// The step of the budget at which to give up the object in hand.
    patience: u64,
    /// What makes objects that are not worth evaluating whole.
    large: FxHashSet<Head>,
    /// For each variable of the code that is being built.
    values: Vec<Ref>,
    /// For each term.
    memory: Vec<Option<evaluate::Entry>>,
    /// The same for the way of weighing that is not in use: sums, or best runs.
    idle_memory: Vec<Option<evaluate::Entry>>,
    substitutions: FxHashMap<(TermId, Slot, Ref), Ref>,
    parameters: draws::Parameters,
    counts: IndexSet<Vec<draws::Count>, FxBuildHasher>,
    policies: IndexSet<barriers::Policy, FxBuildHasher>,
    mixes: IndexSet<Vec<Weight>, FxBuildHasher>,
    /// The mixes that are not evaluated yet, each with the depth at which it was made.
    fresh_mixes: FxHashMap<TermId, Depth>,
    /// That of the term in hand.
    depth: Depth,
    next_owner: frame::Owner,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Trace {
    /// A policy was used that more unfolding could change.
    pub is_tentative: bool,
    /// The depth was used up somewhere, if only in runs that do not count.
    pub is_cut: bool,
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
            leap: None,
            trace: Trace::default(),
            entered: FxHashSet::default(),
            explains: false,
            patience: u64::MAX,
            large: FxHashSet::default(),
            values: vec![Ref::HOLE; codes.is_atom.len()],
            memory: Vec::new(),
            idle_memory: Vec::new(),
            substitutions: FxHashMap::default(),
            parameters: draws::Parameters::new(&codes.priors),
            counts: [Vec::new()].into_iter().collect(),
            policies: IndexSet::default(),
            mixes: IndexSet::default(),
            fresh_mixes: FxHashMap::default(),
            depth: 0,
            next_owner: frame::FIRST_FREE_OWNER,
        }
    }
}
