//! Resampling, against tones whose value is known at every instant.

use std::f64::consts::TAU;

use ecg_lens::dsp::resample::resample;
use proptest::prelude::*;

use crate::seeded::{assert_close, cases, white_noise};

fn tone(hz: f64, fs_hz: f64, len: usize) -> Vec<f64> {
    (0..len).map(|n| (TAU * hz * n as f64 / fs_hz).cos()).collect()
}

/// The largest distance, away from the ends, between a resampled tone and `gain` times the tone at the new instants.
fn error(hz: f64, from_hz: f64, to_hz: f64, anti_alias: bool, gain: f64) -> f64 {
    let len = (90.0 * from_hz / from_hz.min(to_hz)) as usize;
    let y = resample(&tone(hz, from_hz, len), from_hz, to_hz, anti_alias).unwrap();
    let errors = y.iter().zip(tone(hz, to_hz, y.len())).map(|(got, want)| (got - gain * want).abs());
    errors.skip(y.len() / 4).take(y.len() / 2).fold(0.0, f64::max)
}

#[test]
fn without_the_filter_a_tone_folds_down_whole() {
    assert!(error(60.0, 500.0, 100.0, false, 1.0) < 1e-12);
    assert!(error(60.0, 360.0, 100.0, false, 1.0) < 1e-3);
    assert!(error(60.0, 360.0, 100.0, true, 0.0) < 1e-3);
}

#[test]
fn a_line_stays_a_line_to_its_ends() {
    let y = resample(&(0..360).map(|n| 1000.0 + f64::from(n) / 360.0).collect::<Vec<_>>(), 360.0, 100.0, true);
    assert_close(y.unwrap(), &(0..100).map(|n| 1000.0 + f64::from(n) / 100.0).collect::<Vec<_>>(), 1e-5, "line");
}

#[test]
fn gaps_stay_where_they_are() {
    let mut x = vec![1.0; 100];
    x[20..40].fill(f64::NAN);
    let y = resample(&x, 100.0, 50.0, true).unwrap();
    assert!((0..50).filter(|&n| y[n].is_nan()).eq(10..20));
}

#[test]
fn extreme_sizes_work_or_are_refused() {
    assert_close(resample(&[2.0], 100.0, 250.0, true).unwrap(), &[2.0; 3], 1e-12, "one sample");
    let code = |to_hz| resample(&[0.0; 1000], 1.0, to_hz, true).unwrap_err().code();
    assert_eq!([0.0, 1e-6, 1e6].map(code), ["bad_option", "bad_option", "over_limit"]);
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn the_pass_band_is_flat_and_unshifted(from_hz in 50..2000, to_hz in 50.0..2000.0_f64, share in 0.0..=0.8) {
        let from_hz = f64::from(from_hz);
        for (to_hz, share) in [(to_hz, share), (to_hz.round(), 0.8)] {
            prop_assert!(error(share * from_hz.min(to_hz) / 2.0, from_hz, to_hz, true, 1.0) < 1e-3);
        }
    }

    #[test]
    fn the_stop_band_is_60_db_down(ratio in 1.2..40.0_f64, place in 0.0..1.0) {
        for share in [1.2, 1.2 + place * (ratio - 1.2)] {
            prop_assert!(error(50.0 * share, 100.0 * ratio, 100.0, true, 0.0) < 1e-3);
        }
    }

    #[test]
    fn resampling_is_linear(len in 1..200_usize, to_hz in 10.0..900.0, seed in 0..1000_u64) {
        let (a, b) = (white_noise(len, seed), white_noise(len, seed + 1));
        let mix = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| 3.0 * a - b).collect::<Vec<_>>();
        let run = |x: &[f64]| resample(x, 250.0, to_hz, true).unwrap();
        assert_close(run(&mix(&a, &b)), &mix(&run(&a), &run(&b)), 1e-11, "mix");
    }
}
