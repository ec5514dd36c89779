//! A recording that was made by resampling or filtering keeps the beats of its source.

use ecg_lens::analysis::Correction;
use ecg_lens::output::report::Report;
use ecg_lens::recording::BeatClass;
use ecg_lens::study::{Excerpt, Study};
use ecg_lens::synth;

use crate::drawn::unlabelled;
use crate::methods::apply;
use crate::seeded::white_noise;

fn derived(source: &Excerpt, method: &str, settings: &[(&str, &str)]) -> Excerpt {
    source
        .derived(apply(method, source, &[], settings).output.unwrap().derived.unwrap())
        .excerpt(None, None, None)
        .unwrap()
}

fn beats_s(excerpt: &Excerpt) -> Vec<(f64, BeatClass)> {
    let timeline = excerpt.timeline();
    let time_s = |&at: &usize| (1e6 * (timeline.time_s(at) - excerpt.span_s()[0])).round() / 1e6;
    timeline.beats.iter().map(time_s).zip(timeline.classes.iter().copied()).collect()
}

#[test]
fn beats_classes_and_rhythms_outlast_a_low_rate_and_a_narrow_band() {
    let source = Study::new(synth::sample("bigeminy").unwrap()).excerpt(None, Some(20.0), Some(40.0)).unwrap();
    let slow = derived(&source, "resample", &[("rate", "60")]);
    let narrow = derived(&slow, "filter", &[("preset", "qrs")]);
    let named = |it: &Report| (it.trusted, it.hrv.clone(), it.episodes.iter().map(|it| it.rhythm).collect::<Vec<_>>());
    for excerpt in [&slow, &narrow] {
        assert_eq!((beats_s(excerpt), named(&Report::of(excerpt))), (beats_s(&source), named(&Report::of(&source))));
    }
    let first_s = beats_s(&source)[0].0;
    assert_eq!(Report::of(&narrow).beats[0].sample, (60.0 * first_s) as usize);

    // Taken alone it is analyzed as it is, and its rate is then too low to be trusted.
    assert!(!Report::of(&Excerpt { is_alone: true, ..slow }).trusted);
}

#[test]
fn corrections_of_the_source_are_kept_and_its_own_come_on_top() {
    let whole = Study::new(synth::sample("sinus").unwrap()).excerpt(None, Some(10.0), None).unwrap();
    let times_s: Vec<f64> = beats_s(&whole).iter().map(|beat| beat.0).collect();
    let source = Excerpt {
        corrections: [Correction::Relabel { time_s: 10.0 + times_s[3], class: BeatClass::V }].into(),
        ..whole
    };
    let corrections = [Correction::Relabel { time_s: times_s[7], class: BeatClass::F }].into();
    let both = Excerpt { corrections, ..derived(&source, "resample", &[]) }.timeline();
    assert_eq!([BeatClass::V, BeatClass::F].map(|class| both.beats_of(class).collect::<Vec<_>>()), [[3], [7]]);
    assert_eq!(source.timeline().beats_of(BeatClass::F).count(), 0);
}

#[test]
fn a_source_that_is_not_trusted_hands_nothing_down() {
    let source = Study::new(unlabelled(white_noise(7200, 1), 360.0)).excerpt(None, None, None).unwrap();
    assert!(!derived(&source, "filter", &[]).study.keeps_beats_of_source());
}
