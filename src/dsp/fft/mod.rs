//! The discrete Fourier transform of real signals, of any length. The forward transform is unscaled.
//!
//! WebAssembly's registers hold two numbers, so the work is always two transforms side by side: of two frames, or of
//! one signal's even and odd samples. Nothing is shuffled between the two until the end. That makes it faster there
//! than `rustfft`, which it is tested against, and some 400 KB smaller.

mod chirp;
mod passes;
mod point;
mod twin;

use std::cell::RefCell;
use std::rc::Rc;

use super::Complex64;
use super::fast::pair::Pair;
use point::Roots;
pub(super) use point::{Point, Stored};
pub(super) use twin::Twin;

/// Plans are kept while their lengths add up to no more than this: half an hour of ECG, and some tens of megabytes.
const CACHED_SAMPLES: usize = 1 << 20;

/// Up to here any length is transformed. An odd one, or one with a large prime factor, takes Bluestein's algorithm, whose
/// buffers of over 100 bytes a sample would soon exhaust the 4 GB of WebAssembly.
pub(super) const ANY_LEN_LIMIT: usize = 1 << 22;

/// Lengths made of these factors are quick to transform.
const EASY_FACTORS: [usize; 6] = [2, 3, 5, 7, 11, 13];

/// So many plans are few enough to search one by one.
const CACHED_PLANS: usize = 32;

struct Plan {
    len: usize,
    /// Transforms the even and the odd samples.
    halves: Twin,
    /// For each of its bins, what delays the odd samples by one.
    delays: Vec<Complex64>,
}

thread_local! {
    static PLANS: RefCell<Vec<Rc<Plan>>> = const { RefCell::new(Vec::new()) };
}

/// Bins 0 to `x.len() / 2`, as `numpy.fft.rfft`. The signal is taken because it serves as working memory.
pub fn real(mut x: Vec<f64>) -> Vec<Complex64> {
    let len = x.len();
    if len == 0 {
        return Vec::new();
    }
    let Plan { halves, delays, .. } = &*plan(len);
    x.reserve_exact(len % 2);
    x.resize(len + len % 2, 0.0);
    let mut bins = vec![Complex64::ZERO; len / 2 + 1];
    halves.run(x.as_chunks_mut().0, &mut Vec::new(), &mut |first, points| {
        let conjugate = Pair::constant([1.0, -1.0]);
        let complex = |[re, im]: [f64; 2]| Complex64::new(re, im);
        let (delays, bins) = (&delays[first..][..points.len()], &mut bins[..]);
        for at in 0..points.len() {
            let Point { re, im } = Point::load(&points[at]);
            let ([even, odd], [_, swapped]) = (re.zip(im), im.zip(re));
            let delayed = odd * Pair::both(delays[at].re) - swapped * Pair::both(delays[at].im) * conjugate;
            let [bin, mirrored] = [even + delayed, (even - delayed) * conjugate];
            if len.is_multiple_of(2) {
                bins[len / 2 - first - at] = complex(mirrored.values());
            }
            bins[first + at] = complex(bin.values());
        }
    });
    bins
}

/// The `len` samples whose bins 0 to `len / 2` are given, as `numpy.fft.irfft`. Missing bins count as zero.
pub fn inverse_real(mut bins: Vec<Complex64>, len: usize) -> Vec<f64> {
    bins.resize(len / 2 + 1, Complex64::ZERO);
    // The Hartley transform, Re X - Im X, is its own inverse, so the forward plan serves for both directions.
    let hartley = |bins: Vec<Complex64>, scale: f64| -> Vec<f64> {
        let at = |k: usize| match k {
            _ if k == 0 || 2 * k == len => bins[k].re,
            _ if 2 * k < len => bins[k].re - bins[k].im,
            _ => bins[len - k].re + bins[len - k].im,
        };
        (0..len).map(|k| at(k) * scale).collect()
    };
    hartley(real(hartley(bins, 1.0)), 1.0 / len as f64)
}

/// `len` itself up to about 4 million. Past that, the nearest length at or under it that transforms in little memory,
/// which is shorter by less than 0.5 %.
pub fn affordable_len(len: usize) -> usize {
    // Any other length than a multiple of four would take twice the memory or more.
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

fn plan(len: usize) -> Rc<Plan> {
    PLANS.with_borrow_mut(|plans| {
        if let Some(plan) = plans.iter().find(|plan| plan.len == len) {
            return Rc::clone(plan);
        }
        let (halves, last_bin) =
            if len.is_multiple_of(2) { (Twin::new(len / 2), len / 4) } else { (Twin::of_odd_halves(len), len / 2) };
        let roots = Roots::new(len);
        let plan = Rc::new(Plan { len, halves, delays: (0..=last_bin).map(|bin| roots.at(bin)).collect() });
        if len <= CACHED_SAMPLES {
            if plans.len() == CACHED_PLANS || plans.iter().map(|plan| plan.len).sum::<usize>() + len > CACHED_SAMPLES {
                plans.clear();
            }
            plans.push(Rc::clone(&plan));
        }
        plan
    })
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    fn by_definition(x: &[f64], bin: usize) -> Complex64 {
        let turn = |at: usize| Complex64::cis(-TAU * (at * bin % x.len()) as f64 / x.len() as f64);
        x.iter().enumerate().map(|(at, value)| value * turn(at)).sum()
    }

    fn check(len: usize, every: usize) {
        let x: Vec<f64> = (0..len).map(|at| ((at * at % 1009) as f64).sin() + 0.3).collect();
        let bins = real(x.clone());
        assert_eq!(bins.len(), len / 2 + 1);
        for bin in (0..bins.len()).step_by(every).chain([len / 4, len / 2]) {
            assert!((bins[bin] - by_definition(&x, bin)).norm() < 1e-13 * len as f64, "bin {bin} of {len}");
        }
        // No bin is left out.
        let energy: f64 = bins.iter().enumerate().map(|(at, bin)| sides(at, len) * bin.norm_sqr()).sum();
        assert!((energy / len as f64 / x.iter().map(|value| value * value).sum::<f64>() - 1.0).abs() < 1e-12, "{len}");
    }

    #[test]
    fn every_short_length_is_transformed_as_by_the_definition() {
        (1..=280).for_each(|len| check(len, 1));
    }

    #[test]
    fn every_bin_of_a_long_one_agrees_with_rustfft() {
        for len in [3600, 10_007, 65_000, 21_601] {
            let x: Vec<f64> = (0..len).map(|at| (at as f64).powf(1.3).sin()).collect();
            let mut want: Vec<Complex64> = x.iter().map(Complex64::from).collect();
            rustfft::FftPlanner::new().plan_fft_forward(len).process(&mut want);
            assert!(real(x).iter().zip(want).all(|(ours, theirs)| (ours - theirs).norm() < 1e-9), "{len}");
        }
    }

    #[test]
    fn long_ones_of_each_kind_are_transformed_as_by_the_definition() {
        for len in [2500, 4 * 7 * 11 * 13, 4 * 59 * 61, 2 * 3125, 4 * 2053, 8192, 8200, 8748, 10_007, 65_000, 1 << 16] {
            check(len, len / 40 + 1);
        }
    }
}
