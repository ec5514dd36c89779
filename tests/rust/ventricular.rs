//! Ventricular fibrillation, sustained ventricular tachycardia, and signals that are no ECG.

use std::f64::consts::TAU;
use std::ops::Range;

use ecg_lens::analysis::beats::auto::detect;
use ecg_lens::analysis::quality::unreadable::Cause;
use ecg_lens::analysis::rhythm::{Episode, Rhythm, covers};
use ecg_lens::analysis::{Timeline, analyze};
use ecg_lens::recording::BeatClass;
use ecg_lens::synth::{self, Recipe, Synthetic, generate};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::data::{DS1, DS2, PACED, read_record, real_data, reference_rhythm};
use crate::seeded::{cases, white_noise};

const FS_HZ: f64 = 360.0;

fn recipe(rhythm: synth::Rhythm, bpm: f64, duration_s: f64) -> Recipe {
    Recipe { rhythm, bpm, duration_s, fs_hz: FS_HZ, noise_mv: 0.01, ..Recipe::default() }
}

fn found_in(x: &[f64], fs_hz: f64) -> Vec<Episode> {
    let mut episodes = analyze(x, fs_hz).episodes;
    episodes.retain(|it| it.rhythm == Rhythm::Vf || it.rhythm == Rhythm::Vt);
    episodes
}

fn warns(timeline: &Timeline, code: &str) -> bool {
    timeline.warnings().iter().any(|warning| warning.code == code)
}

fn is_refused(timeline: &Timeline) -> bool {
    let has_finding = timeline.episodes.iter().any(|episode| episode.rhythm != Rhythm::Noise);
    timeline.beats.is_empty() && warns(timeline, "no_ecg") && !has_finding
}

#[track_caller]
fn assert_only(found: &[Episode], rhythm: Rhythm, during_s: [f64; 2], fs_hz: f64) {
    let is_near = |at: usize, time_s: f64| (at as f64 / fs_hz - time_s).abs() <= 2.0;
    let fits = |it: &Episode| is_near(it.samples.start, during_s[0]) && is_near(it.samples.end, during_s[1]);
    assert!(matches!(found, [only] if only.rhythm == rhythm && fits(only)), "at {fs_hz} Hz: {found:?}");
}

#[test]
fn fibrillation_is_found_at_any_rate_size_and_polarity() {
    for (fs_hz, gain) in [(100.0, 1.0), (250.0, -1e-100), (360.0, 1e100), (8000.0, -1.0)] {
        let rhythm = synth::Rhythm::VentricularFibrillation { from_s: 15.0 };
        let x = generate(&Recipe { fs_hz, ..recipe(rhythm, 72.0, 30.0) }).signal;
        let x: Vec<f64> = x.iter().map(|value| gain * value).collect();
        assert_only(&found_in(&x, fs_hz), Rhythm::Vf, [15.0, 30.0], fs_hz);
    }
}

#[test]
fn a_strip_of_fibrillation_is_an_ecg_without_beats() {
    let x = generate(&recipe(synth::Rhythm::VentricularFibrillation { from_s: 0.0 }, 72.0, 10.0)).signal;
    let timeline = analyze(&x, FS_HZ);
    assert_only(&timeline.episodes, Rhythm::Vf, [0.0, 10.0], FS_HZ);
    assert!(timeline.beats.is_empty() && warns(&timeline, "fibrillation") && !warns(&timeline, "no_ecg"));
}

#[test]
fn a_wide_tachycardia_is_found_with_its_rate() {
    for (bpm, during_s, duration_s) in [(160.0, [0.0, 10.0], 10.0), (180.0, [10.0, 30.0], 40.0)] {
        let x = generate(&recipe(synth::Rhythm::Attack { class: BeatClass::V, during_s }, bpm, duration_s)).signal;
        let found = found_in(&x, FS_HZ);
        assert_only(&found, Rhythm::Vt, during_s, FS_HZ);
        let rate = found[0].evidence.iter().find(|evidence| evidence.name == "rate").unwrap();
        assert!((rate.value / bpm - 1.0).abs() < 0.05, "{rate:?}");
    }
}

