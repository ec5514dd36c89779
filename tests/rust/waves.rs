//! Wave boundaries: on synthetic beats, on any input, and against the cardiologists' marks in LUDB.

use std::path::Path;

use ecg_lens::analysis::analyze;
use ecg_lens::analysis::leads::Leads;
use ecg_lens::analysis::quality::unreadable::{Cause, Stretch, touches};
use ecg_lens::analysis::waves::{Waves, delineate};
use ecg_lens::dsp::stats::{deviation, mean, median};
use ecg_lens::formats::{self, InputFile, ReadOptions};
use ecg_lens::recording::{BeatClass, Recording};
use ecg_lens::synth::{Recipe, generate};
use proptest::prelude::*;

use crate::data::real_data;
use crate::seeded::{cases, white_noise};

const FS_HZ: f64 = 500.0;

fn boundaries(waves: &Waves) -> [Option<usize>; 4] {
    [waves.p_onset, waves.qrs_onset, waves.qrs_offset, waves.t_offset]
}

fn waves_of(x: &[f64], fs_hz: f64, beats: &[usize], class: BeatClass) -> Vec<Waves> {
    delineate(&Leads::alone(x, fs_hz, beats, &[]), &vec![class; beats.len()])
}

/// PR, QRS and QT.
fn intervals_ms(waves: &Waves, fs_hz: f64) -> [Option<f64>; 3] {
    let at = boundaries(waves);
    [(0, 1), (1, 2), (1, 3)].map(|(from, to)| Some((at[to]? - at[from]?) as f64 * 1000.0 / fs_hz))
}

/// A synthetic beat a second. `timing` gives each one's P peak, if any, and T peak in seconds from its R peak.
fn drawn(count: usize, timing: impl Fn(usize) -> (Option<f64>, f64)) -> (Vec<f64>, Vec<usize>) {
    let mut x: Vec<f64> = white_noise(500 * count, 1).iter().map(|noise| 0.01 * noise).collect();
    for (beat, second) in x.chunks_mut(500).enumerate() {
        let (p_s, t_s) = timing(beat);
        let p = p_s.map(|p_s| (p_s, 0.15, 0.021));
        for (peak_s, height, width_s) in
            [(0.0, 1.2, 0.011), (0.028, -0.25, 0.008), (t_s, 0.3, 0.04)].into_iter().chain(p)
        {
            for (i, value) in second.iter_mut().enumerate() {
                *value += height * (-0.5 * ((i as f64 / FS_HZ - 0.42 - peak_s) / width_s).powi(2)).exp();
            }
        }
    }
    (x, (0..count).map(|beat| 500 * beat + 210).collect())
}

#[test]
fn intervals_are_those_of_the_synthetic_heart_at_any_rate_and_through_interference() {
    let clean = Recipe { bpm: 60.0, duration_s: 20.0, ..Recipe::default() };
    let rates = [100.0, 128.0, 250.0, 360.0, 1000.0, 44_100.0].map(|fs_hz| Recipe { fs_hz, ..clean });
    let spoiled =
        [Recipe { noise_mv: 0.04, ..clean }, Recipe { wander_mv: 0.5, ..clean }, Recipe { mains_mv: 0.1, ..clean }];
    for recipe in rates.iter().chain(&spoiled) {
        let ecg = generate(recipe);
        let waves = waves_of(&ecg.signal, recipe.fs_hz, &ecg.beats, BeatClass::N);
        // QT is 400 ms to where the tangent of T meets the baseline, and 430 ms to where T fades out.
        for (index, (want_ms, slack_ms)) in [(165.0, 20.0), (90.0, 16.0), (415.0, 20.0)].into_iter().enumerate() {
            let found: Vec<f64> = waves.iter().filter_map(|it| intervals_ms(it, recipe.fs_hz)[index]).collect();
            assert!(found.len() + 2 >= waves.len(), "interval {index}: {found:?} for {recipe:?}");
            assert!((median(&found).unwrap() - want_ms).abs() <= slack_ms, "{found:?} for {recipe:?}");
        }
    }
}

