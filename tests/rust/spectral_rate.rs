//! The spectral heart rate is that of the beats, or nothing.

use std::f64::consts::TAU;

use ecg_lens::analysis::measures::spectral_rate::spectral_bpm;
use ecg_lens::dsp::spectrum::Spectrum;
use ecg_lens::dsp::stats;
use ecg_lens::dsp::window::Window;
use ecg_lens::synth::{Recipe, generate};
use proptest::prelude::*;

use crate::data::{read_record, real_data};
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
fn four_hours_give_the_mean_rate_of_their_whole_length() {
    let hours = |bpm: f64| generate(&Recipe { fs_hz: 100.0, duration_s: 7200.0, ..steady(bpm) }).signal;
    assert_rate(&[hours(64.0), hours(76.0)].concat(), 100.0, 70.0);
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

/// A stretch is regular if the standard deviation of its reference RR intervals is under a tenth of their mean.
#[test]
fn regular_stretches_of_mitdb_give_their_mean_rate() {
    let Some(folder) = real_data("mitdb") else { return };
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut tallies = [(10.0, 0.975), (60.0, 1.0), (1800.0, 1.0)].map(|(span_s, least)| (span_s, least, 0, 0));
    for header in paths.filter(|path| path.extension().is_some_and(|extension| extension == "hea")) {
        let recording = read_record(&header);
        let (x, fs_hz) = (recording.channels[0].samples.read_all(), recording.channels[0].fs_hz);
        let beats = recording.annotations.iter().filter(|mark| mark.beat_class().is_some());
        let beats_s: Vec<f64> = beats.map(|mark| mark.time_s).collect();
        for (span_s, _, regular, right) in &mut tallies {
            for (i, stretch) in x.chunks_exact((*span_s * fs_hz) as usize).enumerate() {
                let [first, end] = [i, i + 1].map(|i| beats_s.partition_point(|&time_s| time_s < i as f64 * *span_s));
                let rr_s: Vec<f64> = beats_s[first..end].windows(2).map(|pair| pair[1] - pair[0]).collect();
                let (Some(mean_s), Some(deviation_s)) = (stats::mean(&rr_s), stats::deviation(&rr_s)) else { continue };
                if rr_s.len() > 2 && deviation_s < 0.1 * mean_s {
                    *regular += 1;
                    let bpm = spectral_bpm(stretch, fs_hz);
                    *right += i32::from(bpm.is_some_and(|bpm| (bpm * mean_s / 60.0 - 1.0).abs() < 0.05));
                }
            }
        }
    }
    for (span_s, least, regular, right) in tallies {
        println!("{span_s} s: {right} of {regular} regular stretches within 5 %");
        assert!(f64::from(right) / f64::from(regular) >= least, "{span_s} s: {right} of {regular}");
    }
}
