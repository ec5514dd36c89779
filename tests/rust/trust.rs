//! No confident wrong answer, on synthetic signals that invite one.

use std::f64::consts::TAU;

use ecg_lens::analysis::rhythm::Rhythm as Named;
use ecg_lens::output::report::Report;
use ecg_lens::recording::{BeatClass, Channel, Recording, Samples};
use ecg_lens::study::Study;
use ecg_lens::synth::{Recipe, Rhythm, generate};

use crate::seeded::white_noise;

const FS_HZ: f64 = 360.0;

fn report_of(label: &str, x: Vec<f64>, fs_hz: f64, lead: Option<&str>) -> Report {
    let channel = Channel::new(label, None, fs_hz, Samples::Values(x));
    Report::of(&Study::new(Recording::new("synthetic", "text", vec![channel])).excerpt(lead, None, None).unwrap())
}

fn report(x: Vec<f64>) -> Report {
    report_of("Channel 1", x, FS_HZ, None)
}

fn recipe(bpm: f64) -> Recipe {
    Recipe { bpm, duration_s: 40.0, noise_mv: 0.01, ..Recipe::default() }
}

fn codes(report: &Report) -> Vec<&str> {
    report.warnings.iter().map(|warning| warning.code).collect()
}

fn rhythms(report: &Report) -> Vec<Named> {
    report.episodes.iter().map(|episode| episode.rhythm).filter(|&rhythm| rhythm != Named::Noise).collect()
}

#[test]
fn a_channel_labelled_as_something_else_gets_no_rate_unasked() {
    for label in ["PPG", "acc_z", "EMG"] {
        let [unasked, asked] =
            [None, Some("0")].map(|lead| report_of(label, generate(&recipe(72.0)).signal, FS_HZ, lead));
        assert_eq!((unasked.trusted, unasked.beats.len(), codes(&unasked)), (false, 0, vec!["no_ecg_lead"]));
        assert!(asked.trusted && asked.beats.len() > 40);
    }
}

#[test]
fn what_is_not_trusted_says_why_and_names_no_rhythm() {
    let slow = |fs_hz| report_of("II", generate(&Recipe { fs_hz, ..recipe(45.0) }).signal, fs_hz, None);
    assert_eq!((slow(FS_HZ).trusted, rhythms(&slow(FS_HZ))), (true, vec![Named::Bradycardia]));
    let wave = |shape: &dyn Fn(f64) -> f64| report((0..14_400).map(|at| shape(f64::from(at) / FS_HZ)).collect());
    let square = wave(&|time_s| (TAU * 1.3 * time_s).sin().signum());
    let trigger = wave(&|time_s| f64::from(time_s % 0.8 < 0.02));
    for (index, report) in [slow(80.0), report(white_noise(14_400, 1)), square, trigger].iter().enumerate() {
        assert!(!report.trusted && !report.warnings.is_empty() && rhythms(report).is_empty(), "{index}");
    }
}

/// Of 30 s at a rate, from the time in seconds and white noise.
fn impostor(fs_hz: f64, seed: u64, shape: impl Fn(f64, f64) -> f64) -> Report {
    let noise = white_noise((30.0 * fs_hz) as usize, seed).into_iter().enumerate();
    report_of("Channel 1", noise.map(|(at, noise)| shape(at as f64 / fs_hz, noise)).collect(), fs_hz, None)
}

#[test]
fn what_has_a_beat_and_is_no_ecg_gets_no_rate() {
    let bell = |time_s: f64, width_s: f64| (-0.5 * (time_s / width_s).powi(2)).exp();
    for (seed, period_s) in (1..).zip([0.38, 0.55, 0.8, 1.1]) {
        let age = |time_s: f64| (time_s + 0.03 * time_s.sin()) % period_s;
        let turns = |time_s: f64| TAU * age(time_s) / period_s;
        let impostors = [
            (
                "pulse",
                impostor(125.0, seed, |t, noise| {
                    bell(age(t) / period_s - 0.25, 0.09) + 0.4 * bell(age(t) / period_s - 0.58, 0.13) + 0.005 * noise
                }),
            ),
            (
                "walk",
                impostor(100.0, seed, |t, noise| turns(t).sin() + 0.4 * (2.0 * turns(t) + 1.0).sin() + 0.15 * noise),
            ),
            (
                "drum",
                impostor(8000.0, seed, |t, noise| (TAU * 55.0 * age(t)).sin() * (-age(t) / 0.06).exp() + 0.01 * noise),
            ),
            ("muscle", impostor(1000.0, seed, |t, noise| noise * (0.05 + bell(age(t) - 0.2, 0.06)))),
            ("square", impostor(250.0, seed, |t, noise| turns(t).sin().signum() + 0.03 * noise)),
            ("trigger", impostor(500.0, seed, |t, noise| f64::from(age(t) < 0.03) + 0.01 * noise)),
        ];
        for (name, report) in impostors {
            let verdict = (report.trusted, report.heart_rate.median_bpm, rhythms(&report), codes(&report));
            assert_eq!(verdict, (false, None, vec![], vec!["no_ecg"]), "{name} every {period_s} s");
        }
    }
}

