//! The discrete Fourier transform, of any length, by `rustfft` and `realfft`. The forward transform is unscaled.

use std::cell::RefCell;
use std::sync::Arc;

use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use rustfft::{FftDirection, FftPlanner};

use super::Complex64;

/// What a long transform holds for each sample: its input and its output, 8 bytes each, and 12 of twiddle factors.
pub const BYTES_PER_SAMPLE: f64 = 28.0;

/// Up to here any length is transformed. One with a large prime factor takes Bluestein's algorithm, whose buffers of
/// some 200 bytes a sample would soon exhaust the 4 GB of WebAssembly.
pub(super) const ANY_LEN_LIMIT: usize = 1 << 22;

/// Lengths made of these factors are quick to transform.
const EASY_FACTORS: [usize; 6] = [2, 3, 5, 7, 11, 13];

/// Plans are kept while their lengths add up to no more than this: half an hour of ECG, and some tens of megabytes.
const CACHED_SAMPLES: usize = 1 << 20;

/// So many lengths are few enough to search one by one.
const CACHED_LENGTHS: usize = 32;

const SIZED: &str = "the buffers have the plan's sizes";

/// A planner keeps every plan that it has made, so memory is bounded by starting again with new ones.
struct Planners {
    real: RealFftPlanner<f64>,
    complex: FftPlanner<f64>,
    lengths: Vec<usize>,
}

thread_local! {
    static PLANNERS: RefCell<Planners> = RefCell::new(Planners::new());
}

impl Planners {
    fn new() -> Self {
        Self { real: RealFftPlanner::new(), complex: FftPlanner::new(), lengths: Vec::new() }
    }

    fn plan<Plan>(len: usize, make: impl FnOnce(&mut Self) -> Plan) -> Plan {
        if len > CACHED_SAMPLES {
            return make(&mut Self::new());
        }
        PLANNERS.with_borrow_mut(|kept| {
            if !kept.lengths.contains(&len) {
                if kept.lengths.len() == CACHED_LENGTHS || kept.lengths.iter().sum::<usize>() + len > CACHED_SAMPLES {
                    *kept = Self::new();
                }
                kept.lengths.push(len);
            }
            make(kept)
        })
    }
}

/// Transforms one real signal after another, all of one length above zero, without allocating.
pub struct Forward {
    plan: Arc<dyn RealToComplex<f64>>,
    scratch: Vec<Complex64>,
}

impl Forward {
    pub fn new(len: usize) -> Self {
        let plan = Planners::plan(len, |planners| planners.real.plan_fft_forward(len));
        Self { scratch: plan.make_scratch_vec(), plan }
    }

    /// Fills bins 0 to `x.len() / 2`. `x` serves as working memory.
    pub fn run(&mut self, x: &mut [f64], bins: &mut [Complex64]) {
        self.plan.process_with_scratch(x, bins, &mut self.scratch).expect(SIZED);
    }
}

/// Undoes [`Forward`].
pub struct Inverse {
    plan: Arc<dyn ComplexToReal<f64>>,
    scratch: Vec<Complex64>,
}

impl Inverse {
    pub fn new(len: usize) -> Self {
        let plan = Planners::plan(len, |planners| planners.real.plan_fft_inverse(len));
        Self { scratch: plan.make_scratch_vec(), plan }
    }

    /// Fills `x` from bins 0 to `x.len() / 2`, which serve as working memory.
    pub fn run(&mut self, bins: &mut [Complex64], x: &mut [f64]) {
        // The bins that are their own mirror image are real in any real signal.
        bins[0].im = 0.0;
        if x.len().is_multiple_of(2) {
            bins[x.len() / 2].im = 0.0;
        }
        self.plan.process_with_scratch(bins, x, &mut self.scratch).expect(SIZED);
        let scale = 1.0 / x.len() as f64;
        x.iter_mut().for_each(|value| *value *= scale);
    }
}

/// Bins 0 to `x.len() / 2`, as `numpy.fft.rfft`. The signal is taken because it serves as working memory.
pub fn real(mut x: Vec<f64>) -> Vec<Complex64> {
    if x.is_empty() {
        return Vec::new();
    }
    let mut bins = vec![Complex64::ZERO; x.len() / 2 + 1];
    Forward::new(x.len()).run(&mut x, &mut bins);
    bins
}

