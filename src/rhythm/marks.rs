//! What is read from the signal before any rhythm is named from it, and so what the user can correct.

use super::episodes::{Episode, Rhythm, covers, ventricular};
use crate::beats::unreadable::{self, Cause, Stretch};
use crate::beats::{Found, classes};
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
}

impl Marks {
    /// Fibrillation has no beats, so those found in it are dropped. The beats of a sustained tachycardia are V.
    pub fn of(x: &[f64], fs_hz: f64, found: Found) -> Self {
        let Found { mut beats, unreadable, doubtful_share, .. } = found;
        let ventricular = ventricular::find(x, fs_hz, &beats, &unreadable);
        let chaotic = ventricular.iter().filter(|episode| episode.rhythm == Rhythm::Vf);
        let unreadable = unreadable::overlaid(&unreadable, Cause::Fibrillation, chaotic.map(|it| it.samples.clone()));
        beats.retain(|&at| !unreadable::touches(&unreadable, at..at + 1));
        let mut classes = classes::classify(x, fs_hz, &beats, &unreadable);
        for (class, _) in classes.iter_mut().zip(&beats).filter(|&(_, &at)| covers(&ventricular, at)) {
            *class = BeatClass::V;
        }
        Self { beats, classes, unreadable, ventricular, doubtful_share }
    }
}
