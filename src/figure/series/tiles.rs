//! Values that are too many to hold. They are read a tile at a time, and only an outline of each tile is kept.

use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::fmt;
use std::ops::Range;

use super::held::{Held, block_extent, whole_blocks};
use crate::figure::Extent;
use crate::figure::extent::{NOTHING, union};

const TILE: usize = 1 << 18;
/// The outline has the extremes of each block of this many samples.
const BLOCK: usize = 256;
/// Enough for the widest view in which a column of pixels is under two blocks.
const MOST_KEPT: usize = 12;

pub type Read = Box<dyn Fn(Range<usize>) -> Vec<f64>>;

pub struct Tiles {
    pub len: usize,
    read: Read,
    /// By their numbers, the last one used first.
    kept: RefCell<VecDeque<(usize, Held)>>,
    outlines: Vec<OnceCell<Outline>>,
}

struct Outline {
    whole: Extent,
    blocks: Vec<Extent>,
}

impl Tiles {
    pub fn new(len: usize, read: Read) -> Self {
        let outlines = (0..len.div_ceil(TILE)).map(|_| OnceCell::new()).collect();
        Self { len, read, kept: RefCell::default(), outlines }
    }

    pub fn value(&self, index: usize) -> f64 {
        self.with_tile(index / TILE, |tile| tile.values[index % TILE])
    }

    pub fn extremes(&self, range: Range<usize>) -> Extent {
        if range.len() < 2 * BLOCK {
            return self.of_samples(range);
        }
        let (blocks, edges) = whole_blocks(range, BLOCK);
        edges.map(|edge| self.of_samples(edge)).iter().fold(self.of_blocks(blocks), union)
    }

    /// As `extremes`, but a long range may be widened to whole blocks, for which no tile is read again.
    pub fn rough_extremes(&self, range: Range<usize>) -> Extent {
        if range.len() < 2 * BLOCK || self.outlines.len() <= MOST_KEPT {
            return self.extremes(range);
        }
        self.of_blocks(range.start / BLOCK..range.end.div_ceil(BLOCK))
    }

    fn of_samples(&self, range: Range<usize>) -> Extent {
        let each = parts(range, TILE).filter_map(|(tile, part)| self.with_tile(tile, |tile| tile.extremes(part)));
        each.fold(NOTHING, |all, one| union(all, &one))
    }

    fn of_blocks(&self, blocks: Range<usize>) -> Extent {
        parts(blocks, TILE / BLOCK).fold(NOTHING, |all, (tile, part)| {
            let known = self.outlines[tile].get().or_else(|| self.with_tile(tile, |_| self.outlines[tile].get()));
            match known {
                Some(Outline { whole, blocks }) if part.len() == blocks.len() => union(all, whole),
                Some(Outline { blocks, .. }) => blocks[part].iter().fold(all, union),
                None => all,
            }
        })
    }

    /// Reading a tile also makes its outline.
    fn with_tile<T>(&self, tile: usize, work: impl FnOnce(&Held) -> T) -> T {
        let mut kept = self.kept.borrow_mut();
        if kept.front().is_none_or(|(number, _)| *number != tile) {
            let found = kept.iter().position(|(number, _)| *number == tile).and_then(|place| kept.remove(place));
            kept.truncate(MOST_KEPT - 1);
            kept.push_front(found.unwrap_or_else(|| (tile, self.load(tile))));
        }
        work(&kept[0].1)
    }

    fn load(&self, tile: usize) -> Held {
        let values = (self.read)(tile * TILE..self.len.min((tile + 1) * TILE));
        self.outlines[tile].get_or_init(|| {
            let blocks: Vec<Extent> = values.chunks(BLOCK).map(block_extent).collect();
            Outline { whole: blocks.iter().fold(NOTHING, union), blocks }
        });
        Held::new(values)
    }
}

/// The number of each stretch of `size` that `range` touches, and the part of it that is in `range`.
fn parts(range: Range<usize>, size: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
    let touched = if range.is_empty() { 0..0 } else { range.start / size..range.end.div_ceil(size) };
    touched.map(move |number| (number, range.start.saturating_sub(number * size)..size.min(range.end - number * size)))
}

impl fmt::Debug for Tiles {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Tiles").field("len", &self.len).finish_non_exhaustive()
    }
}
