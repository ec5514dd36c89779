//! One timeline from all leads: on synthetic signals, whose beats are known.

use ecg_lens::analysis::beats::score::compare;
use ecg_lens::analysis::rhythm::Rhythm as Named;
use ecg_lens::analysis::{Correction, Timeline, analyze};
use ecg_lens::output::report::Report;
use ecg_lens::recording::BeatClass::{self, V};
use ecg_lens::recording::{Channel, Recording, Samples};
use ecg_lens::study::{Excerpt, Study};
use ecg_lens::synth::{Recipe, Rhythm, Synthetic, generate};
use proptest::prelude::*;

use crate::seeded::{cases, white_noise};

const FS_HZ: f64 = 360.0;
const SECOND: usize = 360;

fn recipe(duration_s: f64) -> Recipe {
    Recipe { rhythm: Rhythm::Ectopic { class: V, every: 7 }, duration_s, noise_mv: 0.01, ..Recipe::default() }
}

fn channel(label: &str, fs_hz: f64, values: Vec<f64>) -> Channel {
    Channel::new(label, Some("mV".into()), fs_hz, Samples::Values(values))
}

fn opened(channels: Vec<Channel>) -> Excerpt {
    Study::new(Recording::new("synthetic", "synthetic", channels)).excerpt(None, None, None).unwrap()
}

fn two_leads(first: Vec<f64>, second: Vec<f64>) -> Excerpt {
    opened(vec![channel("II", FS_HZ, first), channel("V1", FS_HZ, second)])
}

fn turned(ecg: &Synthetic) -> Vec<f64> {
    ecg.signal.iter().map(|value| -0.6 * value).collect()
}

fn errors(truth: &[usize], timeline: &Timeline) -> usize {
    let score = compare(truth, &timeline.beats, (0.05 * timeline.fs_hz) as usize);
    score.missed.len() + score.extra.len()
}

fn used(timeline: &Timeline) -> Vec<usize> {
    timeline.leads.iter().map(|lead| lead.channel).collect()
}

#[test]
fn each_lead_carries_the_other_through_noise_flatness_and_gaps() {
    let ecg = generate(&recipe(120.0));
    let noise = white_noise(ecg.signal.len(), 2);
    let spoilers: [&dyn Fn(usize, f64) -> f64; 3] = [&|at, x| x + 1.5 * noise[at], &|_, _| 0.0, &|_, _| f64::NAN];
    for spoil in spoilers {
        let mut leads = [ecg.signal.clone(), turned(&ecg)];
        for at in 0..noise.len() {
            let lead = &mut leads[at / (20 * SECOND) % 2];
            lead[at] = spoil(at, lead[at]);
        }
        assert!(leads.iter().all(|x| errors(&ecg.beats, &analyze(x, FS_HZ)) > 20));
        let [first, second] = leads;
        let timeline = two_leads(first, second).timeline();
        assert!(errors(&ecg.beats, &timeline) <= 2, "{}", errors(&ecg.beats, &timeline));
        assert_eq!(timeline.episodes_of(Named::Pause).count(), 0);
        let count = |classes: &[BeatClass]| classes.iter().filter(|&&class| class == V).count();
        assert!(count(&timeline.classes).abs_diff(count(&ecg.classes)) <= 2);
    }
}

#[test]
fn a_pause_in_all_leads_is_one() {
    let mut ecg = generate(&Recipe { rhythm: Rhythm::Sinus, ..recipe(40.0) });
    let (noise, gone) = (white_noise(ecg.signal.len(), 3), ecg.beats[20] - 110..ecg.beats[24] - 110);
    gone.for_each(|at| ecg.signal[at] = 0.01 * noise[at]);
    assert_eq!(two_leads(turned(&ecg), ecg.signal).timeline().episodes_of(Named::Pause).count(), 1);
}

#[test]
fn what_is_no_lead_of_this_heart_takes_no_part() {
    let ecg = generate(&recipe(40.0));
    let other_heart = generate(&Recipe { bpm: 131.0, seed: 9, ..recipe(40.0) }).signal;
    let pulse: Vec<f64> = [&ecg.signal[..90], &ecg.signal[..ecg.signal.len() - 90]].concat();
    let channels = [("PLETH", turned(&ecg)), ("II", ecg.signal.clone()), ("A2", pulse), ("A3", turned(&ecg))];
    let channels = channels.into_iter().chain([("Fetal ECG", other_heart)]);
    let timeline = opened(channels.map(|(label, x)| channel(label, FS_HZ, x)).collect()).timeline();
    assert_eq!((used(&timeline), errors(&ecg.beats, &timeline)), (vec![1, 3], 0));
}

#[test]
fn leads_of_different_rates_work_together() {
    for other_hz in [125.0, 500.0, 1000.0] {
        let (mut ecg, other) = (generate(&recipe(60.0)), generate(&Recipe { fs_hz: other_hz, ..recipe(60.0) }));
        ecg.signal[28 * SECOND..33 * SECOND].fill(f64::NAN);
        let whole = opened(vec![channel("II", FS_HZ, ecg.signal), channel("V1", other_hz, turned(&other))]);
        for (lead, truth, fs_hz) in [("II", &ecg.beats, FS_HZ), ("V1", &other.beats, other_hz)] {
            let shown = Excerpt { is_alone: false, ..whole.study.excerpt(Some(lead), None, None).unwrap() };
            let beats: Vec<usize> = Report::of(&shown).beats.iter().map(|beat| beat.sample).collect();
            assert_eq!(compare(truth, &beats, (0.03 * fs_hz) as usize).f1(), Some(100.0), "{lead}, {other_hz} Hz");
        }
    }
}

