//! pBC+: from the syntax tree to a ground [`description::Description`], whose steps are solved one
//! at a time and joined into a lattice of runs.

mod answer;
mod assumptions;
mod blame;
pub mod description;
pub mod engine;
mod explain;
pub mod export;
pub mod formula;
mod front;
mod graph;
mod lattice;
mod measure;
mod names;
mod probe;
mod rows;
mod sequences;
mod states;
mod step;
mod system;
mod unreached;
mod vocabulary;

pub use front::{Failure, Ground, Linked, Pbc};

pub mod codes {
    use surmise_core::Code;

    pub const UNSUPPORTED: Code = "unsupported";
    pub const UNDEFINED_NAME: Code = "undefined-name";
    pub const WRONG_ARITY: Code = "wrong-arity";
    pub const DUPLICATE_DEFINITION: Code = "duplicate-definition";
    pub const CYCLIC_DEFINITION: Code = "cyclic-definition";
    pub const TYPE_ERROR: Code = "type-error";
    pub const ILLEGAL_LAW: Code = "illegal-law";
    pub const MISSING_DISTRIBUTION: Code = "missing-distribution";
    pub const INVALID_PROBABILITY: Code = "invalid-probability";
    pub const INVALID_QUERY: Code = "invalid-query";
    pub const STEP_OUT_OF_RANGE: Code = "step-out-of-range";
    pub const SURPRISING_GROUPING: Code = "surprising-grouping";
    pub const UNUSED_VARIABLE: Code = "unused-variable";
    pub const IMPOSSIBLE_OBSERVATION: Code = "impossible-observation";
    pub const NO_SOLUTION: Code = "no-solution";
    pub const OPEN_ACTIONS: Code = "open-actions";
    pub const CONDITIONAL_PLAN: Code = "conditional-plan";
    pub const CONCURRENT_ACTIONS: Code = "concurrent-actions";
    pub const UNDETERMINED_TRANSITION: Code = "undetermined-transition";
    pub const UNDETERMINED_INITIAL_STATE: Code = "undetermined-initial-state";
}
