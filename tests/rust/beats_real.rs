//! The detectors against the cardiologists' marks in MIT-BIH. `docs/accuracy.md` quotes what these print.

use std::path::Path;

use ecg_lens::analysis::beats::score::{Score, TOLERANCE_S, compare};
use ecg_lens::analysis::beats::{DETECTORS, Tuning};
use ecg_lens::analysis::quality::unreadable::Cause;
use ecg_lens::analysis::timeline::choice;
use ecg_lens::analysis::{Timeline, analyze};
use ecg_lens::recording::Recording;

use crate::data::{DS1, DS2, PACED, read_record, real_data, reference_rhythm};

const FS_HZ: f64 = 360.0;

fn record(folder: &Path, name: &str) -> Recording {
    read_record(&folder.join(format!("{name}.hea")))
}

fn marks(recording: &Recording, wanted: impl Fn(&str, bool) -> bool) -> Vec<usize> {
    let marks = recording.annotations.iter().filter(|mark| wanted(mark.symbol, mark.beat_class().is_some()));
    marks.map(|mark| (mark.time_s * FS_HZ).round() as usize).collect()
}

/// Ventricular flutter, which has no beats to score, is left out.
fn score(recording: &Recording, found: &[usize], tolerance_s: f64) -> Score {
    let flutter = reference_rhythm(recording, &["VF"]);
    let scored = |beats: &[usize]| -> Vec<usize> {
        beats.iter().copied().filter(|at| !flutter.iter().any(|span| span.contains(at))).collect()
    };
    compare(&scored(&marks(recording, |_, is_beat| is_beat)), &scored(found), (tolerance_s * FS_HZ).round() as usize)
}

fn add(total: &mut Score, score: Score) {
    total.pairs.extend(score.pairs);
    total.missed.extend(score.missed);
    total.extra.extend(score.extra);
}

#[test]
fn mitdb_scores_do_not_fall() {
    let Some(folder) = real_data("mitdb") else { return };
    let mut falls = Vec::new();
    let sets = [("DS1", DS1, 55, 15, 99.5), ("DS2", DS2, 11, 13, 99.8), ("paced", PACED, 3, 1, 98.5)];
    for (set, names, most_missed, most_extra, least_close_f1) in sets {
        let (mut total, mut within_50_ms, mut worst) = (Score::default(), Score::default(), (100.0, ""));
        for name in names.split(' ') {
            let recording = record(&folder, name);
            let Timeline { beats: found, unreadable, .. } = analyze(&recording.channels[0].samples.read_all(), FS_HZ);
            assert!(unreadable.iter().all(|stretch| stretch.cause != Cause::Missing), "{name} has no lost samples");
            let scored = score(&recording, &found, TOLERANCE_S);
            if scored.f1().unwrap() < worst.0 {
                worst = (scored.f1().unwrap(), name);
            }
            add(&mut total, scored);
            add(&mut within_50_ms, score(&recording, &found, 0.050));
        }
        let (missed, extra, close_f1) = (total.missed.len(), total.extra.len(), within_50_ms.f1().unwrap());
        println!("{set}: {} beats, {missed} missed, {extra} extra", total.pairs.len() + missed);
        println!(
            "  sensitivity {:.2}, predictivity {:.2}",
            total.sensitivity().unwrap(),
            total.positive_predictivity().unwrap()
        );
        println!("  F1 within 50 ms {close_f1:.2}, lowest F1 {:.2} ({})", worst.0, worst.1);
        if missed > most_missed || extra > most_extra || close_f1 < least_close_f1 || worst.0 < 99.5 {
            falls.push(set);
        }
    }
    assert!(falls.is_empty(), "scores fell on {falls:?}");
}

