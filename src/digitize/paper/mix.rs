//! One new pixel from four by four old ones: with SIMD in WebAssembly, and with the same sums one by one elsewhere.

pub use self::native::{Weights, mix};

/// Each row starts with four pixels of three bytes.
type Rows<'a> = [&'a [u8; 16]; 4];

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod native {
    use std::arch::wasm32::*;

    pub struct Weights {
        each: [v128; 4],
        pairs: [v128; 2],
    }

    impl Weights {
        pub fn new([a, b, c, d]: [i16; 4]) -> Self {
            let pair = |first, second| i16x8(first, second, first, second, first, second, 0, 0);
            Self { each: [a, b, c, d].map(|weight| i16x8_splat(weight)), pairs: [pair(a, b), pair(c, d)] }
        }
    }

    #[inline(always)]
    pub fn mix(rows: super::Rows, across: &Weights, down: &Weights) -> [u8; 3] {
        let (mut front, mut back) = (i16x8_splat(0), i16x8_splat(0));
        for (row, weight) in rows.into_iter().zip(down.each) {
            // SAFETY: a row has the 16 bytes that are loaded, and the load needs no alignment.
            let bytes = unsafe { v128_load(row.as_ptr().cast()) };
            front = i16x8_add(front, i16x8_mul(i16x8_extend_low_u8x16(bytes), weight));
            back = i16x8_add(back, i16x8_mul(i16x8_extend_high_u8x16(bytes), weight));
        }
        let left = i32x4_dot_i16x8(i16x8_shuffle::<0, 3, 1, 4, 2, 5, 6, 7>(front, front), across.pairs[0]);
        let right = i32x4_dot_i16x8(i16x8_shuffle::<6, 9, 7, 10, 8, 11, 0, 0>(front, back), across.pairs[1]);
        let sums = i32x4_shr(i32x4_add(i32x4_add(left, right), i32x4_splat(1 << 11)), 12);
        let words = i16x8_narrow_i32x4(sums, sums);
        let [red, green, blue, _] = u32x4_extract_lane::<0>(u8x16_narrow_i16x8(words, words)).to_le_bytes();
        [red, green, blue]
    }
}

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
mod native {
    pub struct Weights([i32; 4]);

    impl Weights {
        pub fn new(weights: [i16; 4]) -> Self {
            Self(weights.map(i32::from))
        }
    }

    #[inline(always)]
    pub fn mix(rows: super::Rows, Weights(across): &Weights, Weights(down): &Weights) -> [u8; 3] {
        let mut sums = [1 << 11; 3];
        for (row, down) in rows.into_iter().zip(down) {
            for (at, &byte) in row[..12].iter().enumerate() {
                sums[at % 3] += i32::from(byte) * across[at / 3] * down;
            }
        }
        sums.map(|sum| (sum >> 12).clamp(0, 255) as u8)
    }
}
