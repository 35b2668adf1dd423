//! Seeded properties that hold the solver's parts to exact arithmetic and to plain algorithms.

mod components;
mod junction;
mod linear;
mod wide;

use std::time::Duration;

use proptest::test_runner::{Config, RngSeed};
use surmise_core::{Budget, CancelToken, Limits};

/// A fixed seed and count. `PROPTEST_RNG_SEED` and `PROPTEST_CASES` override them.
fn seeded(cases: u32) -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

fn budget() -> Budget {
    Budget::new(Limits { time: Duration::from_secs(600), ..Limits::RUN }, CancelToken::default())
}
