//! The ways in which recorders store a number.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    /// Unsigned, with zero at 128.
    U8,
    /// Unsigned, with zero at 32,768.
    U16,
    I16,
    I24,
    I32,
    F32,
    F64,
    /// Two 12-bit numbers in three bytes, the middle one holding both high nibbles.
    Wfdb212,
    /// Three 10-bit numbers in two words, the third split over their top five bits.
    Wfdb310,
    /// Three 10-bit numbers in a row, in 32 bits.
    Wfdb311,
}

/// Every `step`th number in `bytes`, from the one numbered `first`.
#[derive(Clone, Copy)]
pub(super) struct Stride<'a> {
    pub bytes: &'a [u8],
    pub is_big_endian: bool,
    pub first: usize,
    pub step: usize,
}

impl Encoding {
    /// How many numbers that many bytes hold.
    pub fn numbers_in(self, bytes: usize) -> usize {
        match self {
            Self::U8 => bytes,
            Self::U16 | Self::I16 => bytes / 2,
            Self::I24 => bytes / 3,
            Self::I32 | Self::F32 => bytes / 4,
            Self::F64 => bytes / 8,
            Self::Wfdb212 => bytes / 3 * 2 + bytes % 3 / 2,
            Self::Wfdb310 => bytes / 4 * 3 + bytes % 4 / 2,
            Self::Wfdb311 => bytes / 4 * 3 + bytes % 4 * 3 / 4,
        }
    }

    /// Fills `out` from `from`, which holds at least as many numbers.
    pub(super) fn decode(self, from: Stride, out: &mut [f64]) {
        match self {
            Self::F32 => from.whole_bytes(out, |bytes| f64::from(f32::from_le_bytes(bytes))),
            Self::F64 => from.whole_bytes(out, f64::from_le_bytes),
            _ => self.decode_counts(from, out),
        }
    }

    /// The same for whole numbers only.
    pub(super) fn decode_counts<T: From<i32>>(self, from: Stride, out: &mut [T]) {
        let ten_bits = |word: u32| (word << 22) as i32 >> 22;
        // The last group may be cut short.
        let group_of = |at: usize| {
            u32::from_le_bytes(std::array::from_fn(|byte| from.bytes.get(at / 3 * 4 + byte).copied().unwrap_or(0)))
        };
        match self {
            Self::U8 => from.whole_bytes(out, |[byte]| (i32::from(byte) - 128).into()),
            Self::U16 => from.whole_bytes(out, |pair| (i32::from(u16::from_le_bytes(pair)) - 32_768).into()),
            Self::I16 => from.whole_bytes(out, |pair| i32::from(i16::from_le_bytes(pair)).into()),
            Self::I24 => from.whole_bytes(out, |[a, b, c]| (i32::from_le_bytes([0, a, b, c]) >> 8).into()),
            Self::I32 => from.whole_bytes(out, |bytes| i32::from_le_bytes(bytes).into()),
            Self::Wfdb212 => from.bits(out, |at| {
                let pair = &from.bytes[at + at / 2..][..2];
                let (low, high) = if at % 2 == 0 { (pair[0], pair[1] << 4) } else { (pair[1], pair[0] & 0xf0) };
                i32::from(high as i8) << 4 | i32::from(low)
            }),
            Self::Wfdb310 => from.bits(out, |at| {
                let word = group_of(at);
                ten_bits([word >> 1, word >> 17, (word >> 11 & 0x1f) | (word >> 27 << 5)][at % 3])
            }),
            Self::Wfdb311 => from.bits(out, |at| ten_bits(group_of(at) >> (at % 3 * 10))),
            Self::F32 | Self::F64 => {}
        }
    }
}

impl Stride<'_> {
    /// `decode` gets the least significant byte first.
    fn whole_bytes<T, const N: usize>(self, out: &mut [T], decode: impl Fn([u8; N]) -> T) {
        let numbers = &self.bytes.as_chunks::<N>().0[self.first..];
        if self.step == 1 && !self.is_big_endian {
            // A loop of its own, which the compiler turns into SIMD.
            return out.iter_mut().zip(numbers).for_each(|(place, &bytes)| *place = decode(bytes));
        }
        for (index, place) in out.iter_mut().enumerate() {
            let mut bytes = numbers[index * self.step];
            if self.is_big_endian {
                bytes.reverse();
            }
            *place = decode(bytes);
        }
    }

    /// `decode` gets the number's index.
    fn bits<T: From<i32>>(self, out: &mut [T], decode: impl Fn(usize) -> i32) {
        for (index, place) in out.iter_mut().enumerate() {
            *place = decode(self.first + index * self.step).into();
        }
    }
}