#[test]
fn a_wide_tachycardia_with_no_other_beats_beside_it_could_also_be_svt() {
    let rival = |during_s, duration_s| {
        let x = generate(&recipe(synth::Rhythm::Attack { class: BeatClass::V, during_s }, 165.0, duration_s)).signal;
        found_in(&x, FS_HZ)[0].or
    };
    assert_eq!([rival([0.0, 15.0], 15.0), rival([10.0, 25.0], 35.0)], [Some(Rhythm::Svt), None]);
}

#[test]
fn narrow_beats_are_not_ventricular_however_fast() {
    use synth::Rhythm::{Fibrillation, Flutter, Sinus};
    for (rhythm, bpm) in [(Sinus, 200.0), (Sinus, 250.0), (Flutter, 150.0), (Flutter, 50.0), (Fibrillation, 170.0)] {
        assert_eq!(found_in(&generate(&recipe(rhythm, bpm, 30.0)).signal, FS_HZ), [], "{rhythm:?} at {bpm}");
    }
}

#[test]
fn tones_and_noise_are_no_ecg() {
    for hz in [0.3, 2.0, 3.0, 4.0, 5.0, 8.0, 50.0] {
        let x: Vec<f64> = (0..7200).map(|at| (TAU * hz * f64::from(at) / FS_HZ).sin()).collect();
        assert!(is_refused(&analyze(&x, FS_HZ)), "{hz} Hz");
    }
    assert!((0..20).all(|seed| is_refused(&analyze(&white_noise(3600, seed), FS_HZ))));
}

#[test]
fn no_interval_spans_the_rail_or_the_recovery_from_it() {
    for (railed_s, recovery_s) in [(0.8, 1e-9), (0.0, 1.5), (1.0, 1.0)] {
        let Synthetic { mut signal, beats, .. } = generate(&recipe(synth::Rhythm::Sinus, 72.0, 40.0));
        for (at, value) in signal[beats[20] + 150..].iter_mut().enumerate() {
            let overload = (-(at as f64 / FS_HZ - railed_s).max(0.0) / recovery_s).exp();
            *value = if overload > 0.1 { 8.0 * overload } else { *value + 8.0 * overload };
        }
        let slowest_bpm = analyze(&signal, FS_HZ).heart_rate.unwrap().min_bpm;
        assert!(slowest_bpm > 50.0, "{railed_s} s at the rail: {slowest_bpm} bpm");
    }
}

#[test]
fn a_still_baseline_is_not_the_rail() {
    let x: Vec<f64> = (0..7200).map(|at| (1.0 - f64::from(at % 300 - 150).abs() / 12.0).max(0.0)).collect();
    assert!(detect(&x, FS_HZ).unreadable.iter().all(|stretch| stretch.cause != Cause::Flat));
}

/// The last ten minutes, which the model was not fitted on.
#[test]
fn recorded_noise_alone_is_no_ecg() {
    let Some(folder) = real_data("noise") else { return };
    let (mut strips, mut refused) = (0, 0);
    for kind in ["em", "ma"] {
        for channel in read_record(&folder.join(format!("{kind}.hea"))).channels {
            let x = channel.samples.read(20 * 60 * 360..30 * 60 * 360);
            let whole = analyze(&x, FS_HZ);
            println!("{kind} {}: {} beats", channel.label, whole.beats.len());
            for strip in x.chunks(3600).map(|strip| analyze(strip, FS_HZ)) {
                assert!(strip.episodes.iter().all(|episode| episode.rhythm != Rhythm::Vf), "{kind}");
                (strips, refused) = (strips + 1, refused + usize::from(is_refused(&strip)));
            }
            assert!(is_refused(&whole), "{kind} {}", channel.label);
        }
    }
    println!("{refused} of {strips} strips of 10 s are refused");
    assert!(refused >= 226);
}