/// Lets `change` alter each bin of `x`, which it is given with its number, and transforms back into `x`.
pub fn change_bins(x: &mut [f64], change: impl Fn(usize, Complex64) -> Complex64) {
    if x.is_empty() {
        return;
    }
    let mut bins = vec![Complex64::ZERO; x.len() / 2 + 1];
    Forward::new(x.len()).run(x, &mut bins);
    bins.iter_mut().enumerate().for_each(|(index, bin)| *bin = change(index, *bin));
    Inverse::new(x.len()).run(&mut bins, x);
}

/// The `len` samples whose bins 0 to `len / 2` are given, as `numpy.fft.irfft`. Missing bins count as zero.
pub fn inverse_real(mut bins: Vec<Complex64>, len: usize) -> Vec<f64> {
    let mut x = vec![0.0; len];
    if len > 0 {
        bins.resize(len / 2 + 1, Complex64::ZERO);
        Inverse::new(len).run(&mut bins, &mut x);
    }
    x
}

/// In place, as `numpy.fft.fft`.
pub fn complex(z: &mut [Complex64]) {
    in_place(z, FftDirection::Forward);
}

/// In place, as `numpy.fft.ifft` times the length.
pub fn unscaled_inverse_complex(z: &mut [Complex64]) {
    in_place(z, FftDirection::Inverse);
}

fn in_place(z: &mut [Complex64], direction: FftDirection) {
    Planners::plan(z.len(), |planners| planners.complex.plan_fft(z.len(), direction)).process(z);
}

/// `len` itself up to about 4 million. Past that, the nearest length at or under it that transforms in little memory,
/// which is shorter by less than 0.5 %.
pub fn affordable_len(len: usize) -> usize {
    // An odd length would take twice the memory. Multiples of four lie close enough together.
    (ANY_LEN_LIMIT..=len).rev().find(|&shorter| shorter.is_multiple_of(4) && is_easy(shorter)).unwrap_or(len)
}

/// How many bins of the whole transform of `len` samples this one stands for: itself, and mostly a mirror image.
pub(super) fn sides(bin: usize, len: usize) -> f64 {
    if bin == 0 || 2 * bin == len { 1.0 } else { 2.0 }
}

fn is_easy(mut len: usize) -> bool {
    for factor in EASY_FACTORS {
        while len.is_multiple_of(factor) {
            len /= factor;
        }
    }
    len == 1
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    fn by_definition(x: &[f64], bin: usize) -> Complex64 {
        let turn = |at: usize| Complex64::cis(-TAU * (at * bin % x.len()) as f64 / x.len() as f64);
        x.iter().enumerate().map(|(at, value)| value * turn(at)).sum()
    }

    #[test]
    fn any_length_is_transformed_as_by_the_definition_and_back() {
        for len in (1..=70).chain([2500, 10_007]) {
            let x: Vec<f64> = (0..len).map(|at| ((at * at % 1009) as f64).sin() + 0.3).collect();
            let bins = real(x.clone());
            assert_eq!(bins.len(), len / 2 + 1);
            for bin in (0..bins.len()).step_by(len / 70 + 1).chain([len / 2]) {
                assert!((bins[bin] - by_definition(&x, bin)).norm() < 1e-13 * len as f64, "bin {bin} of {len}");
            }
            assert!(inverse_real(bins, len).iter().zip(&x).all(|(back, x)| (back - x).abs() < 1e-12), "{len}");
        }
    }

    #[test]
    fn a_plan_is_used_again_until_too_much_is_kept() {
        let first = Forward::new(1000).plan;
        assert!(Arc::ptr_eq(&first, &Forward::new(1000).plan));
        Forward::new(2 * CACHED_SAMPLES);
        assert!(Arc::ptr_eq(&first, &Forward::new(1000).plan));
        Forward::new(CACHED_SAMPLES);
        assert_eq!(Arc::strong_count(&first), 1);
    }
}