#[test]
fn rest_and_exercise_that_are_joined_are_no_arrhythmia() {
    for (seed, rates_bpm) in
        (1..).zip([[65.0, 125.0, 90.0], [72.0, 150.0, 72.0], [58.0, 80.0, 168.0], [140.0, 70.0, 115.0]])
    {
        let part =
            |bpm: f64| generate(&Recipe { seed, variability: 2.0 / bpm, duration_s: 60.0, ..recipe(bpm) }).signal;
        let report = report(rates_bpm.into_iter().flat_map(part).collect());
        let odd = report.beats.iter().filter(|beat| beat.class != BeatClass::N).count();
        let only_rates = rhythms(&report).iter().all(|it| matches!(it, Named::Bradycardia | Named::Tachycardia));
        assert!(report.trusted && only_rates && odd <= 2, "{rates_bpm:?}: {odd} odd beats, {:?}", rhythms(&report));
    }
}

#[test]
fn beats_that_are_hidden_are_no_pause_and_no_bradycardia() {
    let hidden = |gain: f64, noise_mv: f64| {
        let mut x = generate(&Recipe { duration_s: 60.0, ..recipe(72.0) }).signal;
        for (value, noise) in x[20 * 360 + 100..25 * 360 + 100].iter_mut().zip(white_noise(1800, 2)) {
            *value = gain * *value + noise_mv * noise;
        }
        rhythms(&report(x))
    };
    assert_eq!(hidden(0.0, 0.01), [Named::Pause]);
    assert_eq!([hidden(0.08, 0.002), hidden(0.1, 0.4), hidden(1.0, 3.0)], [[]; 3]);
}

#[test]
fn true_fibrillation_is_named_and_trusted() {
    let rhythm = Rhythm::VentricularFibrillation { from_s: 0.0 };
    let report = report(generate(&Recipe { rhythm, ..recipe(72.0) }).signal);
    assert_eq!((report.trusted, rhythms(&report)), (true, vec![Named::Vf]));
}

#[test]
fn lost_samples_written_as_one_value_are_gaps() {
    for (offset, filler, length) in [(2000.0, 0.0, 20), (-80.0, 0.0, 400), (500.0, -32768.0, 8), (0.0, 0.0, 400)] {
        let mut x: Vec<f64> = generate(&Recipe { duration_s: 60.0, ..recipe(72.0) })
            .signal
            .iter()
            .map(|mv| (200.0 * mv).round() + offset)
            .collect();
        (1..12).for_each(|gap| x[gap * 1171..][..length].fill(filler));
        let report = report(x);
        assert_eq!((report.trusted, codes(&report), rhythms(&report)), (true, vec!["gap"], vec![]), "{offset}");
        assert!(report.beats.iter().all(|beat| beat.class == BeatClass::N));
    }
}

#[test]
fn clipped_beats_are_beats_with_a_warning_and_a_coarse_signal_has_none() {
    let ecg = generate(&recipe(72.0));
    let clipped = report(ecg.signal.iter().map(|mv| mv.min(0.5)).collect());
    assert_eq!((clipped.trusted, codes(&clipped), clipped.beats.len()), (true, vec!["clipped"], ecg.beats.len()));
    let coarse = report(ecg.signal.iter().map(|mv| (20.0 * mv).round()).collect());
    assert_eq!((codes(&coarse), coarse.beats.len()), (vec![], ecg.beats.len()));
}

#[test]
fn a_fast_sinus_rhythm_is_no_svt() {
    for bpm in [145.0, 158.0, 170.0, 185.0] {
        let report = report(generate(&Recipe { variability: 0.01, ..recipe(bpm) }).signal);
        assert_eq!(rhythms(&report), [Named::Tachycardia], "{bpm} bpm");
    }
    let rhythm = Rhythm::Attack { class: BeatClass::S, during_s: [10.0, 40.0] };
    assert_eq!(rhythms(&report(generate(&Recipe { rhythm, ..recipe(158.0) }).signal)), [Named::Svt]);
}
