//! Missing samples, which are NaN: where they are, and how a method that needs every sample gets past them.

use std::borrow::Cow;
use std::ops::Range;

use super::fast::sum::quick_sum;

/// Whether any sample is missing.
pub fn any_missing(x: &[f64]) -> bool {
    // A sum is quicker than a search, but infinities of both signs also make it NaN.
    x.chunks(1024).any(|chunk| quick_sum(chunk).is_nan() && chunk.iter().any(|value| value.is_nan()))
}

/// Whether no sample is missing or infinite.
pub fn all_finite(x: &[f64]) -> bool {
    quick_sum(x).is_finite() || x.iter().all(|value| value.is_finite())
}

/// The stretches without a missing sample, in order.
pub fn present_runs(x: &[f64]) -> impl Iterator<Item = Range<usize>> + '_ {
    runs(x, |value| !value.is_nan())
}

/// The gaps, in order.
pub fn missing_runs(x: &[f64]) -> impl Iterator<Item = Range<usize>> + '_ {
    runs(x, f64::is_nan)
}

/// The longest possible stretches in which every sample `belongs`, in order.
pub fn runs(x: &[f64], belongs: impl Fn(f64) -> bool) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + x[end..].iter().position(|&value| belongs(value))?;
        end = x[start..].iter().position(|&value| !belongs(value)).map_or(x.len(), |len| start + len);
        Some(start..end)
    })
}

/// Applies `method`, which keeps the length of its input, to each stretch between gaps on its own.
pub fn map_runs(x: &[f64], mut method: impl FnMut(&[f64]) -> Vec<f64>) -> Vec<f64> {
    let mut y = x.to_vec();
    for run in present_runs(x) {
        y[run.clone()].copy_from_slice(&method(&x[run]));
    }
    y
}

/// The straight line over one gap.
pub struct Bridge {
    pub gap: Range<usize>,
    from: f64,
    slope: f64,
}

impl Bridge {
    /// From the sample `before` the gap to the one `after` it, where there is one.
    pub fn new(before: Option<f64>, after: Option<f64>, gap: Range<usize>) -> Self {
        let from = before.or(after).unwrap_or(0.0);
        Self { from, slope: (after.unwrap_or(from) - from) / (gap.len() + 1) as f64, gap }
    }

    /// Fills what lies of the gap in `part`, which starts at the signal's sample `first`.
    pub fn fill(&self, part: &mut [f64], first: usize) {
        for at in self.gap.start.max(first)..self.gap.end.min(first + part.len()) {
            part[at - first] = self.from + self.slope * (at - self.gap.start + 1) as f64;
        }
    }
}

/// Fills each gap with a straight line between its neighbours. A gap at an end holds the level of its one neighbour,
/// and a signal that is all gap becomes zero.
pub fn bridge(x: &[f64]) -> Cow<'_, [f64]> {
    if !any_missing(x) {
        return Cow::Borrowed(x);
    }
    let mut y = x.to_vec();
    for gap in missing_runs(x) {
        Bridge::new(x[..gap.start].last().copied(), x.get(gap.end).copied(), gap).fill(&mut y, 0);
    }
    Cow::Owned(y)
}

/// Lets `method` change a bridged copy of the signal, then opens the gaps again.
pub fn across(x: &[f64], method: impl FnOnce(&mut [f64])) -> Vec<f64> {
    let bridged = bridge(x);
    let gapped = matches!(bridged, Cow::Owned(_));
    let mut y = bridged.into_owned();
    method(&mut y);
    if gapped {
        missing_runs(x).for_each(|gap| y[gap].fill(f64::NAN));
    }
    y
}

#[cfg(test)]
mod tests {
    use super::*;

    const GAP: f64 = f64::NAN;
    const GAPPED: [f64; 7] = [GAP, 1.0, GAP, GAP, 4.0, 6.0, GAP];

    fn shown(x: &[f64]) -> String {
        format!("{x:?}")
    }

    #[test]
    fn runs_and_gaps_cover_the_signal() {
        assert_eq!(present_runs(&GAPPED).collect::<Vec<_>>(), [1..2, 4..6]);
        assert_eq!(missing_runs(&GAPPED).collect::<Vec<_>>(), [0..1, 2..4, 6..7]);
        assert_eq!(present_runs(&[]).count(), 0);
    }

    #[test]
    fn one_value_that_is_not_finite_shows_at_any_place() {
        assert!(all_finite(&[f64::MAX; 11]));
        for (at, odd) in (0..11).flat_map(|at| [GAP, f64::INFINITY].map(|odd| (at, odd))) {
            let mut x = [1.0; 11];
            x[at] = odd;
            assert!(!all_finite(&x));
        }
    }

    #[test]
    fn bridges_are_straight_and_ends_are_level() {
        assert_eq!(*bridge(&GAPPED), [1.0, 1.0, 2.0, 3.0, 4.0, 6.0, 6.0]);
        assert_eq!(*bridge(&[GAP, GAP]), [0.0, 0.0]);
    }

    #[test]
    fn gaps_stay_gaps() {
        let lengths = map_runs(&GAPPED, |run| vec![run.len() as f64; run.len()]);
        assert_eq!(shown(&lengths), shown(&[GAP, 1.0, GAP, GAP, 2.0, 2.0, GAP]));
        assert_eq!(shown(&across(&GAPPED, <[f64]>::reverse)), shown(&[GAP, 6.0, GAP, GAP, 2.0, 1.0, GAP]));
    }
}
