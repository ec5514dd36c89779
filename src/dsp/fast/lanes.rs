//! Four `f32` side by side: one SIMD register in WebAssembly, and a plain array with the same results elsewhere.
//!
//! Left to itself the compiler vectorises few loops that choose or sum, and a choice between two single floats becomes
//! a branch or, for `max` and `min`, a call.

use std::ops::{Add, Mul, Sub};

pub use self::native::{Lanes, extremes};

impl Lanes {
    /// The first four of `values`.
    #[inline(always)]
    pub fn load(values: &[f32]) -> Self {
        Self::new(*values.first_chunk().expect("there are four values"))
    }

    #[inline(always)]
    pub fn splat(value: f32) -> Self {
        Self::new([value; 4])
    }

    #[inline(always)]
    pub fn total(self) -> f32 {
        let pairs = self + self.shuffled::<2, 3, 0, 1>(self);
        (pairs + pairs.shuffled::<1, 0, 3, 2>(pairs)).values()[0]
    }

    /// The total of each of four.
    #[inline(always)]
    pub fn totals([a, b, c, d]: [Self; 4]) -> Self {
        let halved = |p: Self, q: Self| p.shuffled::<0, 4, 1, 5>(q) + p.shuffled::<2, 6, 3, 7>(q);
        let (front, back) = (halved(a, b), halved(c, d));
        front.shuffled::<0, 1, 4, 5>(back) + front.shuffled::<2, 3, 6, 7>(back)
    }

    /// Of lanes that are not NaN.
    #[inline(always)]
    pub fn highest(self) -> f32 {
        let pairs = self.max(self.shuffled::<2, 3, 0, 1>(self));
        pairs.max(pairs.shuffled::<1, 0, 3, 2>(pairs)).values()[0]
    }
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod native {
    use std::arch::wasm32::*;

    #[derive(Clone, Copy)]
    pub struct Lanes(v128);

    impl Lanes {
        #[inline(always)]
        pub fn new([a, b, c, d]: [f32; 4]) -> Self {
            Self(f32x4(a, b, c, d))
        }

        #[inline(always)]
        pub fn values(self) -> [f32; 4] {
            let all = self.0;
            [
                f32x4_extract_lane::<0>(all),
                f32x4_extract_lane::<1>(all),
                f32x4_extract_lane::<2>(all),
                f32x4_extract_lane::<3>(all),
            ]
        }

        #[inline(always)]
        pub fn shuffled<const A: usize, const B: usize, const C: usize, const D: usize>(self, next: Self) -> Self {
            Self(i32x4_shuffle::<A, B, C, D>(self.0, next.0))
        }

        #[inline(always)]
        pub fn max(self, other: Self) -> Self {
            Self(f32x4_pmax(self.0, other.0))
        }

        #[inline(always)]
        pub fn min(self, other: Self) -> Self {
            Self(f32x4_pmin(self.0, other.0))
        }

        #[inline(always)]
        pub fn if_under(self, limit: Self, then: Self, otherwise: Self) -> Self {
            Self(v128_bitselect(then.0, otherwise.0, f32x4_lt(self.0, limit.0)))
        }

        #[inline(always)]
        pub fn peak_bits(self, before: Self, after: Self) -> u8 {
            i32x4_bitmask(v128_and(f32x4_lt(before.0, self.0), f32x4_ge(self.0, after.0)))
        }

        #[inline(always)]
        pub(super) fn plus(self, other: Self) -> Self {
            Self(f32x4_add(self.0, other.0))
        }

        #[inline(always)]
        pub(super) fn minus(self, other: Self) -> Self {
            Self(f32x4_sub(self.0, other.0))
        }

        #[inline(always)]
        pub(super) fn times(self, other: Self) -> Self {
            Self(f32x4_mul(self.0, other.0))
        }
    }

    pub fn extremes(x: &[f64]) -> (f64, f64) {
        let (pairs, odd) = x.as_chunks();
        let widen = |(low, high), pair| (f64x2_pmin(low, pair), f64x2_pmax(high, pair));
        let start = (f64x2_splat(f64::INFINITY), f64x2_splat(f64::NEG_INFINITY));
        let both = pairs.iter().map(|&[a, b]| f64x2(a, b)).fold(start, widen);
        let (low, high) = odd.iter().map(|&last| f64x2_splat(last)).fold(both, widen);
        let swapped = |pair| i64x2_shuffle::<1, 0>(pair, pair);
        let first = f64x2_extract_lane::<0>;
        (first(f64x2_pmin(low, swapped(low))), first(f64x2_pmax(high, swapped(high))))
    }
}

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
mod native {
    use std::array::from_fn;

    #[derive(Clone, Copy)]
    pub struct Lanes([f32; 4]);

    impl Lanes {
        #[inline(always)]
        pub fn new(values: [f32; 4]) -> Self {
            Self(values)
        }

        #[inline(always)]
        pub fn values(self) -> [f32; 4] {
            self.0
        }

        /// Picks four of eight lanes: 0 to 3 are its own, and 4 to 7 those of `next`.
        #[inline(always)]
        pub fn shuffled<const A: usize, const B: usize, const C: usize, const D: usize>(self, next: Self) -> Self {
            Self([A, B, C, D].map(|lane| if lane < 4 { self.0[lane] } else { next.0[lane - 4] }))
        }

        /// Its own value where either is NaN.
        #[inline(always)]
        pub fn max(self, other: Self) -> Self {
            self.if_under(other, other, self)
        }

        /// Its own value where either is NaN.
        #[inline(always)]
        pub fn min(self, other: Self) -> Self {
            other.if_under(self, other, self)
        }

        #[inline(always)]
        pub fn if_under(self, limit: Self, then: Self, otherwise: Self) -> Self {
            Self(from_fn(|i| if self.0[i] < limit.0[i] { then.0[i] } else { otherwise.0[i] }))
        }

        /// A bit for each lane, from the lowest: whether it is over `before` and not under `after`.
        #[inline(always)]
        pub fn peak_bits(self, before: Self, after: Self) -> u8 {
            (0..4).map(|i| u8::from(before.0[i] < self.0[i] && self.0[i] >= after.0[i]) << i).sum()
        }

        #[inline(always)]
        pub(super) fn plus(self, other: Self) -> Self {
            Self(from_fn(|i| self.0[i] + other.0[i]))
        }

        #[inline(always)]
        pub(super) fn minus(self, other: Self) -> Self {
            Self(from_fn(|i| self.0[i] - other.0[i]))
        }

        #[inline(always)]
        pub(super) fn times(self, other: Self) -> Self {
            Self(from_fn(|i| self.0[i] * other.0[i]))
        }
    }

    /// The lowest and the highest value, leaving out NaN. Of nothing they are ∞ and −∞.
    pub fn extremes(x: &[f64]) -> (f64, f64) {
        x.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &value| (low.min(value), high.max(value)))
    }
}

impl Add for Lanes {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.plus(other)
    }
}

impl Sub for Lanes {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.minus(other)
    }
}

impl Mul for Lanes {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.times(other)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn totals_are_those_of_each() {
        let rows = [[1.0, 2.0, 4.0, 8.0], [16.0, 0.0, -1.0, 3.0], [0.5; 4], [0.0, 0.0, 9.0, 0.0]];
        let plain = rows.map(|row| row.iter().sum::<f32>());
        assert_eq!(Lanes::totals(rows.map(Lanes::new)).values(), plain);
        assert_eq!(rows.map(|row| Lanes::new(row).total()), plain);
    }
}
