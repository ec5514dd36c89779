//! What is read from the signal before any rhythm is named from it, and so what the user can correct.

use super::episodes::{Episode, Rhythm, covers, ventricular};
use crate::analysis::beats::Found;
use crate::analysis::beats::unreadable::{self, Cause, Stretch};
use crate::analysis::classes;
use crate::analysis::screening::{Kind, Survey};
use crate::recording::BeatClass;

#[derive(Debug, Clone, PartialEq)]
pub struct Marks {
    pub beats: Vec<usize>,
    pub classes: Vec<BeatClass>,
    pub unreadable: Vec<Stretch>,
    /// Fibrillation and sustained tachycardia, in order and apart.
    pub ventricular: Vec<Episode>,
    /// The share of beats that could be noise.
    pub doubtful_share: f64,
    /// The beats whose class the user gave, rising.
    pub relabelled: Vec<usize>,
    /// How many beats the user put where there is no signal to hold one.
    pub refused_corrections: usize,
}

impl Marks {
    /// Fibrillation has no beats, so those found in it are dropped.
    pub fn of(x: &[f64], fs_hz: f64, found: Found) -> Self {
        let Found { mut beats, unreadable, doubtful_share, .. } = found;
        let survey = Survey::of(x, fs_hz, &beats, &unreadable);
        let runs = survey.as_ref().map(Survey::runs).unwrap_or_default();
        let ventricular = survey.map(|survey| ventricular::find(&survey, &runs, &beats, fs_hz)).unwrap_or_default();
        let no_ecg = runs.into_iter().filter(|run| run.kind == Kind::NoEcg);
        let unreadable = unreadable::with_more_noise(&unreadable, no_ecg.map(|run| run.samples));
        let chaotic = ventricular.iter().filter(|episode| episode.rhythm == Rhythm::Vf);
        let unreadable = unreadable::overlaid(&unreadable, Cause::Fibrillation, chaotic.map(|it| it.samples.clone()));
        beats.retain(|&at| !unreadable::touches(&unreadable, at..at + 1));
        let classes = Self::classes_of(x, fs_hz, &beats, &unreadable, &ventricular);
        Self { beats, classes, unreadable, ventricular, doubtful_share, relabelled: Vec::new(), refused_corrections: 0 }
    }

    /// The beats of a sustained tachycardia are V.
    pub(super) fn classes_of(
        x: &[f64],
        fs_hz: f64,
        beats: &[usize],
        unreadable: &[Stretch],
        ventricular: &[Episode],
    ) -> Vec<BeatClass> {
        let mut classes = classes::classify(x, fs_hz, beats, unreadable);
        for (class, _) in classes.iter_mut().zip(beats).filter(|&(_, &at)| covers(ventricular, at)) {
            *class = BeatClass::V;
        }
        classes
    }
}
