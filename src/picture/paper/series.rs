//! Small sums over rows of numbers.

/// The value that `share` of the values lie under; 0 if there are none.
pub fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((last as f64 * share).round() as usize, f64::total_cmp).1
}

/// Between neighbours on a straight line, and level past the ends.
pub fn between(values: &[f64], at: f64) -> f64 {
    let last = values.len() - 1;
    let before = (at as usize).min(last);
    values[before] + (values[(before + 1).min(last)] - values[before]) * (at - before as f64).max(0.0)
}

/// The moving mean over `width` places, which need not be a whole number.
pub fn smoothed(values: &[f64], width: f64) -> Vec<f64> {
    let mut sums = vec![0.0; values.len() + 1];
    for (at, value) in values.iter().enumerate() {
        sums[at + 1] = sums[at] + value;
    }
    let mean = |middle: f64| {
        let [from, to] = [(middle - width / 2.0).max(0.0), (middle + width / 2.0).min(values.len() as f64)];
        (between(&sums, to) - between(&sums, from)) / (to - from)
    };
    (0..values.len()).map(|at| mean(at as f64 + 0.5)).collect()
}

/// The candidate with the highest score, and that score.
pub fn best<T: Copy>(candidates: impl IntoIterator<Item = T>, mut score: impl FnMut(T) -> f64) -> Option<(T, f64)> {
    candidates.into_iter().map(|candidate| (candidate, score(candidate))).max_by(|a, b| a.1.total_cmp(&b.1))
}

/// A Hann window.
pub fn taper(length: usize) -> Vec<f64> {
    (0..length).map(|at| (std::f64::consts::PI * (at as f64 + 0.5) / length as f64).sin().powi(2)).collect()
}
