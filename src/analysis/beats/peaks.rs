//! The `peaks` detector: `scipy.signal.find_peaks` on the z-scored signal. It sees upward peaks only.

use super::working::Working;
use super::{Detector, Detection, Knobs, Threshold, Tuning, Unit};
use crate::dsp::peaks::{Criteria, find_peaks};
use crate::dsp::stats::{deviation, mean};

/// Height and prominence are in standard deviations of the signal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PeakRule {
    pub height: f64,
    pub prominence: f64,
    pub distance_ms: f64,
}

impl PeakRule {
    /// The lab course's values.
    pub const USUAL: Self = Self { height: 1.5, prominence: 0.5, distance_ms: 300.0 };
}

impl Default for PeakRule {
    fn default() -> Self {
        Self::USUAL
    }
}

pub struct Peaks;

impl Detector for Peaks {
    fn summary(&self) -> &'static str {
        "A beat is an upward peak of the unfiltered signal that is tall, prominent and far enough from a taller one."
    }

    fn knobs(&self) -> Knobs {
        Knobs::PeakRule
    }

    fn detect(&self, x: &[f64], fs_hz: f64, tuning: &Tuning) -> Detection {
        let PeakRule { height, prominence, distance_ms } = tuning.peak_rule;
        Working::search_in_blocks(x, fs_hz, 1, tuning, |working| {
            let mut z = working.blanked(working.values.clone());
            let (mean, deviation) = (mean(&z)?, deviation(&z).filter(|deviation| deviation.is_normal())?);
            z.iter_mut().for_each(|value| *value = (*value - mean) / deviation);
            let distance_samples = (distance_ms * fs_hz / 1000.0).ceil() as usize;
            let criteria = Criteria { height: Some(height), prominence: Some(prominence), distance_samples };
            let stage = working.stage("z-score", Unit::Deviations, |at| z[at]).with(Threshold::Level(height));
            Some(Detection { beats: working.readable(find_peaks(&z, criteria)), stages: vec![stage], ..Detection::default() })
        })
    }
}
