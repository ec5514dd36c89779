//! The generator delivers what its recipe says.

use ecg_lens::dsp::spectrum::Spectrum;
use ecg_lens::dsp::stats;
use ecg_lens::dsp::window::Window;
use ecg_lens::synth::{Recipe, SAMPLES, generate, sample};
use proptest::prelude::*;

use crate::seeded::cases;

/// What the recipe adds to a clean signal.
fn interference(recipe: Recipe) -> Vec<f64> {
    let clean = generate(&Recipe { noise_mv: 0.0, wander_mv: 0.0, mains_mv: 0.0, ..recipe });
    let spoiled = generate(&recipe);
    assert_eq!(spoiled.beats, clean.beats);
    spoiled.signal.iter().zip(&clean.signal).map(|(spoiled, clean)| spoiled - clean).collect()
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn beats_lie_on_r_peaks_at_the_asked_rate(bpm in 35.0..220.0, fs_hz in 200.0..1000.0, seed: u64) {
        let recipe = Recipe { bpm, fs_hz, seed, duration_s: 120.0, ..Recipe::default() };
        let ecg = generate(&recipe);
        let rr_s: Vec<f64> = ecg.beats.windows(2).map(|pair| (pair[1] - pair[0]) as f64 / fs_hz).collect();
        let mean_rr_s = stats::mean(&rr_s).unwrap();
        prop_assert!((mean_rr_s * bpm / 60.0 - 1.0).abs() < 0.01);
        prop_assert!((stats::deviation(&rr_s).unwrap() / mean_rr_s / recipe.variability - 1.0).abs() < 0.2);
        for around in ecg.beats.windows(3) {
            let tallest = (around[0].midpoint(around[1])..around[1].midpoint(around[2]))
                .max_by(|&a, &b| ecg.signal[a].total_cmp(&ecg.signal[b]));
            prop_assert!(tallest.unwrap().abs_diff(around[1]) <= 1);
        }
    }
}

#[test]
fn qt_shortens_as_the_rate_rises() {
    for (bpm, normal_qt_ms) in [(60.0, 380..420), (120.0, 295..335)] {
        let ecg = generate(&Recipe { bpm, fs_hz: 1000.0, variability: 0.0, ..Recipe::default() });
        let r = ecg.beats[3];
        let onset = (r - 60..r).find(|&i| ecg.signal[i] < -0.01).unwrap();
        let t_peak = (r + 100..r + 350).max_by(|&a, &b| ecg.signal[a].total_cmp(&ecg.signal[b])).unwrap();
        let t_end = (t_peak..).find(|&i| ecg.signal[i] < 0.05).unwrap();
        assert!(normal_qt_ms.contains(&(t_end - onset)), "{} ms at {bpm} bpm", t_end - onset);
    }
}

#[test]
fn interference_has_the_asked_size() {
    let recipe = Recipe { duration_s: 60.0, ..Recipe::default() };
    assert!((stats::deviation(&interference(Recipe { noise_mv: 0.1, ..recipe })).unwrap() - 0.1).abs() < 0.003);

    let wander = interference(Recipe { wander_mv: 1.0, ..recipe });
    assert!((0.7..=1.0).contains(&wander.iter().fold(0.0, |max: f64, value| max.max(value.abs()))));

    let hum = interference(Recipe { mains_mv: 0.2, mains_hz: 60.0, ..recipe });
    let line = Spectrum::of(&hum, recipe.fs_hz, Window::Rect).unwrap().tallest_peak(1.0..=180.0).unwrap();
    assert!((line.frequency_hz - 60.0).abs() < 1e-6 && (line.amplitude - 0.1).abs() < 1e-6);
}

#[test]
fn the_seed_decides_the_signal() {
    let with_seed = |seed| generate(&Recipe { seed, noise_mv: 0.1, ..Recipe::default() });
    assert_eq!(with_seed(7), with_seed(7));
    assert_ne!(with_seed(7).beats, with_seed(8).beats);
}

#[test]
fn samples_are_labelled_synthetic_and_carry_their_beats() {
    let refusal = sample("nothing").unwrap_err();
    assert_eq!(refusal.code(), "bad_option");
    for listed in SAMPLES {
        let recording = sample(listed.name).unwrap();
        assert_eq!((recording.format, recording.channels[0].units_per_mv()), ("synthetic", Some(1.0)));
        let beats = recording.annotations.iter().filter_map(|mark| mark.beat_class()).count();
        assert_eq!(beats, generate(&listed.recipe).beats.len());
        assert!(refusal.to_string().contains(listed.name));
    }
}
