//! The codes of the diagnostics that this layer reports.

use surmise_core::Code;
pub use surmise_core::codes::*;

pub const EXPECTATION_FAILED: Code = "expectation-failed";
pub const EXPECTATION_INVALID: Code = "expectation-invalid";
pub const EXPECTATION_UNDECIDED: Code = "expectation-undecided";
pub const UNKNOWN_WARNING: Code = "unknown-warning";
pub const UNREACHED: Code = "unreached";
