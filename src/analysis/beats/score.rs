//! Beat-by-beat comparison with reference beats, as in ANSI/AAMI EC57.

use crate::base::order::Order;

/// How far apart EC57 lets two marks of one beat be.
pub const TOLERANCE_S: f64 = 0.150;

/// Holds indices into the two lists that were compared, in rising order.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Score {
    /// A reference beat and the found beat that matches it.
    pub pairs: Vec<(usize, usize)>,
    /// Reference beats with no match.
    pub missed: Vec<usize>,
    /// Found beats with no match.
    pub extra: Vec<usize>,
}

/// Pairs beats one to one, nearest first. Both lists hold sample indices, in any order.
pub fn compare(reference: &[usize], found: &[usize], tolerance_samples: usize) -> Score {
    let mut by_time: Vec<usize> = (0..found.len()).collect();
    by_time.order_by_key(|&j| found[j]);
    let mut near = Vec::new();
    for (i, &at) in reference.iter().enumerate() {
        let first = by_time.partition_point(|&j| found[j] < at.saturating_sub(tolerance_samples));
        let distances = by_time[first..].iter().map(|&j| (found[j].abs_diff(at), i, j));
        near.extend(distances.take_while(|&(distance, ..)| distance <= tolerance_samples));
    }
    near.order();

    let (mut reference_free, mut found_free) = (vec![true; reference.len()], vec![true; found.len()]);
    let mut pairs = Vec::new();
    for (_, i, j) in near {
        if reference_free[i] && found_free[j] {
            (reference_free[i], found_free[j]) = (false, false);
            pairs.push((i, j));
        }
    }
    pairs.order();
    let left = |free: &[bool]| (0..free.len()).filter(|&index| free[index]).collect();
    Score { pairs, missed: left(&reference_free), extra: left(&found_free) }
}

/// As [`compare`], within [`TOLERANCE_S`].
pub fn at_rate(reference: &[usize], found: &[usize], fs_hz: f64) -> Score {
    compare(reference, found, (TOLERANCE_S * fs_hz).round() as usize)
}

impl Score {
    /// The percentage of reference beats that were found; `None` if there are none.
    pub fn sensitivity(&self) -> Option<f64> {
        percent_right(self.pairs.len(), self.missed.len())
    }

    /// The percentage of found beats that are real; `None` if there are none.
    pub fn positive_predictivity(&self) -> Option<f64> {
        percent_right(self.pairs.len(), self.extra.len())
    }

    /// The harmonic mean of the two, in percent; `None` if both lists are empty.
    pub fn f1(&self) -> Option<f64> {
        percent_right(2 * self.pairs.len(), self.missed.len() + self.extra.len())
    }
}

fn percent_right(right: usize, wrong: usize) -> Option<f64> {
    (right + wrong > 0).then(|| 100.0 * right as f64 / (right + wrong) as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_mark_wins_and_is_used_once() {
        let score = compare(&[100, 200, 300, 308], &[305, 92, 103, 211], 10);
        assert_eq!(score, Score { pairs: vec![(0, 2), (3, 0)], missed: vec![1, 2], extra: vec![1, 3] });
    }

    #[test]
    fn the_tolerance_is_inclusive() {
        let score = compare(&[5, 200, 300, 400], &[0, 210], 10);
        assert_eq!((score.sensitivity(), score.positive_predictivity()), (Some(50.0), Some(100.0)));
        assert_eq!(score.f1(), Some(200.0 / 3.0));
    }

    #[test]
    fn a_share_of_nothing_is_undefined() {
        let score = compare(&[], &[7], 10);
        assert_eq!((score.sensitivity(), score.positive_predictivity()), (None, Some(0.0)));
        assert_eq!(compare(&[], &[], 10).f1(), None);
    }
}
