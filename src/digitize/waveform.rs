//! Small measures of traced heights, which may have gaps.

use crate::dsp::stats;

/// Less its mean.
pub fn centred(x: &[f64]) -> Vec<f64> {
    let mean = stats::mean(x).unwrap_or_default();
    x.iter().map(|value| value - mean).collect()
}

/// The mean over `radius` samples to each side.
pub fn smoothed(x: &[f64], radius: usize) -> Vec<f64> {
    let mean = |at: usize| {
        let near = &x[at.saturating_sub(radius)..(at + radius + 1).min(x.len())];
        near.iter().sum::<f64>() / near.len() as f64
    };
    (0..x.len()).map(mean).collect()
}

/// How steep the line is around each sample.
pub fn activity(x: &[f64], radius: usize) -> Vec<f64> {
    smoothed(&x.windows(2).map(|two| (two[1] - two[0]).abs()).collect::<Vec<_>>(), radius)
}
