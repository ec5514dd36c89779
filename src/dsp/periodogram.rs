//! The power spectral density of short stretches, two at a time, with one plan and no allocation per stretch.

use super::check_rate;
use super::fast::pair::Pair;
use super::fft::{self, Point, Stored, Twin};
use super::window::Window;
use crate::base::error::{Error, Result};

/// The fewest samples in a stretch that give a bin between zero and the Nyquist frequency.
pub const MIN_SIZE: usize = 4;
pub const MAX_SIZE: usize = fft::ANY_LEN_LIMIT;

/// Removes the mean, applies the periodic Hann window and scales to a one-sided density, as SciPy does.
pub(super) struct Periodogram {
    twin: Twin,
    weights: Vec<f64>,
    /// From the squared size of each bin to its density.
    scales: Vec<f64>,
    tapered: Vec<[f64; 2]>,
    work: Vec<Stored>,
}

/// Of a run of bins.
pub(super) struct Densities<'a> {
    points: &'a [Stored],
    scales: &'a [f64],
}

impl Densities<'_> {
    pub fn len(&self) -> usize {
        self.points.len()
    }

    #[inline(always)]
    pub fn at(&self, index: usize) -> Pair {
        let Point { re, im } = Point::load(&self.points[index]);
        (re * re + im * im) * Pair::both(self.scales[index])
    }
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
        Ok(Self { twin: Twin::new(size), weights, scales, tapered: vec![[0.0; 2]; size], work: Vec::new() })
    }

    /// Gives `take` each bin once, in runs: the number of the first, and the density of each in both stretches, in the
    /// signal's unit squared per hertz.
    pub fn of(&mut self, first: &[f64], second: &[f64], mut take: impl FnMut(usize, Densities)) {
        self.taper(first, second);
        let scales = &self.scales[..];
        self.twin.run(&mut self.tapered, &mut self.work, &mut |bin, points| {
            take(bin, Densities { points, scales: &scales[bin..][..points.len()] });
        });
    }

    fn taper(&mut self, first: &[f64], second: &[f64]) {
        let ((first, first_rest), (second, second_rest)) = (first.as_chunks::<2>(), second.as_chunks::<2>());
        let last = first_rest.first().zip(second_rest.first()).map(|(&a, &b)| Pair::new([a, b]));
        let mut sums = [Pair::both(0.0); 2];
        for (&a, &b) in first.iter().zip(second) {
            sums = [sums[0] + Pair::new(a), sums[1] + Pair::new(b)];
        }
        let sum = Pair::new([sums[0].sum(), sums[1].sum()]) + last.unwrap_or(Pair::both(0.0));
        let means = sum.values().map(|sum| sum / self.weights.len() as f64);

        let (tapered, tapered_rest) = self.tapered.as_chunks_mut::<2>();
        let (weights, weights_rest) = self.weights.as_chunks::<2>();
        for ((tapered, &weights), (&a, &b)) in tapered.iter_mut().zip(weights).zip(first.iter().zip(second)) {
            let taper = |values, mean| (Pair::new(values) - Pair::both(mean)) * Pair::new(weights);
            let [earlier, later] = taper(a, means[0]).zip(taper(b, means[1]));
            *tapered = [earlier.values(), later.values()];
        }
        if let (Some(last), [tapered], &[weight]) = (last, tapered_rest, weights_rest) {
            *tapered = ((last - Pair::new(means)) * Pair::both(weight)).values();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::dsp::Complex64;

    fn by_definition(x: &[f64], bin: usize, fs_hz: f64) -> f64 {
        let (len, mean) = (x.len() as f64, x.iter().sum::<f64>() / x.len() as f64);
        let hann = |at: usize| 0.5 - 0.5 * (TAU * at as f64 / len).cos();
        let term = |at: usize| (x[at] - mean) * hann(at) * Complex64::cis(-TAU * (at * bin % x.len()) as f64 / len);
        let power = (0..x.len()).map(term).sum::<Complex64>().norm_sqr();
        fft::sides(bin, x.len()) * power / fs_hz / (0..x.len()).map(|at| hann(at).powi(2)).sum::<f64>()
    }

    #[test]
    fn each_bin_comes_once_with_its_density_and_a_loud_stretch_leaves_a_faint_one_alone() {
        for size in (MIN_SIZE..=140).chain([4200]) {
            let loud: Vec<f64> = (0..size).map(|at| 1e9 * ((at * at) as f64).sin()).collect();
            let faint: Vec<f64> = (0..size).map(|at| 1e-9 * (2.0 + ((at * at + at) as f64).cos())).collect();
            let mut found = vec![Vec::new(); size / 2 + 1];
            Periodogram::new(size, size, 250.0, "window").unwrap().of(&loud, &faint, |bin, densities| {
                (0..densities.len()).for_each(|at| found[bin + at].push(densities.at(at).values()));
            });
            assert!(found.iter().all(|found| found.len() == 1), "{size}");
            for bin in (0..=size / 2).step_by(size / 200 + 1) {
                let [first, second] = found[bin][0];
                assert!((first - by_definition(&loud, bin, 250.0)).abs() < 1e-13 * 1e18, "bin {bin} of {size}");
                assert!((second - by_definition(&faint, bin, 250.0)).abs() < 1e-13 * 1e-18, "bin {bin} of {size}");
            }
        }
    }
}
