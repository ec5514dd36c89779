//! The filter as the page and the command use it: against SciPy, edited, pasted, and in the noise lab.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use ecg_lens::dsp::filter::{Band, System, butterworth};
use ecg_lens::study::Excerpt;
use ecg_lens::views::Outcome;
use proptest::prelude::*;
use serde::Deserialize;
use serde_json::Value;

use crate::methods::{self, excerpt, fields, list};
use crate::seeded::{assert_close, cases, probe};

fn probed(fs_hz: f64) -> Excerpt {
    excerpt(probe(1221), fs_hz, "mV")
}

fn apply(excerpt: &Excerpt, settings: &[(&str, &str)]) -> Outcome {
    methods::apply("filter", excerpt, &[], settings)
}

fn signal(settings: &[(&str, &str)]) -> Vec<f64> {
    list(&fields(apply(&probed(360.0), settings))["signal"])
}

fn gains_db(outcome: &Outcome, row: usize) -> Vec<f64> {
    let cells = &outcome.output.as_ref().unwrap().details.tables[0].rows[row][1..];
    cells.iter().map(|cell| cell.replace('−', "-").parse().unwrap_or(f64::NEG_INFINITY)).collect()
}

fn complaint(settings: &[(&str, &str)]) -> String {
    apply(&probed(360.0), settings).output.err().expect("a complaint").to_string()
}

#[test]
fn every_family_equals_scipy() {
    #[derive(Deserialize)]
    struct Case {
        settings: BTreeMap<String, String>,
        one_way: Vec<f64>,
        zero_phase: Vec<f64>,
        gain_db: Vec<f64>,
    }
    for case in serde_json::from_str::<Vec<Case>>(include_str!("../reference/families.json")).unwrap() {
        let mut settings: Vec<(&str, &str)> = case.settings.iter().map(|(name, value)| (&**name, &**value)).collect();
        let what = format!("{settings:?}");
        assert_close(signal(&settings).into_iter().step_by(61), &case.zero_phase, 1e-6, &what);
        let quoted = gains_db(&apply(&probed(360.0), &settings), 0);
        assert_close(quoted[1..4].iter().copied(), &case.gain_db, 0.051, &what);
        settings.push(("one-way", "true"));
        assert_close(signal(&settings).into_iter().step_by(61), &case.one_way, 1e-6, &what);
    }
}

#[test]
fn a_mask_keeps_one_tone_whole_and_nothing_of_the_other() {
    let tone = |hz: f64| (0..360).map(move |n| (TAU * hz * n as f64 / 360.0).sin());
    let both = excerpt(tone(15.0).zip(tone(21.0)).map(|(u, v)| u + v).collect(), 360.0, "mV");
    for (kind, kept_hz) in [("bandpass", 15.0), ("bandstop", 21.0)] {
        let got = fields(apply(&both, &[("family", "mask"), ("preset", "qrs"), ("type", kind)]));
        assert_close(tone(kept_hz), &list(&got["signal"]), 1e-12, kind);
    }
}

#[test]
fn trap_one_polynomial_is_unstable_at_2_khz_where_sections_are_not() {
    let outcome = apply(&probed(2000.0), &[]);
    let details = &outcome.output.as_ref().unwrap().details;
    assert!(details.stats.iter().any(|stat| stat.label == "As one b, a" && stat.value == "Unstable"));
    assert!(details.snippets.iter().any(|(label, _)| label == "Python: b, a (unstable in this form)"));
    let got = fields(outcome);
    assert!(got["stable"] == true && list(&got["signal"]).iter().all(|value| value.abs() < 5.0));
}

#[test]
fn trap_the_impulse_response_is_the_discrete_one() {
    // By the bilinear transform, a first-order low-pass at a quarter of the rate is the mean of two samples.
    let system = System::from(butterworth(1, Band::Low(25.0), 100.0).unwrap());
    assert_close(system.impulse_response(4), &[0.5, 0.5, 0.0, 0.0], 1e-15, "impulse response");
}

#[test]
fn trap_two_passes_double_the_attenuation() {
    let tone = excerpt((0..7200).map(|n| (TAU * 40.0 * n as f64 / 360.0).sin()).collect(), 360.0, "mV");
    let outcome = apply(&tone, &[]);
    assert_eq!([gains_db(&outcome, 0)[3], gains_db(&outcome, 1)[3]], [-3.0, -6.0]);
    let power: f64 = list(&fields(outcome)["signal"])[3600..3960].iter().map(|value| value * value / 180.0).sum();
    assert!((10.0 * power.log10() + 6.02).abs() < 0.02);
}

#[test]
fn a_preset_edge_is_lowered_with_a_note_and_a_given_one_is_refused() {
    assert_eq!(apply(&probed(80.0), &[]).warnings[0].code, "edge_lowered");
    assert!(apply(&probed(100.0), &[("preset", "notch60")]).warnings[0].message.contains("The notch is at 40 Hz"));
    assert!(complaint(&[("high", "180")]).contains("under 180 Hz"));
    assert!(complaint(&[("family", "fir"), ("type", "highpass"), ("order", "31")]).contains("Choose order 32"));
    assert_eq!(apply(&probed(360.0), &[("family", "fir")]).warnings[0].code, "order_too_low");
}

