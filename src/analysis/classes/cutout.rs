//! Cuts each beat out of the signal, at one rate and bandwidth whatever the recording's.

use std::collections::BTreeMap;
use std::f32::consts::PI;

use crate::dsp::fast::blocks;
use crate::dsp::fast::lanes::{Lanes, extremes};
use crate::dsp::fast::sliding::{correlate_in_place, select_quantile};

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
const LARGEST_SLOPE: f32 = 1e6;

pub type Cutout = [f32; LENGTH];

/// The signal around some beats. A usual QRS complex is about 1 tall, and what is missing is level.
pub struct Cutter {
    /// The sample that the first block starts at, and the samples in a block.
    start: usize,
    step: usize,
    /// Blocks from one point of a cutout to the next.
    stride: f32,
    slopes: Vec<f32>,
    /// For each place that a mark can have in its block, once one has had it.
    stencils: BTreeMap<usize, Box<[Stencil; LENGTH]>>,
    levels: Vec<f32>,
}

/// A point as the weighted sum of four levels.
struct Stencil {
    first: usize,
    weights: [f32; 4],
}

impl Cutter {
    /// `beats` rise.
    pub fn new(x: &[f64], fs_hz: f64, beats: &[usize]) -> Self {
        let step = ((fs_hz / WORKING_RATE_HZ).round() as usize).max(1);
        let rate_hz = (fs_hz / step as f64) as f32;
        let end = beats.last().map_or(0, |last| last.saturating_add(fs_hz as usize).min(x.len()));
        let start = beats.first().map_or(0, |first| first.saturating_sub(fs_hz as usize).min(end));
        let mut slopes = slopes(&x[start..end], step, 1.0 / (step as f64 * usual_height(x, fs_hz, beats)));
        correlate_in_place(&mut slopes, &low_pass(rate_hz));
        let stride = rate_hz / RATE_HZ;
        let levels = vec![0.0; (LENGTH as f32 * stride) as usize + 6];
        Self { start, step, stride, slopes, stencils: BTreeMap::new(), levels }
    }

    /// Of one of the beats. Its level is arbitrary.
    pub fn cut(&mut self, at: usize) -> Cutout {
        let Self { start, step, stride, .. } = *self;
        let (block, phase) = ((at - start) / step, (at - start) % step);
        let margin = (MARK as f32 * stride) as usize + 2;
        let stencils = &**self.stencils.entry(phase).or_insert_with(|| {
            let mark = margin as f32 + (phase as f32 + 0.5) / step as f32 - 0.5;
            Box::new(std::array::from_fn(|i| Stencil::at(mark + (i as f32 - MARK as f32) * stride)))
        });

        let needed = stencils[0].first..stencils[LENGTH - 1].first + 4;
        let mut level = 0.0;
        for (out, i) in self.levels[needed.clone()].iter_mut().zip(needed) {
            level += self.slopes.get((block + i).wrapping_sub(margin)).unwrap_or(&0.0);
            *out = level;
        }
        let terms = |it: &Stencil| Lanes::load(&self.levels[it.first..]) * Lanes::new(it.weights);
        let mut points = [0.0; LENGTH];
        for (four, [a, b, c, d]) in points.as_chunks_mut().0.iter_mut().zip(stencils.as_chunks().0) {
            *four = Lanes::totals([terms(a), terms(b), terms(c), terms(d)]).values();
        }
        points
    }
}

impl Stencil {
    /// Catmull-Rom interpolation.
    fn at(place: f32) -> Self {
        let whole = place as usize;
        let Some(first) = whole.checked_sub(1) else { return Self { first: 0, weights: [1.0, 0.0, 0.0, 0.0] } };
        let t = place - whole as f32;
        let (s, bend) = (1.0 - t, -0.5 * t * (1.0 - t));
        Self { first, weights: [bend * s, s + bend * (3.0 * t - 2.0), t + bend * (3.0 * s - 2.0), bend * t] }
    }
}

/// From the lowest to the highest sample, leaving out NaN.
fn height(x: &[f64]) -> f64 {
    let (low, high) = extremes(x);
    high - low
}

fn usual_height(x: &[f64], fs_hz: f64, beats: &[usize]) -> f64 {
    let reach = (PROBE_REACH_S * fs_hz) as usize;
    let probes = beats.iter().step_by(beats.len() / PROBES + 1);
    let heights = probes.filter_map(|at| x.get(at.saturating_sub(reach)..(at + reach + 1).min(x.len()))).map(height);
    let mut exponents: Vec<f32> = heights.filter(|it| it.is_normal()).map(|it| it.log2() as f32).collect();
    f64::from(select_quantile(&mut exponents, 0.5)).exp2()
}

/// The change into each block.
fn slopes(x: &[f64], step: usize, scale: f64) -> Vec<f32> {
    let narrow = |change: f64| Some((change * scale) as f32).filter(|it| it.abs() < LARGEST_SLOPE).unwrap_or(0.0);
    let mut slopes = Vec::with_capacity(x.len() / step + 1);
    slopes.push(0.0);
    blocks::push_changes(x, step, narrow, &mut slopes);
    slopes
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stencil_follows_a_parabola_exactly() {
        for place in [1.0, 2.25, 3.5, 7.875] {
            let Stencil { first, weights } = Stencil::at(place);
            assert_eq!((0..4).map(|i| weights[i] * ((first + i) as f32).powi(2)).sum::<f32>(), place * place);
        }
    }
}
