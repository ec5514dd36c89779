//! Evenly spaced samples whose extremes over any range are quick to find.

use std::cell::OnceCell;
use std::ops::Range;

use super::model::{NOTHING, union};
use super::{Extent, extent_of};
use crate::dsp::fast::lanes;

/// Each level of the pyramid sums up this many entries of the one below.
const FAN: usize = 32;

#[derive(Debug)]
pub struct Series {
    start: f64,
    step: f64,
    values: Vec<f64>,
    /// Minima and maxima of blocks of `FAN`, `FAN²`, … samples, built on first need.
    pyramid: OnceCell<Vec<Vec<Extent>>>,
}

impl Series {
    /// A value that is not finite is a gap.
    pub fn new(start: f64, step: f64, values: Vec<f64>) -> Self {
        Self { start, step, values, pyramid: OnceCell::new() }
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub fn step(&self) -> f64 {
        self.step
    }

    pub fn x_at(&self, index: usize) -> f64 {
        self.start + index as f64 * self.step
    }

    fn position(&self, x: f64) -> f64 {
        (x - self.start) / self.step
    }

    /// The index of the first sample at or after `x`; the length if there is none.
    pub fn index_from(&self, x: f64) -> usize {
        // The slack keeps a sample that lies on `x` but for rounding.
        ((self.position(x) - 1e-6).ceil() as usize).min(self.values.len())
    }

    pub fn nearest(&self, x: f64) -> Option<usize> {
        let position = self.position(x).round();
        (0.0..self.values.len() as f64).contains(&position).then_some(position as usize)
    }

    /// The samples in `x`.
    pub fn inside(&self, x: Extent) -> Range<usize> {
        self.index_from(x[0])..((self.position(x[1]) + 1.0 + 1e-6) as usize).min(self.values.len())
    }

    /// The samples in `x` and one more on each side, so that a line runs to the edges.
    pub fn covering(&self, x: Extent) -> Range<usize> {
        self.index_from(x[0] - self.step)..self.index_from(x[1] + self.step)
    }

    /// The lowest and highest value in `range`, unless all are missing.
    pub fn extremes(&self, range: Range<usize>) -> Option<Extent> {
        if range.len() < 2 * FAN {
            return extent_of(self.values.get(range)?.iter().copied());
        }
        let (mut inner, edges) = whole_blocks(range);
        let mut found = extent_of(edges.into_iter().flatten().map(|index| self.values[index])).unwrap_or(NOTHING);
        for level in self.pyramid.get_or_init(|| pyramid_of(&self.values)) {
            if inner.len() < 2 * FAN {
                found = level[inner].iter().fold(found, union);
                break;
            }
            let (blocks, edges) = whole_blocks(inner);
            found = edges.into_iter().flat_map(|edge| &level[edge]).fold(found, union);
            inner = blocks;
        }
        (found[0] <= found[1]).then_some(found)
    }
}

/// Splits `range` into whole blocks, counted in blocks, and what is left over at both ends.
fn whole_blocks(range: Range<usize>) -> (Range<usize>, [Range<usize>; 2]) {
    let blocks = range.start.div_ceil(FAN)..range.end / FAN;
    let edges = [range.start..blocks.start * FAN, blocks.end * FAN..range.end];
    (blocks, edges)
}

/// Of the finite values.
fn block_extent(block: &[f64]) -> Extent {
    let (low, high) = lanes::extremes(block);
    if low.is_finite() && high.is_finite() { [low, high] } else { extent_of(block.iter().copied()).unwrap_or(NOTHING) }
}

fn pyramid_of(values: &[f64]) -> Vec<Vec<Extent>> {
    let base = values.chunks(FAN).map(block_extent).collect();
    let above = |level: &Vec<Extent>| {
        (level.len() >= 2 * FAN).then(|| level.chunks(FAN).map(|block| block.iter().fold(NOTHING, union)).collect())
    };
    std::iter::successors(Some(base), above).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pyramid_agrees_with_a_plain_scan() {
        let value = |i: usize| if (900..5000).contains(&i) { f64::NAN } else { (i as f64 * 1.37).sin() * i as f64 };
        let series = Series::new(0.0, 1.0, (0..100_003).map(value).collect());
        for i in 0..300usize {
            let start = i * 7919 % 6000;
            let range = start..(start + i * i * 3).min(100_003);
            assert_eq!(series.extremes(range.clone()), extent_of(range.map(value)));
        }
    }
}
