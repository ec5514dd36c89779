//! Beats by their times alone: all that a detector gives.

use super::{HeartRate, Interval, Stretch, intervals, warnings};
use crate::analysis::beats::Found;
use crate::base::error::Notice;

/// The fields are those of [`super::Analysis`].
#[derive(Debug, Clone, PartialEq)]
pub struct BeatTrain {
    pub beats: Vec<usize>,
    pub unreadable: Vec<Stretch>,
    pub intervals: Vec<Interval>,
    pub heart_rate: Option<HeartRate>,
    pub warnings: Vec<Notice>,
}

impl BeatTrain {
    /// From what a detector found in `sample_count` samples.
    pub fn of(found: &Found, sample_count: usize, fs_hz: f64) -> Self {
        let (beats, unreadable) = (found.beats.clone(), found.unreadable.clone());
        let intervals = intervals::between(&beats, &unreadable, fs_hz);
        let heart_rate = HeartRate::of(&intervals);
        let mut train = Self { beats, unreadable, intervals, heart_rate, warnings: Vec::new() };
        train.warnings = warnings::about(&train, found.doubtful_share, sample_count, fs_hz);
        train
    }
}

/// A textbook detector marks noise as readily as beats, so doubts about its `beats` come from `auto`'s view of the
/// same signal.
pub fn doubts_about(beats: &[usize], auto_beats: &[usize], auto_warnings: &[Notice], fs_hz: f64) -> Vec<Notice> {
    let uncertain = auto_warnings.iter().filter(|warning| warning.code == warnings::UNCERTAIN).cloned();
    uncertain.chain(warnings::disagreement(auto_beats, beats, fs_hz)).collect()
}
