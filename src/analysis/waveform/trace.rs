//! A lead as the network is shown it: at a fixed rate, in heights of its own beats, and the same either way up.
//!
//! After any change here, fit the weights anew with `scripts/fit/waveform.py`.

use std::array::from_fn;
use std::f64::consts::PI;
use std::ops::Range;

use crate::analysis::quality::unreadable::{self, Cause, Stretch};
use crate::dsp::fast::sliding::{correlate_in_place, running_quantile};
use crate::dsp::gaps;

pub const RATE_HZ: usize = 100;
/// The level over the baseline, its slope, and the size of what is too fast for this rate.
pub type Point = [f32; 3];

/// A Hann window this long halves 25 Hz, cancels 50 Hz and takes 30 dB off 60 Hz.
const SMOOTHING_S: f64 = 0.04;
/// The smoothing is worked out for this many positions between two samples.
const PHASES: usize = 8;
/// The baseline is the mean over this many points each way.
const BASELINE_REACH: usize = 40;
/// The scale is the median of the steepest slopes in blocks that hold a beat at any rate from 30 bpm,
const BLOCK: usize = 2 * RATE_HZ;
/// over this many blocks each way. It follows a change of gain at once, but neither a burst nor a pause.
const NEAR_BLOCKS: usize = 5;
/// A long pause leaves it over this share of the upper quartile of a minute each way.
const LEAST_SCALE: f32 = 0.25;
const LASTING_BLOCKS: usize = 30;
/// Each part of a [`Point`] is compressed from this size on, in steepest slopes, so that P waves count beside a QRS.
const KNEES: Point = [0.4, 0.15, 0.05];
/// Only an artefact goes further, in steepest slopes.
const FURTHEST: f32 = 30.0;

/// The points of `x`, which has no signal in its `absent` stretches. Point `i` lies `i / RATE_HZ` after the first sample.
pub fn points(x: &[f64], fs_hz: f64, absent: &[Stretch]) -> Vec<Point> {
    let step = fs_hz / RATE_HZ as f64;
    let x = &gaps::bridge(x)[..];
    let means = means(x, fs_hz);
    let mut slopes: Vec<f64> = (0..means.len()).map(|at| means[at] - means[at.saturating_sub(1)]).collect();
    let mut roughness = roughness(x, &means, step);
    // The step onto a rail is no wave.
    for Stretch { samples, .. } in absent.iter().filter(|it| it.cause == Cause::Flat) {
        let near = ((samples.start as f64 / step) as usize).saturating_sub(2)..(samples.end as f64 / step) as usize + 4;
        for values in [&mut slopes, &mut roughness] {
            values.iter_mut().take(near.end).skip(near.start).for_each(|value| *value = 0.0);
        }
    }
    let gains = gains(&slopes);
    let scaled = |values: &[f64]| -> Vec<f32> {
        let products = values.iter().enumerate().map(|(at, value)| (value * gains[at / BLOCK]) as f32);
        products.map(|value| if value.is_nan() { 0.0 } else { value.clamp(-FURTHEST, FURTHEST) }).collect()
    };
    let (slopes, roughness) = (scaled(&slopes), scaled(&roughness));
    let levels = levels(&slopes);
    let squeezed = |point: Point| from_fn(|i| point[i] / (KNEES[i] * (KNEES[i] + point[i].abs())).sqrt());
    let mut points: Vec<Point> =
        (0..slopes.len()).map(|at| squeezed([levels[at], slopes[at], roughness[at]])).collect();
    if points.iter().map(|point| f64::from(point[0].powi(3))).sum::<f64>() < 0.0 {
        points.iter_mut().for_each(|[level, slope, _]| (*level, *slope) = (-*level, -*slope));
    }
    points
}

/// [`points`] of a part of `x`.
pub fn points_in(x: &[f64], fs_hz: f64, absent: &[Stretch], samples: Range<usize>) -> Vec<Point> {
    points(&x[samples.clone()], fs_hz, &unreadable::cut(absent, &samples))
}

