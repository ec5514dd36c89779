//! The power spectral density of one short stretch after another, with one plan and no allocation per stretch.

use super::window::Window;
use super::{Complex64, check_rate, fft, stats};
use crate::error::{Error, Result};

/// The fewest samples in a stretch that give a bin between zero and the Nyquist frequency.
pub const MIN_SIZE: usize = 4;
pub const MAX_SIZE: usize = fft::ANY_LEN_LIMIT;

/// Removes the mean, applies the periodic Hann window and scales to a one-sided density, as SciPy does.
pub(super) struct Periodogram {
    plan: fft::Plan,
    weights: Vec<f64>,
    /// From the squared size of each bin to its density.
    scales: Vec<f64>,
    tapered: Vec<f64>,
    bins: Vec<Complex64>,
    scratch: Vec<Complex64>,
}

impl Periodogram {
    /// For stretches of `size` out of `available` samples. `noun` is what the user knows such a stretch as.
    pub fn new(size: usize, available: usize, fs_hz: f64, noun: &str) -> Result<Self> {
        check_rate(fs_hz)?;
        if !(MIN_SIZE..=MAX_SIZE).contains(&size) {
            let remedy = if size < MIN_SIZE { "longer" } else { "shorter" };
            return Err(Error::BadOption(format!(
                "A {noun} needs {MIN_SIZE} to {MAX_SIZE} samples, and this one has {size}. Make it {remedy}."
            )));
        }
        if size > available {
            return Err(Error::UnsuitableSignal(format!(
                "The {noun} has {size} samples and this range only {available}. \
                 Select a longer range or shorten the {noun}."
            )));
        }
        let plan = fft::plan(size);
        let weights: Vec<f64> = Window::Hann.weights(size).collect();
        let density = 1.0 / (fs_hz * weights.iter().map(|weight| weight * weight).sum::<f64>());
        let scales = (0..=size / 2).map(|bin| density * fft::sides(bin, size)).collect();
        let (tapered, bins, scratch) = (plan.make_input_vec(), plan.make_output_vec(), plan.make_scratch_vec());
        Ok(Self { plan, weights, scales, tapered, bins, scratch })
    }

    /// The density in each bin, in the signal's unit squared per hertz.
    pub fn of(&mut self, stretch: &[f64]) -> impl Iterator<Item = f64> {
        let mean = stats::quick_sum(stretch) / stretch.len() as f64;
        for ((tapered, value), weight) in self.tapered.iter_mut().zip(stretch).zip(&self.weights) {
            *tapered = (value - mean) * weight;
        }
        self.plan
            .process_with_scratch(&mut self.tapered, &mut self.bins, &mut self.scratch)
            .expect("the buffers come from the plan");
        self.bins.iter().zip(&self.scales).map(|(bin, scale)| bin.norm_sqr() * scale)
    }
}
