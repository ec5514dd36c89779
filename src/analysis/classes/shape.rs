//! The parts of one beat, or of the mean of several, and how they differ from another's.

use super::cutout::{Cutout, LENGTH, MARK, RATE_HZ};
use crate::dsp::fast::sliding::{dot, highest};

/// The QRS part runs from 100 ms before the mark to 130 ms after it.
pub const QRS_LENGTH: usize = 24;
const QRS_START: usize = MARK - 10;
/// The P part runs from 260 to 70 ms before the mark, and the ST-T part from 80 to 390 ms after it.
const P_START: usize = MARK - 26;
const P_LENGTH: usize = 20;
const T_START: usize = MARK + 8;
/// Two complexes are compared at shifts of up to 50 ms, since one may be marked on R and the other on S.
const LARGEST_SHIFT: usize = 5;
/// Keeps ratios finite on a level signal.
pub const TINY: f32 = 1e-9;

#[derive(Clone)]
pub struct Shape {
    pub cutout: Cutout,
    pub p: [f32; P_LENGTH],
    pub qrs: [f32; QRS_LENGTH],
    pub t: [f32; 32],
    /// The sums of squares of `qrs` and of its slope.
    pub energy: f32,
    pub slope_energy: f32,
    /// The standard deviation in time of the squared slope.
    pub spread_s: f32,
    /// The length of a box with the height and the area of the complex.
    pub width_s: f32,
    /// The sum of squares of the curvature outside the complex, where an ECG has little.
    pub roughness: f32,
}

impl Shape {
    pub fn of(cutout: Cutout) -> Self {
        let qrs: [f32; QRS_LENGTH] = levelled(&cutout[QRS_START..]);
        let slope: [f32; QRS_LENGTH - 1] = std::array::from_fn(|i| qrs[i + 1] - qrs[i]);
        let slope_energy = dot(&slope, &slope) + TINY;
        let timed: [f32; QRS_LENGTH - 1] = std::array::from_fn(|i| slope[i] * i as f32);
        let centre = dot(&timed, &slope) / slope_energy;
        let spread = (dot(&timed, &timed) / slope_energy - centre * centre).max(0.25).sqrt();
        let swings = qrs.map(|value| (value - qrs[1]).abs());
        let tallest = highest(&swings).max(TINY);
        let bends: [f32; LENGTH - 2] = std::array::from_fn(|i| cutout[i] - 2.0 * cutout[i + 1] + cutout[i + 2]);
        let (before, after) = (&bends[P_START + 4..QRS_START], &bends[MARK + 11..MARK + 23]);
        let tilt = (cutout[LENGTH - 1] - cutout[QRS_START]) / (LENGTH - 1 - QRS_START) as f32;
        Self {
            p: levelled(&cutout[P_START..]),
            t: std::array::from_fn(|i| {
                cutout[T_START + i] - cutout[QRS_START] - tilt * (T_START - QRS_START + i) as f32
            }),
            energy: dot(&qrs, &qrs) + TINY,
            slope_energy,
            spread_s: spread / RATE_HZ,
            width_s: (swings.iter().sum::<f32>() / tallest).max(1.0) / RATE_HZ,
            roughness: dot(before, before) + dot(after, after) + TINY,
            qrs,
            cutout,
        }
    }

    pub fn mean<'a>(shapes: impl ExactSizeIterator<Item = &'a Self>) -> Self {
        let weight = 1.0 / shapes.len() as f32;
        let mut mean = [0.0; LENGTH];
        shapes.for_each(|shape| mean.iter_mut().zip(&shape.cutout).for_each(|(sum, value)| *sum += weight * value));
        Self::of(mean)
    }

    /// The best correlation of the two QRS complexes over small shifts.
    pub fn likeness(&self, other: &Self) -> f32 {
        let at_shift = |shift: usize| {
            let moved: [f32; QRS_LENGTH] = levelled(&self.cutout[QRS_START - LARGEST_SHIFT + shift..]);
            dot(&moved, &other.qrs) / ((dot(&moved, &moved) + TINY) * other.energy).sqrt()
        };
        let unshifted = at_shift(LARGEST_SHIFT);
        // No shift betters a fit this close.
        if unshifted > 0.95 { unshifted } else { (0..=2 * LARGEST_SHIFT).map(at_shift).fold(-1.0, f32::max) }
    }

    /// From 0 for equal QRS complexes, over 1 for unrelated ones, to 2 for opposite ones. Size counts.
    pub fn distance(&self, other: &Self) -> f32 {
        (1.0 - 2.0 * dot(&self.qrs, &other.qrs) / (self.energy + other.energy)).max(0.0)
    }
}

pub fn correlation(a: &[f32], b: &[f32]) -> f32 {
    dot(a, b) / ((dot(a, a) + TINY) * (dot(b, b) + TINY)).sqrt()
}

pub fn squared_difference<const N: usize>(a: &[f32; N], b: &[f32; N]) -> f32 {
    let difference: [f32; N] = std::array::from_fn(|i| a[i] - b[i]);
    dot(&difference, &difference) + TINY
}

/// The first `N` values, less the tilt between their ends and then their mean.
fn levelled<const N: usize>(x: &[f32]) -> [f32; N] {
    let x = &x[..N];
    let tilt = (x[N - 1] + x[N - 2] - x[1] - x[0]) / (2 * N - 4) as f32;
    let mean = dot(x, &[1.0 / N as f32; N]);
    std::array::from_fn(|i| x[i] - mean - tilt * (i as f32 - 0.5 * (N - 1) as f32))
}
