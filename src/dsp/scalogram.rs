//! The continuous wavelet transform with a Morlet wavelet, computed in the frequency domain.

use std::f64::consts::TAU;

use super::{Complex64, check_rate, fft, stats};
use crate::base::error::{Error, Result};
use crate::base::wording;

/// Radians of the carrier per standard deviation of the envelope: the usual choice (Torrence and Compo, 1998).
const OMEGA: f64 = 6.0;
/// A Gaussian is cut off this many standard deviations out, where it is under 0.04 % of its peak.
const REACH: f64 = 4.0;
/// From the slowest heart rate to past both mains frequencies.
const BAND_HZ: [f64; 2] = [0.5, 64.0];
/// The highest row stays under this share of the sampling rate, so that most of its band is under Nyquist.
const HIGHEST_SHARE: f64 = 0.35;
/// The lowest row has at least this many cycles in the signal.
const LEAST_CYCLES: f64 = 4.0;
/// About two rows to a standard deviation of the wavelet's band.
pub const ROWS_PER_OCTAVE: f64 = 8.0;
/// The shortest wavelet has a standard deviation of 15 ms, so columns this frequent miss nothing.
const COLUMNS_PER_S: f64 = 100.0;

#[derive(Debug, Clone)]
pub struct Scalogram {
    /// Rising, evenly spaced in their logarithm.
    pub frequency_hz: Vec<f64>,
    /// From one column to the next; the first is at the first sample.
    pub step_s: f64,
    /// A row per frequency. A sine at that frequency gives its own amplitude.
    pub amplitude: Vec<Vec<f64>>,
}

impl Scalogram {
    /// Of the mean-free signal, taken as zero beyond its ends.
    pub fn of(x: &[f64], fs_hz: f64) -> Result<Self> {
        check_rate(fs_hz)?;
        let frequency_hz = frequencies_hz(x.len(), fs_hz)?;
        let stride = ((fs_hz / COLUMNS_PER_S) as usize).max(1);
        let padding = (REACH * OMEGA / TAU * fs_hz / frequency_hz[0]) as usize;
        let padded_columns = (x.len() + padding).div_ceil(stride).next_power_of_two();
        let padded_len = padded_columns * stride;
        let mean = stats::mean(x).unwrap_or_default();
        let mut padded: Vec<f64> = x.iter().map(|value| value - mean).collect();
        padded.resize(padded_len, 0.0);
        let bins = fft::real(padded);
        let row = |hz: &f64| {
            let centre = hz / fs_hz * padded_len as f64;
            let [first, last] = [-REACH, REACH].map(|reach| (centre * (1.0 + reach / OMEGA)) as usize);
            // Keeping every `stride`th sample of the result is the same as folding its spectrum.
            let mut folded = vec![Complex64::ZERO; padded_columns];
            for (k, bin) in bins.iter().enumerate().take(last + 1).skip(first) {
                let gain = (-0.5 * (OMEGA * (k as f64 / centre - 1.0)).powi(2)).exp();
                folded[k % padded_columns] += bin * (2.0 * gain / padded_len as f64);
            }
            fft::unscaled_inverse_complex(&mut folded);
            folded[..x.len().div_ceil(stride)].iter().map(|value| value.norm_sqr().sqrt()).collect()
        };
        Ok(Self { amplitude: frequency_hz.iter().map(row).collect(), frequency_hz, step_s: stride as f64 / fs_hz })
    }
}

fn frequencies_hz(len: usize, fs_hz: f64) -> Result<Vec<f64>> {
    let highest_hz = BAND_HZ[1].min(HIGHEST_SHARE * fs_hz);
    let lowest_hz = BAND_HZ[0].min(highest_hz / 4.0).max(LEAST_CYCLES * fs_hz / len as f64);
    if 2.0 * lowest_hz > highest_hz {
        let least = (2.0 * LEAST_CYCLES * fs_hz / highest_hz).ceil() as usize;
        return Err(Error::UnsuitableSignal(format!(
            "A scalogram at this rate needs at least {}. Select a longer range.",
            wording::counted(least, "sample")
        )));
    }
    let steps = ((highest_hz / lowest_hz).log2() * ROWS_PER_OCTAVE) as usize;
    Ok((0..=steps).rev().map(|step| highest_hz * (-(step as f64) / ROWS_PER_OCTAVE).exp2()).collect())
}
