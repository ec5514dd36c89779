//! How long a signal's line is for its size: a relative of Katz's fractal dimension.

use super::stats;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Complexity {
    /// `log N / log(L / a)`, or 0 for a constant signal and when `L / a` is at most 1. It depends on the unit.
    pub value: f64,
    /// `L`, with time in seconds.
    pub path_length: f64,
    /// `a`, the mean absolute value.
    pub mean_size: f64,
}

impl Complexity {
    pub fn of(x: &[f64], fs_hz: f64) -> Self {
        let path_length: f64 = steps(x, fs_hz).sum();
        let mean_size = x.iter().map(|value| value.abs()).sum::<f64>() / x.len().max(1) as f64;
        let is_defined = !stats::is_constant(x) && path_length > mean_size;
        let value = if is_defined { (x.len() as f64).ln() / (path_length / mean_size).ln() } else { 0.0 };
        Self { value, path_length, mean_size }
    }
}

/// The length of the line from each sample to the next.
pub fn steps(x: &[f64], fs_hz: f64) -> impl Iterator<Item = f64> {
    x.windows(2).map(move |pair| (pair[1] - pair[0]).hypot(1.0 / fs_hz))
}
