//! The same point of two complex signals, and the roots of unity that turn it.

use std::f64::consts::TAU;
use std::ops::{Add, Mul, Sub};

use crate::dsp::Complex64;
use crate::dsp::fast::pair::Pair;

/// A [`Point`] in memory: both real parts, then both imaginary parts. Plain samples can be taken for these as they lie.
pub type Stored = [[f64; 2]; 2];

#[derive(Clone, Copy)]
pub struct Point {
    pub re: Pair,
    pub im: Pair,
}

impl Point {
    #[inline(always)]
    pub fn load(&[re, im]: &Stored) -> Self {
        Self { re: Pair::new(re), im: Pair::new(im) }
    }

    #[inline(always)]
    pub fn stored(self) -> Stored {
        [self.re.values(), self.im.values()]
    }

    /// The real and imaginary parts change places, which makes a forward transform an inverse one.
    #[inline(always)]
    pub fn swapped(self) -> Self {
        Self { re: self.im, im: self.re }
    }

    /// `self − i·other` and `self + i·other`.
    #[inline(always)]
    pub fn with_turned(self, other: Self) -> [Self; 2] {
        let Self { re, im } = self;
        [Self { re: re + other.im, im: im - other.re }, Self { re: re - other.im, im: im + other.re }]
    }
}

impl Add for Point {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Point {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul<Pair> for Point {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: Pair) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }
}

impl Mul<Complex64> for Point {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: Complex64) -> Self {
        let (re, im) = (Pair::both(factor.re), Pair::both(factor.im));
        Self { re: self.re * re - self.im * im, im: self.re * im + self.im * re }
    }
}

/// `exp(−2πi·k / period)` as the product of two tabled values, which is many times quicker than a sine and a cosine.
pub struct Roots {
    coarse: Vec<Complex64>,
    fine: Vec<Complex64>,
    fine_bits: u32,
}

impl Roots {
    pub fn new(period: usize) -> Self {
        let fine_bits = period.ilog2().div_ceil(2);
        let table = |count: usize, step: usize| -> Vec<Complex64> {
            (0..count).map(|k| Complex64::cis(-TAU * ((k * step) as f64 / period as f64))).collect()
        };
        Self { coarse: table((period >> fine_bits) + 1, 1 << fine_bits), fine: table(1 << fine_bits, 1), fine_bits }
    }

    /// `k` is at most the period.
    pub fn at(&self, k: usize) -> Complex64 {
        self.coarse[k >> self.fine_bits] * self.fine[k & (self.fine.len() - 1)]
    }
}
