//! The power spectral density over time, as `scipy.signal.spectrogram` with a Hann window.

use super::periodogram::Periodogram;
use super::spectrum::check_signal;
use crate::base::error::{Error, Result};

/// Half a gigabyte. A day at 360 Hz takes 27 million with the default window and hop.
const MAX_VALUES: u64 = 64_000_000;

pub const DEFAULT_WINDOW_MS: f64 = 200.0;
pub const DEFAULT_HOP_MS: f64 = 120.0;

/// Bin `k` lies at `k * resolution_hz()`.
#[derive(Debug, Clone, PartialEq)]
pub struct Spectrogram {
    /// Frame after frame, each of `bins` values, in the signal's unit squared per hertz.
    pub psd: Vec<f64>,
    pub bins: usize,
    /// Samples in a frame.
    pub size: usize,
    /// Samples from the start of one frame to that of the next.
    pub hop: usize,
    pub fs_hz: f64,
}

/// The nearest whole number of samples. A tie goes to the even one, as with Python's `round`.
pub fn samples_in(duration_ms: f64, fs_hz: f64) -> usize {
    (duration_ms * fs_hz / 1000.0).round_ties_even() as usize
}

impl Spectrogram {
    /// The longest signal whose spectrogram stays within the limit on values.
    pub fn most_samples(size: usize, hop: usize) -> usize {
        (MAX_VALUES as usize / (size / 2 + 1)).saturating_mul(hop).saturating_add(size.saturating_sub(1))
    }

    /// Each frame loses its mean. Samples after the last whole frame are left out.
    pub fn of(x: &[f64], fs_hz: f64, size: usize, hop: usize) -> Result<Self> {
        let mut periodogram = Periodogram::new(size, x.len(), fs_hz, "window")?;
        if hop == 0 {
            return Err(Error::BadOption("The hop is shorter than one sample. Make it longer.".into()));
        }
        let (frames, bins) = (x.windows(size).step_by(hop), size / 2 + 1);
        let count = frames.len() as u64 * bins as u64;
        if count > MAX_VALUES {
            return Err(Error::OverLimit(format!(
                "This spectrogram would have {} million values, and the limit is {} million. \
                 Lengthen the hop or select a shorter range.",
                count.div_ceil(1_000_000),
                MAX_VALUES / 1_000_000
            )));
        }
        check_signal(&x)?;
        let mut psd = Vec::with_capacity(count as usize);
        frames.for_each(|frame| psd.extend(periodogram.of(frame)));
        Ok(Self { psd, bins, size, hop, fs_hz })
    }

    pub fn frames(&self) -> std::slice::ChunksExact<'_, f64> {
        self.psd.chunks_exact(self.bins)
    }

    pub fn resolution_hz(&self) -> f64 {
        self.fs_hz / self.size as f64
    }

    /// The centre of a frame, from the start of the signal.
    pub fn time_s(&self, frame: usize) -> f64 {
        (frame as f64 * self.hop as f64 + self.size as f64 / 2.0) / self.fs_hz
    }

    /// Divides each frequency's values by their largest over time, so that weak bands show as well as strong ones.
    pub fn normalise_rows(&mut self) {
        let mut largest = vec![f64::MIN_POSITIVE; self.bins];
        for frame in self.frames() {
            largest.iter_mut().zip(frame).for_each(|(largest, &density)| *largest = largest.max(density));
        }
        self.psd.iter_mut().zip(largest.iter().cycle()).for_each(|(density, largest)| *density /= largest);
    }
}
