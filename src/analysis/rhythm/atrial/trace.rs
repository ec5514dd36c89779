//! The slope of the lead at a fixed rate, parted into QRS complexes and what lies between them.

use std::ops::Range;

use crate::analysis::leads::Lead;
use crate::dsp::fast::blocks;
use crate::dsp::fast::sliding::{correlate_in_place, dot};
use crate::dsp::stats;

/// Holds P and flutter waves whole. Every length in this folder that has no unit counts samples at this rate.
pub const RATE_HZ: f64 = 100.0;
/// The part of a beat that tells its shape: 80 ms to either side.
pub const QRS: usize = 16;
/// The part that is searched for a P wave: from 290 to 50 ms before the beat.
pub const BEFORE: usize = 24;
const BEFORE_STARTS: f64 = 29.0;
/// A complex reaches at most this far from its main peak.
const QRS_REACH: usize = 11;
/// A complex lasts while its slope exceeds this share of its steepest (the teaching method's), plus the margin.
const QRS_SLOPE_SHARE: f32 = 0.3;
const QRS_MARGIN: usize = 2;
/// Binomial, 6 dB down at 15 Hz: over atrial waves and under most muscle noise.
const SMOOTHING: [f32; 7] = [1.0 / 64.0, 6.0 / 64.0, 15.0 / 64.0, 20.0 / 64.0, 15.0 / 64.0, 6.0 / 64.0, 1.0 / 64.0];
/// The signal's scale is judged at this many beats.
const PROBES: usize = 50;
/// In QRS heights. Keeps the squares of wild values within `f32`.
const LARGEST_SLOPE: f64 = 1e6;

/// A stretch of the slope, as a direction and a length.
#[derive(Clone, Copy)]
pub struct Shape<const N: usize> {
    /// Of length 1, or all zero.
    pub unit: [f32; N],
    pub size: f32,
}

pub struct Beat {
    pub qrs: Shape<QRS>,
    pub before: Shape<BEFORE>,
    /// Where the complex lies in `Trace::between`.
    pub complex: Range<usize>,
}

pub struct Trace {
    /// The smoothed slope, with every complex taken out first so that none smears into its neighbourhood.
    pub between: Vec<f32>,
    pub beats: Vec<Beat>,
}

impl<const N: usize> Shape<N> {
    pub fn new(values: [f32; N]) -> Self {
        let size = dot(&values, &values).sqrt();
        let gain = if size > 1e-12 { 1.0 / size } else { 0.0 };
        Self { unit: values.map(|value| value * gain), size }
    }

    /// From `start` on, which may lie between samples. Taking off the mean slope removes wander.
    fn cut(slope: &[f32], start: f64) -> Self {
        let part = start.fract() as f32;
        let Some(source) = slope.get(start as usize..=start as usize + N).filter(|_| start >= 0.0) else {
            return Self::new([0.0; N]);
        };
        let values: [f32; N] = std::array::from_fn(|i| source[i] + part * (source[i + 1] - source[i]));
        let mean = dot(&values, &[1.0 / N as f32; N]);
        Self::new(values.map(|value| value - mean))
    }
}

impl Trace {
    pub fn new(lead: &Lead) -> Self {
        let step = lead.fs_hz / RATE_HZ;
        let mut slope = slope(lead.x, step, 1.0 / qrs_height(lead));
        let places = || lead.beats.iter().map(|&at| at as f64 / step);
        let complexes: Vec<_> = places()
            .map(|at| (Shape::cut(&slope, at - (QRS / 2) as f64), complex_around(&slope, at.round() as usize)))
            .collect();
        complexes.iter().for_each(|(_, complex)| slope[complex.clone()].fill(0.0));
        correlate_in_place(&mut slope, &SMOOTHING);
        let beats = places()
            .zip(complexes)
            .map(|(at, (qrs, complex))| Beat { qrs, before: Shape::cut(&slope, at - BEFORE_STARTS), complex })
            .collect();
        Self { between: slope, beats }
    }
}

/// The median range of the signal around a beat, or 1 if there is none.
fn qrs_height(lead: &Lead) -> f64 {
    let reach = (QRS_REACH as f64 / RATE_HZ * lead.fs_hz) as usize;
    let height = |&at: &usize| {
        stats::span(lead.x.get(at.saturating_sub(reach)..(at + reach).min(lead.x.len())).unwrap_or_default())
    };
    let probes = lead.beats.iter().step_by(lead.beats.len() / PROBES + 1);
    stats::median(&probes.map(height).filter(|height| height.is_normal()).collect::<Vec<_>>()).unwrap_or(1.0)
}

/// The change over two blocks of `step` samples, which holds no 50 Hz; zero where samples are missing.
/// A sample on the border of two blocks is shared between them.
fn slope(x: &[f64], step: f64, scale: f64) -> Vec<f32> {
    // Borders are counted in parts of a sample, since integers are faster here than rounding.
    const WHOLE: u64 = 1 << 30;
    let stride = (step * WHOLE as f64) as u64;
    let count = (x.len().saturating_sub(1) as f64 / step) as usize;
    let (mut from, mut taken, mut earlier) = (0, 0.0, [f64::NAN; 2]);
    let gain = scale / step;
    let next = |block: usize| {
        let border = block as u64 * stride;
        let to = (border / WHOLE) as usize;
        let part = f64::from((border % WHOLE) as i32) / WHOLE as f64 * x[to];
        let sum = blocks::sum(&x[from..to]) + part - taken;
        let change = (sum - earlier[0]) * gain;
        (from, taken, earlier) = (to, part, [earlier[1], sum]);
        if change.abs() < LARGEST_SLOPE { change as f32 } else { 0.0 }
    };
    // The first change is centred on the block before it.
    let mut slope: Vec<f32> = (1..count + 1).map(next).collect();
    slope.drain(..count.min(1));
    slope
}

fn complex_around(slope: &[f32], at: usize) -> Range<usize> {
    let end = (at + QRS_REACH).min(slope.len());
    let start = at.saturating_sub(QRS_REACH).min(end);
    let around = &slope[start..end];
    let least =
        QRS_SLOPE_SHARE * around.iter().fold(0.0, |most, value| if value.abs() > most { value.abs() } else { most });
    let is_steep = |value: &f32| value.abs() >= least;
    let (first, last) = (around.iter().position(is_steep), around.iter().rposition(is_steep));
    (start + first.unwrap_or(0)).saturating_sub(QRS_MARGIN)
        ..(start + last.unwrap_or(0) + 1 + QRS_MARGIN).min(slope.len())
}