/// The weighted mean of the samples around each point.
fn means(x: &[f64], fs_hz: f64) -> Vec<f64> {
    let half = 0.5 * SMOOTHING_S * fs_hz;
    let kernels: [Vec<f64>; PHASES] = from_fn(|phase| {
        let centre = half.floor() + phase as f64 / PHASES as f64;
        let tap = |at: usize| 1.0 + (PI * ((at as f64 - centre) / half).clamp(-1.0, 1.0)).cos();
        let taps = (0..2 * half as usize + 2).map(tap);
        let total: f64 = taps.clone().sum();
        taps.map(|tap| tap / total).collect()
    });
    let taps = kernels[0].len();
    let Some(last) = x.len().checked_sub(taps) else { return Vec::new() };
    let mean = |index: usize| {
        let place = (index as f64 * fs_hz * (PHASES as f64 / RATE_HZ as f64)) as i64 as usize;
        let (first, phase) = match (place / PHASES + 1).checked_sub(taps / 2) {
            Some(first) if first <= last => (first, place % PHASES),
            beyond => (beyond.map_or(0, |_| last), 0),
        };
        // Measured from the first sample, so that a constant gives that very constant in each phase.
        let samples = &x[first..first + taps];
        let pairs = samples.as_chunks::<2>().0.iter().zip(kernels[phase].as_chunks::<2>().0);
        let [even, odd] = pairs.fold([0.0; 2], |sums, (x, taps)| from_fn(|i| sums[i] + (x[i] - samples[0]) * taps[i]));
        samples[0] + (even + odd)
    };
    (0..(x.len() as f64 * RATE_HZ as f64 / fs_hz).ceil() as usize).map(mean).collect()
}

/// How far the samples from each point to the next lie from the line between the two, in the mean.
fn roughness(x: &[f64], means: &[f64], step: f64) -> Vec<f64> {
    let between = |at: usize| {
        let (start, slope) = (at as f64 * step, (means.get(at + 1).unwrap_or(&means[at]) - means[at]) / step);
        let first = (start as i64 as usize).min(x.len() - 1);
        let samples = &x[first..((start + step) as i64 as usize).clamp(first + 1, x.len())];
        let (mut line, mut sum) = (means[at] + (first as f64 - start) * slope, 0.0);
        for sample in samples {
            (line, sum) = (line + slope, sum + (sample - line).abs());
        }
        sum / samples.len() as f64
    };
    (0..means.len()).map(between).collect()
}

/// For each block, what brings the steepest slope of a usual one to 1.
fn gains(slopes: &[f64]) -> Vec<f64> {
    let steepest = |block: &[f64]| block.iter().fold(0.0, |most, it| if it.abs() > most { it.abs() } else { most });
    // As exponents, since the signal's unit may be beyond `f32`. A block with no signal has no say.
    let exponent = |slope: f64| if slope.is_normal() { slope.log2() as f32 } else { f32::NAN };
    let blocks = (0..slopes.len()).step_by(BLOCK).map(|first| first.min(slopes.len().saturating_sub(BLOCK)));
    let exponents: Vec<f32> =
        blocks.map(|first| exponent(steepest(&slopes[first..][..BLOCK.min(slopes.len())]))).collect();
    let near = running_quantile(&exponents, NEAR_BLOCKS, 0.5);
    let lasting = running_quantile(&exponents, LASTING_BLOCKS, 0.75);
    near.iter().zip(lasting).map(|(near, lasting)| f64::from(-near.max(lasting + LEAST_SCALE.log2())).exp2()).collect()
}

/// The sum of the slopes, less its mean around each point. That is the slopes under a sawtooth.
fn levels(slopes: &[f32]) -> Vec<f32> {
    let count = 2 * BASELINE_REACH + 1;
    let tap = |at: usize| (at as f32 - if at > BASELINE_REACH { count as f32 } else { 0.0 }) / count as f32;
    let mut levels = slopes.to_vec();
    correlate_in_place(&mut levels, &(0..count).map(tap).collect::<Vec<_>>());
    levels
}
