//! The spectral heart rate is that of the beats, or nothing.

use std::f64::consts::TAU;

use ecg_lens::dsp::spectrum::Spectrum;
use ecg_lens::dsp::window::Window;
use ecg_lens::rhythm::spectral_rate::spectral_bpm;
use ecg_lens::synth::{Recipe, generate};
use proptest::prelude::*;

use crate::seeded::{cases, white_noise};

fn steady(bpm: f64) -> Recipe {
    Recipe { bpm, fs_hz: 250.0, variability: 0.0, ..Recipe::default() }
}

fn sine(hz: f64) -> Vec<f64> {
    (0..3600).map(|i| (TAU * hz * f64::from(i) / 360.0).sin()).collect()
}

#[track_caller]
fn assert_rate(x: &[f64], fs_hz: f64, bpm: f64) {
    let found = spectral_bpm(x, fs_hz);
    assert!(found.is_some_and(|found| (found - bpm).abs() < 1.0), "{found:?} for {bpm} bpm at {fs_hz} Hz");
}

#[test]
fn ten_seconds_give_the_rate_within_one_beat_a_minute() {
    for bpm in [30.0, 45.0, 72.0, 120.0, 160.0, 240.0] {
        assert_rate(&generate(&steady(bpm)).signal, 250.0, bpm);
    }
}

#[test]
fn the_rate_is_the_fundamental_where_the_dominant_frequency_is_a_harmonic() {
    let x = generate(&steady(45.0)).signal;
    assert!(Spectrum::of(&x, 250.0, Window::Rect).unwrap().dominant().unwrap().frequency_hz > 1.4);
    assert_rate(&x, 250.0, 45.0);
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn sampling_unit_polarity_and_interference_do_not_matter(
        bpm in 40.0..200.0,
        fs_hz in prop::sample::select(&[100.0, 128.0, 250.0, 360.0, 1000.0][..]),
        scale in prop::sample::select(&[1.0, -1.0, 1e-3, 2e4][..]),
        seed: u64,
    ) {
        let recipe = Recipe { fs_hz, seed, noise_mv: 0.05, wander_mv: 1.0, mains_mv: 0.2, ..steady(bpm) };
        let x: Vec<f64> = generate(&recipe).signal.iter().map(|value| scale * (value + 400.0)).collect();
        assert_rate(&x, fs_hz, bpm);
    }

    #[test]
    fn noise_has_no_rate(len in 1000..8000_usize, seed: u64) {
        prop_assert_eq!(spectral_bpm(&white_noise(len, seed), 250.0), None);
    }
}

#[test]
fn five_seconds_are_enough_at_rest() {
    assert_rate(&generate(&Recipe { duration_s: 5.0, ..steady(72.0) }).signal, 250.0, 72.0);
}

#[test]
fn gaps_and_flat_stretches_are_left_out() {
    for filler in [f64::NAN, 0.0, 5.0] {
        let mut x = generate(&Recipe { duration_s: 120.0, ..steady(72.0) }).signal;
        x[5000..25_000].fill(filler);
        assert_rate(&x, 250.0, 72.0);
    }
}

#[test]
fn a_flutter_like_sine_is_not_counted_twice() {
    assert_rate(&sine(2.0), 360.0, 120.0);
}

#[test]
fn what_has_no_beats_has_no_rate() {
    let ramp = (0..3600).map(|i| f64::from(i) * 0.1).collect();
    let hums = [49.9, 50.0, 50.3, 59.8, 60.2].map(sine);
    for x in [vec![], vec![1.0], vec![0.3; 3600], vec![f64::NAN; 3600], ramp, sine(0.2)].iter().chain(&hums) {
        assert_eq!(spectral_bpm(x, 360.0), None, "{:?}", &x[..x.len().min(3)]);
    }
    for fs_hz in [0.0, -1.0, 10.0, f64::NAN, f64::INFINITY] {
        assert_eq!(spectral_bpm(&sine(2.0), fs_hz), None);
    }
}
