//! Values in memory, with a pyramid of their minima and maxima.

use std::cell::OnceCell;
use std::ops::Range;

use crate::dsp::fast::lanes;
use crate::figure::extent::{NOTHING, union};
use crate::figure::{Extent, extent_of};

/// Each level of the pyramid sums up this many entries of the one below.
const FAN: usize = 32;

#[derive(Debug)]
pub struct Held {
    pub values: Vec<f64>,
    /// Minima and maxima of blocks of `FAN`, `FAN²`, … samples, built on first need.
    pyramid: OnceCell<Vec<Vec<Extent>>>,
}

impl Held {
    pub fn new(values: Vec<f64>) -> Self {
        Self { values, pyramid: OnceCell::new() }
    }

    /// The lowest and highest value in `range`, unless all are missing.
    pub fn extremes(&self, range: Range<usize>) -> Option<Extent> {
        if range.len() < 2 * FAN {
            return extent_of(self.values.get(range)?.iter().copied());
        }
        let (mut inner, edges) = whole_blocks(range, FAN);
        let mut found = extent_of(edges.into_iter().flatten().map(|index| self.values[index])).unwrap_or(NOTHING);
        for level in self.pyramid.get_or_init(|| pyramid_of(&self.values)) {
            if inner.len() < 2 * FAN {
                found = level[inner].iter().fold(found, union);
                break;
            }
            let (blocks, edges) = whole_blocks(inner, FAN);
            found = edges.into_iter().flat_map(|edge| &level[edge]).fold(found, union);
            inner = blocks;
        }
        (found[0] <= found[1]).then_some(found)
    }
}

/// Splits `range` into whole blocks, counted in blocks, and what is left over at both ends.
pub fn whole_blocks(range: Range<usize>, block: usize) -> (Range<usize>, [Range<usize>; 2]) {
    let blocks = range.start.div_ceil(block)..range.end / block;
    let edges = [range.start..blocks.start * block, blocks.end * block..range.end];
    (blocks, edges)
}

/// Of the finite values.
pub fn block_extent(block: &[f64]) -> Extent {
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
