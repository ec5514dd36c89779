//! Beats, intervals, warnings and the choice of lead, on synthetic signals.

use std::f64::consts::TAU;

use ecg_lens::analysis::beats::auto::Auto;
use ecg_lens::analysis::beats::score::compare;
use ecg_lens::analysis::beats::{Content, Detector, Threshold, Tuning};
use ecg_lens::analysis::quality::unreadable::{Cause, Stretch};
use ecg_lens::analysis::timeline::choice;
use ecg_lens::analysis::{Timeline, analyze};
use ecg_lens::recording::{Channel, Samples};
use ecg_lens::synth::{Recipe, SAMPLES, Synthetic, generate};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::seeded::{cases, white_noise};

const FS_HZ: f64 = 360.0;

fn recipe() -> Recipe {
    Recipe { duration_s: 40.0, fs_hz: FS_HZ, noise_mv: 0.01, ..Recipe::default() }
}

fn codes(timeline: &Timeline) -> Vec<&str> {
    timeline.warnings().iter().map(|warning| warning.code).collect()
}

fn sine(hz: f64, fs_hz: f64) -> Vec<f64> {
    (0..20 * fs_hz as usize).map(|i| (TAU * hz * i as f64 / fs_hz + 1.0).sin()).collect()
}

/// Every beat is marked within 15 ms and nothing else is, apart from complexes cut by an end of the signal.
#[track_caller]
fn assert_finds(x: &[f64], beats: &[usize], fs_hz: f64) -> Timeline {
    let timeline = analyze(x, fs_hz);
    let score = compare(beats, &timeline.beats, (0.015 * fs_hz).ceil() as usize);
    let wrong = score.missed.iter().map(|&i| beats[i]).chain(score.extra.iter().map(|&i| timeline.beats[i]));
    let edge = (0.06 * fs_hz) as usize;
    let wrong: Vec<usize> = wrong.filter(|at| (edge..x.len() - edge).contains(at)).collect();
    assert!(wrong.is_empty(), "at {fs_hz} Hz, of {} beats, missed or extra: {wrong:?}", beats.len());
    timeline
}

/// An ECG with ten beats replaced by `filling`, the beats that are left, and the replaced samples.
fn interrupted(filling: impl Fn(usize) -> f64) -> (Vec<f64>, Vec<usize>, std::ops::Range<usize>) {
    let Synthetic { mut signal, mut beats, .. } = generate(&recipe());
    let hole = beats[15] - 100..beats[25] - 100;
    hole.clone().for_each(|i| signal[i] = filling(i));
    beats.retain(|at| !hole.contains(at));
    (signal, beats, hole)
}

#[test]
fn polarity_unit_and_offset_do_not_move_a_mark() {
    let ecg = generate(&recipe());
    let plain = assert_finds(&ecg.signal, &ecg.beats, FS_HZ);
    assert_eq!(plain.warnings(), []);
    for (gain, offset) in [(-1.0, 0.0), (1e-3, 0.0), (2e4, 8e6), (1e-60, 0.0), (-1e60, 0.0)] {
        let x: Vec<f64> = ecg.signal.iter().map(|value| gain * value + offset).collect();
        assert_eq!(analyze(&x, FS_HZ).beats, plain.beats, "gain {gain}");
    }
}

#[test]
fn any_sampling_rate_will_do() {
    for fs_hz in [100.0, 128.0, 224.0, 250.0, 1000.0, 8000.0, 44_100.0] {
        let ecg = generate(&Recipe { fs_hz, duration_s: 10.0, ..recipe() });
        assert_eq!(assert_finds(&ecg.signal, &ecg.beats, fs_hz).warnings(), []);
    }
}

#[test]
fn slow_and_fast_hearts_get_their_rate() {
    for (bpm, noise_mv) in [25.0, 45.0, 72.0, 120.0, 180.0, 250.0].into_iter().flat_map(|bpm| [(bpm, 0.0), (bpm, 0.03)])
    {
        let ecg = generate(&Recipe { bpm, noise_mv, ..recipe() });
        let rate = assert_finds(&ecg.signal, &ecg.beats, FS_HZ).heart_rate.unwrap();
        assert!((rate.mean_bpm / bpm - 1.0).abs() < 0.02 && (rate.median_bpm / bpm - 1.0).abs() < 0.03, "{rate:?}");
        assert!(rate.min_bpm < rate.median_bpm && rate.median_bpm < rate.max_bpm, "{rate:?}");
    }
}

