//! The discrete Fourier transform of real signals, of any length and unscaled.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};

use super::Complex64;

/// Plans are kept while their lengths add up to no more than this: half an hour of ECG, and some tens of megabytes.
const CACHED_SAMPLES: usize = 1 << 20;

/// Up to here any length is transformed. A length with a large prime factor takes Bluestein's algorithm, whose buffers
/// of over 100 bytes a sample would soon exhaust the 4 GB of WebAssembly.
const ANY_LEN_LIMIT: usize = 1 << 22;

/// Lengths made of these factors have direct algorithms.
const EASY_FACTORS: [usize; 6] = [2, 3, 5, 7, 11, 13];

type Plan = Arc<dyn RealToComplex<f64>>;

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

/// `len` itself up to about 4 million. Past that, the nearest length at or under it that transforms in little memory,
/// which is shorter by less than 0.5 %.
pub fn affordable_len(len: usize) -> usize {
    // An odd length would be transformed as a complex signal, in twice the memory.
    (ANY_LEN_LIMIT..=len).rev().find(|&shorter| shorter.is_multiple_of(2) && is_easy(shorter)).unwrap_or(len)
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
fn plan(len: usize) -> Plan {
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
