//! Filters with a name and fixed settings.

use super::{Band, butterworth};
use crate::base::error::{Error, Result};
use crate::dsp::{check_rate, gaps};

/// The band of a bedside monitor: above baseline wander, and under mains and most muscle noise.
pub const ECG_BAND_HZ: (f64, f64) = (0.5, 40.0);
const ECG_BAND_ORDER: usize = 4;

/// Where an edge at or over the Nyquist frequency goes, as a share of that frequency. Nearer, the filter would ring.
const LOWERED_EDGE_SHARE: f64 = 0.9;

/// The edges that [`ecg_band`] uses at this rate: [`ECG_BAND_HZ`], unless the upper one has to be lowered.
pub fn ecg_band_edges_hz(fs_hz: f64) -> (f64, f64) {
    (ECG_BAND_HZ.0, usable_edge_hz(ECG_BAND_HZ.1, fs_hz))
}

/// `edge_hz`, or just under the Nyquist frequency if it is at or over that.
pub fn usable_edge_hz(edge_hz: f64, fs_hz: f64) -> f64 {
    if edge_hz < fs_hz / 2.0 { edge_hz } else { LOWERED_EDGE_SHARE * fs_hz / 2.0 }
}

/// Butterworth of order 4 from 0.5 to 40 Hz, forward and backward. Missing samples stay missing.
///
/// The filter runs across a gap on a straight line. Starting afresh after each gap would bend the next second of
/// signal, even where one sample is lost.
pub fn ecg_band(x: &[f64], fs_hz: f64) -> Result<Vec<f64>> {
    check_rate(fs_hz)?;
    let (low_hz, high_hz) = ecg_band_edges_hz(fs_hz);
    if high_hz <= low_hz {
        return Err(Error::UnsuitableSignal(format!(
            "A signal sampled at {fs_hz} Hz holds nothing of the ECG band, which starts at {low_hz} Hz. \
             Check the sampling rate."
        )));
    }
    let sections = butterworth(ECG_BAND_ORDER, Band::Pass(low_hz, high_hz), fs_hz)?.sections();
    Ok(gaps::across(x, |bridged| sections.zero_phase_in_place(bridged)))
}
