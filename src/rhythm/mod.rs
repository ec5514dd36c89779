//! What the beats say together: intervals, rate and signal quality.

mod intervals;
mod lead;
pub mod spectral_rate;
mod warnings;

pub use crate::beats::unreadable::{Cause, Stretch};
pub use intervals::{HeartRate, Interval};
pub use lead::best_lead;

use crate::beats::auto::{self, Detection};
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
    let Detection { beats, unreadable, doubtful_share, .. } = auto::detect(x, fs_hz);
    let intervals = intervals::between(&beats, &unreadable, fs_hz);
    let heart_rate = HeartRate::of(&intervals);
    let mut analysis = Analysis { beats, unreadable, intervals, heart_rate, warnings: Vec::new() };
    analysis.warnings = warnings::about(&analysis, doubtful_share, x.len(), fs_hz);
    analysis
}