/// The last 90 s, which the model was not fitted on.
#[test]
fn a_plethysmogram_is_no_ecg_and_the_leads_beside_it_are() {
    let Some(folder) = real_data("files") else { return };
    for channel in read_record(&folder.join("mat/a103l.hea")).channels {
        let timeline = analyze(&channel.samples.read(60_000..82_500), channel.fs_hz);
        assert_eq!(is_refused(&timeline), channel.label == "PLETH", "{}: {:?}", channel.label, timeline.episodes);
    }
}

/// For time that is truly other, VF and VT, the percent called other, VF and VT. Time marked as noise is left out.
fn confusion(headers: impl Iterator<Item = std::path::PathBuf>) -> [[f64; 3]; 3] {
    let mut counts = [[0.0; 3]; 3];
    for recording in headers.map(|header| read_record(&header)) {
        let (x, fs_hz) = (recording.channels[0].samples.read_all(), recording.channels[0].fs_hz);
        let (vf, vt): (Vec<_>, Vec<_>) = found_in(&x, fs_hz).into_iter().partition(|it| it.rhythm == Rhythm::Vf);
        let truths = [&["VF", "VFIB", "VFL"][..], &["VT"], &["NOISE"]].map(|names| reference_rhythm(&recording, names));
        for at in (0..x.len()).step_by((fs_hz / 10.0) as usize) {
            let holds = |spans: &Vec<Range<usize>>| spans.iter().any(|span| span.contains(&at));
            if let Some(row) = counts.get_mut(truths.iter().position(holds).map_or(0, |index| index + 1)) {
                row[if covers(&vf, at) { 1 } else { 2 * usize::from(covers(&vt, at)) }] += 1.0;
            }
        }
    }
    counts.map(|row| row.map(|count| 100.0 * count / row.iter().sum::<f64>()))
}

/// The model was fitted on these records; its card has the figures for patients that it has not seen.
/// CUDB does not label its VT, so that counts as other time called VT.
#[test]
fn scores_on_malignant_rhythms_do_not_fall() {
    let (Some(cudb), Some(vfdb)) = (real_data("cudb"), real_data("vfdb")) else { return };
    let files = [cudb, vfdb].into_iter().flat_map(|folder| folder.read_dir().unwrap()).map(|file| file.unwrap().path());
    let [other, vf, vt] = confusion(files.filter(|path| path.extension().is_some_and(|ending| ending == "hea")));
    println!("called other, VF, VT: other {other:.2?}, VF {vf:.2?}, VT {vt:.2?}");
    assert!(vf[1] >= 93.6 && other[1] <= 1.7 && other[2] <= 4.8 && vt[0] <= 2.2);
}

#[test]
fn mitdb_has_next_to_no_false_episode() {
    let Some(folder) = real_data("mitdb") else { return };
    for (set, names) in [("DS1 and paced", format!("{DS1} {PACED}")), ("DS2", DS2.into())] {
        let [other, vf, _] = confusion(names.split(' ').map(|name| folder.join(format!("{name}.hea"))));
        println!("{set}, called other, VF, VT: other {other:.3?}, VF {vf:.1?}");
        assert!(other[1] <= 0.02 && other[2] <= 0.05, "{set}");
    }
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn any_input_gives_orderly_episodes(
        runs in vec((prop_oneof![4 => -1.0..1.0, 1 => prop::num::f64::ANY], 1..600_usize, 0..3_usize), 0..12),
        fs_hz in 45.0..400.0,
    ) {
        let rhythm = synth::Rhythm::VentricularFibrillation { from_s: 0.0 };
        let (chaos, noise) = (generate(&Recipe { fs_hz, ..recipe(rhythm, 72.0, 14.0) }).signal, white_noise(600, 1));
        let (chaos, noise) = (&chaos, &noise);
        let run = |&(level, count, kind): &(f64, usize, usize)| (0..count).map(move |at| level * [1.0, chaos[at], noise[at]][kind]);
        let x: Vec<f64> = runs.iter().flat_map(run).collect();
        let found = found_in(&x, fs_hz);
        prop_assert!(found.is_sorted_by(|a, b| a.samples.end <= b.samples.start));
        prop_assert!(found.iter().all(|it| !it.samples.is_empty() && it.samples.end <= x.len() && !it.evidence.is_empty()));
    }
}
