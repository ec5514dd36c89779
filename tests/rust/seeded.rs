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

/// The signal that the reference values were computed from.
pub fn probe(len: usize) -> Vec<f64> {
    (0..len).map(|n| n as f64).map(|n| (0.001 * n * n).sin() + (n % 37.0) / 37.0 + 0.5).collect()
}

#[track_caller]
pub fn assert_close(got: impl IntoIterator<Item = f64>, want: &[f64], tolerance: f64, what: &str) {
    let got: Vec<f64> = got.into_iter().collect();
    let close = got.len() == want.len() && got.iter().zip(want).all(|(got, want)| (got - want).abs() <= tolerance);
    assert!(close, "{what}:\n got {got:?}\nwant {want:?}");
}
