//! IBAL: from the syntax tree to a typed [`program::Program`], which is compiled to a small lazy
//! core, reduced to tables, and calibrated as a network.

mod beliefs;
mod code;
mod compile;
mod deepening;
mod evaluate;
mod explain;
mod front;
mod head;
mod inference;
mod learn;
mod measure;
mod names;
mod network;
mod posterior;
pub mod program;
mod reducer;
mod report;
mod vocabulary;

pub use evaluate::evaluate;
pub use front::{Ibal, Linked, prepare};
pub use learn::learning_rounds;

pub mod codes {
    use surmise_core::Code;

    pub const UNDEFINED_VARIABLE: Code = "undefined-variable";
    pub const DUPLICATE_DEFINITION: Code = "duplicate-definition";
    pub const WRONG_ARITY: Code = "wrong-arity";
    pub const TYPE_ERROR: Code = "type-error";
    pub const INVALID_PROBABILITY: Code = "invalid-probability";
    pub const IMPOSSIBLE_OBSERVATION: Code = "impossible-observation";
    pub const ILLEGAL_QUERY: Code = "illegal-query";
    pub const RUNTIME_ERROR: Code = "runtime-error";
    pub const REDUNDANT_OBSERVATION: Code = "redundant-observation";
    pub const UNUSED_VARIABLE: Code = "unused-variable";
    pub const NON_EXHAUSTIVE_CASE: Code = "non-exhaustive-case";
    pub const UNREACHABLE_ARM: Code = "unreachable-arm";
}
