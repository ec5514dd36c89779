//! One signal among the bytes of a file, decoded as it is read.

use std::ops::Range;
use std::sync::Arc;

use super::encoding::{Encoding, Stride};

/// A larger value is damage and not a measurement; sums of its powers would overflow.
pub const MAX_MAGNITUDE: f64 = 1e30;
/// How many samples are decoded at a time: few enough to stay in cache until they are scaled.
const BLOCK_SAMPLES: usize = 2048;

/// The file is a row of frames (EDF's data records), and the signal has the same place in each.
#[derive(Clone)]
pub struct Track {
    pub file: Arc<Vec<u8>>,
    /// The byte at which the first frame starts.
    pub offset: usize,
    pub encoding: Encoding,
    pub is_big_endian: bool,
    /// How many numbers a frame has.
    pub frame_len: usize,
    /// Which of them are this signal's. Not empty.
    pub place: Range<usize>,
    /// The physical value is `(number - baseline) / gain`; a number equal to `missing` has none.
    pub gain: f64,
    pub baseline: f64,
    pub missing: Option<i32>,
}

impl Track {
    /// The only signal in `file`, little-endian and unscaled.
    pub fn alone(file: Arc<Vec<u8>>, offset: usize, encoding: Encoding) -> Self {
        let (gain, baseline) = (1.0, 0.0);
        Self { file, offset, encoding, is_big_endian: false, frame_len: 1, place: 0..1, gain, baseline, missing: None }
    }

    /// How many of its samples the file holds, those in a cut-off frame included.
    pub fn held(&self) -> usize {
        let numbers = self.encoding.numbers_in(self.file.len().saturating_sub(self.offset));
        let in_last = (numbers % self.frame_len).clamp(self.place.start, self.place.end) - self.place.start;
        numbers / self.frame_len * self.place.len() + in_last
    }

    /// Hands the counts of `samples` to `take`, a block at a time. The encoding is one of whole numbers.
    pub fn for_counts(&self, samples: Range<usize>, mut take: impl FnMut(&[i32])) {
        let (mut block, end) = ([0; BLOCK_SAMPLES], samples.end.min(self.held()));
        for first in (samples.start..end).step_by(BLOCK_SAMPLES) {
            let block = &mut block[..BLOCK_SAMPLES.min(end - first)];
            self.walk(first, block, Encoding::decode_counts);
            take(block);
        }
    }

    /// Fills `out` with the physical values from sample `first` on, all of which the file holds.
    pub(super) fn read(&self, first: usize, out: &mut [f64]) {
        let (gain, baseline, missing) = (self.gain, self.baseline, self.missing.map_or(f64::NAN, f64::from));
        for (index, block) in out.chunks_mut(BLOCK_SAMPLES).enumerate() {
            self.walk(first + index * BLOCK_SAMPLES, block, Encoding::decode);
            for number in block {
                let (value, is_usable) = ((*number - baseline) / gain, number.abs() <= MAX_MAGNITUDE);
                *number = if is_usable & (*number != missing) { value } else { f64::NAN };
            }
        }
    }

    fn walk<T>(&self, first: usize, mut out: &mut [T], decode: fn(Encoding, Stride, &mut [T])) {
        let (bytes, own) = (&self.file[self.offset..], self.place.len());
        let from = |sample: usize, step| {
            let first = sample / own * self.frame_len + self.place.start + sample % own;
            Stride { bytes, is_big_endian: self.is_big_endian, first, step }
        };
        if own == 1 || own == self.frame_len {
            return decode(self.encoding, from(first, self.frame_len / own), out);
        }
        let mut sample = first;
        while !out.is_empty() {
            let (run, rest) = out.split_at_mut((own - sample % own).min(out.len()));
            decode(self.encoding, from(sample, 1), run);
            (sample, out) = (sample + run.len(), rest);
        }
    }
}
