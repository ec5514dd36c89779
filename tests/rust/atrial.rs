//! Atrial fibrillation and flutter, in synthetic signals and against the labels of public recordings.

use std::ops::Range;

use ecg_lens::analysis::quality::unreadable::touches;
use ecg_lens::analysis::rhythm::{Episode, Rhythm};
use ecg_lens::analysis::{Correction, analyze};
use ecg_lens::recording::BeatClass;
use ecg_lens::study::{Excerpt, Study};
use ecg_lens::synth::{self, Recipe, generate};
use proptest::prelude::*;

use crate::data::{DS1, DS2, PACED, read_record, real_data, reference_rhythm};
use crate::drawn::unlabelled;
use crate::seeded::{cases, white_noise};

fn found(x: &[f64], fs_hz: f64) -> Vec<Episode> {
    let mut episodes = analyze(x, fs_hz).episodes;
    episodes.retain(|episode| matches!(episode.rhythm, Rhythm::Af | Rhythm::Flutter));
    episodes
}

fn recipe(rhythm: synth::Rhythm, bpm: f64) -> Recipe {
    Recipe { rhythm, bpm, duration_s: 30.0, noise_mv: 0.01, ..Recipe::default() }
}

fn found_in(recipe: &Recipe) -> Vec<Episode> {
    found(&generate(recipe).signal, recipe.fs_hz)
}

fn spans(episodes: &[Episode], rhythm: Rhythm) -> Vec<Range<usize>> {
    episodes.iter().filter(|episode| episode.rhythm == rhythm).map(|episode| episode.samples.clone()).collect()
}

fn total(spans: &[Range<usize>]) -> usize {
    spans.iter().map(Range::len).sum()
}

fn overlap(these: &[Range<usize>], those: &[Range<usize>]) -> usize {
    these.iter().flat_map(|a| those.iter().map(|b| (a.start.max(b.start)..a.end.min(b.end)).len())).sum()
}

fn evidence(episode: &Episode, name: &str) -> f64 {
    episode.evidence.iter().find(|evidence| evidence.name == name).unwrap().value
}

#[test]
fn ten_seconds_of_fibrillation_are_found_at_any_rate_scale_and_sign() {
    for (seed, (fs_hz, gain)) in (1..).zip([(100.0, 1.0), (128.0, -1e3), (360.0, 1e-6), (500.0, -1.0), (8000.0, 1e9)]) {
        let recipe = Recipe { fs_hz, seed, duration_s: 10.0, ..recipe(synth::Rhythm::Fibrillation, 95.0) };
        let x: Vec<f64> = generate(&recipe).signal.iter().map(|value| gain * (value + 3.0)).collect();
        let episodes = found(&x, fs_hz);
        assert!(total(&spans(&episodes, Rhythm::Af)) > x.len() * 9 / 10, "{fs_hz} Hz: {episodes:?}");
        assert!(evidence(&episodes[0], "beat-to-beat change in RR") > 8.0);
        assert!(evidence(&episodes[0], "P wave repetition") < 40.0);
    }
}

#[test]
fn an_attack_is_timed_and_stops_at_a_gap() {
    let sinus = generate(&recipe(synth::Rhythm::Sinus, 70.0)).signal;
    let attack = generate(&Recipe { duration_s: 60.0, ..recipe(synth::Rhythm::Fibrillation, 100.0) }).signal;
    let mut x = [&sinus[..], &attack, &sinus].concat();
    x[58 * 360..61 * 360].fill(f64::NAN);
    let edges: Vec<usize> = spans(&found(&x, 360.0), Rhythm::Af).iter().flat_map(|it| [it.start, it.end]).collect();
    assert_eq!(edges.len(), 4, "{edges:?}");
    assert!(edges[0].abs_diff(30 * 360) < 5 * 360 && edges[3].abs_diff(90 * 360) < 5 * 360, "{edges:?}");
    assert!(edges[1] <= 58 * 360 && edges[2] >= 61 * 360, "{edges:?}");
}

