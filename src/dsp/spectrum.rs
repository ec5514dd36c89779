//! The one-sided magnitude spectrum, and its peaks.

use std::ops::RangeInclusive;

use super::source::{self, Source};
use super::window::Window;
use super::{Complex64, check_rate, fft, gaps};
use crate::base::error::{Error, Result};

/// Where the dominant frequency is sought: 30 to 300 cycles a minute.
pub const DOMINANT_BAND_HZ: RangeInclusive<f64> = 0.5..=5.0;

/// The fewest samples that give a bin between zero and the Nyquist frequency, whichever the window.
const MIN_LEN: usize = 4;

/// A bin under this share of the tallest holds only rounding error.
const ROUNDING_FLOOR: f64 = 1e-12;

/// Halvings of the half bin in which a peak lies, which place it to a billionth of a bin.
const REFINING_STEPS: usize = 30;

/// Bin `k` lies at `k * resolution_hz`.
#[derive(Debug, Clone, PartialEq)]
pub struct Spectrum {
    /// The transform over the sum of the window's weights.
    pub bins: Vec<Complex64>,
    /// The size of each bin, in the signal's unit. A sine shows at half its amplitude.
    pub magnitude: Vec<f64>,
    pub resolution_hz: f64,
    pub window: Window,
    /// How many samples went in: all, but for the end of a very long signal (see [`fft::affordable_len`]).
    pub sample_count: usize,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Peak {
    pub frequency_hz: f64,
    /// The height that the peak would have in [`Spectrum::magnitude`] if it fell on a bin.
    pub amplitude: f64,
}

impl Spectrum {
    /// Removes the mean, applies the window and transforms.
    pub fn of(x: &[f64], fs_hz: f64, window: Window) -> Result<Self> {
        check_rate(fs_hz)?;
        let x = &x[..fft::affordable_len(x.len())];
        check_signal(&x)?;
        let mean = x.iter().sum::<f64>() / x.len() as f64;
        let mut weight_sum = 0.0;
        let weights = window.weights(x.len()).inspect(|weight| weight_sum += weight);
        let mut bins = fft::real(x.iter().zip(weights).map(|(value, weight)| (value - mean) * weight).collect());
        bins.iter_mut().for_each(|bin| *bin /= weight_sum);
        let magnitude: Vec<f64> = bins.iter().map(|bin| bin.norm_sqr().sqrt()).collect();
        if !gaps::all_finite(&magnitude) {
            return Err(Error::UnsuitableSignal("The values are too large for a spectrum. Scale them down.".into()));
        }
        Ok(Self { bins, magnitude, resolution_hz: fs_hz / x.len() as f64, window, sample_count: x.len() })
    }

    /// The frequency of each bin.
    pub fn frequencies_hz(&self) -> Vec<f64> {
        (0..self.bins.len()).map(|bin| bin as f64 * self.resolution_hz).collect()
    }

    /// The energy of the windowed signal, summed over the bins. By Parseval's theorem it equals [`Self::energy_in_time`].
    pub fn energy_in_frequency(&self) -> f64 {
        let weight_sum: f64 = self.window.weights(self.sample_count).sum();
        self.power_from(0) * weight_sum.powi(2) / self.sample_count as f64
    }

    /// The sum of the squares of `x`, which this is the spectrum of, without its mean and under the window.
    pub fn energy_in_time(&self, x: &[f64]) -> f64 {
        let x = &x[..self.sample_count];
        let mean = x.iter().sum::<f64>() / x.len() as f64;
        x.iter().zip(self.window.weights(x.len())).map(|(value, weight)| ((value - mean) * weight).powi(2)).sum()
    }

    /// The share of all power that lies above a frequency. `None` without power.
    pub fn share_above(&self, frequency_hz: f64) -> Option<f64> {
        let share = self.power_from((frequency_hz / self.resolution_hz) as usize + 1) / self.power_from(0);
        share.is_finite().then_some(share)
    }

    fn power_from(&self, first_bin: usize) -> f64 {
        (first_bin..self.bins.len()).map(|bin| fft::sides(bin, self.sample_count) * self.bins[bin].norm_sqr()).sum()
    }

    /// The tallest peak in [`DOMINANT_BAND_HZ`]. On an ECG this is often a harmonic of the heart rate.
    pub fn dominant(&self) -> Option<Peak> {
        self.tallest_peak(DOMINANT_BAND_HZ)
    }

    /// The tallest of the bins in `band_hz` that stand above both neighbours, refined between bins.
    pub fn tallest_peak(&self, band_hz: RangeInclusive<f64>) -> Option<Peak> {
        let size = &self.magnitude;
        let floor = ROUNDING_FLOOR * size.iter().copied().fold(0.0, f64::max);
        let first = ((band_hz.start() / self.resolution_hz).ceil() as usize).max(1);
        let last = ((band_hz.end() / self.resolution_hz) as usize).min(size.len() - 2);
        let tallest = (first..=last)
            .filter(|&bin| size[bin] > size[bin - 1].max(floor) && size[bin] >= size[bin + 1])
            .max_by(|&a, &b| size[a].total_cmp(&size[b]))?;
        Some(self.refine(tallest))
    }

    /// Finds the tone whose leakage gives the heights of this bin and of its taller neighbour. A parabola through
    /// three bins would be off by up to a quarter of a bin under the rectangular window.
    fn refine(&self, bin: usize) -> Peak {
        let [below, height, above] = [bin - 1, bin, bin + 1].map(|bin| self.magnitude[bin]);
        let leakage = |offset_bins: f64| self.window.leakage(offset_bins, self.sample_count).norm();
        let (mut offset_bins, mut step) = (0.0, 0.5);
        for _ in 0..REFINING_STEPS {
            step /= 2.0;
            let further = offset_bins + step;
            if leakage(1.0 - further) * height <= leakage(further) * above.max(below) {
                offset_bins = further;
            }
        }
        Peak {
            frequency_hz: (bin as f64 + offset_bins.copysign(above - below)) * self.resolution_hz,
            amplitude: height / leakage(offset_bins),
        }
    }
}

pub(super) fn check_signal(x: &dyn Source) -> Result<()> {
    let len = x.sample_count();
    let problem = if len < MIN_LEN {
        format!("A spectrum needs at least {MIN_LEN} samples, and this range has {len}. Select a longer one.")
    } else if !source::blocks(x).all(|block| gaps::all_finite(&block)) {
        "A spectrum needs every sample, and some are missing here. Select a range without gaps.".into()
    } else if source::is_constant(x) {
        "The signal is constant here, so it has no spectrum. Select a range or a lead in which it varies.".into()
    } else {
        return Ok(());
    };
    Err(Error::UnsuitableSignal(problem))
}
