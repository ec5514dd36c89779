//! What must hold for any filter and any input.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use ecg_lens::dsp::Complex64;
use ecg_lens::dsp::filter::{self, Band, Fir, MAX_ORDER, Sos, System, butterworth, ecg_band, ecg_band_edges_hz};
use ecg_lens::synth::{Recipe, generate};
use proptest::prelude::*;

use crate::seeded::{cases, white_noise};

const FS_HZ: f64 = 1000.0;

/// A band of any kind with one of its edges. Edges run from 0.05 Hz to just under the Nyquist frequency.
fn any_band() -> impl Strategy<Value = (Band, f64)> {
    (0..4_usize, -1.3..2.68_f64, 0.01..0.999_f64).prop_map(|(kind, exponent, share)| {
        let low_hz = 10_f64.powf(exponent);
        let high_hz = low_hz * (FS_HZ / 2.0 / low_hz).powf(share);
        (
            [Band::Low(low_hz), Band::High(low_hz), Band::Pass(low_hz, high_hz), Band::Stop(low_hz, high_hz)][kind],
            low_hz,
        )
    })
}

fn gain(sos: &Sos, hz: f64) -> f64 {
    let delay = Complex64::cis(-TAU * hz / FS_HZ);
    let size = |c: [f64; 3]| (c[0] + delay * (c[1] + delay * c[2])).norm();
    sos.sections.iter().map(|section| size(section.b) / size(section.a)).product()
}

fn largest_difference(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).max_by(f64::total_cmp).unwrap()
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn every_design_is_stable_and_3_db_down_at_its_edge(order in 1..=MAX_ORDER, (band, edge_hz) in any_band()) {
        let zpk = butterworth(order, band, FS_HZ).unwrap();
        prop_assert!(zpk.largest_pole_radius() < 1.0);
        prop_assert!((gain(&zpk.sections(), edge_hz) - FRAC_1_SQRT_2).abs() < 1e-4);
    }

    #[test]
    fn every_family_is_stable_with_its_stated_gain_at_the_edge(
        order in 1..=MAX_ORDER, (band, edge_hz) in any_band(), ripple_db in 0.001..20.0, more_db in 1.0..180.0
    ) {
        let attenuation_db = ripple_db + more_db;
        for (design, edge_db) in [
            (filter::chebyshev1(order, ripple_db, band, FS_HZ), Some(ripple_db)),
            (filter::chebyshev2(order, attenuation_db, band, FS_HZ), Some(attenuation_db)),
            (filter::elliptic(order, ripple_db, attenuation_db, band, FS_HZ), Some(ripple_db)),
            (filter::bessel(order, band, FS_HZ), None),
        ] {
            let Ok(zpk) = design else {
                // Only designs at the edge of what numbers can hold may be refused.
                prop_assert!(design.unwrap_err().to_string().contains("too sharp") && (order > 5 || more_db > 120.0));
                continue;
            };
            prop_assert!(zpk.sections().sections.iter().all(|section| section.a[2].abs() < 1.0));
            prop_assert!(zpk.largest_pole_radius() < 1.0);
            let gain_db = 20.0 * zpk.at(Complex64::cis(TAU * edge_hz / FS_HZ)).norm().log10();
            prop_assert!(edge_db.is_none_or(|edge_db| (gain_db + edge_db).abs() < 0.01), "{gain_db} {edge_db:?}");
        }
    }

    #[test]
    fn group_delay_is_the_slope_of_the_phase(order in 1..=6_usize, angle in 0.05..3.0) {
        let system = System::from(filter::chebyshev1(order, 1.0, Band::Pass(30.0, 200.0), FS_HZ).unwrap());
        let turn = (system.response(angle + 1e-6).gain / system.response(angle - 1e-6).gain).arg();
        prop_assert!((system.response(angle).group_delay_samples + turn / 2e-6).abs() < 1e-4);
        let fir = System::Finite(Fir::windowed(10 * order, Band::Low(300.0), FS_HZ).unwrap());
        prop_assert!((fir.response(angle / 3.0).group_delay_samples - 5.0 * order as f64).abs() < 1e-9);
    }

    #[test]
    fn filters_are_linear_at_any_length(order in 1..=6_usize, (band, _) in any_band(), len in 1..600_usize, seed: u64) {
        let sos = butterworth(order, band, FS_HZ).unwrap().sections();
        let (u, v) = (white_noise(len, seed), white_noise(len, !seed));
        let mix = |u: &[f64], v: &[f64]| -> Vec<f64> { u.iter().zip(v).map(|(u, v)| 2.0 * u - 3.0 * v).collect() };
        for run in [Sos::one_way, Sos::zero_phase] {
            prop_assert!(largest_difference(&run(&sos, &mix(&u, &v)), &mix(&run(&sos, &u), &run(&sos, &v))) < 1e-5);
        }
    }
}

