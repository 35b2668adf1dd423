//! Random programs, and a literal reading of what they mean. Neither shares code with the product.

pub mod distribution;
pub mod generator;
pub mod literal;
pub mod runs;
pub mod source;
pub mod tree;

mod expressions;

use std::ops::Range;

/// The seeds of a property. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` set how many, and the first.
pub fn seeds(count: u64) -> Range<u64> {
    let setting = |name| std::env::var(name).ok().and_then(|text| text.parse().ok());
    let first = setting("PROPTEST_RNG_SEED").unwrap_or(0);
    first..first + setting("PROPTEST_CASES").unwrap_or(count)
}
