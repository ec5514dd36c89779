//! The `peaks` detector: `scipy.signal.find_peaks` on the z-scored signal. It sees upward peaks only.

use super::working::Working;
use super::{Detection, Detector, Knobs, PeakRule, Threshold, Tuning, Unit};
use crate::dsp::peaks::{Criteria, find_peaks};
use crate::dsp::stats::{deviation, mean};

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
            Some(Detection {
                beats: working.readable(find_peaks(&z, criteria)),
                stages: vec![stage],
                ..Detection::default()
            })
        })
    }
}