#[test]
fn interference_hides_no_beat() {
    let heavy = [Recipe { mains_mv: 1.0, ..recipe() }, Recipe { wander_mv: 3.0, ..recipe() }];
    for recipe in SAMPLES.iter().map(|sample| sample.recipe).chain(heavy) {
        let ecg = generate(&recipe);
        assert_finds(&ecg.signal, &ecg.beats, recipe.fs_hz);
    }
}

#[test]
fn a_fall_to_a_tenth_is_followed() {
    let mut ecg = generate(&recipe());
    ecg.signal[ecg.beats[30] - 100..].iter_mut().for_each(|value| *value *= 0.1);
    assert_finds(&ecg.signal, &ecg.beats, FS_HZ);
}

#[test]
fn no_interval_spans_a_gap_or_a_lead_that_is_off() {
    for (filling, cause, code) in [(f64::NAN, Cause::Missing, "gap"), (5.0, Cause::Flat, "flat")] {
        let (x, beats, hole) = interrupted(|_| filling);
        let timeline = assert_finds(&x, &beats, FS_HZ);
        assert_eq!(timeline.unreadable, [Stretch { samples: hole, cause }]);
        assert_eq!(codes(&timeline), [code]);
        assert_eq!(timeline.intervals.len(), timeline.beats.len() - 2);
        assert!(timeline.heart_rate.unwrap().min_bpm > 60.0);
    }
}

#[test]
fn a_quiet_baseline_is_a_pause_and_loud_noise_is_not() {
    let noise = white_noise(20_000, 1);
    let (x, beats, hole) = interrupted(|i| 0.01 * noise[i]);
    let quiet = assert_finds(&x, &beats, FS_HZ);
    assert_eq!(quiet.unreadable, []);
    assert!(quiet.heart_rate.unwrap().min_bpm < 10.0);

    let loud = analyze(&interrupted(|i| 2.0 * noise[i]).0, FS_HZ);
    let middle = hole.start.midpoint(hole.end);
    assert!(loud.unreadable.iter().any(|stretch| stretch.cause == Cause::Noise && stretch.samples.contains(&middle)));
}

#[test]
fn an_amplifier_that_recovers_hides_beats_and_makes_no_pause() {
    let Synthetic { mut signal, beats, .. } = generate(&recipe());
    let start = beats[20] + 100;
    for (i, value) in signal[start..].iter_mut().enumerate() {
        let time_s = i as f64 / FS_HZ;
        let gain = ((time_s - 4.0) / 4.0).clamp(0.0, 1.0);
        *value = gain * *value + 1.5 * (4.0 * time_s).min(1.0) * (-time_s / 1.5).exp();
    }
    let timeline = analyze(&signal, FS_HZ);
    let hidden = start + 2 * FS_HZ as usize;
    assert!(timeline.unreadable.iter().any(|stretch| stretch.samples.contains(&hidden)));
    assert!(timeline.heart_rate.unwrap().min_bpm > 30.0);
}

#[test]
fn p_waves_alone_are_no_beats() {
    let Synthetic { mut signal, mut beats, .. } = generate(&recipe());
    let noise = white_noise(signal.len(), 5);
    for at in beats.drain(15..30) {
        (at - 25..at + 170).for_each(|i| signal[i] = 0.01 * noise[i]);
    }
    assert!(assert_finds(&signal, &beats, FS_HZ).heart_rate.unwrap().min_bpm < 6.0);
}

#[test]
fn three_beats_are_enough() {
    let ecg = generate(&recipe());
    let start = ecg.beats[1] - 43;
    let beats: Vec<usize> = ecg.beats[1..4].iter().map(|at| at - start).collect();
    assert_eq!(assert_finds(&ecg.signal[start..ecg.beats[3] + 43], &beats, FS_HZ).intervals.len(), 2);
}

