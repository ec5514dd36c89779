//! Beat classes and their patterns against the cardiologists' labels. `docs/accuracy.md` quotes what these print, and
//! says which of the records shaped what.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use ecg_lens::analysis::Timeline;
use ecg_lens::analysis::beats::score::{TOLERANCE_S, compare};
use ecg_lens::analysis::rhythm::Rhythm;
use ecg_lens::recording::BeatClass::{self, F, N, Q, S, V};
use ecg_lens::recording::Recording;
use ecg_lens::study::Study;

use crate::data::{DS1, DS2, PACED, read_record, real_data, reference_rhythm, svdb_kept_aside};

/// What was found of what is there, and what is right of what was given.
#[derive(Default)]
struct Tally {
    found: usize,
    there: usize,
    right: usize,
    given: usize,
}

type Tallies = BTreeMap<String, Tally>;

/// As in EC57, a label given to a true F or Q beat is not held against N, S or V, and flutter has no beats to score.
fn tally_beats(recording: &Recording, timeline: &Timeline, tallies: &mut Tallies) {
    let flutter = reference_rhythm(recording, &["VF"]);
    let is_scored = |(at, _): &(usize, BeatClass)| !flutter.iter().any(|span| span.contains(at));
    let marks = recording.annotations.iter();
    let marks = marks.filter_map(|mark| Some(((mark.time_s * timeline.fs_hz).round() as usize, mark.beat_class()?)));
    let (true_beats, truth): (Vec<_>, Vec<_>) = marks.filter(is_scored).unzip();
    let labelled = timeline.beats.iter().copied().zip(timeline.classes.iter().copied());
    let (beats, given): (Vec<_>, Vec<_>) = labelled.filter(is_scored).unzip();
    let pairs = compare(&true_beats, &beats, (TOLERANCE_S * timeline.fs_hz).round() as usize).pairs;
    for class in [N, S, V, F, Q] {
        let given_to = |wanted| pairs.iter().filter(|&&(i, j)| truth[i] == wanted && given[j] == class).count();
        let excused = if matches!(class, F | Q) { 0 } else { given_to(F) + given_to(Q) };
        let tally = tallies.entry(format!("{class:?}")).or_default();
        tally.found += given_to(class);
        tally.right += given_to(class);
        tally.there += truth.iter().filter(|&&it| it == class).count();
        tally.given += given.iter().filter(|&&it| it == class).count() - excused;
    }
}

/// Runs count by episode, and patterns by time.
fn tally_episodes(recording: &Recording, timeline: &Timeline, tallies: &mut Tallies) {
    for (rhythm, label) in
        [(Rhythm::Vt, "VT"), (Rhythm::Svt, "SVTA"), (Rhythm::Bigeminy, "B"), (Rhythm::Trigeminy, "T")]
    {
        let truth = reference_rhythm(recording, &[label]);
        let given: Vec<_> =
            timeline.episodes.iter().filter(|it| it.rhythm == rhythm).map(|it| it.samples.clone()).collect();
        let amount = |samples: usize| if matches!(rhythm, Rhythm::Vt | Rhythm::Svt) { samples.min(1) } else { samples };
        let within = |these: &[Range<usize>], those: &[Range<usize>]| -> usize {
            let shared = |a: &Range<usize>| those.iter().map(|b| (a.start.max(b.start)..a.end.min(b.end)).len()).sum();
            these.iter().map(shared).map(amount).sum()
        };
        let tally = tallies.entry(format!("{rhythm:?}")).or_default();
        tally.found += within(&truth, &given);
        tally.there += within(&truth, &truth);
        tally.right += within(&given, &truth);
        tally.given += within(&given, &given);
    }
}

/// `floors` are the least shares found and right, in percent.
fn hold(set: &str, names: &str, floors: &[(&str, f64, f64)]) {
    let Some(folder) = real_data("mitdb") else { return };
    hold_in(set, names.split(' ').map(|name| folder.join(format!("{name}.hea"))).collect(), Some("0"), floors);
}

fn hold_in(set: &str, headers: Vec<PathBuf>, lead: Option<&str>, floors: &[(&str, f64, f64)]) {
    let mut tallies = Tallies::new();
    for study in headers.iter().map(|header| Study::new(read_record(header))) {
        let timeline = study.excerpt(lead, None, None).unwrap().timeline();
        tally_beats(&study.recording, &timeline, &mut tallies);
        tally_episodes(&study.recording, &timeline, &mut tallies);
    }
    let mut falls = Vec::new();
    for &(what, least_found, least_right) in floors {
        let Tally { found, there, right, given } = tallies[what];
        let [found, right] =
            [(found, there), (right, given)].map(|(part, all)| 100.0 * part as f64 / all.max(1) as f64);
        println!("{set} {what}: {found:.1} % found of {there}, {right:.1} % right of {given}");
        if found < least_found || right < least_right {
            falls.push(what);
        }
    }
    assert!(falls.is_empty(), "scores on {set} fell for {falls:?}");
}

#[test]
fn ds1_scores_do_not_fall() {
    let floors = [
        ("N", 99.4, 99.7),
        ("S", 82.3, 93.5),
        ("V", 98.9, 95.1),
        ("F", 88.3, 90.1),
        ("Vt", 76.8, 83.2),
        ("Svt", 90.4, 95.1),
        ("Bigeminy", 94.2, 98.2),
        ("Trigeminy", 94.1, 83.9),
    ];
    hold("DS1", DS1, &floors);
}

#[test]
fn ds2_scores_do_not_fall() {
    let floors = [
        ("N", 98.9, 98.3),
        ("S", 60.0, 77.1),
        ("V", 98.3, 96.8),
        ("F", 44.5, 78.5),
        ("Vt", 71.3, 93.7),
        ("Svt", 59.9, 14.2),
        ("Bigeminy", 90.9, 98.5),
        ("Trigeminy", 91.2, 86.3),
    ];
    hold("DS2", DS2, &floors);
}

#[test]
fn paced_scores_do_not_fall() {
    let floors = [("Q", 82.0, 99.9), ("V", 99.0, 99.9)];
    hold("paced", PACED, &floors);
}

#[test]
fn svdb_scores_do_not_fall() {
    let Some(headers) = svdb_kept_aside() else { return };
    hold_in("SVDB, both leads,", headers, None, &[("N", 98.8, 97.0), ("S", 70.4, 89.8), ("V", 95.9, 85.3)]);
}
