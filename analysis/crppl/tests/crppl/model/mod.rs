//! Random programs in a tree of their own, which shares nothing with the product.

pub mod generator;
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
