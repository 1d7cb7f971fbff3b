//! What the unit tests of several folders need.

use std::sync::Arc;

use proptest::test_runner::{Config, RngSeed};

use crate::engine::{Request, Run};
use crate::lang::{Mode, Watch};
use crate::notation::{self, Choices};

/// The same cases on every run.
pub(crate) fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0x5eed),
        failure_persistence: None,
        ..Config::default()
    }
}

pub(crate) fn example_run(name: &str, input: &str, mode: Mode) -> Run {
    let source = crate::examples::find(name).unwrap().source();
    let grammar =
        notation::load(source, &Choices::default()).map_err(|broken| broken.errors).unwrap();
    Run::new(Arc::new(grammar), Request::new(input, mode), &Watch::default())
}
