//! The `spectrogram` detector: the energy in each frame of the QRS band against a share of that of one QRS complex.

use super::working::{QRS_BAND_NAME, Working};
use super::{Content, Detection, Detector, Example, Knobs, Stage, Threshold, Tuning, Unit};
use crate::dsp::spectrogram::{DEFAULT_WINDOW_MS, Spectrogram};

/// Energy goes with the square of size, so this is a beat half as tall as the example.
pub const USUAL_SHARE: f64 = 0.25;
/// At the usual hop of 120 ms, a beat's energy would depend on where it falls between two frames.
const HOP_S: f64 = 0.04;
/// Frames are transformed this many at a time, so that a day's spectrogram is never held whole.
const FRAMES_AT_ONCE: usize = 4096;

pub struct FrameEnergy;

impl Detector for FrameEnergy {
    fn summary(&self) -> &'static str {
        "A beat is where a frame of the 10–20 Hz band's spectrogram holds a share of the energy of one QRS complex."
    }

    fn knobs(&self) -> Knobs {
        Knobs::Share
    }

    fn detect(&self, x: &[f64], fs_hz: f64, tuning: &Tuning) -> Detection {
        Working::search(x, fs_hz, tuning, |working| {
            let band = working.qrs_band()?;
            let example = Example::choose(working, &band, tuning)?;
            let (size, hop) = (working.samples(DEFAULT_WINDOW_MS / 1000.0), working.samples(HOP_S));
            let energy = energy(&band, working.rate_hz, size, hop);
            let one_qrs = example.height_in(working, &energy)?;
            let found = working.over_share("Energy", energy, one_qrs, tuning.share.unwrap_or(USUAL_SHARE))?;
            let map = Spectrogram::of(&band[..working.staged], working.rate_hz, size, hop).map(|map| Stage {
                name: "Spectrogram",
                content: Content::Spectrogram(map),
                threshold: Threshold::None,
            });
            let band_stage = working.stage(QRS_BAND_NAME, Unit::Signal, |at| band[at]);
            Some(found.after(std::iter::once(band_stage).chain(map), example))
        })
    }
}

/// For each sample, the energy of the frame whose centre is nearest; zero at the ends, which no frame is centred on.
fn energy(band: &[f64], rate_hz: f64, size: usize, hop: usize) -> Vec<f64> {
    let mut energy = vec![0.0; band.len()];
    for start in (0..band.len()).step_by(FRAMES_AT_ONCE * hop) {
        let part = &band[start..(start + (FRAMES_AT_ONCE - 1) * hop + size).min(band.len())];
        // A part that is constant, or shorter than a frame, has no spectrogram and no energy.
        let Ok(spectrogram) = Spectrogram::of(part, rate_hz, size, hop) else { continue };
        for (samples, frame) in energy[start + (size - hop) / 2..].chunks_mut(hop).zip(spectrogram.frames()) {
            samples.fill(frame.iter().sum());
        }
    }
    energy
}
