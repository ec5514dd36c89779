//! What the beats say together: intervals, rate and signal quality.

mod intervals;
mod lead;
pub mod spectral_rate;
mod warnings;

pub use crate::beats::unreadable::{Cause, Stretch};
pub use intervals::{HeartRate, Interval};
pub use lead::best_lead;

use crate::beats::auto::Auto;
use crate::beats::{Detector, Found, Tuning};
use crate::error::Notice;

/// All sample indices count from the start of the signal that was analyzed.
#[derive(Debug, Clone, PartialEq)]
pub struct Analysis {
    /// Rising, each on the main peak of a QRS complex.
    pub beats: Vec<usize>,
    /// In order and apart.
    pub unreadable: Vec<Stretch>,
    /// Between successive beats with nothing unreadable between them.
    pub intervals: Vec<Interval>,
    /// `None` if there is no interval.
    pub heart_rate: Option<HeartRate>,
    pub warnings: Vec<Notice>,
}

/// Analyzes one lead, in any unit. NaN marks a missing sample. What is no ECG gives no beats, and a warning.
pub fn analyze(x: &[f64], fs_hz: f64) -> Analysis {
    Analysis::of(&Auto.detect(x, fs_hz, &Tuning::default()), x.len(), fs_hz)
}

impl Analysis {
    /// From what a detector found in `sample_count` samples.
    pub fn of(found: &Found, sample_count: usize, fs_hz: f64) -> Self {
        let (beats, unreadable) = (found.beats.clone(), found.unreadable.clone());
        let intervals = intervals::between(&beats, &unreadable, fs_hz);
        let heart_rate = HeartRate::of(&intervals);
        let mut analysis = Self { beats, unreadable, intervals, heart_rate, warnings: Vec::new() };
        analysis.warnings = warnings::about(&analysis, found.doubtful_share, sample_count, fs_hz);
        analysis
    }

    /// A textbook detector marks noise as readily as beats, so its warnings come from `auto`'s view of the same signal.
    pub fn doubts_beside(&self, auto: &Self, fs_hz: f64) -> Vec<Notice> {
        let uncertain = auto.warnings.iter().filter(|warning| warning.code == warnings::UNCERTAIN).cloned();
        uncertain.chain(warnings::disagreement(&auto.beats, &self.beats, fs_hz)).collect()
    }
}