#[test]
fn what_is_no_ecg_gets_a_warning_and_no_beats() {
    let too_slow = generate(&Recipe { fs_hz: 20.0, ..recipe() }).signal;
    for (x, fs_hz, code) in [
        (white_noise(20_000, 2), FS_HZ, "no_ecg"),
        (sine(60.0, FS_HZ), FS_HZ, "no_ecg"),
        (sine(60.0, 250.0), 250.0, "no_ecg"),
        (sine(50.0, 500.0), 500.0, "no_ecg"),
        (sine(1.0, 250.0), 250.0, "no_ecg"),
        (vec![-1.5; 5000], FS_HZ, "flat"),
        (vec![f64::NAN; 5000], FS_HZ, "gap"),
        (vec![0.5], FS_HZ, "too_short"),
        (vec![], FS_HZ, "too_short"),
        (too_slow, 20.0, "low_rate"),
    ] {
        let timeline = analyze(&x, fs_hz);
        assert!(timeline.beats.is_empty() && timeline.heart_rate.is_none(), "{code} at {fs_hz} Hz");
        assert!(codes(&timeline).contains(&code), "wanted {code}: {:?}", timeline.warnings());
    }
}

#[test]
fn clean_beats_are_the_peaks_of_the_envelope_over_the_threshold() {
    let detection =
        Auto.detect(&generate(&recipe()).signal, FS_HZ, &Tuning { staged_samples: usize::MAX, ..Tuning::default() });
    let stage = detection.stages.last().unwrap();
    let (Content::Trace { step, values, .. }, Threshold::Adaptive(heights)) = (&stage.content, &stage.threshold) else {
        panic!("{} has no threshold", stage.name)
    };
    let over = heights.iter().filter(|[at, height]| values[(at / step) as usize] > *height);
    let peaks: Vec<usize> = over.map(|&[at, _]| at as usize).collect();
    assert_eq!(compare(&detection.beats, &peaks, 18).f1(), Some(100.0));
}

#[test]
fn the_best_lead_is_the_first_readable_ecg() {
    let ecg = generate(&recipe()).signal;
    let (flat, noise) = (vec![0.0; ecg.len()], white_noise(ecg.len(), 3));
    let best = |leads: &[(&str, &Vec<f64>)]| {
        let channel = |&(label, x): &(&str, &Vec<f64>)| Channel::new(label, None, FS_HZ, Samples::Values(x.clone()));
        choice::leads(&leads.iter().map(channel).collect::<Vec<_>>(), Default::default())[0]
    };
    assert_eq!(best(&[("V5", &ecg), ("MLII", &ecg)]), 0);
    assert_eq!(best(&[("I", &ecg), ("II", &ecg), ("III", &ecg)]), 1);
    assert_eq!(best(&[("I", &ecg), ("II", &flat), ("III", &ecg)]), 0);
    assert_eq!(best(&[("PLETH", &ecg), ("a", &noise), ("b", &ecg)]), 2);
    assert_eq!(best(&[("a", &flat), ("b", &noise)]), 1);
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn any_input_gives_an_orderly_result(
        runs in vec((prop_oneof![6 => -1.0..1.0, 1 => prop::num::f64::ANY], 1..200_usize, 0..3), 0..40),
        fs_hz in prop_oneof![4 => 40.0..700.0, 1 => Just(1e-9), 1 => Just(1e300)],
    ) {
        let noise = white_noise(200, 4);
        let run = |&(level, count, kind): &(f64, usize, i32)| {
            let hole = if count < 50 { f64::NAN } else { level };
            noise[..count].iter().map(move |noise| [level, level * noise, hole][kind as usize])
        };
        let x: Vec<f64> = runs.iter().flat_map(run).collect();
        let timeline = analyze(&x, fs_hz);
        let (warnings, Timeline { beats, unreadable, intervals, heart_rate, .. }) = (timeline.warnings(), timeline);
        prop_assert!(beats.is_sorted_by(|a, b| a < b) && beats.iter().all(|&at| x[at].is_finite()));
        prop_assert!(unreadable.is_sorted_by(|a, b| a.samples.end <= b.samples.start));
        prop_assert!(unreadable.iter().all(|stretch| !stretch.samples.is_empty() && stretch.samples.end <= x.len()));
        prop_assert!(unreadable.iter().all(|stretch| !beats.iter().any(|at| stretch.samples.contains(at))));
        prop_assert!(intervals.iter().all(|interval| interval.rr_s > 0.0));
        prop_assert!(heart_rate.map_or(!warnings.is_empty(), |rate| rate.max_bpm.is_finite()));
    }
}
