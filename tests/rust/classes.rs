//! Beat classes, and the runs and patterns that they form, on synthetic signals.

use ecg_lens::analysis::analyze;
use ecg_lens::analysis::classes::classify;
use ecg_lens::analysis::leads::Leads;
use ecg_lens::analysis::quality::unreadable::{Cause, Stretch};
use ecg_lens::analysis::rhythm::{Episode, Rhythm as Named, patterns};
use ecg_lens::recording::BeatClass::{self, F, N, Q, S, V};
use ecg_lens::synth::{Recipe, Rhythm, Synthetic, generate};
use proptest::prelude::*;

use crate::seeded::{cases, white_noise};

const FS_HZ: f64 = 360.0;

fn synthetic(rhythm: Rhythm, bpm: f64, duration_s: f64) -> Synthetic {
    generate(&Recipe { rhythm, bpm, duration_s, noise_mv: 0.02, wander_mv: 0.1, ..Recipe::default() })
}

fn classes_of(ecg: &Synthetic) -> Vec<BeatClass> {
    analyze(&ecg.signal, FS_HZ).classes
}

#[test]
fn sinus_rhythm_is_all_normal() {
    for (seed, bpm) in (1..=24).zip([40.0, 60.0, 90.0, 140.0].into_iter().cycle()) {
        let (variability, duration_s) = (0.07, if seed % 3 == 0 { 10.0 } else { 60.0 });
        let ecg = generate(&Recipe { bpm, seed, variability, duration_s, noise_mv: 0.03, ..Recipe::default() });
        assert_eq!(classes_of(&ecg), ecg.classes, "{bpm} bpm, seed {seed}");
    }
}

#[test]
fn ectopic_beats_are_told_on_strips_and_on_hours() {
    for (class, every, duration_s) in
        [(V, 2, 10.0), (V, 2, 60.0), (V, 3, 10.0), (V, 7, 7200.0), (S, 2, 60.0), (S, 3, 30.0), (S, 5, 10.0)]
    {
        let ecg = synthetic(Rhythm::Ectopic { class, every }, 72.0, duration_s);
        // The first two beats have no interval before them to be early against.
        let inner = 2..ecg.beats.len() - 1;
        assert_eq!(classes_of(&ecg)[inner.clone()], ecg.classes[inner], "{class:?} every {every}, {duration_s} s");
    }
}

#[test]
fn runs_are_told_even_where_they_are_most_of_the_strip() {
    for class in [S, V] {
        let ecg = synthetic(Rhythm::Attack { class, during_s: [5.0, 17.0] }, 170.0, 20.0);
        assert_eq!(classes_of(&ecg), ecg.classes, "{class:?}");
    }
}

#[test]
fn rate_unit_offset_and_polarity_change_nothing() {
    for (fs_hz, gain) in [(64.0, 1.0), (128.0, -1e-100), (250.0, 1e100), (1000.0, -200.0), (8000.0, 1.0)] {
        let rhythm = Rhythm::Ectopic { class: V, every: 4 };
        let ecg = generate(&Recipe { rhythm, fs_hz, duration_s: 30.0, ..Recipe::default() });
        let x: Vec<f64> = ecg.signal.iter().map(|value| gain * (value + 1e4)).collect();
        assert_eq!(classify(&Leads::alone(&x, fs_hz, &ecg.beats, &[])), ecg.classes, "{fs_hz} Hz");
    }
}

/// Groups of four beats, with `pause` more samples before the first of each. `p_of_rest` gives the others' P waves by
/// their place in the group: the size against the first's, and the samples to the R wave.
fn grouped_beats(p_of_rest: impl Fn(usize) -> (f64, f64), pause: usize) -> Vec<BeatClass> {
    let beats: Vec<usize> = (0..80).map(|beat| 360 + 280 * beat + pause * (beat / 4)).collect();
    let mut x: Vec<f64> = white_noise(beats[79] + 360, 1).iter().map(|value| 0.01 * value).collect();
    for (beat, &at) in beats.iter().enumerate() {
        let (size, lead) = if beat % 4 == 0 { (1.0, 58.0) } else { p_of_rest(beat % 4) };
        for (centre, width, height) in [(-lead, 8.0, 0.15 * size), (0.0, 4.0, 1.0), (95.0, 16.0, 0.3)] {
            for (i, value) in x[at - 150..at + 150].iter_mut().enumerate() {
                *value += height * (-0.5 * ((i as f64 - 150.0 - centre) / width).powi(2)).exp();
            }
        }
    }
    analyze(&x, FS_HZ).classes
}

