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
    let share = if at > 0.0 { at - before as f64 } else { 0.0 };
    values[before] + (values[(before + 1).min(last)] - values[before]) * share
}

/// `between` at `count` places one apart, from `start` on.
pub fn along(values: &[f64], start: f64, count: usize) -> Vec<f64> {
    let (whole, share) = (start.floor(), start - start.floor());
    let mut found = Vec::with_capacity(count);
    found.resize((-whole as usize).min(count), values[0]);
    let inside = values.get(whole as usize..).unwrap_or_default();
    let pairs = inside.iter().zip(inside.get(1..).unwrap_or_default()).take(count - found.len());
    found.extend(pairs.map(|(before, after)| before + (after - before) * share));
    found.resize(count, values[values.len() - 1]);
    found
}

/// The moving mean over `width` places, which need not be a whole number.
pub fn smoothed(values: &[f64], width: f64) -> Vec<f64> {
    let (count, mut sum) = (values.len(), 0.0);
    let mut sums = vec![0.0; count + 1];
    for (total, value) in sums[1..].iter_mut().zip(values) {
        sum += value;
        *total = sum;
    }
    let (mut means, per_place) = (along(&sums, 0.5 + width / 2.0, count), 1.0 / width);
    let before = along(&sums, 0.5 - width / 2.0, count);
    means.iter_mut().zip(before).for_each(|(mean, before)| *mean = (*mean - before) * per_place);
    // Near the ends, there are fewer places to share the sum.
    let edge = ((width / 2.0).ceil() as usize).min(count);
    for at in (0..edge).chain(edge.max(count - edge)..count) {
        let middle = at as f64 + 0.5;
        means[at] *= width / (middle.min(width / 2.0) + (count as f64 - middle).min(width / 2.0));
    }
    means
}

/// The candidate with the highest score, and that score.
pub fn best<T: Copy>(candidates: impl IntoIterator<Item = T>, mut score: impl FnMut(T) -> f64) -> Option<(T, f64)> {
    candidates.into_iter().map(|candidate| (candidate, score(candidate))).max_by(|a, b| a.1.total_cmp(&b.1))
}

/// A Hann window.
pub fn taper(length: usize) -> Vec<f64> {
    (0..length).map(|at| (std::f64::consts::PI * (at as f64 + 0.5) / length as f64).sin().powi(2)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_rows_agree_with_single_places() {
        let values: Vec<f64> = (0..23).map(|at| f64::from(at * at % 7)).collect();
        for start in [-40.0, -3.25, -1.0, 0.0, 0.5, 21.75, 22.0, 40.0] {
            for (at, found) in along(&values, start, 30).into_iter().enumerate() {
                assert!((found - between(&values, start + at as f64)).abs() < 1e-12, "{at} from {start}");
            }
        }
        for width in [1.0, 2.5, 7.0, 30.0, 100.0] {
            for (at, found) in smoothed(&values, width).into_iter().enumerate() {
                let [from, to] = [-0.5, 0.5].map(|side| at as f64 + 0.5 + side * width);
                let share = |place: usize| (to.min(place as f64 + 1.0) - from.max(place as f64)).max(0.0);
                let sum: f64 = (0..23).map(|place| share(place) * values[place]).sum();
                assert!((found - sum / (0..23).map(share).sum::<f64>()).abs() < 1e-12, "{at} over {width}");
            }
        }
    }
}
