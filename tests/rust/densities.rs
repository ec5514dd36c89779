//! Welch estimates, spectrograms, and the measures of a spectrum: harmonics, energy and mains.

use std::f64::consts::TAU;

use ecg_lens::dsp::harmonics::{Harmonics, SineClass};
use ecg_lens::dsp::mains::Mains;
use ecg_lens::dsp::spectrogram::{DEFAULT_HOP_MS, DEFAULT_WINDOW_MS, Spectrogram, samples_in};
use ecg_lens::dsp::spectrum::Spectrum;
use ecg_lens::dsp::stats;
use ecg_lens::dsp::welch::Welch;
use ecg_lens::dsp::window::Window;
use proptest::prelude::*;
use serde::Deserialize;

use crate::seeded::{assert_close, cases, probe, white_noise};

#[derive(Deserialize)]
struct Case {
    fs_hz: f64,
    input_len: usize,
    size: usize,
    hop: usize,
    welch: Vec<f64>,
    time_s: Vec<f64>,
    frames: Vec<f64>,
}

/// Ten seconds of `wave`, a function of time, with white noise of this deviation.
fn synthetic(fs_hz: f64, noise: f64, wave: impl Fn(f64) -> f64) -> Vec<f64> {
    let samples = white_noise(10 * fs_hz as usize, 7).into_iter().enumerate();
    samples.map(|(n, random)| wave(n as f64 / fs_hz) + noise * random).collect()
}

fn sine(hz: f64, time_s: f64) -> f64 {
    (TAU * hz * time_s + 0.4).sin()
}

/// A narrow spike and a wide wave, once a second: its harmonics fall on both mains frequencies.
fn beat(time_s: f64) -> f64 {
    let bump = |at_s: f64, width_s: f64| (-0.5 * ((time_s.fract() - at_s) / width_s).powi(2)).exp();
    bump(0.3, 0.007) + 0.3 * bump(0.6, 0.04)
}

#[test]
fn densities_equal_scipy() {
    for case in serde_json::from_str::<Vec<Case>>(include_str!("../reference/densities.json")).unwrap() {
        let x = probe(case.input_len);
        assert_close(Welch::of(&x, case.fs_hz, Some(case.size)).unwrap().psd, &case.welch, 1e-13, "Welch");
        let got = Spectrogram::of(&x, case.fs_hz, case.size, case.hop).unwrap();
        assert_close((0..got.frames().len()).map(|frame| got.time_s(frame)), &case.time_s, 1e-12, "times");
        assert_close(got.psd, &case.frames, 1e-13, "frames");
    }
}

#[test]
fn noise_integrates_to_its_variance_and_has_full_entropy() {
    let x = white_noise(100_000, 1);
    let welch = Welch::of(&x, 360.0, None).unwrap();
    assert!((welch.power() / stats::deviation(&x).unwrap().powi(2) - 1.0).abs() < 0.01);
    assert!(welch.entropy().unwrap().scaled > 0.99);
    assert_eq!([16, 3600, 100_000].map(Welch::default_segment), [4, 512, 1024]);
}

#[test]
fn a_tone_on_a_bin_has_the_entropy_of_the_window() {
    let welch = Welch::of(&synthetic(256.0, 0.0, |t| sine(10.0, t)), 256.0, Some(256)).unwrap();
    assert_eq!(welch.tallest_peak_above(0.5), Some(10));
    // The Hann window shares the power among three bins as 1 : 4 : 1.
    assert!((welch.entropy().unwrap().bits - (6f64.log2() - 4.0 / 3.0)).abs() < 1e-9);
}

#[test]
fn trap_window_and_hop_are_milliseconds_and_the_hop_is_not_the_overlap() {
    let [size, hop] = [DEFAULT_WINDOW_MS, DEFAULT_HOP_MS].map(|ms| samples_in(ms, 500.0));
    let got = Spectrogram::of(&probe(1000), 500.0, size, hop).unwrap();
    assert_eq!((got.bins, got.frames().len()), (51, 16));
    assert_close([got.time_s(0), got.time_s(1)], &[0.1, 0.22], 1e-12, "centres");
}

