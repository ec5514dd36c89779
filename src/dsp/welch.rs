//! Welch's estimate of the power spectral density, as `scipy.signal.welch`.

use super::periodogram::{MIN_SIZE, Periodogram};
use super::source::{BLOCK_LEN, Source};
use super::spectrum::check_signal;
use super::stats;
use crate::base::error::{Error, Result};

const LONGEST_DEFAULT_SEGMENT: usize = 1024;
/// The default segment fits this many times into the signal, so that there is something to average.
const DEFAULT_PARTS: usize = 4;

/// Bin `k` lies at `k * resolution_hz`.
#[derive(Debug, Clone, PartialEq)]
pub struct Welch {
    /// In the signal's unit squared per hertz.
    pub psd: Vec<f64>,
    pub resolution_hz: f64,
    /// Samples in a segment.
    pub segment: usize,
    pub segment_count: usize,
}

/// How evenly the power is spread over the bins.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Entropy {
    pub bits: f64,
    /// From 0, all power in one bin, to 1, the same in each.
    pub scaled: f64,
}

impl Welch {
    /// The largest power of two in a quarter of `len`, up to 1024.
    pub fn default_segment(len: usize) -> usize {
        1 << (len / DEFAULT_PARTS).clamp(MIN_SIZE, LONGEST_DEFAULT_SEGMENT).ilog2()
    }

    /// Averages over Hann-windowed segments that overlap by half, each without its mean.
    pub fn of(x: &[f64], fs_hz: f64, segment: Option<usize>) -> Result<Self> {
        Self::of_source(&x, fs_hz, segment)
    }

    /// As [`Self::of`], holding only a block of the signal at a time.
    pub fn of_source(x: &dyn Source, fs_hz: f64, segment: Option<usize>) -> Result<Self> {
        let fewest = DEFAULT_PARTS * MIN_SIZE;
        if segment.is_none() && x.sample_count() < fewest {
            return Err(Error::UnsuitableSignal(format!(
                "A Welch estimate needs at least {fewest} samples, and this range has {}. Select a longer one.",
                x.sample_count()
            )));
        }
        let segment = segment.unwrap_or_else(|| Self::default_segment(x.sample_count()));
        let mut periodogram = Periodogram::new(segment, x.sample_count(), fs_hz, "segment")?;
        check_signal(x)?;
        let hop = segment.div_ceil(2);
        let (segment_count, per_block) = ((x.sample_count() - segment) / hop + 1, BLOCK_LEN.div_ceil(hop));
        let mut psd = vec![0.0; segment / 2 + 1];
        for first in (0..segment_count).step_by(per_block) {
            let last = (first + per_block).min(segment_count) - 1;
            for stretch in x.read(first * hop..last * hop + segment).windows(segment).step_by(hop) {
                psd.iter_mut().zip(periodogram.of(stretch)).for_each(|(total, density)| *total += density);
            }
        }
        psd.iter_mut().for_each(|total| *total /= segment_count as f64);
        Ok(Self { psd, resolution_hz: fs_hz / segment as f64, segment, segment_count })
    }

    /// The integral of the density, which estimates the variance.
    pub fn power(&self) -> f64 {
        self.psd.iter().sum::<f64>() * self.resolution_hz
    }

    /// The tallest of the bins above `low_hz` that stand above their neighbours.
    pub fn tallest_peak_above(&self, low_hz: f64) -> Option<usize> {
        let psd = &self.psd;
        ((low_hz / self.resolution_hz) as usize + 1..psd.len())
            .filter(|&bin| psd[bin] > psd[bin - 1] && psd.get(bin + 1).is_none_or(|&next| psd[bin] >= next))
            .max_by(|&a, &b| psd[a].total_cmp(&psd[b]))
    }

    /// Shannon's, of the bins' shares of the power. `None` without power.
    pub fn entropy(&self) -> Option<Entropy> {
        stats::entropy_bits(&self.psd).map(|bits| Entropy { bits, scaled: bits / (self.psd.len() as f64).log2() })
    }
}
