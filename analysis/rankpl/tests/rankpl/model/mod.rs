//! A second RankPL that shares nothing with the engine: programs as plain trees, their meaning as
//! operations on explicit sets of states, and a source of random programs.

mod generator;
mod literal;
mod program;
mod ranked;
mod source;
mod variables;

use std::ops::RangeInclusive;

use proptest::test_runner::{Config, RngSeed};
use surmise_core::RankLimit;

pub use generator::{programs, programs_with_many_rows};
pub use literal::{Meaning, Wanted, meaning, meaning_with};
pub use program::{Expr, Function, Program, Stat, binary, call, int, var};

use crate::harness::{Rows, Setup, rows, run_with};

/// The rows that a run with no limit on ranks stops at, once their last rank is whole.
const SCREENFUL: usize = 20;

/// A fixed seed and count. `PROPTEST_RNG_SEED` and `PROPTEST_CASES` override them.
pub fn seeded(cases: u32) -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if std::env::var_os("PROPTEST_MAX_SHRINK_ITERS").is_none() {
        config.max_shrink_iters = 20_000;
    }
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

/// The part of a whole ranking that a limit asks for.
pub fn within(whole: &Rows, limit: RankLimit) -> Rows {
    let last = match limit {
        RankLimit::All => u32::MAX,
        RankLimit::UpTo(rank) => rank,
        RankLimit::Enough => whole.get(SCREENFUL - 1).map_or(u32::MAX, |&(_, rank)| rank),
    };
    whole.iter().filter(|&&(_, rank)| rank <= last).cloned().collect()
}

pub fn limits_up_to(ranks: RangeInclusive<u32>) -> impl Iterator<Item = RankLimit> {
    ranks.map(RankLimit::UpTo)
}

/// Asserts that the engine gives just the part of `whole` that is asked for, and owns up to the
/// rest.
#[track_caller]
pub fn assert_agrees(program: &Program, whole: &Rows, ranks: RankLimit) {
    let (source, expected) = (program.to_string(), within(whole, ranks));
    for beliefs in [false, true] {
        let outcome = run_with(&source, &Setup { ranks, beliefs, ..Setup::default() });
        let table = outcome.table();
        assert_eq!(rows(table), expected, "under {ranks:?}, with beliefs: {beliefs}");
        assert!(table.more || expected.len() == whole.len(), "{ranks:?} hides that more follow");
        assert!(!table.more || ranks != RankLimit::All, "more is said to follow all");
    }
}
