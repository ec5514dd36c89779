//! Models, autocorrelations and correlations: against SciPy and PyWavelets, and by their properties.

use std::f64::consts::TAU;

use ecg_lens::dsp::analytic::{analytic, instantaneous_hz};
use ecg_lens::dsp::autocorrelation::at_lag;
use ecg_lens::dsp::autoregressive::ArModel;
use ecg_lens::dsp::complexity::Complexity;
use ecg_lens::dsp::correlation::{self, Undefined};
use ecg_lens::dsp::polynomial::roots;
use ecg_lens::dsp::scalogram::Scalogram;
use ecg_lens::dsp::wavelet::{Decomposition, Wavelet};
use ecg_lens::dsp::{Complex64, fft, stats};
use proptest::prelude::*;
use serde::Deserialize;

use crate::seeded::{assert_close, cases, probe, white_noise};

const WAVELETS: [Wavelet; 6] = [Wavelet::Haar, Wavelet::Db2, Wavelet::Db4, Wavelet::Db6, Wavelet::Db8, Wavelet::Sym4];

#[derive(Deserialize)]
struct Case {
    kind: String,
    input_len: usize,
    /// The order, the levels, the rate or the lag.
    parameter: usize,
    values: Vec<f64>,
}

fn cosine(cycles: f64, len: usize) -> Vec<f64> {
    (0..len).map(|n| (TAU * cycles * n as f64 / len as f64).cos()).collect()
}

#[test]
fn results_equal_the_reference_values() {
    let cases: Vec<Case> = serde_json::from_str(include_str!("../reference/models.json")).unwrap();
    for Case { kind, input_len, parameter, values } in cases {
        let x = probe(input_len);
        let got = match kind.as_str() {
            "hilbert" => analytic(&x).iter().map(|z| z.im).collect(),
            "ar" => ArModel::fit(&x, parameter).unwrap().denominator,
            "condition" => vec![ArModel::fit(&x, parameter).unwrap().condition_number],
            "complexity" => {
                let found = Complexity::of(&x, parameter as f64);
                vec![found.value, found.path_length]
            }
            "autocorrelation" => at_lag(&x.iter().map(|x| x - 1.0).collect::<Vec<_>>(), parameter).into(),
            "compare" => {
                let tied: Vec<f64> = x.iter().map(|x| (4.0 * x + 0.3).floor()).collect();
                let (a, b) = tied.split_at(input_len / 2);
                let rho = correlation::spearman(a, b).unwrap();
                vec![correlation::pearson(a, b).unwrap(), rho, correlation::p_value(rho, a.len()).unwrap()]
            }
            name => Decomposition::of(&x, serde_json::from_value(name.into()).unwrap(), parameter)
                .unwrap()
                .coefficients
                .concat(),
        };
        assert_close(got, &values, 1e-8, &format!("{kind} {parameter} of {input_len} samples"));
    }
}

#[test]
fn trap_the_ar_denominator_negates_the_coefficients() {
    let pole = Complex64::from_polar(0.95, 0.6);
    let mut x = white_noise(20_000, 1);
    for n in 2..x.len() {
        x[n] += 2.0 * pole.re * x[n - 1] - pole.norm_sqr() * x[n - 2];
    }
    let model = ArModel::fit(&x, 2).unwrap();
    assert!((model.poles[0] - pole).norm() < 0.01 && model.is_stable(), "{:?}", model.poles);
    let power: f64 = (0..5000).map(|step| model.psd((f64::from(step) + 0.5) / 100.0, 100.0) / 100.0).sum();
    assert_close([power.sqrt()], &[stats::deviation(&x).unwrap()], 1e-6, "the spectrum's integral");
}

#[test]
fn trap_the_last_bin_is_kept_for_even_lengths_and_doubled_for_odd() {
    for len in [16, 17] {
        let envelope = analytic(&cosine(8.0, len)).into_iter().map(Complex64::norm);
        assert_close(envelope, &vec![1.0; len], 1e-12, "the envelope of the highest bin");
    }
}

#[test]
fn trap_relative_magnitude_squares_b() {
    // The pairs (1, 2) and (-4, 1) give A = 6 and B = 0; with (-4, -4) as well, A = 10 and B = 4.
    assert_close([at_lag(&[2.0, 1.0, -4.0, -4.0], 1)[3]], &[80.0 / 116.0], 1e-15, "2AB / (A² + B²)");
}

#[test]
fn a_tone_shows_its_frequency_and_amplitude() {
    let x = cosine(80.0, 3600);
    assert_close(instantaneous_hz(&analytic(&x), 360.0), &[8.0; 3599], 1e-9, "instantaneous frequency");
    let Scalogram { frequency_hz, amplitude, .. } = Scalogram::of(&x, 360.0).unwrap();
    let (hz, row) = frequency_hz.iter().zip(&amplitude).max_by(|a, b| a.1[600].total_cmp(&b.1[600])).unwrap();
    assert_close([*hz, row[600]], &[8.0, 1.0], 1e-3, "the scalogram's ridge");
}

