//! Bluestein's algorithm: a transform of any length as a convolution, since `j·k = (j² + k² − (k − j)²) / 2`.

use super::passes::{self, Passes};
use super::point::{Point, Roots, Stored};
use crate::dsp::Complex64;

pub struct Chirp {
    passes: Passes,
    /// `exp(−πi·step·j² / period)`.
    chirp: Vec<Complex64>,
    /// The transform of the chirp's conjugate, divided by its length.
    response: Vec<Complex64>,
}

impl Chirp {
    /// For the sums of `x[j] · exp(−2πi·step·j·k / period)` over `samples` values of `j`, for `bins` values of `k`.
    pub fn new(samples: usize, bins: usize, step: usize, period: usize) -> Self {
        let len = smooth_len(samples + bins - 1);
        let passes = Passes::new(&passes::factors(len).expect("a smooth length has small factors"));
        let roots = Roots::new(2 * period);
        let turns = |j: u64| (j * j * step as u64 % (2 * period as u64)) as usize;
        let chirp: Vec<Complex64> = (0..samples.max(bins) as u64).map(|j| roots.at(turns(j))).collect();
        let mut kernel = vec![Stored::default(); len];
        for (j, value) in chirp.iter().enumerate() {
            let point = [[value.re / len as f64, 0.0], [-value.im / len as f64, 0.0]];
            if j < bins {
                kernel[j] = point;
            }
            if (1..samples).contains(&j) {
                kernel[len - j] = point;
            }
        }
        passes.run(&mut kernel);
        let bins = passes.places[..len].iter().map(|&place| kernel[place as usize]);
        let response = bins.map(|[[re, _], [im, _]]| Complex64::new(re, im)).collect();
        Self { passes, chirp, response }
    }

    /// Leaves the sums at the start of `work`.
    pub fn run(&self, samples: &[[f64; 2]], work: &mut Vec<Stored>) {
        let (places, len) = (&self.passes.places, self.response.len());
        work.clear();
        work.resize(2 * len, Stored::default());
        let (first, second) = work.split_at_mut(len);
        for ((point, &sample), &chirp) in first.iter_mut().zip(samples).zip(&self.chirp) {
            *point = (Point::load(&[sample, [0.0; 2]]) * chirp).stored();
        }
        self.passes.run(first);
        for ((point, &place), &response) in second.iter_mut().zip(places).zip(&self.response) {
            *point = (Point::load(&first[place as usize]) * response).swapped().stored();
        }
        self.passes.run(second);
        for ((point, &place), &chirp) in first.iter_mut().zip(places).zip(&self.chirp) {
            *point = (Point::load(&second[place as usize]).swapped() * chirp).stored();
        }
    }
}

/// The least length from `least` on that has no prime factor over 5.
fn smooth_len(least: usize) -> usize {
    let powers = |base: usize, from: usize| {
        std::iter::successors(Some(from), move |&power| (power < least).then(|| power * base))
    };
    let odd_parts = powers(5, 1).flat_map(|fives| powers(3, fives));
    odd_parts.map(|odd| odd * least.div_ceil(odd).next_power_of_two()).min().unwrap_or(least)
}
