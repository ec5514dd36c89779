//! Random input that is the same on every run.

use ecg_lens::synth::Random;
use proptest::test_runner::{Config, RngSeed};

/// For `#![proptest_config(..)]`.
pub fn cases(count: u32) -> Config {
    Config { cases: count, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Gaussian, with a standard deviation of 1.
pub fn white_noise(len: usize, seed: u64) -> Vec<f64> {
    let mut random = Random::new(seed);
    (0..len).map(|_| random.normal()).collect()
}
