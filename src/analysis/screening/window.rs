//! A few seconds of the signal at one fixed rate and scale, so that nothing after depends on how it was recorded.

use std::array::from_fn;
use std::f64::consts::PI;
use std::ops::Range;

use crate::dsp::fast::lanes::extremes;

pub const RATE_HZ: usize = 64;
/// Holds several beats of a slow heart, and is no longer than a short burst of flutter.
pub const WINDOW_S: usize = 4;
pub const LEN: usize = RATE_HZ * WINDOW_S;
/// A Hann window this long halves 20 Hz and takes over 30 dB off mains.
const SMOOTHING_S: f64 = 0.05;
/// The smoothing is worked out for this many positions between two samples.
const PHASES: usize = 8;

pub struct Resampler<'a> {
    x: &'a [f64],
    fs_hz: f64,
    /// Of an even length.
    kernels: [Vec<f64>; PHASES],
}

impl<'a> Resampler<'a> {
    /// `x` lasts at least [`WINDOW_S`].
    pub fn new(x: &'a [f64], fs_hz: f64) -> Self {
        let half = 0.5 * SMOOTHING_S * fs_hz;
        let kernel = |phase: usize| {
            let centre = half.floor() + phase as f64 / PHASES as f64;
            let tap = |at: usize| 1.0 + (PI * ((at as f64 - centre) / half).clamp(-1.0, 1.0)).cos();
            let taps = (0..2 * half as usize + 2).map(tap);
            let total: f64 = taps.clone().sum();
            taps.map(|tap| tap / total).collect()
        };
        Self { x, fs_hz, kernels: from_fn(kernel) }
    }

    /// The samples of the window that is centred on a second, or as nearly so as the signal's ends allow.
    pub fn around(&self, second: usize) -> Range<usize> {
        let len = (WINDOW_S as f64 * self.fs_hz) as usize;
        let start = (((second as f64 + 0.5) * self.fs_hz) as usize).saturating_sub(len / 2).min(self.x.len() - len);
        start..start + len
    }

    /// The changes from each resampled value to the next, of which the largest is ±1. They are zero where samples
    /// are missing. With them comes the size of that largest change. `None` if nothing changes.
    pub fn slopes(&self, start: usize) -> Option<([f32; LEN], f64)> {
        let taps = self.kernels[0].len();
        let value = |index: usize| {
            let place = (index as f64 * self.fs_hz * (PHASES as f64 / RATE_HZ as f64)) as i64 as usize;
            let first = (start + place / PHASES + 1).checked_sub(taps / 2)?;
            let samples = self.x.get(first..first + taps)?;
            // Measured from the first sample, so that a constant gives that very constant in each phase.
            let pairs = samples.as_chunks::<2>().0.iter().zip(self.kernels[place % PHASES].as_chunks::<2>().0);
            let [even, odd] =
                pairs.fold([0.0; 2], |sums, (x, taps)| from_fn(|i| sums[i] + (x[i] - samples[0]) * taps[i]));
            Some(samples[0] + (even + odd))
        };
        let mut last = f64::NAN;
        let slopes: [f64; LEN] = from_fn(|index| {
            let value = value(index).unwrap_or(f64::NAN);
            Some(value - std::mem::replace(&mut last, value)).filter(|slope| slope.is_finite()).unwrap_or(0.0)
        });
        let (low, high) = extremes(&slopes);
        let largest = high.max(-low);
        largest.is_normal().then(|| (slopes.map(|slope| (slope / largest) as f32), largest))
    }
}