#[test]
fn the_p_wave_tells_slow_atrial_runs_from_sinus_beats_between_pauses() {
    assert_eq!(grouped_beats(|_| (1.0, 58.0), 300), [N; 80]);
    for p_of_rest in [-0.7, 0.0, 0.3] {
        assert_eq!(grouped_beats(|_| (p_of_rest, 58.0), 300)[4..76], [N, S, S, S].repeat(18), "{p_of_rest}");
    }
}

/// The episodes in evenly spaced narrow beats with the classes that `letters` spell; a space is a gap.
fn episodes(letters: &str, bpm: f64, atrial: &[Episode]) -> Vec<(Named, usize)> {
    let ecg = generate(&Recipe { bpm, variability: 0.0, duration_s: 30.0, ..Recipe::default() });
    let (mut beats, mut classes, mut unreadable) = (Vec::new(), Vec::new(), Vec::new());
    for letter in letters.chars() {
        let at = ecg.beats[beats.len()];
        match [N, S, V, F, Q].into_iter().find(|class| format!("{class:?}") == letter.to_string()) {
            Some(class) => {
                beats.push(at);
                classes.push(class);
            }
            None => unreadable.push(Stretch { samples: at - 50..at - 40, cause: Cause::Missing }),
        }
    }
    let leads = Leads::alone(&ecg.signal, FS_HZ, &beats, &unreadable);
    let summary = |episode: Episode| {
        assert_eq!(episode.evidence.len(), 2);
        assert!(episode.evidence.iter().all(|it| it.name != "rate" || (it.value - bpm).abs() < 1.0));
        (episode.rhythm, beats.iter().filter(|at| episode.samples.contains(at)).count())
    };
    patterns::find(&leads, &classes, atrial).into_iter().map(summary).collect()
}

#[test]
fn patterns_need_three_ectopic_beats_and_no_gap() {
    assert_eq!(episodes("NVVVNSSSSN", 120.0, &[]), [(Named::Vt, 3), (Named::Svt, 4)]);
    assert_eq!(episodes("NNVNVNVNNN", 70.0, &[]), [(Named::Bigeminy, 5)]);
    assert_eq!(episodes("NVNNVNSVNN", 70.0, &[]), [(Named::Trigeminy, 7)]);
    for letters in ["NVVNSSN", "NVV VVN", "NVNVNNN", "NVNV NVN", "NVQVQVN", "NVVNVNVVN"] {
        assert_eq!(episodes(letters, 120.0, &[]), [], "{letters}");
    }
    assert_eq!(episodes("NVVVNSSSN", 95.0, &[]), []);
}

#[test]
fn a_fast_rhythm_with_no_p_waves_is_or_could_be_svt_and_in_flutter_no_run_is() {
    for bpm in [160.0, 185.0] {
        let ecg = synthetic(Rhythm::Attack { class: S, during_s: [0.0, 20.0] }, bpm, 20.0);
        let named: Vec<Episode> = analyze(&ecg.signal, FS_HZ).episodes;
        let is_svt = |it: &Episode| [Some(it.rhythm), it.or].contains(&Some(Named::Svt));
        assert!(matches!(&named[..], [only] if is_svt(only) && only.samples.len() > 18 * 360), "{named:?}");
    }
    assert_eq!(episodes("NNSSSSNN", 160.0, &[Episode::new(Named::Flutter, 0..10_000)]), []);
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn any_marks_on_any_signal_get_a_class_each(
        seed: u64,
        len in 1_usize..4000,
        fs_hz in prop::sample::select(vec![50.0, 77.7, 360.0, 2000.0, 1e6]),
        gain in prop::sample::select(vec![0.0, 1e-100, 1.0, 1e100]),
        wild in prop::sample::select(vec![0.0, f64::NAN, f64::INFINITY, 1e300]),
        places in prop::collection::vec(0_usize..4000, 0..60),
    ) {
        let mut x: Vec<f64> = white_noise(len, seed).iter().map(|value| gain * value).collect();
        x[len / 3..len / 2].fill(wild);
        let mut beats: Vec<usize> = places.iter().map(|at| at.saturating_sub(200).min(len - 1)).collect();
        beats.sort_unstable();
        beats.dedup();
        let classes = classify(&Leads::alone(&x, fs_hz, &beats, &[]));
        prop_assert_eq!(classes.len(), beats.len());
        for classes in [classes, vec![V; beats.len()], vec![N; beats.len()]] {
            for episode in patterns::find(&Leads::alone(&x, fs_hz, &beats, &[]), &classes, &[]) {
                prop_assert!(!episode.samples.is_empty() && episode.samples.end <= len);
            }
        }
    }
}