#[test]
fn a_sawtooth_is_flutter_at_two_and_four_to_one() {
    for (bpm, waves) in [(150.0, 2.0), (75.0, 4.0)] {
        let episodes = found_in(&recipe(synth::Rhythm::Flutter, bpm));
        assert!(total(&spans(&episodes, Rhythm::Flutter)) > 28 * 360, "{bpm} bpm: {episodes:?}");
        assert!((evidence(&episodes[0], "flutter wave rate") - 300.0).abs() < 15.0, "{episodes:?}");
        assert!((evidence(&episodes[0], "flutter waves per beat") - waves).abs() < 0.1, "{episodes:?}");
    }
}

#[test]
fn tall_fast_waves_under_uneven_beats_are_flutter() {
    let mut x = generate(&recipe(synth::Rhythm::Fibrillation, 80.0)).signal;
    for (i, value) in x.iter_mut().enumerate() {
        *value += 0.2 * (std::f64::consts::TAU * i as f64 / 60.0).sin();
    }
    let episodes = found(&x, 360.0);
    assert!(total(&spans(&episodes, Rhythm::Flutter)) > 25 * 360, "{episodes:?}");
    assert!((evidence(&episodes[0], "flutter wave rate") - 360.0).abs() < 15.0, "{episodes:?}");
}

#[test]
fn other_rhythms_and_noise_are_neither() {
    let sinus = |bpm, variability| Recipe { variability, ..recipe(synth::Rhythm::Sinus, bpm) };
    let mut recipes: Vec<Recipe> = (4..20).map(|tens| sinus(10.0 * f64::from(tens), 0.0)).collect();
    recipes.extend([
        sinus(55.0, 0.2),
        sinus(80.0, 0.15),
        Recipe { noise_mv: 0.15, wander_mv: 1.0, ..sinus(75.0, 0.04) },
    ]);
    for class in [BeatClass::S, BeatClass::V] {
        recipes.extend((2..6).map(|every| recipe(synth::Rhythm::Ectopic { class, every }, 80.0)));
        recipes.extend([150.0, 180.0].map(|bpm| recipe(synth::Rhythm::Attack { class, during_s: [5.0, 25.0] }, bpm)));
    }
    for recipe in recipes {
        assert_eq!(found_in(&recipe), [], "{recipe:?}");
    }
    assert_eq!(found(&white_noise(20_000, 1), 360.0), []);
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn any_corrections_leave_sound_episodes(
        gain in prop::sample::select(vec![1e-100, 1.0, 1e100]),
        wild in prop::sample::select(vec![f64::NAN, 1e100]),
        kept in 0..60usize,
        added_s in prop::collection::vec(0.0..30.0, 0..12),
        hole_s in 0.0..28.0,
    ) {
        let made = generate(&recipe(synth::Rhythm::Fibrillation, 100.0));
        let mut x: Vec<f64> = made.signal.iter().map(|value| value * gain).collect();
        x[(180.0 * hole_s) as usize] = wild;
        let deleted = made.beats.iter().skip(kept).map(|&at| Correction::Delete { time_s: at as f64 / 360.0 });
        let added = added_s.into_iter().map(|time_s| Correction::Add { time_s });
        let corrections = deleted.chain(added).chain([Correction::Reject { from_s: hole_s, to_s: hole_s + 1.5 }]).collect();
        let timeline = Excerpt { corrections, ..Study::new(unlabelled(x, 360.0)).excerpt(None, None, None).unwrap() }.timeline();
        let episodes: Vec<_> = timeline.episodes_of(Rhythm::Af).cloned().collect();
        prop_assert!(episodes.windows(2).all(|two| two[0].samples.end <= two[1].samples.start));
        for Episode { samples, evidence, .. } in episodes {
            prop_assert!(samples.end <= 10_800 && !evidence.is_empty() && !touches(&timeline.unreadable, samples));
        }
    }
}