#[test]
fn scale_and_polarity_change_nothing() {
    let (x, beats) = drawn(10, |_| (Some(-0.16), 0.28));
    let plain = waves_of(&x, FS_HZ, &beats, BeatClass::N);
    assert!(plain.iter().flat_map(boundaries).all(|at| at.is_some()));
    for gain in [-1.0, 1e100, -1e-100] {
        let scaled: Vec<f64> = x.iter().map(|value| gain * (value + 3.0)).collect();
        assert_eq!(waves_of(&scaled, FS_HZ, &beats, BeatClass::N), plain);
    }
}

#[test]
fn changes_of_pr_and_qt_show() {
    let drift: fn(usize) -> f64 = |beat| beat as f64 / 3000.0;
    let jump: fn(usize) -> f64 = |beat| if beat < 140 { 0.0 } else { 0.06 };
    let cycle: fn(usize) -> f64 = |beat| 0.025 * (beat % 3) as f64;
    for (name, longer_s) in [("drift", drift), ("jump", jump), ("cycle", cycle)] {
        let (x, beats) = drawn(300, |beat| (Some(-0.15 - longer_s(beat)), 0.26 + longer_s(beat)));
        let waves = waves_of(&x, FS_HZ, &beats, BeatClass::N);
        for index in [0, 2] {
            let rest = |(beat, waves)| Some(intervals_ms(waves, FS_HZ)[index]? - 1000.0 * longer_s(beat));
            let rests: Vec<f64> = waves.iter().enumerate().filter_map(rest).collect();
            let spread_ms = deviation(&rests);
            assert!(rests.len() >= 285 && spread_ms < Some(8.0), "{name} {index}: {} {spread_ms:?}", rests.len());
        }
    }
}

#[test]
fn only_a_beat_with_a_p_wave_has_a_p_onset() {
    let patterns: [fn(usize) -> bool; 2] = [|_| false, |beat| beat != 7];
    for has_p in patterns {
        let (x, beats) = drawn(20, |beat| (has_p(beat).then_some(-0.16), 0.28));
        for (beat, waves) in waves_of(&x, FS_HZ, &beats, BeatClass::N).iter().enumerate() {
            assert_eq!(boundaries(waves).map(|at| at.is_some()), [has_p(beat), true, true, true], "beat {beat}");
        }
        assert!(waves_of(&x, FS_HZ, &beats, BeatClass::V).iter().all(|waves| waves.p_onset.is_none()));
    }
}

#[test]
fn a_wave_drowned_in_noise_has_no_boundary() {
    let (mut x, beats) = drawn(20, |_| (Some(-0.16), 0.28));
    x[beats[9] + 50..][..150].iter_mut().zip(white_noise(150, 2)).for_each(|(value, noise)| *value += 0.6 * noise);
    for (beat, waves) in waves_of(&x, FS_HZ, &beats, BeatClass::N).iter().enumerate() {
        assert_eq!(waves.t_offset.is_some(), beat != 9, "beat {beat}");
    }
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn boundaries_are_in_order_inside_and_readable(
        fs_hz in prop::sample::select(vec![50.0, 257.3, FS_HZ, FS_HZ, FS_HZ, 1e6]),
        len in 1..4000_usize,
        extra in prop::collection::vec(0..4000_usize, 0..6),
        odd in prop::collection::vec((0..4000_usize, prop::sample::select(vec![f64::NAN, 1e100, f64::INFINITY])), 0..4),
        noise in (0..4000_usize, 1..400_usize),
    ) {
        let (mut x, mut beats) = drawn(8, |_| (Some(-0.16), 0.28));
        odd.into_iter().for_each(|(at, value)| x[at] = value);
        x.truncate(len);
        let unreadable = [Stretch { samples: noise.0..noise.0 + noise.1, cause: Cause::Noise }];
        beats.extend(extra.iter().flat_map(|&at| [at, at + 1, 0, len - 1]));
        beats.retain(|&at| at < len && !touches(&unreadable, at..at + 1));
        beats.sort_unstable();
        beats.dedup();
        let classes = vec![BeatClass::Q; beats.len()];
        let waves = delineate(&Leads::alone(&x, fs_hz, &beats, &unreadable), &classes);
        prop_assert_eq!(waves.len(), beats.len());
        let all: Vec<usize> = waves.iter().flat_map(boundaries).flatten().collect();
        prop_assert!(all.is_sorted_by(|a, b| a < b), "{all:?}");
        prop_assert!(all.iter().all(|&at| at < len && !touches(&unreadable, at..at + 1)));
    }
}

