//! How alike two signals are, sample by sample. Pairs with a missing value are left out, and so is the longer's tail.

use statrs::function::beta::checked_beta_reg;

use super::{fft, stats};

/// Why there is no correlation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Undefined {
    TooFewPairs,
    FirstIsConstant,
    SecondIsConstant,
}

/// Two points always lie on a line, which leaves no freedom to test.
pub const LEAST_PAIRS: usize = 3;

/// The pairs in which neither value is missing.
pub fn pairs<'a>(a: &'a [f64], b: &'a [f64]) -> impl Iterator<Item = (f64, f64)> + Clone + 'a {
    a.iter().copied().zip(b.iter().copied()).filter(|(a, b)| !a.is_nan() && !b.is_nan())
}

pub fn pearson(a: &[f64], b: &[f64]) -> Result<f64, Undefined> {
    let count = pairs(a, b).count();
    let first = pairs(a, b).next().filter(|_| count >= LEAST_PAIRS).ok_or(Undefined::TooFewPairs)?;
    // Measured from its first value a constant is exactly zero, whatever the rounding of its mean.
    let shifted = pairs(a, b).map(|(a, b)| (a - first.0, b - first.1));
    let largest = shifted.clone().fold((0.0, 0.0), |most, (a, b)| (a.abs().max(most.0), b.abs().max(most.1)));
    if largest.0 == 0.0 {
        return Err(Undefined::FirstIsConstant);
    }
    if largest.1 == 0.0 {
        return Err(Undefined::SecondIsConstant);
    }
    let scaled = shifted.map(|(a, b)| (a / largest.0, b / largest.1));
    let sum = scaled.clone().fold((0.0, 0.0), |sum, (a, b)| (sum.0 + a, sum.1 + b));
    let centred = scaled.map(|(a, b)| (a - sum.0 / count as f64, b - sum.1 / count as f64));
    let [ab, aa, bb] = centred.fold([0.0; 3], |[ab, aa, bb], (a, b)| [ab + a * b, aa + a * a, bb + b * b]);
    Ok((ab / (aa * bb).sqrt()).clamp(-1.0, 1.0))
}

/// Pearson's r of the ranks, where ties share their mean rank.
pub fn spearman(a: &[f64], b: &[f64]) -> Result<f64, Undefined> {
    let count = pairs(a, b).count();
    let mut sides = (Vec::with_capacity(count), Vec::with_capacity(count));
    sides.extend(pairs(a, b));
    pearson(&into_ranks(sides.0), &into_ranks(sides.1))
}

/// Two-sided, from Student's t with `count - 2` degrees of freedom, as `scipy.stats.spearmanr`.
pub fn p_value(rho: f64, count: usize) -> Option<f64> {
    checked_beta_reg((count as f64 - 2.0) / 2.0, 0.5, (1.0 - rho) * (1.0 + rho)).ok()
}

pub fn rmse(a: &[f64], b: &[f64]) -> Option<f64> {
    let count = pairs(a, b).count();
    (count > 0).then(|| (pairs(a, b).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / count as f64).sqrt())
}

/// By how many samples `b` comes after `a`: the peak of their mean-free cross-correlation, within half the length.
pub fn best_lag(a: &[f64], b: &[f64]) -> isize {
    let len = a.len().min(b.len());
    let padded_len = (len + len / 2).next_power_of_two();
    let [a, b] = [&a[..len], &b[..len]].map(|x| {
        let mean = stats::mean(x).unwrap_or_default();
        let mut padded: Vec<f64> = x.iter().map(|value| if value.is_nan() { 0.0 } else { value - mean }).collect();
        padded.resize(padded_len, 0.0);
        fft::real(padded)
    });
    let cross = fft::inverse_real(a.iter().zip(b).map(|(a, b)| a.conj() * b).collect(), padded_len);
    let at = |lag: isize| cross[lag.rem_euclid(padded_len as isize) as usize];
    let reach = (len / 2) as isize;
    (-reach..=reach).max_by(|&p, &q| at(p).total_cmp(&at(q))).unwrap_or(0)
}

/// What is left of both once `b` is moved `lag` samples earlier.
pub fn aligned<'a>(a: &'a [f64], b: &'a [f64], lag: isize) -> (&'a [f64], &'a [f64]) {
    let from = |x: &'a [f64], first: isize| x.get(first.max(0) as usize..).unwrap_or_default();
    (from(a, -lag), from(b, lag))
}

/// `x` on `len` evenly spaced points from its first sample to its last, joined by straight lines.
pub fn stretched(x: &[f64], len: usize) -> Vec<f64> {
    let Some(last) = x.len().checked_sub(1) else { return Vec::new() };
    let point = |index: usize| {
        let at = (index as f64 * last as f64 / (len - 1).max(1) as f64).min(last as f64);
        let (before, after) = (x[at as usize], x[at.ceil() as usize]);
        before + (after - before) * at.fract()
    };
    (0..len).map(point).collect()
}

fn into_ranks(mut values: Vec<f64>) -> Vec<f64> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_unstable_by(|&p, &q| values[p].total_cmp(&values[q]));
    let mut first = 0;
    while first < order.len() {
        let value = values[order[first]];
        let ties = 1 + order[first + 1..].iter().take_while(|&&index| values[index] == value).count();
        order[first..first + ties].iter().for_each(|&index| values[index] = first as f64 + (ties + 1) as f64 / 2.0);
        first += ties;
    }
    values
}
