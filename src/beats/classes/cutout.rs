//! Cuts each beat out of the signal, at one rate and bandwidth whatever the recording's.

use std::f32::consts::PI;

use crate::dsp::sliding::{correlate_in_place, select_quantile};

pub const RATE_HZ: f32 = 100.0;
/// From 320 ms before the mark to 400 ms after it.
pub const LENGTH: usize = 72;
pub const MARK: usize = 32;
/// Blocks of samples are averaged down to about this rate before they are filtered.
const WORKING_RATE_HZ: f64 = 130.0;
/// Keeps the QRS complex and drops mains.
const CUTOFF_HZ: f32 = 30.0;
const FILTER_REACH_S: f32 = 0.055;
/// The signal's scale is judged on this many beats, within this time of their marks.
const PROBES: usize = 64;
const PROBE_REACH_S: f64 = 0.06;
/// Keeps the squares of wild values within `f32`.
const LARGEST_SLOPE: f64 = 1e6;

pub type Cutout = [f32; LENGTH];

/// One for each of `beats`, which rise. A usual QRS complex is about 1 tall, and what is missing is level.
pub fn cut(x: &[f64], fs_hz: f64, beats: &[usize]) -> Vec<Cutout> {
    let (Some(&first), Some(&last)) = (beats.first(), beats.last()) else { return Vec::new() };
    let step = ((fs_hz / WORKING_RATE_HZ).round() as usize).max(1);
    let rate_hz = (fs_hz / step as f64) as f32;
    let end = last.saturating_add(fs_hz as usize).min(x.len());
    let start = first.saturating_sub(fs_hz as usize).min(end);
    let mut slopes = slopes(&x[start..end], step, 1.0 / (step as f64 * usual_height(x, fs_hz, beats)));
    correlate_in_place(&mut slopes, &low_pass(rate_hz));

    let stride = rate_hz / RATE_HZ;
    let margin = (MARK as f32 * stride) as usize + 2;
    let mut levels = vec![0.0; (LENGTH as f32 * stride) as usize + 6];
    let cut_one = |&at: &usize| {
        let block = (at - start) / step;
        let mut level = 0.0;
        for (i, out) in levels.iter_mut().enumerate() {
            level += slopes.get((block + i).wrapping_sub(margin)).unwrap_or(&0.0);
            *out = level;
        }
        let mark = margin as f32 + (((at - start) % step) as f32 + 0.5) / step as f32 - 0.5;
        std::array::from_fn(|i| between(&levels, mark + (i as f32 - MARK as f32) * stride))
    };
    beats.iter().map(cut_one).collect()
}

/// From the lowest to the highest sample, leaving out NaN.
pub fn height(x: &[f64]) -> f64 {
    x.iter().copied().fold(f64::MIN, f64::max) - x.iter().copied().fold(f64::MAX, f64::min)
}

fn usual_height(x: &[f64], fs_hz: f64, beats: &[usize]) -> f64 {
    let reach = (PROBE_REACH_S * fs_hz) as usize;
    let probes = beats.iter().step_by(beats.len() / PROBES + 1);
    let heights = probes.filter_map(|at| x.get(at.saturating_sub(reach)..(at + reach + 1).min(x.len()))).map(height);
    let mut exponents: Vec<f32> = heights.filter(|it| it.is_normal()).map(|it| it.log2() as f32).collect();
    f64::from(select_quantile(&mut exponents, 0.5)).exp2()
}

/// The change from each block to the next. Taking it before narrowing to `f32` removes any offset without loss.
fn slopes(x: &[f64], step: usize, scale: f64) -> Vec<f32> {
    let mut last = f64::NAN;
    let slope_into = |block: &[f64]| {
        let sum = block.iter().sum();
        let slope = (sum - std::mem::replace(&mut last, sum)) * scale;
        if slope.abs() < LARGEST_SLOPE { slope as f32 } else { 0.0 }
    };
    x.chunks_exact(step).map(slope_into).collect()
}

/// A sinc under a Hann window.
fn low_pass(rate_hz: f32) -> Vec<f32> {
    let half = (FILTER_REACH_S * rate_hz) as i32;
    let taps = (-half..=half).map(|i| i as f32 / rate_hz).map(|time_s| {
        let phase = 2.0 * PI * CUTOFF_HZ.min(0.5 * rate_hz) * time_s;
        (if phase == 0.0 { 1.0 } else { phase.sin() / phase }) * (1.0 + (PI * time_s / FILTER_REACH_S).cos())
    });
    let total: f32 = taps.clone().sum();
    taps.map(|tap| tap / total).collect()
}

/// Catmull-Rom interpolation.
fn between(x: &[f32], place: f32) -> f32 {
    let whole = place as usize;
    let Some(&[a, b, c, d]) = x.get(whole.wrapping_sub(1)..whole + 3) else { return x[whole.min(x.len() - 1)] };
    let t = place - whole as f32;
    b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
}
