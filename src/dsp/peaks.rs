//! Local maxima, as `scipy.signal.find_peaks`.

/// What a local maximum must be to count. The default takes every one.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Criteria {
    pub height: Option<f64>,
    /// How far the signal must fall on both sides before it rises over the peak or ends.
    pub prominence: Option<f64>,
    /// Of two peaks closer than this the lower is dropped; of equal ones, the earlier.
    pub distance_samples: usize,
}

/// Rising indices. A flat top counts once, at its middle, and a missing sample is like an end of the signal.
/// The criteria apply in SciPy's order: height, distance, prominence.
pub fn find_peaks(x: &[f64], criteria: Criteria) -> Vec<usize> {
    let tall = local_maxima(x).filter(|&at| criteria.height.is_none_or(|least| x[at] >= least));
    let peaks = spaced(x, tall.collect(), criteria.distance_samples);
    let Some(least) = criteria.prominence else { return peaks };
    let left = bases(x.iter().copied(), peaks.iter().copied());
    let right = bases(x.iter().rev().copied(), peaks.iter().rev().map(|at| x.len() - 1 - at));
    let higher_bases = left.iter().zip(right.iter().rev()).map(|(left, right)| left.max(*right));
    peaks.into_iter().zip(higher_bases).filter(|&(at, base)| x[at] - base >= least).map(|(at, _)| at).collect()
}

fn local_maxima(x: &[f64]) -> impl Iterator<Item = usize> {
    (1..x.len()).filter(|&first| x[first - 1] < x[first]).filter_map(|first| {
        let width = x[first..].iter().position(|&value| value != x[first])?;
        (x[first + width] < x[first]).then_some(first + (width - 1) / 2)
    })
}

fn spaced(x: &[f64], peaks: Vec<usize>, distance: usize) -> Vec<usize> {
    let mut by_height: Vec<usize> = (0..peaks.len()).collect();
    by_height.sort_by(|&a, &b| x[peaks[a]].total_cmp(&x[peaks[b]]));
    let mut kept = vec![true; peaks.len()];
    for index in by_height.into_iter().rev() {
        if kept[index] {
            let is_near = |&other: &usize| peaks[other].abs_diff(peaks[index]) < distance;
            let near = (0..index).rev().take_while(is_near).chain((index + 1..peaks.len()).take_while(is_near));
            near.for_each(|other| kept[other] = false);
        }
    }
    peaks.into_iter().zip(kept).filter_map(|(at, kept)| kept.then_some(at)).collect()
}

/// For each of the rising `peaks`, the lowest value since the signal was last higher.
/// One pass serves all: walking back from each peak would take quadratic time on peaks that keep growing.
fn bases(x: impl Iterator<Item = f64>, peaks: impl Iterator<Item = usize>) -> Vec<f64> {
    let (mut peaks, mut bases) = (peaks.peekable(), Vec::new());
    // The values not yet topped, each with the lowest value between it and the one before.
    let mut standing: Vec<(f64, f64)> = Vec::new();
    for (at, value) in x.enumerate() {
        if value.is_nan() {
            standing.clear();
            continue;
        }
        let mut lowest = value;
        while let Some((_, low)) = standing.pop_if(|(top, _)| *top <= value) {
            lowest = lowest.min(low);
        }
        standing.push((value, lowest));
        bases.extend(peaks.next_if_eq(&at).map(|_| lowest));
    }
    bases
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flat_top_counts_once_and_ends_and_gaps_hold_no_peak() {
        let x = [9.0, 0.0, 2.0, 2.0, 2.0, 2.0, 1.0, 5.0, f64::NAN, 4.0, 0.0, 3.0, 3.0];
        assert_eq!(find_peaks(&x, Criteria::default()), [3]);
        assert!(find_peaks(&[], Criteria { prominence: Some(1.0), ..Criteria::default() }).is_empty());
    }
}
