//! Spectra, peaks and harmonics of signals whose content is known.

use std::f64::consts::TAU;

use ecg_lens::dsp::fft;
use ecg_lens::dsp::harmonics::Harmonics;
use ecg_lens::dsp::spectrum::Spectrum;
use ecg_lens::dsp::window::Window;
use proptest::prelude::*;

use crate::seeded::{cases, white_noise};

const FS_HZ: f64 = 250.0;
const WINDOWS: [Window; 4] = [Window::Rect, Window::Hann, Window::Hamming, Window::Blackman];

/// Ten seconds of sines on an offset, each given as frequency, amplitude and phase.
fn sines(tones: &[(f64, f64, f64)]) -> Vec<f64> {
    let at = |time_s: f64| tones.iter().map(|(hz, size, phase)| size * (TAU * hz * time_s + phase).sin()).sum::<f64>();
    (0..2500).map(|i| 3.0 + at(f64::from(i) / FS_HZ)).collect()
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn energy_is_the_same_in_time_and_frequency(len in 1..3000_usize, seed: u64) {
        let x = white_noise(len, seed);
        let in_time: f64 = x.iter().map(|value| value * value).sum();
        let sides = |bin: usize| if bin == 0 || 2 * bin == len { 1.0 } else { 2.0 };
        let in_frequency: f64 = fft::real(x).iter().enumerate().map(|(i, bin)| sides(i) * bin.norm_sqr()).sum();
        prop_assert!((in_frequency / len as f64 / in_time - 1.0).abs() < 1e-12);
    }

    #[test]
    fn a_tone_between_bins_is_found_under_every_window(hz in 1.0..4.9, phase in 0.0..TAU) {
        let x = sines(&[(hz, 2.0, phase)]);
        for window in WINDOWS {
            let peak = Spectrum::of(&x, FS_HZ, window).unwrap().dominant().unwrap();
            prop_assert!((peak.frequency_hz - hz).abs() < 0.005, "{window:?} {peak:?}");
            prop_assert!((peak.amplitude - 1.0).abs() < 0.04, "{window:?} {peak:?}");
        }
    }

    #[test]
    fn harmonics_between_bins_are_measured(
        hz in prop_oneof![0.25..1.0_f64, 1.0..3.0, 3.0..24.0],
        sizes in prop::array::uniform4(0.0..0.2_f64),
        phases in prop::array::uniform5(0.0..TAU),
    ) {
        let size = |i: usize| if i == 0 { 1.0 } else { sizes[i - 1] };
        let tones: Vec<_> = (0..5).map(|i| ((i + 1) as f64 * hz, size(i), phases[i])).collect();
        let harmonics = Harmonics::of(&sines(&tones), FS_HZ, None).unwrap();
        let distortion: f64 = sizes.iter().map(|size| size * size).sum();
        prop_assert!((harmonics.fundamental_hz - hz).abs() < 1e-5, "{harmonics:?}");
        prop_assert!((harmonics.thd_percent - 100.0 * distortion.sqrt()).abs() < 1e-3, "{harmonics:?}");
        prop_assert!((harmonics.purity_percent - 100.0 / (1.0 + distortion)).abs() < 1.0, "{harmonics:?}");
    }

    #[test]
    fn any_short_signal_gives_numbers_or_nothing(len in 0..40_usize, seed: u64, given_hz in prop::option::of(-9.0..200.0)) {
        let x = white_noise(len, seed);
        if let Some(harmonics) = Harmonics::of(&x, FS_HZ, given_hz) {
            prop_assert!(harmonics.thd_percent >= 0.0 && (0.0..=100.0).contains(&harmonics.purity_percent));
        }
        for window in WINDOWS {
            let spectrum = Spectrum::of(&x, 10.0, window);
            prop_assert_eq!(spectrum.is_ok(), len >= 4);
            prop_assert!(spectrum.ok().and_then(|s| s.dominant()).is_none_or(|peak| peak.amplitude.is_finite()));
        }
    }
}

#[test]
fn a_given_fundamental_is_kept_and_harmonics_stop_at_nyquist() {
    let harmonics = Harmonics::of(&sines(&[(40.03, 1.0, 0.0), (80.06, 2.0, 1.0)]), FS_HZ, Some(40.03)).unwrap();
    assert_eq!((harmonics.fundamental_hz, harmonics.amplitudes.len()), (40.03, 3));
    assert!((harmonics.amplitudes[0] - 0.5).abs() < 1e-9 && (harmonics.thd_percent - 200.0).abs() < 1e-6);
    assert!((harmonics.purity_percent - 20.0).abs() < 1e-3);
}

#[test]
fn noise_is_not_pure() {
    assert!(Harmonics::of(&white_noise(2500, 1), FS_HZ, None).unwrap().purity_percent < 2.0);
}

#[test]
fn rounding_error_is_no_peak() {
    assert_eq!(Spectrum::of(&sines(&[(50.0, 1.0, 0.0)]), FS_HZ, Window::Rect).unwrap().dominant(), None);
}

#[test]
fn an_unsuitable_signal_is_told_what_it_lacks() {
    for (x, hint) in [(&[1.0, 2.0][..], "at least 4"), (&[0.1; 9], "constant"), (&[1.0, f64::NAN, 2.0, 3.0], "missing")]
    {
        let error = Spectrum::of(x, FS_HZ, Window::Hann).unwrap_err();
        assert!(error.code() == "unsuitable_signal" && error.to_string().contains(hint), "{error}");
    }
}

#[test]
fn only_long_awkward_lengths_are_shortened() {
    for len in [0, 1, 650_011, 4_194_301, 24 * 3600 * 360] {
        assert_eq!(fft::affordable_len(len), len);
    }
    for len in [4_194_319, 10_000_019, 31_103_999] {
        assert!((len - len / 200..len).contains(&fft::affordable_len(len)));
    }
}
