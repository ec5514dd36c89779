//! Summaries of a list of numbers. Missing values are left out, and the summary of nothing is `None`.

pub fn mean(x: &[f64]) -> Option<f64> {
    let (sum, count) = present(x).fold((0.0, 0_usize), |(sum, count), value| (sum + value, count + 1));
    (count > 0).then(|| sum / count as f64)
}

/// The standard deviation with divisor `n`, as `numpy.std`.
pub fn deviation(x: &[f64]) -> Option<f64> {
    let mean = mean(x)?;
    Some((present(x).map(|value| (value - mean).powi(2)).sum::<f64>() / present(x).count() as f64).sqrt())
}

pub fn median(x: &[f64]) -> Option<f64> {
    percentile(x, 50.0)
}

/// Interpolates between the two nearest ranks, as `numpy.percentile`. `percent` runs from 0 to 100. Linear in time.
pub fn percentile(x: &[f64], percent: f64) -> Option<f64> {
    let mut values = x.to_vec();
    values.retain(|value| !value.is_nan());
    let rank = (percent / 100.0).clamp(0.0, 1.0) * values.len().checked_sub(1)? as f64;
    let (_, &mut lower, above) = values.select_nth_unstable_by(rank as usize, f64::total_cmp);
    if rank.fract() == 0.0 {
        return Some(lower);
    }
    let upper = above.iter().copied().reduce(f64::min)?;
    Some(lower + (upper - lower) * rank.fract())
}

/// From the lowest to the highest value. NaN if there is none.
pub fn span(x: &[f64]) -> f64 {
    let (low, high) = super::fast::lanes::extremes(x);
    if low <= high { high - low } else { f64::NAN }
}

/// Whether all samples are the same, which also holds for none.
pub fn is_constant(x: &[f64]) -> bool {
    x.windows(2).all(|pair| pair[0] == pair[1])
}

/// Shannon's, of each weight's share of their sum. `None` if that is zero.
pub fn entropy_bits(weights: &[f64]) -> Option<f64> {
    let total: f64 = weights.iter().sum();
    let shares = weights.iter().map(|weight| weight / total).filter(|&share| share > 0.0);
    (total > 0.0).then(|| shares.map(|share| -share * share.log2()).sum())
}

fn present(x: &[f64]) -> impl Iterator<Item = f64> + '_ {
    x.iter().copied().filter(|value| !value.is_nan())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn missing_values_are_left_out() {
        let x = [7.0, f64::NAN, 1.0, 2.0, 10.0];
        assert_eq!(mean(&x), Some(5.0));
        assert_eq!(deviation(&x), Some(13.5_f64.sqrt()));
        assert_eq!(median(&x), Some(4.5));
        assert_eq!([0.0, 25.0, 100.0].map(|percent| percentile(&x, percent)), [Some(1.0), Some(1.75), Some(10.0)]);
    }

    #[test]
    fn nothing_has_no_summary() {
        assert_eq!((mean(&[]), median(&[f64::NAN])), (None, None));
    }
}
