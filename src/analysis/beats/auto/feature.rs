//! The QRS band and its envelope, at a reduced rate.

use std::f32::consts::{FRAC_PI_2, PI};
use std::ops::Range;

use crate::analysis::quality::unreadable::Stretch;
use crate::dsp::fast::blocks;
use crate::dsp::fast::lanes::Lanes;
use crate::dsp::fast::sliding::{ABREAST, correlate_in_place, dot, rank, shifted_dots};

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
/// The signal's scale is judged at this many places.
const PROBES: usize = 1000;
/// Keeps the squares of wild values within `f32`.
const LARGEST_SLOPE: f32 = 1e12;

pub struct Feature {
    /// Input samples per working sample.
    pub step: usize,
    pub rate_hz: f32,
    /// Scaled so that the steepest slopes of the signal, per working sample, are about 1.
    pub band: Vec<f32>,
    smoothing: Vec<f32>,
    /// Where there is no signal, in order.
    holes: Vec<Range<usize>>,
}

impl Feature {
    pub fn new(x: &[f64], fs_hz: f64, absent: &[Stretch]) -> Self {
        let step = ((fs_hz / WORKING_RATE_HZ).round() as usize).max(1);
        let rate_hz = (fs_hz / step as f64) as f32;
        let count = x.len() / step;
        let holes = absent.iter().map(|hole| hole.samples.start / step..hole.samples.end.div_ceil(step).min(count));

        let scale = 1.0 / steep_change(x, step).unwrap_or(1.0);

        // A Gaussian's slope run over the signal's slope is the Ricker wavelet run over the signal.
        let mut band = slopes(x, step, scale, holes.clone());
        fade_ends(&mut band, (FADE_S * rate_hz) as usize);
        correlate_in_place(&mut band, &gaussian(WAVELET_SIGMA_S * rate_hz, 4.0, |z| -z));
        let smoothing = gaussian(ENVELOPE_SIGMA_S * rate_hz, 2.5, |_| 1.0);
        let holes = holes.filter(|hole| hole.len() as f32 > LONGEST_BRIDGE_S * rate_hz).collect();
        Self { step, rate_hz, band, smoothing, holes }
    }

    /// The local root mean square of `band` over `range`; NaN where there is no signal.
    /// It is worked out a part at a time, which keeps it in the cache and a day's worth out of memory.
    pub fn envelope(&self, range: Range<usize>) -> Vec<f32> {
        let reach = self.smoothing.len() / 2;
        let (first, end) = (range.start.saturating_sub(reach), (range.end + reach).min(self.band.len()));
        let mut powers = vec![0.0; range.len().next_multiple_of(ABREAST) + 2 * reach];
        for (power, value) in powers[first + reach - range.start..].iter_mut().zip(&self.band[first..end]) {
            *power = value * value;
        }
        let mut envelope = vec![0.0; range.len().next_multiple_of(ABREAST)];
        for (group, roots) in envelope.as_chunks_mut::<ABREAST>().0.iter_mut().enumerate() {
            *roots = shifted_dots(&self.smoothing, &powers[group * ABREAST..]);
        }
        envelope.truncate(range.len());
        envelope.iter_mut().for_each(|power| *power = power.sqrt());
        let later = &self.holes[self.holes.partition_point(|hole| hole.end <= range.start)..];
        for hole in later.iter().take_while(|hole| hole.start < range.end) {
            envelope[hole.start.saturating_sub(range.start)..hole.end.min(range.end) - range.start].fill(f32::NAN);
        }
        envelope
    }

    /// The whole number of working samples nearest to a duration, and at least one.
    pub fn samples(&self, duration_s: f32) -> usize {
        ((duration_s * self.rate_hz + 0.5) as usize).max(1)
    }

    /// The root mean square frequency of the band under the envelope's peak at `centre`.
    pub fn frequency_hz(&self, centre: usize) -> f32 {
        let half = self.samples(2.0 * ENVELOPE_SIGMA_S);
        let wave = &self.band[centre.saturating_sub(half)..(centre + half + 1).min(self.band.len())];
        let (energy, last) = (dot(wave, wave), wave.len() - 1);
        let change = 2.0 * (energy - dot(&wave[1..], &wave[..last])) - wave[0].powi(2) - wave[last].powi(2);
        (0.5 * (change.abs() / energy).sqrt()).min(1.0).asin() * self.rate_hz / PI
    }

