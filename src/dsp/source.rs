//! A signal that is read a part at a time, for methods that need not hold all of it.

use std::borrow::Cow;
use std::ops::Range;

/// Samples read at a time: half a megabyte, which stays in the processor's cache.
pub const BLOCK_LEN: usize = 1 << 16;

pub trait Source {
    fn sample_count(&self) -> usize;

    /// `range` lies within the signal.
    fn read(&self, range: Range<usize>) -> Cow<'_, [f64]>;
}

impl Source for &[f64] {
    fn sample_count(&self) -> usize {
        self.len()
    }

    fn read(&self, range: Range<usize>) -> Cow<'_, [f64]> {
        Cow::Borrowed(&self[range])
    }
}

/// Consecutive ranges of [`BLOCK_LEN`] that cover `len` samples; the last may be shorter.
pub fn block_ranges(len: usize) -> impl Iterator<Item = Range<usize>> {
    (0..len).step_by(BLOCK_LEN).map(move |start| start..len.min(start + BLOCK_LEN))
}

/// Every sample once, in order.
pub fn blocks(x: &dyn Source) -> impl Iterator<Item = Cow<'_, [f64]>> {
    block_ranges(x.sample_count()).map(|range| x.read(range))
}

/// Whether all samples are the same, which also holds for none.
pub fn is_constant(x: &dyn Source) -> bool {
    let first = x.read(0..x.sample_count().min(1));
    blocks(x).all(|block| block.iter().all(|&value| value == first[0]))
}
