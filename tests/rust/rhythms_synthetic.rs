//! Each synthetic rhythm is recognised as what it is, and as nothing else.

use std::collections::BTreeSet;

use ecg_lens::analysis::measures::notable::{self, Subject};
use ecg_lens::analysis::rhythm::{Rhythm, Rhythm::*};
use ecg_lens::analysis::{Timeline, analyze};
use ecg_lens::recording::BeatClass;
use ecg_lens::synth::{Recipe, SAMPLES, generate};

use crate::methods::{apply, excerpt, fields};

/// The one rhythm of each sample, and the seconds that it lasts.
fn truth(sample: &str) -> Option<(Rhythm, [f64; 2])> {
    let throughout = [0.0, 120.0];
    match sample {
        "sinus" | "noisy" | "mains" | "pvc" => None,
        "bradycardia" => Some((Bradycardia, throughout)),
        "tachycardia" => Some((Tachycardia, throughout)),
        "bigeminy" => Some((Bigeminy, throughout)),
        "af" => Some((Af, throughout)),
        "flutter" => Some((Flutter, throughout)),
        "svt" => Some((Svt, [3.0, 40.0])),
        "vt" => Some((Vt, [3.0, 25.0])),
        "vf" => Some((Vf, [4.0, 30.0])),
        other => panic!("{other} has no truth"),
    }
}

fn analyzed(recipe: &Recipe) -> Timeline {
    analyze(&generate(recipe).signal, recipe.fs_hz)
}

#[test]
fn every_sample_is_recognised_at_any_rate_size_and_polarity() {
    let mut faults = Vec::new();
    for sample in SAMPLES {
        for (fs_hz, scale, seed) in [(360.0, 1.0, sample.recipe.seed), (128.0, -1e-3, 21), (1000.0, 4000.0, 22)] {
            let ecg = generate(&Recipe { fs_hz, seed, ..sample.recipe });
            let timeline = analyze(&ecg.signal.iter().map(|value| scale * value).collect::<Vec<_>>(), fs_hz);
            let named: BTreeSet<Rhythm> = timeline.episodes.iter().map(|episode| episode.rhythm).collect();
            let truth = truth(sample.name);
            let spans_it = truth.is_none_or(|(rhythm, span_s)| {
                let ends_s = |range: &std::ops::Range<usize>| [range.start, range.end].map(|at| at as f64 / fs_hz);
                timeline
                    .episodes_of(rhythm)
                    .any(|it| ends_s(&it.samples).iter().zip(span_s).all(|(got, want)| (got - want).abs() < 3.0))
            });
            let count = |classes: &[BeatClass]| classes.iter().filter(|&&class| class == BeatClass::V).count();
            let has_its_beats = timeline.beats.len().abs_diff(ecg.beats.len()) <= 2
                && count(&timeline.classes).abs_diff(count(&ecg.classes)) <= 2;
            if named != truth.iter().map(|it| it.0).collect()
                || !spans_it
                || !has_its_beats
                || !timeline.warnings().is_empty()
            {
                let beats = [timeline.beats.len(), ecg.beats.len(), count(&timeline.classes), count(&ecg.classes)];
                faults.push(format!(
                    "{} at {fs_hz} Hz: {beats:?} {:?} {:?}",
                    sample.name,
                    timeline.episodes,
                    timeline.warnings()
                ));
            }
            assert!(timeline.episodes.iter().all(|episode| !episode.evidence.is_empty()));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn slow_and_fast_begin_past_60_and_100_even_in_a_strip() {
    for (bpm, rhythm) in [(59.0, Some(Bradycardia)), (60.0, None), (100.0, None), (101.0, Some(Tachycardia))] {
        let episodes = analyzed(&Recipe { bpm, variability: 0.0, ..Recipe::default() }).episodes;
        assert_eq!(episodes.iter().map(|episode| episode.rhythm).collect::<Vec<_>>(), Vec::from_iter(rhythm), "{bpm}");
        assert!(episodes.iter().all(|episode| (episode.evidence[0].value - bpm).abs() < 0.1));
    }
}

#[test]
fn the_most_severe_window_comes_first() {
    let [pvc, vt] =
        ["pvc", "vt"].map(|name| generate(&SAMPLES.iter().find(|it| it.name == name).unwrap().recipe).signal);
    let x = [pvc, vt].concat();
    let windows = notable::find(&analyze(&x, 360.0));
    assert_eq!(windows[0].subject, Subject::Episode(Vt));
    assert!(windows[0].samples.contains(&(123 * 360)) && windows[0].samples.len() == 3600);
    assert!(matches!(windows[1].subject, Subject::Beats(BeatClass::V, _)));
}

#[test]
fn durations_are_those_that_were_drawn_and_the_slope_rule_reads_short() {
    let ecg = generate(&Recipe { bpm: 90.0, duration_s: 60.0, noise_mv: 0.01, ..Recipe::default() });
    let got = fields(apply("waves", &excerpt(ecg.signal, 360.0, "mV"), &[], &[]));
    let ms = |name: &str| got["classes"][0][name].as_f64().unwrap();
    assert!((ms("qtc_fridericia_ms") - 400.0).abs() < 25.0 && (ms("pr_ms") - 145.0).abs() < 25.0, "{got}");
    assert!((ms("qtc_bazett_ms") / ms("qt_ms") - 1.5f64.sqrt()).abs() < 0.02);
    assert!(
        (75.0..110.0).contains(&ms("qrs_ms")) && (40.0..ms("qrs_ms") - 20.0).contains(&ms("slope_rule_qrs_ms")),
        "{got}"
    );
}
