//! The `threshold` detector: the size of the QRS band against a share of that of one QRS complex.

use super::working::{QRS_BAND_NAME, Working};
use super::{Detection, Detector, Example, Knobs, Tuning, Unit};

/// The lab course's value.
pub const USUAL_SHARE: f64 = 0.6;

pub struct BandThreshold;

impl Detector for BandThreshold {
    fn summary(&self) -> &'static str {
        "A beat is where the size of the 10–20 Hz band reaches a share of that of one QRS complex."
    }

    fn knobs(&self) -> Knobs {
        Knobs::Share
    }

    fn detect(&self, x: &[f64], fs_hz: f64, tuning: &Tuning) -> Detection {
        Working::search(x, fs_hz, tuning, |working| {
            let mut band = working.qrs_band()?;
            let example = Example::choose(working, &band, tuning)?;
            let band_stage = working.stage(QRS_BAND_NAME, Unit::Signal, |at| band[at]);
            band.iter_mut().for_each(|value| *value = value.abs());
            let one_qrs = example.height_in(working, &band)?;
            let found = working.over_share("Size", band, one_qrs, tuning.share.unwrap_or(USUAL_SHARE))?;
            Some(found.after([band_stage], example))
        })
    }
}