#[test]
fn a_spike_keeps_its_time_at_every_scale() {
    let mut x = vec![0.0; 4000];
    x[3000] = 1.0;
    let Scalogram { step_s, amplitude, .. } = Scalogram::of(&x, 400.0).unwrap();
    for row in &amplitude[16..] {
        let tallest = (0..row.len()).max_by(|&p, &q| row[p].total_cmp(&row[q])).unwrap();
        assert_close([tallest as f64 * step_s], &[7.5], 1e-9, "the scalogram's streak");
    }
    for wavelet in WAVELETS {
        let parts = Decomposition::of(&x, wavelet, 6).unwrap();
        for (band, level) in parts.bands(400.0).iter().zip(&parts.coefficients) {
            let moment = |power: i32| level.iter().zip(0..).map(|(c, k)| c * c * f64::from(k).powi(power)).sum::<f64>();
            let centre = band.first_sample + band.stride * moment(1) / moment(0);
            assert_close([centre], &[3000.0], band.stride, &format!("{wavelet:?} {}", band.name));
        }
    }
}

#[test]
fn complexity_is_zero_where_its_formula_fails() {
    assert_eq!(Complexity::of(&[0.1; 500], 100.0).value, 0.0);
    assert_eq!(Complexity::of(&[100.0, 101.0, 100.0], 100.0).value, 0.0);
}

#[test]
fn a_correlation_without_meaning_gives_its_reason() {
    let gap = f64::NAN;
    assert_eq!(correlation::pearson(&[], &[]), Err(Undefined::TooFewPairs));
    assert_eq!(correlation::pearson(&[0.1; 3], &[1.0, 2.0, 4.0]), Err(Undefined::FirstIsConstant));
    assert_eq!(correlation::spearman(&[1.0, 2.0, 3.0, gap], &[5.0, 5.0, 5.0, 6.0]), Err(Undefined::SecondIsConstant));
    assert_eq!([1.0, 0.0].map(|rho| correlation::p_value(rho, 10)), [Some(0.0), Some(1.0)]);
}

#[test]
fn roots_of_awkward_polynomials() {
    let sorted = |coefficients: &[f64]| {
        let mut found: Vec<f64> = roots(coefficients).iter().map(|root| root.re).collect();
        found.sort_by(f64::total_cmp);
        found
    };
    assert_close(sorted(&[0.0, 1.0, -3.0, 2.0, 0.0]), &[0.0, 1.0, 2.0], 1e-14, "zeros at both ends");
    assert_close(sorted(&[1.0, 4.0, 6.0, 4.0, 1.0]), &[-1.0; 4], 1e-3, "a fourfold root");
    assert_close(sorted(&[1e-18, -1.0, 1e-18]).iter().map(|root| root.log10()), &[-18.0, 18.0], 1e-12, "far apart");
    assert_close(roots(&[1.0; 501]).iter().map(|root| root.norm()), &[1.0; 500], 1e-12, "a moving average");
    assert!(roots(&[]).is_empty() && roots(&[0.0, 0.0]).is_empty() && roots(&[1.0, f64::NAN, 1.0]).is_empty());
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn the_inverse_dft_undoes_the_dft(len in 0..200_usize, seed: u64) {
        let x = white_noise(len, seed);
        assert_close(fft::inverse_real(fft::real(x.clone()), len), &x, 1e-12, "round trip");
    }

    #[test]
    fn roots_are_all_found_and_come_in_exact_pairs(degree in 1..=500_usize, seed: u64) {
        let polynomial = white_noise(degree + 1, seed);
        let found = roots(&polynomial);
        prop_assert_eq!(found.len(), degree);
        prop_assert!(found.iter().all(|root| found.contains(&root.conj())));
        let (sum, log_product) = (found.iter().map(|z| z.re).sum(), found.iter().map(|z| z.norm().ln()).sum());
        let want = [-polynomial[1] / polynomial[0], (polynomial[degree] / polynomial[0]).abs().ln()];
        assert_close([sum, log_product], &want, 1e-8, "Vieta's formulas");
    }

    #[test]
    fn wavelets_give_the_signal_back(len in 30..700_usize, seed: u64) {
        let x = white_noise(len, seed);
        for wavelet in WAVELETS {
            let parts = Decomposition::of(&x, wavelet, wavelet.most_levels(len)).unwrap();
            assert_close(parts.reconstruct(), &x, 1e-10, "reconstruction");
            prop_assert!(Decomposition::of(&x, wavelet, wavelet.most_levels(len) + 1).is_err());
        }
    }

    #[test]
    fn ar_models_are_stable(order in 1..=100_usize, noise in -9.0..1.0_f64, seed: u64) {
        let x: Vec<f64> = cosine(7.3, 400).iter().zip(white_noise(400, seed)).map(|(x, e)| x + e * noise.exp()).collect();
        prop_assert!(ArModel::fit(&x, order).unwrap().is_stable());
    }

    #[test]
    fn autocorrelations_are_within_one_and_reach_it_at_the_period(period in 2..60_usize, seed: u64) {
        let x = white_noise(period, seed).repeat(4);
        prop_assert!((0..=x.len()).flat_map(|lag| at_lag(&x, lag)).all(|rho| rho.abs() <= 1.0));
        assert_close(at_lag(&x, period), &[1.0; 4], 1e-12, "at the period");
    }

    #[test]
    fn a_shift_is_found_and_undone(lag in -100..=100_isize, seed: u64) {
        let x = white_noise(600, seed);
        let (a, b) = (&x[100..500], &x[(100 - lag) as usize..][..400]);
        prop_assert_eq!(correlation::best_lag(a, b), lag);
        let (a, b) = correlation::aligned(a, b, lag);
        prop_assert_eq!(correlation::rmse(a, b), Some(0.0));
    }
}
