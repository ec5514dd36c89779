//! What the beats say together: intervals, rate, rhythms and signal quality.

pub mod atrial;
mod corrections;
pub mod durations;
pub mod episodes;
pub mod hrv;
mod intervals;
mod lead;
pub mod listed;
mod marks;
pub mod median_beat;
pub mod notable;
pub mod spectral_rate;
mod train;
mod warnings;

pub use crate::analysis::beats::unreadable::{Cause, Stretch};
pub use corrections::Correction;
pub use intervals::{HeartRate, Interval};
pub use lead::best_lead;
pub use marks::Marks;
pub use train::{BeatTrain, doubts_about};

use std::ops::Range;

use self::episodes::{Episode, Rhythm, covers};
use crate::analysis::beats::auto::Auto;
use crate::analysis::beats::{Detector, Found, Marked, Tuning};
use crate::analysis::waves::{self, Waves};
use crate::base::error::Notice;
use crate::recording::BeatClass;

/// All sample indices count from the start of the signal that was analyzed.
#[derive(Debug, Clone, PartialEq)]
pub struct Analysis {
    /// Rising, each on the main peak of a QRS complex.
    pub beats: Vec<usize>,
    /// One for each beat.
    pub classes: Vec<BeatClass>,
    /// One for each beat.
    pub waves: Vec<Waves>,
    /// In order and apart.
    pub unreadable: Vec<Stretch>,
    /// Between successive beats with nothing unreadable between them.
    pub intervals: Vec<Interval>,
    /// `None` if there is no interval.
    pub heart_rate: Option<HeartRate>,
    /// In order of their starts. Those of different rhythms can overlap.
    pub episodes: Vec<Episode>,
    pub warnings: Vec<Notice>,
}

/// Analyzes one lead, in any unit. NaN marks a missing sample. What is no ECG gives no beats, and a warning.
pub fn analyze(x: &[f64], fs_hz: f64) -> Analysis {
    Analysis::of(x, fs_hz, Marks::of(x, fs_hz, Auto.detect(x, fs_hz, &Tuning::default())))
}

impl Analysis {
    pub fn of(x: &[f64], fs_hz: f64, marks: Marks) -> Self {
        let Marks { beats, mut classes, unreadable, ventricular, doubtful_share, relabelled, refused_corrections } =
            marks;
        let found = Found { beats, unreadable, doubtful_share, ..Found::default() };
        let BeatTrain { beats, unreadable, intervals, heart_rate, mut warnings } =
            BeatTrain::of(&found, x.len(), fs_hz);
        warnings.extend(warnings::refused(refused_corrections));
        let atrial = atrial::find(&Marked { x, fs_hz, beats: &beats, classes: &classes, unreadable: &unreadable });
        // Where the atria fibrillate, no beat is early.
        for (class, &at) in classes.iter_mut().zip(&beats) {
            if *class == BeatClass::S && covers(&atrial, at) && relabelled.binary_search(&at).is_err() {
                *class = BeatClass::N;
            }
        }
        let lead = Marked { x, fs_hz, beats: &beats, classes: &classes, unreadable: &unreadable };
        let mut waves = waves::delineate(&lead);
        for (waves, _) in waves.iter_mut().zip(&beats).filter(|&(_, &at)| covers(&atrial, at)) {
            waves.p_onset = None;
        }
        let episodes = episodes::all(&lead, &intervals, atrial, ventricular);
        Self { beats, classes, waves, unreadable, intervals, heart_rate, episodes, warnings }
    }

    /// In order and apart.
    pub fn episodes_of(&self, rhythm: Rhythm) -> impl Iterator<Item = &Episode> {
        self.episodes.iter().filter(move |episode| episode.rhythm == rhythm)
    }

    /// The indices of the beats of one class in `samples`.
    pub fn beats_of(&self, class: BeatClass, samples: &Range<usize>) -> impl Iterator<Item = usize> + use<'_> {
        let [first, end] = [samples.start, samples.end].map(|sample| self.beats.partition_point(|&at| at < sample));
        (first..end).filter(move |&beat| self.classes[beat] == class)
    }

    /// The interval that beat `index` closes, if it closes one.
    pub fn rr_s(&self, index: usize) -> Option<f64> {
        self.intervals
            .binary_search_by_key(&self.beats[index], |interval| interval.end)
            .ok()
            .map(|found| self.intervals[found].rr_s)
    }

    /// The warnings under which no result of this analysis can be relied on.
    pub fn doubts(&self) -> impl Iterator<Item = &Notice> {
        self.warnings.iter().filter(|warning| warnings::casts_doubt(warning))
    }
}
