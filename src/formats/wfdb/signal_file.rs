//! Signal files, after signal(5) of the WFDB Applications Guide.

use super::header::Signal;
use crate::error::{Error, Result};
use crate::formats::{InputFile, names};

/// Frames unpacked at a time: few enough to stay in cache, and even, so that a block starts on a whole byte.
const BLOCK_FRAMES: usize = 2048;
/// The length of a version 4 MAT header whose matrix is called `val`, and its type code for little-endian int16.
const MAT_HEADER_BYTES: u64 = 24;
const MAT_INT16: [u8; 4] = [30, 0, 0, 0];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    /// Little-endian 16-bit samples.
    Format16,
    /// Two 12-bit samples in three bytes, the middle one holding both high nibbles.
    Format212,
}

impl Packing {
    fn bits(self) -> u64 {
        match self {
            Self::Format16 => 16,
            Self::Format212 => 12,
        }
    }

    /// The lowest count marks a sample as invalid.
    pub fn invalid(self) -> i16 {
        i16::MIN >> (16 - self.bits())
    }

    /// Fills `counts` from the start of `bytes`, which holds at least as many.
    fn unpack(self, bytes: &[u8], counts: &mut [i16]) {
        let twelve_bits = |low: u8, high_nibble: u8| i16::from_le_bytes([low, high_nibble]) << 4 >> 4;
        match self {
            Self::Format16 => {
                for (count, pair) in counts.iter_mut().zip(bytes.chunks_exact(2)) {
                    *count = i16::from_le_bytes([pair[0], pair[1]]);
                }
            }
            Self::Format212 => {
                let last_start = counts.len() / 2 * 3;
                let mut pairs = counts.chunks_exact_mut(2);
                for (pair, triple) in pairs.by_ref().zip(bytes.chunks_exact(3)) {
                    pair[0] = twelve_bits(triple[0], triple[1]);
                    pair[1] = twelve_bits(triple[2], triple[1] >> 4);
                }
                if let [last] = pairs.into_remainder() {
                    *last = twelve_bits(bytes[last_start], bytes[last_start + 1]);
                }
            }
        }
    }
}

/// Holds at least one frame.
pub struct SignalFile<'a> {
    bytes: &'a [u8],
    packing: Packing,
    signals: usize,
}

impl<'a> SignalFile<'a> {
    pub fn open(file: &'a InputFile, signals: &[Signal]) -> Result<Self> {
        let (name, Signal { packing, byte_offset, .. }) = (&file.name, &signals[0]);
        let bytes = usize::try_from(*byte_offset).ok().and_then(|offset| file.bytes.get(offset..)).unwrap_or_default();
        let opened = Self { bytes, packing: *packing, signals: signals.len() };
        if opened.frames() == 0 {
            return Err(Error::Empty(format!("{name} is empty, or cut off before its first sample. Copy it again.")));
        }
        if names::has_extension(name, "mat") && *byte_offset == MAT_HEADER_BYTES && !file.bytes.starts_with(&MAT_INT16)
        {
            return Err(Error::Unsupported(format!(
                "{name} is not the 16-bit, version 4 MAT file that its header describes. Use the original file."
            )));
        }
        Ok(opened)
    }

    pub fn frames(&self) -> usize {
        (self.bytes.len() as u64 * 8 / self.packing.bits()) as usize / self.signals
    }

    /// `frames` counts of each signal; those past the end of the file are invalid.
    pub fn decode(&self, frames: usize) -> Vec<Vec<i16>> {
        let mut channels: Vec<Vec<i16>> = (0..self.signals).map(|_| Vec::with_capacity(frames)).collect();
        let mut block = vec![0; BLOCK_FRAMES * self.signals];
        let block_bytes = block.len() * self.packing.bits() as usize / 8;
        let mut frames_left = frames.min(self.frames());
        for bytes in self.bytes.chunks(block_bytes).take(frames_left.div_ceil(BLOCK_FRAMES)) {
            let block_frames = frames_left.min(BLOCK_FRAMES);
            let block = &mut block[..block_frames * self.signals];
            self.packing.unpack(bytes, block);
            for (index, channel) in channels.iter_mut().enumerate() {
                channel.extend(block.chunks_exact(self.signals).map(|frame| frame[index]));
            }
            frames_left -= block_frames;
        }
        for channel in &mut channels {
            channel.resize(frames, self.packing.invalid());
        }
        channels
    }
}