#[test]
fn the_panels_of_a_sheet_join_into_one_timeline() {
    let ecg = generate(&Recipe { rhythm: Rhythm::Sinus, ..recipe(10.0) });
    let panel = |(column, label): (usize, &str)| {
        let shown = |(at, &x): (usize, &f64)| if at * 4 / ecg.signal.len() == column { x } else { f64::NAN };
        channel(label, FS_HZ, ecg.signal.iter().enumerate().map(shown).collect())
    };
    let timeline = opened(["I", "aVR", "V1", "V4"].into_iter().enumerate().map(panel).collect()).timeline();
    assert!(errors(&ecg.beats, &timeline) <= 1 && timeline.leads.len() == 4);
}

#[test]
fn the_lead_that_is_shown_changes_no_beat_unless_it_is_alone() {
    let ecg = generate(&recipe(60.0));
    let mut second = turned(&ecg);
    second[20 * SECOND..40 * SECOND].fill(0.0);
    let whole = two_leads(ecg.signal.clone(), second.clone());
    let alone = whole.study.excerpt(Some("V1"), None, None).unwrap();
    assert_eq!(Excerpt { is_alone: false, ..alone.clone() }.timeline(), whole.timeline());
    assert_eq!((used(&alone.timeline()), &alone.timeline().beats), (vec![1], &analyze(&second, FS_HZ).beats));
    assert!(alone.timeline().beats.len() < whole.timeline().beats.len() - 20);
}

#[test]
fn blocks_join_without_a_trace_and_a_correction_touches_only_its_beat() {
    let ecg = generate(&Recipe { rhythm: Rhythm::Ectopic { class: V, every: 2 }, fs_hz: 128.0, ..recipe(2500.0) });
    let whole = opened(vec![channel("II", 128.0, ecg.signal)]);
    let before = whole.timeline();
    assert_eq!((errors(&ecg.beats, &before), &before.classes), (0, &ecg.classes));
    assert_eq!(before.episodes_of(Named::Bigeminy).count(), 1);
    assert_eq!((before.intervals.len(), before.leads[0].quality.seconds.len()), (ecg.beats.len() - 1, 2500));

    // The last beat before the first seam lies in the margin of the next block too.
    let beat = before.beats.partition_point(|&at| at < 500 * 128) - 1;
    let relabel = Correction::Relabel { time_s: before.time_s(before.beats[beat]), class: BeatClass::F };
    let after = Excerpt { corrections: [relabel].into(), ..whole.clone() }.timeline();
    let changed: Vec<usize> = (0..ecg.beats.len()).filter(|&it| after.classes[it] != before.classes[it]).collect();
    assert_eq!((changed, &after.beats), (vec![beat], &before.beats));
    assert_eq!(whole.timeline(), before);
}

proptest! {
    #![proptest_config(cases(12))]

    #[test]
    fn a_selection_is_a_slice_of_the_whole(start_s in 0.0..59.0, duration_s in 0.01..30.0, seed in 0..99u64) {
        let ecg = generate(&Recipe { seed, noise_mv: 0.15, ..recipe(60.0) });
        let whole = two_leads(turned(&ecg), ecg.signal);
        let part = whole.study.excerpt(None, Some(start_s), Some(duration_s)).unwrap();
        let told = |excerpt: &Excerpt| -> Vec<_> {
            let inside = Report::of(excerpt).beats.into_iter().filter(|it| part.selection.samples.contains(&it.sample));
            inside.map(|it| (it.sample, it.class, it.p_onset, it.qrs_onset, it.t_offset)).collect()
        };
        prop_assert_eq!(told(&part), told(&whole));
        prop_assert_eq!(told(&part).len(), part.timeline().beats.len());
    }

    #[test]
    fn any_leads_give_an_orderly_timeline(
        leads in prop::collection::vec((prop::sample::select(&[0.5, 60.0, 250.0, 360.0, 2000.0][..]), 0.01..14.0, 0..4), 2..5),
    ) {
        let lead = |&(fs_hz, duration_s, kind): &(f64, f64, i32)| {
            let x = generate(&Recipe { fs_hz, ..recipe(duration_s.max(2.0 / fs_hz)) }).signal;
            let x = [x.clone(), white_noise(x.len(), 1), vec![f64::NAN; x.len()], vec![1e30; x.len()]];
            channel("ECG", fs_hz, x[kind as usize].clone())
        };
        let excerpt = opened(leads.iter().map(lead).collect());
        let timeline = excerpt.timeline();
        prop_assert!(timeline.beats.is_sorted_by(|a, b| a < b) && timeline.classes.len() == timeline.beats.len());
        prop_assert!(Report::of(&excerpt).beats.iter().all(|it| it.sample < excerpt.channel().samples.len()));
    }
}

#[test]
fn a_sharp_spike_in_some_leads_is_pacing() {
    let classes = |width_s: f64| {
        let lead = |index: usize| {
            let value = |at: usize| {
                let time_s = (at % 400) as f64 / 500.0 - 0.3;
                let bell = |at_s: f64, width_s: f64| (-0.5 * ((time_s - at_s) / width_s).powi(2)).exp();
                let point = if index < 2 { 0.6 * (1.0 - (time_s / width_s).abs()).max(0.0) } else { 0.0 };
                point - bell(0.075, 0.025) + 0.3 * bell(0.33, 0.05) + 0.002 * (at as f64).powi(2).sin()
            };
            channel("ECG", 500.0, (0..5000).map(value).collect())
        };
        opened((0..6).map(lead).collect()).timeline().classes.clone()
    };
    assert!(classes(0.003).iter().filter(|&&class| class == BeatClass::Q).count() >= 11);
}