#[test]
fn every_snippet_pastes_back_as_the_same_filter() {
    for settings in [&[("preset", "pan-tompkins")][..], &[("type", "lowpass"), ("order", "3")], &[("family", "fir")]] {
        let snippets = apply(&probed(360.0), settings).output.unwrap().details.snippets;
        assert!(snippets.len() >= 4);
        for (label, text) in snippets {
            assert_close(signal(&[("coefficients", &text)]), &signal(settings), 1e-4, &label);
            assert_eq!(apply(&probed(250.0), &[("coefficients", &text)]).warnings[0].code, "other_rate", "{label}");
        }
    }
}

#[test]
fn pasted_coefficients_mean_what_they_say_or_are_refused() {
    let x = probe(1221);
    let mut want = vec![0.0; x.len()];
    (1..x.len()).for_each(|n| want[n] = 0.5 * x[n - 1] + 0.25 * want[n - 1]);
    for text in [
        "b = [0, 1]\na = [2, -0.5]",
        "b = np.array([0, .5]); a = np.array([1, -2.5e-1])  # mine",
        "b = 0, 0.5, a = 1, -0.25",
        "0 0.5\n1 -0.25",
        "[[0, 0.5, 0, 1, -0.25, 0]]",
        "SOS = [0 1 0 1 -0.25 0]; G = 0.5;",
        "float num[] = {0.0f, 0.5f}; /* a = 7 */ float den[2] = {1.0f, -0.25f};",
    ] {
        assert_close(signal(&[("coefficients", text), ("one-way", "true")]), &want, 1e-12, text);
    }
    for (text, hint) in [
        ("b = [1/3, 1/3]", "\"1/3\" cannot be"),
        ("b = [1, 1] / 2", "plain numbers"),
        ("b = 0.5 * [1, 1]", "plain numbers"),
        ("sos = [1 2 3 4]", "whole sections"),
        ("b = [1]; a = [0, 1]", "first a is zero"),
        ("b = [0]", "Every b is zero"),
        ("x = [1, 2]", "no b and no sos"),
    ] {
        assert!(complaint(&[("coefficients", text)]).contains(hint), "{text}");
    }
}

#[test]
fn a_handle_put_back_where_it_was_gives_the_same_filter() {
    let settings = [("family", "elliptic"), ("type", "lowpass"), ("order", "5")];
    let handles = apply(&probed(360.0), &settings).output.unwrap().figures.remove(0).handles;
    assert_eq!(handles.len(), 10);
    for handle in handles {
        let fill =
            |text: &String| text.replace("{x}", &handle.x.unwrap().to_string()).replace("{y}", &handle.y.to_string());
        let moved: Vec<(&str, String)> = handle.moved.iter().map(|(name, text)| (*name, fill(text))).collect();
        let moved: Vec<(&str, &str)> = moved.iter().map(|(name, text)| (*name, &**text)).collect();
        assert_close(signal(&moved), &signal(&settings), 1e-4, &handle.label);
    }
}

#[test]
fn an_unstable_filter_says_so_and_stays_finite() {
    for poles in ["1.2,0.5", "1", "0,1", "-900; 900,900"] {
        let outcome = apply(&probed(360.0), &[("poles", poles)]);
        assert_eq!(outcome.warnings[0].code, "unstable", "{poles}");
        assert!(outcome.output.as_ref().unwrap().derived.is_none());
        let got = fields(outcome);
        assert!(got["stable"] == false && got["signal"].as_array().unwrap().iter().all(Value::is_f64), "{poles}");
    }
}

#[test]
fn clipping_is_not_undone_by_a_filter_and_a_notch_removes_hum() {
    let ecg = excerpt(ecg_lens::synth::generate(&Default::default()).signal, 360.0, "mV");
    let gain_db = |settings: &[(&str, &str)]| {
        let got = fields(apply(&ecg, settings));
        got["snr_after_db"].as_f64().unwrap() - got["snr_before_db"].as_f64().unwrap()
    };
    assert!(gain_db(&[("noise", "clipping")]).abs() < 1.0);
    assert!(gain_db(&[("noise", "mains60"), ("preset", "notch60")]) > 15.0);
    assert!(gain_db(&[("noise", "mains50"), ("preset", "notch60")]) < 1.0);
    // The band keeps 40 of 180 Hz, which is 6.5 dB.
    assert!((gain_db(&[("noise", "white")]) - 6.5).abs() < 1.0);
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn noise_has_the_ratio_that_was_asked_for(snr_db in -20.0..=60.0_f64, kind in 0..4_usize) {
        let noise = ["white", "mains50", "mains60", "wander"][kind];
        let got = fields(apply(&probed(360.0), &[("coefficients", "b = [1]"), ("noise", noise), ("snr", &snr_db.to_string())]));
        let added: Vec<f64> = list(&got["signal"]).iter().zip(probe(1221)).map(|(spoiled, clean)| spoiled - clean).collect();
        let [signal, noise] = [probe(1221), added].map(|x| ecg_lens::dsp::stats::deviation(&x).unwrap());
        prop_assert!((20.0 * (signal / noise).log10() - snr_db).abs() < 1e-6);
        prop_assert!((got["snr_before_db"].as_f64().unwrap() - snr_db).abs() < 1e-6);
    }
}
