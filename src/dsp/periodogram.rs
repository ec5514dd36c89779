//! The power spectral density of one short stretch after another, with one plan and no allocation per stretch.

use super::fast::sum::quick_sum;
use super::window::Window;
use super::{Complex64, check_rate, fft};
use crate::base::error::{Error, Result};

/// The fewest samples in a stretch that give a bin between zero and the Nyquist frequency.
pub const MIN_SIZE: usize = 4;
pub const MAX_SIZE: usize = fft::ANY_LEN_LIMIT;

/// Removes the mean, applies the periodic Hann window and scales to a one-sided density, as SciPy does.
pub(super) struct Periodogram {
    transform: fft::Forward,
    weights: Vec<f64>,
    /// From the squared size of each bin to its density.
    scales: Vec<f64>,
    tapered: Vec<f64>,
    bins: Vec<Complex64>,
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
        let weights: Vec<f64> = Window::Hann.weights(size).collect();
        let density = 1.0 / (fs_hz * weights.iter().map(|weight| weight * weight).sum::<f64>());
        let scales = (0..=size / 2).map(|bin| density * fft::sides(bin, size)).collect();
        let (tapered, bins) = (vec![0.0; size], vec![Complex64::ZERO; size / 2 + 1]);
        Ok(Self { transform: fft::Forward::new(size), weights, scales, tapered, bins })
    }

    /// The density in each bin, in the signal's unit squared per hertz.
    pub fn of(&mut self, stretch: &[f64]) -> impl Iterator<Item = f64> {
        let mean = quick_sum(stretch) / stretch.len() as f64;
        for (tapered, (value, weight)) in self.tapered.iter_mut().zip(stretch.iter().zip(&self.weights)) {
            *tapered = (value - mean) * weight;
        }
        self.transform.run(&mut self.tapered, &mut self.bins);
        self.bins.iter().zip(&self.scales).map(|(bin, scale)| bin.norm_sqr() * scale)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    fn by_definition(x: &[f64], bin: usize, fs_hz: f64) -> f64 {
        let (len, mean) = (x.len() as f64, x.iter().sum::<f64>() / x.len() as f64);
        let hann = |at: usize| 0.5 - 0.5 * (TAU * at as f64 / len).cos();
        let term = |at: usize| (x[at] - mean) * hann(at) * Complex64::cis(-TAU * (at * bin % x.len()) as f64 / len);
        let power = (0..x.len()).map(term).sum::<Complex64>().norm_sqr();
        fft::sides(bin, x.len()) * power / fs_hz / (0..x.len()).map(|at| hann(at).powi(2)).sum::<f64>()
    }

    #[test]
    fn each_bin_has_its_density_and_a_loud_stretch_leaves_a_faint_one_alone() {
        for size in (MIN_SIZE..=140).chain([4200]) {
            let loud: Vec<f64> = (0..size).map(|at| 1e9 * ((at * at) as f64).sin()).collect();
            let faint: Vec<f64> = (0..size).map(|at| 1e-9 * (2.0 + ((at * at + at) as f64).cos())).collect();
            let mut periodogram = Periodogram::new(size, size, 250.0, "window").unwrap();
            let found = [&loud, &faint].map(|x| periodogram.of(x).collect::<Vec<_>>());
            for bin in (0..=size / 2).step_by(size / 200 + 1) {
                let [first, second] = [found[0][bin], found[1][bin]];
                assert!((first - by_definition(&loud, bin, 250.0)).abs() < 1e-13 * 1e18, "bin {bin} of {size}");
                assert!((second - by_definition(&faint, bin, 250.0)).abs() < 1e-13 * 1e-18, "bin {bin} of {size}");
            }
        }
    }
}