#[test]
fn the_ecg_band_passes_10_hz_unshifted_and_removes_an_offset_at_any_rate() {
    for fs_hz in [50.0, 80.0, 360.0, 2000.0, 48_000.0] {
        let second = fs_hz as usize;
        let tone: Vec<f64> = (0..20 * second).map(|i| (TAU * 10.0 * i as f64 / fs_hz).sin()).collect();
        let y = ecg_band(&tone.iter().map(|value| value + 5.0).collect::<Vec<_>>(), fs_hz).unwrap();
        let middle = 9 * second..11 * second;
        assert!(largest_difference(&y[middle.clone()], &tone[middle]) < 1e-3, "at {fs_hz} Hz");
    }
}

#[test]
fn the_upper_edge_is_lowered_only_at_or_over_nyquist() {
    assert_eq!([81.0, 80.0, 50.0].map(ecg_band_edges_hz), [(0.5, 40.0), (0.5, 36.0), (0.5, 22.5)]);
    assert_eq!(ecg_band(&[0.0; 9], 1.0).unwrap_err().code(), "unsuitable_signal");
}

#[test]
fn a_missing_sample_stays_missing_and_spares_the_rest() {
    let mut ecg = generate(&Recipe::default());
    let whole = ecg_band(&ecg.signal, 360.0).unwrap();
    let lost = ecg.beats[5];
    ecg.signal[lost] = f64::NAN;
    let mut gapped = ecg_band(&ecg.signal, 360.0).unwrap();
    assert!(gapped[lost].is_nan());
    gapped[lost] = whole[lost];
    assert!(largest_difference(&gapped, &whole) < 0.02);
    assert!(ecg_band(&[f64::NAN; 3], 360.0).unwrap().iter().all(|value| value.is_nan()));
    assert_eq!(ecg_band(&[], 360.0), Ok(Vec::new()));
}

#[test]
fn ringing_ends_at_zero_and_not_among_subnormal_numbers() {
    let mut impulse = vec![0.0; 100_000];
    impulse[0] = 1.0;
    let y = butterworth(4, Band::Pass(10.0, 20.0), 360.0).unwrap().sections().one_way(&impulse);
    assert!(!y.iter().any(|value| value.is_subnormal()));
    assert_eq!(y.last(), Some(&0.0));
}

#[test]
fn impossible_designs_are_refused_with_the_limit() {
    for (order, band, fs_hz, hint) in [
        (0, Band::Low(10.0), 100.0, "1 to 20"),
        (21, Band::Low(10.0), 100.0, "1 to 20"),
        (2, Band::Low(50.0), 100.0, "under 50 Hz"),
        (2, Band::High(0.0), 100.0, "above 0"),
        (2, Band::Pass(f64::NAN, 10.0), 100.0, "above 0"),
        (2, Band::Stop(20.0, 10.0), 100.0, "lower edge"),
        (2, Band::Low(10.0), f64::INFINITY, "sampling rate"),
    ] {
        let error = butterworth(order, band, fs_hz).unwrap_err();
        assert!(error.code() == "bad_option" && error.to_string().contains(hint), "{error}");
    }
}
