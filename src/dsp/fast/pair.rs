//! Two numbers that go through the same arithmetic at once: one SIMD register in WebAssembly, and an array elsewhere.
//!
//! The compiler pairs up simple loops by itself. The kernels that use this are those where it does not.

use std::ops::{Add, Mul, Sub};

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod lanes {
    use std::arch::wasm32::{f64x2, f64x2_extract_lane};
    pub use std::arch::wasm32::{f64x2_add as add, f64x2_mul as mul, f64x2_sub as sub, v128 as Lanes};

    #[inline(always)]
    pub fn join([first, second]: [f64; 2]) -> Lanes {
        f64x2(first, second)
    }

    #[inline(always)]
    pub fn split(lanes: Lanes) -> [f64; 2] {
        [f64x2_extract_lane::<0>(lanes), f64x2_extract_lane::<1>(lanes)]
    }
}

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
mod lanes {
    pub use std::convert::{identity as join, identity as split};

    pub type Lanes = [f64; 2];

    pub fn add(a: Lanes, b: Lanes) -> Lanes {
        [a[0] + b[0], a[1] + b[1]]
    }

    pub fn sub(a: Lanes, b: Lanes) -> Lanes {
        [a[0] - b[0], a[1] - b[1]]
    }

    pub fn mul(a: Lanes, b: Lanes) -> Lanes {
        [a[0] * b[0], a[1] * b[1]]
    }
}

#[derive(Clone, Copy)]
pub struct Pair(lanes::Lanes);

impl Pair {
    #[inline(always)]
    pub fn new(values: [f64; 2]) -> Self {
        Self(lanes::join(values))
    }

    #[inline(always)]
    pub fn both(value: f64) -> Self {
        Self::new([value; 2])
    }

    #[inline(always)]
    pub fn values(self) -> [f64; 2] {
        lanes::split(self.0)
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        let [first, second] = self.values();
        first + second
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident $name:ident),*) => {$(
        impl $operator for Pair {
            type Output = Self;

            #[inline(always)]
            fn $name(self, other: Self) -> Self {
                Self(lanes::$name(self.0, other.0))
            }
        }
    )*};
}

lane_by_lane!(Add add, Sub sub, Mul mul);
