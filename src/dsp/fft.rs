//! The discrete Fourier transform of real signals, of any length. The forward transform is unscaled.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};

use super::Complex64;

/// Plans are kept while their lengths add up to no more than this: half an hour of ECG, and some tens of megabytes.
const CACHED_SAMPLES: usize = 1 << 20;

/// Up to here any length is transformed. A length with a large prime factor takes Bluestein's algorithm, whose buffers
/// of over 100 bytes a sample would soon exhaust the 4 GB of WebAssembly.
pub(super) const ANY_LEN_LIMIT: usize = 1 << 22;

/// Lengths made of these factors have direct algorithms.
const EASY_FACTORS: [usize; 6] = [2, 3, 5, 7, 11, 13];

pub(super) type Plan = Arc<dyn RealToComplex<f64>>;

thread_local! {
    static PLANS: RefCell<BTreeMap<usize, Plan>> = const { RefCell::new(BTreeMap::new()) };
}

/// Bins 0 to `x.len() / 2`, as `numpy.fft.rfft`. The signal is taken because it serves as working memory.
pub fn real(mut x: Vec<f64>) -> Vec<Complex64> {
    if x.is_empty() {
        return Vec::new();
    }
    let plan = plan(x.len());
    let mut bins = plan.make_output_vec();
    plan.process(&mut x, &mut bins).expect("both buffers have the lengths of the plan");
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
    // An odd length would be transformed as a complex signal, in twice the memory.
    (ANY_LEN_LIMIT..=len).rev().find(|&shorter| shorter.is_multiple_of(2) && is_easy(shorter)).unwrap_or(len)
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

/// A planner keeps every plan it has made, so each plan gets its own.
pub(super) fn plan(len: usize) -> Plan {
    let make = || RealFftPlanner::new().plan_fft_forward(len);
    if len > CACHED_SAMPLES {
        return make();
    }
    PLANS.with_borrow_mut(|plans| {
        if !plans.contains_key(&len) && plans.keys().sum::<usize>() + len > CACHED_SAMPLES {
            plans.clear();
        }
        plans.entry(len).or_insert_with(make).clone()
    })
}
