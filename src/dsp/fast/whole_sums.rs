//! Four sums of products of `i16`, which a processor adds up twice as fast as products of `f32`, and exactly.

pub use self::native::Sums;

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod native {
    use std::arch::wasm32::*;

    #[derive(Clone, Copy)]
    pub struct Sums(v128);

    impl Sums {
        #[inline(always)]
        pub fn zero() -> Self {
            Self(i32x4_splat(0))
        }

        /// Adds to each sum the inner product of its pair of `weights` with the `pair` of values.
        #[inline(always)]
        pub fn plus(self, weights: &[i16; 8], pair: &[i16; 2]) -> Self {
            // SAFETY: each load reads just the bytes of the array that it is given, and needs no alignment.
            let (weights, pairs) =
                unsafe { (v128_load(weights.as_ptr().cast()), v128_load32_splat(pair.as_ptr().cast())) };
            Self(i32x4_add(self.0, i32x4_dot_i16x8(weights, pairs)))
        }

        #[inline(always)]
        pub fn values(self) -> [f32; 4] {
            // SAFETY: any 16 bytes are four `f32`.
            unsafe { std::mem::transmute(f32x4_convert_i32x4(self.0)) }
        }
    }
}

/// The tests and the fits run here, on whole databases.
#[cfg(target_arch = "x86_64")]
mod native {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    #[derive(Clone, Copy)]
    pub struct Sums(__m128i);

    // SAFETY: every x86-64 has SSE2, and any bytes are valid in each of these types.
    impl Sums {
        #[inline(always)]
        pub fn zero() -> Self {
            Self(unsafe { _mm_setzero_si128() })
        }

        #[inline(always)]
        pub fn plus(self, weights: &[i16; 8], pair: &[i16; 2]) -> Self {
            Self(unsafe {
                let pairs = _mm_set1_epi32(transmute::<[i16; 2], i32>(*pair));
                _mm_add_epi32(self.0, _mm_madd_epi16(transmute::<[i16; 8], __m128i>(*weights), pairs))
            })
        }

        #[inline(always)]
        pub fn values(self) -> [f32; 4] {
            unsafe { transmute(_mm_cvtepi32_ps(self.0)) }
        }
    }
}

#[cfg(not(any(target_arch = "x86_64", all(target_arch = "wasm32", target_feature = "simd128"))))]
mod native {
    #[derive(Clone, Copy)]
    pub struct Sums([i32; 4]);

    impl Sums {
        pub fn zero() -> Self {
            Self([0; 4])
        }

        pub fn plus(self, weights: &[i16; 8], pair: &[i16; 2]) -> Self {
            let product = |at: usize| i32::from(weights[at]) * i32::from(pair[at % 2]);
            Self(std::array::from_fn(|lane| self.0[lane] + product(2 * lane) + product(2 * lane + 1)))
        }

        pub fn values(self) -> [f32; 4] {
            self.0.map(|sum| sum as f32)
        }
    }
}