#[test]
fn each_normalised_row_reaches_one() {
    let mut got = Spectrogram::of(&probe(500), 100.0, 20, 12).unwrap();
    got.normalise_rows();
    assert!((0..got.bins).all(|bin| got.frames().map(|frame| frame[bin]).fold(0.0, f64::max) == 1.0));
}

#[test]
fn unsuitable_input_is_refused() {
    let code = |x: &[f64], segment| Welch::of(x, 100.0, segment).unwrap_err().code();
    assert_eq!([code(&probe(15), None), code(&[1.0; 99], None), code(&probe(9), Some(10))], ["unsuitable_signal"; 3]);
    let code = |len, size, hop| Spectrogram::of(&probe(len), 100.0, size, hop).unwrap_err().code();
    assert_eq!([code(99, 3, 1), code(99, 8, 0), code(40_000, 20_000, 1)], ["bad_option", "bad_option", "over_limit"]);
}

#[test]
fn trap_tones_between_bins_keep_their_distortion_and_noise_ratio() {
    let wave = |t| sine(7.25, t) + 0.1 * sine(14.5, t) + 0.03 * sine(21.75, t);
    let clean = Harmonics::of(&synthetic(250.0, 0.0, wave), 250.0, None).unwrap();
    assert!((clean.thd_percent - 10f64.hypot(3.0)).abs() < 0.01 && clean.hnr_db > 100.0, "{clean:?}");
    assert_eq!([2, 3].map(|multiple| clean.is_detected(multiple)), [true, false]);
    let noisy = Harmonics::of(&synthetic(250.0, 0.1, wave), 250.0, None).unwrap();
    assert!((noisy.hnr_db - 10.0 * (0.50545_f64 / 0.01).log10()).abs() < 0.5, "{noisy:?}");
}

#[test]
fn trap_a_healthy_beat_is_multi_spectral_and_only_a_smooth_wave_is_pure() {
    let class = |x: Vec<f64>| Harmonics::of(&x, 250.0, None).unwrap().sine_class();
    let distorted = |share: f64| class(synthetic(250.0, 0.01, |t| sine(4.15, t) + share * sine(8.3, t)));
    assert_eq!(class(synthetic(250.0, 0.01, beat)), SineClass::MultiSpectral);
    assert_eq!(
        [0.0, 0.1, 0.2].map(distorted),
        [SineClass::PureSine, SineClass::MostlySine, SineClass::ComplexWithSine]
    );
}

#[test]
fn mains_is_found_with_its_aliases() {
    let found = |fs_hz: f64, hz: f64| {
        let x = synthetic(fs_hz, 0.01, |t| beat(t) + 0.1 * sine(hz, t) + 0.05 * sine(3.0 * hz, t));
        let mains = Mains::find(&x, fs_hz).unwrap();
        (mains.nominal_hz, mains.lines.iter().map(|line| (line.frequency_hz, line.aliased)).collect::<Vec<_>>())
    };
    assert_eq!(found(500.0, 50.1), (50.0, vec![(50.0, false), (150.0, false)]));
    assert_eq!(found(250.0, 60.0), (60.0, vec![(60.0, false), (70.0, true)]));
    assert_eq!(found(100.0, 60.0), (60.0, vec![(40.0, true), (20.0, true)]));
}

#[test]
fn neither_noise_nor_the_harmonics_of_a_beat_pass_for_mains() {
    assert_eq!(Mains::find(&synthetic(500.0, 1e-4, beat), 500.0), None);
    assert!((0..50).all(|seed| Mains::find(&white_noise(500, seed), 250.0).is_none()));
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn energy_is_the_same_in_time_and_frequency(len in 4..600_usize, seed: u64, window in 0..4_usize) {
        let x = white_noise(len, seed);
        let window = [Window::Rect, Window::Hann, Window::Hamming, Window::Blackman][window];
        let spectrum = Spectrum::of(&x, 100.0, window).unwrap();
        prop_assert!((spectrum.energy_in_frequency() / spectrum.energy_in_time(&x) - 1.0).abs() < 1e-12);
    }
}
