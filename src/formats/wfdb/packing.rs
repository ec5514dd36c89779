//! How samples lie in a signal file, after signal(5) of the WFDB Applications Guide.

use crate::recording::Encoding;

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
    Format212,
    Format310,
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

    /// The lowest count marks a sample as invalid.
    pub fn invalid(self) -> i32 {
        i32::MIN >> (32 - self.bits())
    }

    /// Of the numbers in the file; for FLAC, of those that it is decoded to.
    pub fn encoding(self) -> Encoding {
        match self {
            Self::Format8 | Self::Format80 => Encoding::U8,
            Self::Null | Self::Format16 | Self::Format61 | Self::Flac { bits: ..=16 } => Encoding::I16,
            Self::Format160 => Encoding::U16,
            Self::Format24 | Self::Flac { .. } => Encoding::I24,
            Self::Format32 => Encoding::I32,
            Self::Format212 => Encoding::Wfdb212,
            Self::Format310 => Encoding::Wfdb310,
            Self::Format311 => Encoding::Wfdb311,
        }
    }

    /// Whether its counts may be kept apart from the file, in over 16 bits each.
    pub fn takes_wide_copy(self) -> bool {
        matches!(self, Self::Format8 | Self::Flac { bits: 17.. })
    }
}