#[test]
fn teaching_detectors_scores_do_not_fall() {
    let Some(folder) = real_data("mitdb") else { return };
    // The most missed and extra beats, in the order of `DETECTORS` after `auto`.
    let limits = [(270, 312), (6735, 115), (6036, 993), (4024, 152), (4042, 175), (6640, 10_393)];
    let mut totals = limits.map(|_| [(); 3].map(|()| Score::default()));
    for name in [DS1, DS2, PACED].iter().flat_map(|names| names.split(' ')) {
        let recording = record(&folder, name);
        let x = recording.channels[0].samples.read_all();
        for ((.., detector), [total, within_50_ms, ds2]) in DETECTORS[1..].iter().zip(&mut totals) {
            let found = detector.detect(&x, FS_HZ, &Tuning::default()).beats;
            add(total, score(&recording, &found, TOLERANCE_S));
            add(within_50_ms, score(&recording, &found, 0.050));
            if DS2.contains(name) {
                add(ds2, score(&recording, &found, TOLERANCE_S));
            }
        }
    }
    let mut falls = Vec::new();
    for (((name, ..), [total, within_50_ms, ds2]), limit) in DETECTORS[1..].iter().zip(totals).zip(limits) {
        let (missed, extra) = (total.missed.len(), total.extra.len());
        let [found, right, close_f1] =
            [total.sensitivity(), total.positive_predictivity(), within_50_ms.f1()].map(Option::unwrap);
        println!("{name}: {missed} missed, {extra} extra, F1 on DS2 {:.2}", ds2.f1().unwrap());
        println!("  sensitivity {found:.2}, predictivity {right:.2}, F1 within 50 ms {close_f1:.2}");
        if missed > limit.0 || extra > limit.1 {
            falls.push(name);
        }
    }
    assert!(falls.is_empty(), "scores fell for {falls:?}");
}

/// The last ten minutes of the noise, which no model was fitted on, over the first ten of records of DS2.
#[test]
fn scores_in_recorded_noise_do_not_fall() {
    let (Some(mitdb), Some(noises)) = (real_data("mitdb"), real_data("noise")) else { return };
    let mut recordings = ["103", "117", "212", "233"].map(|name| record(&mitdb, name));
    recordings.iter_mut().for_each(|it| it.annotations.retain(|mark| mark.time_s < 600.0));
    let mut falls = Vec::new();
    for (kind, snr_db, least_f1) in [("em", 6.0, 99.8), ("em", 0.0, 97.0), ("ma", 6.0, 99.9), ("ma", 0.0, 98.8)] {
        let noise = record(&noises, kind).channels[0].samples.read(432_000..648_000).into_owned();
        let seconds = noise.chunks_exact(FS_HZ as usize);
        let noise_power = seconds.clone().map(variance).sum::<f64>() / seconds.len() as f64;
        let mut total = Score::default();
        for recording in &recordings {
            let x = recording.channels[0].samples.read_all();
            let gain = (signal_power(recording, &x) / noise_power / 10_f64.powf(snr_db / 10.0)).sqrt();
            let noisy: Vec<f64> = x.iter().zip(&noise).map(|(x, noise)| x + gain * noise).collect();
            add(&mut total, score(recording, &analyze(&noisy, FS_HZ).beats, TOLERANCE_S));
        }
        println!("{kind} at {snr_db} dB: F1 {:.2}", total.f1().unwrap());
        if total.f1().unwrap() < least_f1 {
            falls.push((kind, snr_db));
        }
    }
    assert!(falls.is_empty(), "scores fell on {falls:?}");
}

fn variance(x: &[f64]) -> f64 {
    let mean = x.iter().sum::<f64>() / x.len() as f64;
    x.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / x.len() as f64
}

/// The power of a sine as tall as the median QRS complex, as the Noise Stress Test Database defines it.
fn signal_power(recording: &Recording, x: &[f64]) -> f64 {
    let height = |&at: &usize| {
        let qrs = x[at - 18..at + 18].iter().copied();
        qrs.clone().fold(f64::MIN, f64::max) - qrs.fold(f64::MAX, f64::min)
    };
    let heights: Vec<f64> = marks(recording, |_, is_beat| is_beat)[1..300].iter().map(height).collect();
    ecg_lens::dsp::stats::median(&heights).unwrap().powi(2) / 8.0
}

#[test]
fn record_100_has_all_its_beats_in_its_first_lead() {
    let Some(folder) = real_data("mitdb") else { return };
    let recording = record(&folder, "100");
    assert_eq!(choice::leads(&recording.channels, recording.species), [0, 1]);
    let timeline = analyze(&recording.channels[0].samples.read_all(), FS_HZ);
    assert_eq!(score(&recording, &timeline.beats, 0.050).f1(), Some(100.0));
    assert_eq!(timeline.warnings(), []);
}