/// With the marks of lead ii as its annotations.
fn ludb_record(folder: &Path, number: usize) -> Recording {
    let files = [("hea", "hea"), ("dat", "dat"), ("atr", "ii")].map(|(read_as, extension)| {
        InputFile::new(
            format!("{number}.{read_as}"),
            std::fs::read(folder.join(format!("{number}.{extension}"))).unwrap(),
        )
    });
    formats::read(&files, &ReadOptions::default()).unwrap()
}

/// The peak and the four boundaries of each marked beat.
fn marked_beats(recording: &Recording) -> Vec<(usize, [Option<usize>; 4])> {
    let (mut beats, mut p_onset) = (Vec::new(), None);
    for (index, mark) in recording.annotations.iter().enumerate() {
        let at = |index: usize, symbol: &str| {
            let mark = recording.annotations.get(index).filter(|mark| mark.symbol == symbol)?;
            Some((mark.time_s * FS_HZ).round() as usize)
        };
        let (onset, end) = (at(index.wrapping_sub(1), "("), at(index + 1, ")"));
        match (mark.symbol, beats.last_mut()) {
            ("p", _) => p_onset = onset,
            ("N", _) => beats.push((at(index, "N").unwrap(), [p_onset.take(), onset, end, None])),
            ("t", Some((_, marks))) => marks[3] = end,
            _ => {}
        }
    }
    beats
}

#[test]
fn ludb_scores_do_not_fall() {
    let Some(folder) = real_data("ludb") else { return };
    let (mut errors_ms, mut invented) = ([(); 4].map(|()| Vec::new()), Vec::new());
    // The records that the network was not fitted on.
    for number in (2..200).step_by(4) {
        let recording = ludb_record(&folder, number);
        let timeline = analyze(&recording.channels[1].samples.read_all(), FS_HZ);
        let marked = marked_beats(&recording);
        for (peak, marks) in &marked {
            let beat = timeline.beats.iter().position(|at| at.abs_diff(*peak) <= 75);
            let found = beat.map_or([None; 4], |beat| boundaries(&timeline.waves[beat]));
            for ((errors_ms, found), mark) in errors_ms.iter_mut().zip(found).zip(marks) {
                errors_ms.extend(mark.map(|mark| found.map_or(f64::INFINITY, |at| 2.0 * (at as f64 - mark as f64))));
            }
            if marked.iter().all(|(_, marks)| marks[0].is_none()) {
                invented.push(found[0].is_some());
            }
        }
    }
    let mut falls = Vec::new();
    let limits = [("P onset", 97.5, 12.0), ("QRS onset", 99.5, 9.0), ("QRS end", 99.5, 11.0), ("T end", 98.0, 13.5)];
    for ((name, least_found, most_spread_ms), mut errors_ms) in limits.into_iter().zip(errors_ms) {
        let marks = errors_ms.len();
        errors_ms.retain(|error| error.abs() <= 150.0);
        let found = 100.0 * errors_ms.len() as f64 / marks as f64;
        let (bias_ms, spread_ms) = (mean(&errors_ms).unwrap(), deviation(&errors_ms).unwrap());
        println!("{name}: {found:.1} % of {marks} found, error {bias_ms:.1} ± {spread_ms:.1} ms");
        if found < least_found || bias_ms.abs() > 4.0 || spread_ms > most_spread_ms {
            falls.push(name);
        }
    }
    let given = invented.iter().filter(|&&given| given).count();
    println!("P onsets in records without P waves: {given} in {} beats", invented.len());
    assert!(falls.is_empty() && given == 0, "scores fell for {falls:?}");
}
