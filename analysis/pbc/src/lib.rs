//! pBC+: from the syntax tree to a ground [`description::Description`], whose steps are solved one
//! at a time and joined into a lattice of runs.

mod answer;
mod assumptions;
mod blame;
pub mod description;
pub mod engine;
pub mod export;
pub mod formula;
mod lattice;
mod sequences;
mod states;
mod step;
mod system;

pub mod codes {
    use surmise_core::Code;

    pub const IMPOSSIBLE_OBSERVATION: Code = "impossible-observation";
    pub const NO_SOLUTION: Code = "no-solution";
    pub const OPEN_ACTIONS: Code = "open-actions";
    pub const CONDITIONAL_PLAN: Code = "conditional-plan";
    pub const CONCURRENT_ACTIONS: Code = "concurrent-actions";
    pub const UNDETERMINED_TRANSITION: Code = "undetermined-transition";
    pub const UNDETERMINED_INITIAL_STATE: Code = "undetermined-initial-state";
}