    /// `len` values of the band from `reach` before `centre` on. `spare` holds them where zeros must fill up the ends.
    pub fn band_from<'a>(&'a self, centre: usize, reach: usize, len: usize, spare: &'a mut Vec<f32>) -> &'a [f32] {
        centre.checked_sub(reach).and_then(|first| self.band.get(first..first + len)).unwrap_or_else(|| {
            *spare = (centre..centre + len).map(|at| *self.band.get(at.wrapping_sub(reach)).unwrap_or(&0.0)).collect();
            spare
        })
    }
}

/// The change from each block of `step` samples to the next, with straight lines across `holes`.
fn slopes(x: &[f64], step: usize, scale: f64, holes: impl Iterator<Item = Range<usize>>) -> Vec<f32> {
    let count = x.len() / step;
    let block = |i: usize| x[i * step..(i + 1) * step].iter().sum::<f64>();
    let narrow = |slope: f64| (slope * scale) as f32;

    let mut slopes = Vec::with_capacity(count.next_multiple_of(4));
    let mut previous = None;
    let mut start = 0;
    for hole in holes.chain(std::iter::once(count..count)) {
        if start < hole.start {
            let across = start + 1 - slopes.len();
            slopes.resize(start + 1, previous.map_or(0.0, |before| narrow((block(start) - before) / across as f64)));
            blocks::push_changes(&x[start * step..hole.start * step], step, narrow, &mut slopes);
            previous = Some(block(hole.start - 1));
        }
        start = hole.end;
    }
    slopes.resize(count.next_multiple_of(4), 0.0);
    let [lowest, zero, highest, endless] = [-LARGEST_SLOPE, 0.0, LARGEST_SLOPE, f32::INFINITY].map(Lanes::splat);
    for four in slopes.as_chunks_mut().0 {
        // NaN passes the clamp, and is under nothing.
        let clamped = Lanes::new(*four).max(lowest).min(highest);
        *four = clamped.if_under(endless, clamped, zero).values();
    }
    slopes.truncate(count);
    slopes
}

fn fade_ends(x: &mut [f32], length: usize) {
    for i in 0..length.min(x.len() / 2) {
        let gain = (FRAC_PI_2 * i as f32 / length as f32).sin().powi(2);
        x[i] *= gain;
        x[x.len() - 1 - i] *= gain;
    }
}

/// How much a block of `step` samples changes into the next, in the steepest hundredth of the places where it does.
fn steep_change(x: &[f64], step: usize) -> Option<f64> {
    let block = |start: usize| blocks::sum(&x[start..start + step]);
    let starts = (0..x.len().saturating_sub(2 * step)).step_by(x.len() / PROBES + 1);
    let changes = starts.map(|start| block(start + step) - block(start)).filter(|change| change.is_normal());
    // The bits of positive floats are in the order of their values.
    let mut sizes: Vec<u64> = changes.map(|change| change.abs().to_bits()).collect();
    let rank = rank(sizes.len(), 0.99)?;
    Some(f64::from_bits(*sizes.select_nth_unstable(rank).1))
}

/// `factor(z) · exp(-z² / 2)` out to `reach` standard deviations, scaled so that its magnitudes sum to 1.
fn gaussian(sigma_samples: f32, reach: f32, factor: impl Fn(f32) -> f32) -> Vec<f32> {
    let half = (reach * sigma_samples).round() as i32;
    let taps = (-half..=half).map(|i| i as f32 / sigma_samples).map(|z| factor(z) * (-0.5 * z * z).exp());
    let total: f32 = taps.clone().map(f32::abs).sum();
    taps.map(|tap| tap / total).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::quality::unreadable::without_signal;

    #[test]
    fn any_part_of_the_envelope_equals_that_of_the_whole() {
        let mut x: Vec<f64> = (0..900).map(|i| f64::from(i * i % 101)).collect();
        x[300..400].fill(f64::NAN);
        let feature = Feature::new(&x, 150.0, &without_signal(&x, 150.0));
        let mut whole: Vec<f32> = feature.band.iter().map(|value| value * value).collect();
        correlate_in_place(&mut whole, &feature.smoothing);
        whole.iter_mut().for_each(|power| *power = power.sqrt());
        whole[300..400].fill(f32::NAN);
        for range in [0..900, 0..0, 3..350, 320..330, 399..899, 900..900] {
            assert_eq!(format!("{:?}", feature.envelope(range.clone())), format!("{:?}", &whole[range]));
        }
    }
}
