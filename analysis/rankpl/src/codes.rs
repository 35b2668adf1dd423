//! The codes of RankPL's diagnostics. `docs/rankpl.md` explains each.

use surmise_core::Code;

pub const ASSERTION_FAILED: Code = "assertion-failed";
pub const DUPLICATE_DEFINITION: Code = "duplicate-definition";
pub const IMPOSSIBLE_OBSERVATION: Code = "impossible-observation";
pub const INTEGER_OVERFLOW: Code = "integer-overflow";
pub const INVALID_MAIN: Code = "invalid-main";
pub const MISSING_RETURN: Code = "missing-return";
pub const OLD_ISSET: Code = "old-isset";
pub const REDUNDANT_OBSERVATION: Code = "redundant-observation";
pub const RUNTIME_ERROR: Code = "runtime-error";
pub const SURPRISING_GROUPING: Code = "surprising-grouping";
pub const TYPE_ERROR: Code = "type-error";
pub const UNDEFINED_FUNCTION: Code = "undefined-function";
pub const UNDEFINED_VARIABLE: Code = "undefined-variable";
pub const UNREACHABLE_CODE: Code = "unreachable-code";
pub const UNUSED_VARIABLE: Code = "unused-variable";
pub const WRONG_ARITY: Code = "wrong-arity";