/// Time in reference flutter counts for neither side of fibrillation, and the other way round.
#[test]
fn mitdb_scores_do_not_fall() {
    let Some(folder) = real_data("mitdb") else { return };
    let mut falls = Vec::new();
    for (set, names, least_found, least_right, least_flutter_s) in
        [("DS1", DS1, 99.5, 97.2, 0), ("DS2", DS2, 96.6, 96.3, 278), ("paced", PACED, 77.8, 78.3, 0)]
    {
        let [mut hit, mut real, mut given, mut flutter_hit, mut false_flutter] = [0; 5];
        for name in names.split(' ') {
            let recording = read_record(&folder.join(format!("{name}.hea")));
            let episodes = found(&recording.channels[0].samples.read_all(), 360.0);
            let [af, flutter] = [Rhythm::Af, Rhythm::Flutter].map(|rhythm| spans(&episodes, rhythm));
            let [real_af, real_flutter] = ["AFIB", "AFL"].map(|name| reference_rhythm(&recording, &[name]));
            hit += overlap(&af, &real_af);
            real += total(&real_af);
            given += total(&af) - overlap(&af, &real_flutter);
            flutter_hit += overlap(&flutter, &real_flutter);
            false_flutter += total(&flutter) - overlap(&flutter, &real_flutter) - overlap(&flutter, &real_af);
        }
        let [found, right] = [real, given].map(|all| 100.0 * hit as f64 / all.max(1) as f64);
        let [flutter_s, false_s] = [flutter_hit, false_flutter].map(|samples| samples / 360);
        println!("{set}: AF {found:.1} % found, {right:.1} % right; flutter {flutter_s} s right, {false_s} s wrong");
        let holds = found >= least_found && right >= least_right && flutter_s >= least_flutter_s && false_s <= 2;
        falls.extend((!holds).then_some(set));
    }
    assert!(falls.is_empty(), "{falls:?}");
}

#[test]
fn hand_held_strips_are_not_called_worse() {
    let Some(folder) = real_data("cinc2017") else { return };
    let labels = std::fs::read_to_string(folder.join("REFERENCE.csv")).unwrap();
    let mut falls = Vec::new();
    for (half, first, limits) in [("fitted", 0, [3, 0, 4, 1]), ("held-out", 1, [9, 0, 2, 2])] {
        for (label, most_wrong) in ["A", "N", "O", "~"].into_iter().zip(limits) {
            let rows = labels.lines().skip(first).step_by(2).filter_map(|row| row.trim().split_once(','));
            let is_called = |(name, _)| {
                let channel = &read_record(&folder.join(format!("{name}.hea"))).channels[0];
                let x = channel.samples.read_all();
                2 * total(&spans(&found(&x, channel.fs_hz), Rhythm::Af)) >= x.len()
            };
            let calls: Vec<bool> = rows.filter(|row| row.1 == label).map(is_called).collect();
            let wrong = calls.iter().filter(|&&called| called != (label == "A")).count();
            println!("{half} strips labelled {label}: {wrong} of {} wrong", calls.len());
            falls.extend((wrong > most_wrong).then_some((half, label)));
        }
    }
    assert!(falls.is_empty(), "{falls:?}");
}

#[test]
fn ludb_strips_are_not_called_worse() {
    let Some(folder) = real_data("ludb") else { return };
    // Rows are the header's rhythm and columns the given one: neither, fibrillation, flutter.
    let mut counts = [[0; 3]; 3];
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    for header in paths.filter(|path| path.extension().is_some_and(|suffix| suffix == "hea")) {
        let text = std::fs::read_to_string(&header).unwrap();
        let named = ["Atrial fibrillation", "Atrial flutter"].iter().position(|name| text.contains(name));
        let recording = read_record(&header);
        let channel = &recording.channels[recording.find_lead("ii").unwrap()];
        let given = found(&channel.samples.read_all(), channel.fs_hz).first().map(|episode| episode.rhythm);
        counts[named.map_or(0, |index| index + 1)][given.map_or(0, |it| 1 + usize::from(it == Rhythm::Flutter))] += 1;
    }
    println!("LUDB, lead II: {counts:?}");
    assert!(counts[0][0] >= 92 && counts[1][1] >= 7 && counts[2][2] == 1, "{counts:?}");
}
