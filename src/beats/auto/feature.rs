//! The QRS band and its envelope, at a reduced rate.

use std::f32::consts::{FRAC_PI_2, PI};
use std::ops::Range;

use crate::beats::unreadable::Stretch;
use crate::dsp::sliding::{correlate_in_place, dot, select_quantile};

/// The working rate is the nearest to this that divides the input's. It leaves mains unaliased and the band whole.
const WORKING_RATE_HZ: f64 = 150.0;
/// The band is a Ricker wavelet's, which at this width peaks at 17 Hz and is over 40 dB down at 50 Hz.
const WAVELET_SIGMA_S: f32 = 0.013;
/// Merges the lobes of one QRS complex into one peak, and keeps the P and T waves apart from it.
const ENVELOPE_SIGMA_S: f32 = 0.032;
/// A gap up to this long cannot hide a QRS complex, so it is bridged and searched.
const LONGEST_BRIDGE_S: f32 = 0.03;
/// Mains that stops dead at an end of the signal rings like a beat; faded over this time it does not.
const FADE_S: f32 = 0.05;
/// A whole number of periods of mains at both 50 and 60 Hz, so that a change over this time holds none of it.
const DRIFT_LAG_S: f64 = 0.1;
/// The signal's scale is judged at this many places.
const PROBES: usize = 1000;
/// Keeps the squares of wild values within `f32`.
const LARGEST_SLOPE: f64 = 1e12;

pub struct Feature {
    /// Input samples per working sample.
    pub step: usize,
    pub rate_hz: f32,
    /// Scaled so that the steepest slopes of the signal, per working sample, are about 1.
    pub band: Vec<f32>,
    /// The local root mean square of `band`; NaN where there is no signal.
    pub envelope: Vec<f32>,
    /// The median slope of the slow part of the signal, in the unit of `band`.
    pub drift: f32,
    /// The median slope of the whole signal, in the unit of `band`.
    pub slope: f32,
}

impl Feature {
    pub fn new(x: &[f64], fs_hz: f64, absent: &[Stretch]) -> Self {
        let step = ((fs_hz / WORKING_RATE_HZ).round() as usize).max(1);
        let rate_hz = (fs_hz / step as f64) as f32;
        let count = x.len() / step;
        let holes = absent.iter().map(|hole| hole.samples.start / step..hole.samples.end.div_ceil(step).min(count));

        let scale = 1.0 / change_over(x, step, step, 0.99).unwrap_or(1.0);
        let lag = (DRIFT_LAG_S * fs_hz).round();
        let drift = change_over(x, step, lag as usize, 0.5).map_or(0.0, |change| change * scale * step as f64 / lag);
        let slope = change_over(x, step, step, 0.5).map_or(0.0, |change| change * scale);

        // A Gaussian's slope run over the signal's slope is the Ricker wavelet run over the signal.
        let mut band = slopes(x, step, scale, holes.clone());
        fade_ends(&mut band, (FADE_S * rate_hz) as usize);
        correlate_in_place(&mut band, &gaussian(WAVELET_SIGMA_S * rate_hz, 4.0, |z| -z));
        let mut envelope: Vec<f32> = band.iter().map(|value| value * value).collect();
        correlate_in_place(&mut envelope, &gaussian(ENVELOPE_SIGMA_S * rate_hz, 2.5, |_| 1.0));
        envelope.iter_mut().for_each(|power| *power = power.sqrt());
        for hole in holes.filter(|hole| hole.len() as f32 > LONGEST_BRIDGE_S * rate_hz) {
            envelope[hole].fill(f32::NAN);
        }
        Self { step, rate_hz, band, envelope, drift: drift as f32, slope: slope as f32 }
    }

    /// The whole number of working samples nearest to a duration, and at least one.
    pub fn samples(&self, duration_s: f32) -> usize {
        ((duration_s * self.rate_hz).round() as usize).max(1)
    }

