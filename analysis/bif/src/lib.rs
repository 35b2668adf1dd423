//! Bayesian networks in the Interchange Format (BIF 0.15), as IBAL programs.

mod names;
mod network;
mod order;
mod parse;
mod scanner;
mod tables;
mod weights;
mod write;

use surmise_core::Diagnostic;
use surmise_syntax::TextRange;

pub type Error = Diagnostic<TextRange>;

/// One error on its way up, boxed to keep a `Result` small.
type Fallible<T> = Result<T, Box<Error>>;

mod codes {
    use surmise_core::Code;
    pub use surmise_core::codes::SYNTAX_ERROR;

    pub const CYCLE: Code = "cyclic-network";
    pub const DUPLICATE_DEFINITION: Code = "duplicate-definition";
    pub const INVALID_PROBABILITY: Code = "invalid-probability";
    pub const MISSING_PROBABILITIES: Code = "missing-probabilities";
    pub const TOO_LARGE: Code = "too-large";
    pub const UNDEFINED_STATE: Code = "undefined-state";
    pub const UNDEFINED_VARIABLE: Code = "undefined-variable";
    pub const WRONG_ARITY: Code = "wrong-arity";
}

/// The program for the network in `text`, in at most `max_bytes`. `source` is one line that names
/// the file in the program's first comment. The text must be shorter than 4 GiB.
pub fn import(text: &str, source: &str, max_bytes: usize) -> Result<String, Vec<Error>> {
    let alone = |error: Box<Error>| vec![*error];
    let file = parse::file(text).map_err(alone)?;
    let nodes = network::nodes(&file)?;
    let order = order::parents_first(&nodes).map_err(alone)?;
    write::program(&nodes, &order, source, max_bytes).map_err(alone)
}
