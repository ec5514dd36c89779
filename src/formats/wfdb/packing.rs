//! How samples lie in a signal file, after signal(5) of the WFDB Applications Guide.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    /// A signal that is described and not stored.
    Null,
    /// Each byte is the step from the sample before.
    Format8,
    /// Little-endian, as are 24 and 32.
    Format16,
    Format24,
    Format32,
    /// Big-endian 16-bit samples.
    Format61,
    /// Unsigned bytes, with zero at 128.
    Format80,
    /// Unsigned 16-bit samples, with zero at 32,768.
    Format160,
    /// Two 12-bit samples in three bytes, the middle one holding both high nibbles.
    Format212,
    /// Three 10-bit samples in two words, the third split over their top five bits.
    Format310,
    /// Three 10-bit samples in a row, in 32 bits.
    Format311,
    Flac {
        bits: u32,
    },
}

impl Packing {
    pub fn of(format: u32) -> Option<Self> {
        Some(match format {
            0 => Self::Null,
            8 => Self::Format8,
            16 => Self::Format16,
            24 => Self::Format24,
            32 => Self::Format32,
            61 => Self::Format61,
            80 => Self::Format80,
            160 => Self::Format160,
            212 => Self::Format212,
            310 => Self::Format310,
            311 => Self::Format311,
            508 | 516 | 524 => Self::Flac { bits: format - 500 },
            _ => return None,
        })
    }

    /// Of a decoded count. The steps of format 8 may add up to anything.
    pub fn bits(self) -> u32 {
        match self {
            Self::Format80 => 8,
            Self::Format310 | Self::Format311 => 10,
            Self::Format212 => 12,
            Self::Null | Self::Format16 | Self::Format61 | Self::Format160 => 16,
            Self::Format24 => 24,
            Self::Format8 | Self::Format32 => 32,
            Self::Flac { bits } => bits,
        }
    }

    pub fn is_wide(self) -> bool {
        self.bits() > 16
    }

    /// The lowest count marks a sample as invalid.
    pub fn invalid(self) -> i32 {
        i32::MIN >> (32 - self.bits())
    }

    /// The fewest whole bytes that hold whole samples, and how many they hold.
    pub fn group(self) -> (usize, usize) {
        match self {
            Self::Format8 => (1, 1),
            Self::Format212 => (3, 2),
            Self::Format310 | Self::Format311 => (4, 3),
            _ => (self.bits() as usize / 8, 1),
        }
    }

    /// How many samples that many bytes hold.
    pub fn samples_in(self, bytes: usize) -> usize {
        let (group_bytes, group_samples) = self.group();
        let rest = bytes % group_bytes;
        let in_rest = if self == Self::Format310 { rest / 2 } else { rest * group_samples / group_bytes };
        bytes / group_bytes * group_samples + in_rest
    }

    /// Fills `counts` from the start of `bytes`, which holds at least as many.
    pub fn unpack_narrow(self, bytes: &[u8], counts: &mut [i16]) {
        let twelve_bits = |low: u8, high_nibble: u8| i16::from_le_bytes([low, high_nibble]) << 4 >> 4;
        let ten_bits = |word: u32| (word as i16) << 6 >> 6;
        match self {
            Self::Format61 => unpack(bytes, counts, |pair| [i16::from_be_bytes(pair)]),
            Self::Format80 => unpack(bytes, counts, |[byte]| [i16::from(byte) - 128]),
            Self::Format160 => unpack(bytes, counts, |pair| [i16::from_le_bytes(pair) ^ i16::MIN]),
            Self::Format212 => unpack(bytes, counts, |[a, both, b]| [twelve_bits(a, both), twelve_bits(b, both >> 4)]),
            Self::Format310 => unpack(bytes, counts, |group| {
                let word = u32::from_le_bytes(group);
                [word >> 1, word >> 17, (word >> 11 & 0x1f) | (word >> 27 << 5)].map(ten_bits)
            }),
            Self::Format311 => {
                unpack(bytes, counts, |group| [0, 10, 20].map(|shift| ten_bits(u32::from_le_bytes(group) >> shift)));
            }
            _ => unpack(bytes, counts, |pair| [i16::from_le_bytes(pair)]),
        }
    }

    /// The same where [`Self::is_wide`]. Format 8 gives its steps.
    pub fn unpack_wide(self, bytes: &[u8], counts: &mut [i32]) {
        match self {
            Self::Format8 => unpack(bytes, counts, |[step]| [i32::from(step as i8)]),
            Self::Format24 => unpack(bytes, counts, |[a, b, c]| [i32::from_le_bytes([0, a, b, c]) >> 8]),
            _ => unpack(bytes, counts, |group| [i32::from_le_bytes(group)]),
        }
    }
}

fn unpack<T: Copy, const BYTES: usize, const SAMPLES: usize>(
    bytes: &[u8],
    counts: &mut [T],
    split: impl Fn([u8; BYTES]) -> [T; SAMPLES],
) {
    let (whole, rest) = counts.as_chunks_mut::<SAMPLES>();
    for (counts, group) in whole.iter_mut().zip(bytes.as_chunks::<BYTES>().0) {
        *counts = split(*group);
    }
    let last = split(std::array::from_fn(|byte| bytes.get(whole.len() * BYTES + byte).copied().unwrap_or(0)));
    rest.copy_from_slice(&last[..rest.len()]);
}