    /// The root mean square frequency of the band under the envelope's peak at `centre`.
    pub fn frequency_hz(&self, centre: usize) -> f32 {
        let half = self.samples(2.0 * ENVELOPE_SIGMA_S);
        let wave = &self.band[centre.saturating_sub(half)..(centre + half + 1).min(self.band.len())];
        let change: f32 = wave.windows(2).map(|two| (two[1] - two[0]).powi(2)).sum();
        (0.5 * (change / dot(wave, wave)).sqrt()).min(1.0).asin() * self.rate_hz / PI
    }

    /// Fills `window` with the band around `centre`, and with zeros beyond its ends.
    pub fn copy_band(&self, centre: usize, window: &mut [f32]) {
        let half = window.len() / 2;
        let skipped = half.saturating_sub(centre);
        let source = self.band.get(centre.saturating_sub(half)..).unwrap_or_default();
        let count = source.len().min(window.len() - skipped);
        window.fill(0.0);
        window[skipped..skipped + count].copy_from_slice(&source[..count]);
    }
}

/// The change from each block of `step` samples to the next, with straight lines across `holes`.
/// Taking it before narrowing to `f32` removes any offset without loss.
fn slopes(x: &[f64], step: usize, scale: f64, holes: impl Iterator<Item = Range<usize>>) -> Vec<f32> {
    let count = x.len() / step;
    let block = |i: usize| x[i * step..(i + 1) * step].iter().sum::<f64>();
    let narrow =
        |slope: f64| if slope.is_nan() { 0.0 } else { (slope * scale).clamp(-LARGEST_SLOPE, LARGEST_SLOPE) as f32 };

    let mut slopes = Vec::with_capacity(count);
    let mut previous = None;
    let mut start = 0;
    for hole in holes.chain(std::iter::once(count..count)) {
        if start < hole.start {
            let mut last = block(start);
            let across = start + 1 - slopes.len();
            slopes.resize(start + 1, previous.map_or(0.0, |before| narrow((last - before) / across as f64)));
            slopes.extend(x[(start + 1) * step..hole.start * step].chunks_exact(step).map(|samples| {
                let sum = samples.iter().sum();
                narrow(sum - std::mem::replace(&mut last, sum))
            }));
            previous = Some(last);
        }
        start = hole.end;
    }
    slopes.resize(count, 0.0);
    slopes
}

fn fade_ends(x: &mut [f32], length: usize) {
    for i in 0..length.min(x.len() / 2) {
        let gain = (FRAC_PI_2 * i as f32 / length as f32).sin().powi(2);
        x[i] *= gain;
        x[x.len() - 1 - i] *= gain;
    }
}

/// A quantile of how much a block of `step` samples changes in `lag` samples, where it does change.
fn change_over(x: &[f64], step: usize, lag: usize, share: f32) -> Option<f64> {
    let block = |start: usize| x[start..start + step].iter().sum::<f64>();
    let starts = (0..x.len().saturating_sub(lag + step)).step_by(x.len() / PROBES + 1);
    let changes = starts.map(|start| block(start + lag) - block(start)).filter(|change| change.is_normal());
    let mut exponents: Vec<f32> = changes.map(|change| change.abs().log2() as f32).collect();
    (!exponents.is_empty()).then(|| f64::from(select_quantile(&mut exponents, share)).exp2())
}

/// `factor(z) · exp(-z² / 2)` out to `reach` standard deviations, scaled so that its magnitudes sum to 1.
fn gaussian(sigma_samples: f32, reach: f32, factor: impl Fn(f32) -> f32) -> Vec<f32> {
    let half = (reach * sigma_samples).round() as i32;
    let taps = (-half..=half).map(|i| i as f32 / sigma_samples).map(|z| factor(z) * (-0.5 * z * z).exp());
    let total: f32 = taps.clone().map(f32::abs).sum();
    taps.map(|tap| tap / total).collect()
}
