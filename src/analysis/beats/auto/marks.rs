//! Puts each beat's mark on the main peak of the original signal.
//!
//! Beats of one shape agree on which peak that is, so that a mark does not hop between an R and an S wave of like
//! size, which would show as heart rate variability.

use super::candidates::{Candidate, Fit};
use super::feature::Feature;
use crate::dsp::fast::blocks;
use crate::dsp::fast::lanes::extremes;
use crate::dsp::fast::sliding::select_quantile;

/// The main peak lies within this time of the centre of a complex.
const PEAK_REACH_S: f32 = 0.07;
/// The baseline is the median over this time each way, most of which is outside the complex.
const BASELINE_REACH_S: f32 = 0.15;
/// Of an upward and a downward peak the earlier is the main one from this share of the later on, as R is before S.
const EARLIER_SHARE: f32 = 0.6;
/// From this likeness on, a beat has its main peak where its shape has.
const SAME_PEAK_LIKENESS: f32 = 0.7;
/// A shape's main peak is read from the mean of at most this many of its beats.
const MOST_EXAMPLES: usize = 64;
/// The mark climbs at most this far to the top sample, and so cannot reach the next wave.
const CLIMB_S: f32 = 0.011;

#[derive(Clone, Copy)]
struct Peak {
    /// In working samples from the centre of the complex.
    offset: isize,
    /// 1 for upward, -1 for downward.
    sign: f64,
}

/// Knows the main peak of each shape that recurs.
pub struct Marker {
    peaks: Vec<Peak>,
}

impl Marker {
    pub fn new<'a>(
        x: &[f64],
        feature: &Feature,
        beats: impl Iterator<Item = &'a Candidate> + Clone,
        shape_count: usize,
    ) -> Self {
        let peak_of_shape = |shape: usize| {
            let fits = beats.clone().filter_map(close_fit).filter(|fit| fit.shape == shape);
            let stride = fits.clone().count() / MOST_EXAMPLES + 1;
            main_peak(x, feature, fits.step_by(stride).map(|fit| fit.centre))
        };
        Self { peaks: (0..shape_count).map(peak_of_shape).collect() }
    }

    /// An index into `x`, unless all samples there are missing.
    pub fn place(&self, x: &[f64], feature: &Feature, beat: &Candidate) -> Option<usize> {
        match close_fit(beat) {
            Some(fit) => top_sample(x, feature, fit.centre, self.peaks[fit.shape]),
            None => top_sample(x, feature, beat.at, main_peak(x, feature, std::iter::once(beat.at))),
        }
    }
}

fn close_fit(beat: &Candidate) -> Option<Fit> {
    beat.fit.filter(|fit| fit.likeness >= SAME_PEAK_LIKENESS)
}

/// The main peak of the mean of the complexes at `centres`.
fn main_peak(x: &[f64], feature: &Feature, centres: impl Iterator<Item = usize>) -> Peak {
    let (half, reach) = (feature.samples(BASELINE_REACH_S), feature.samples(PEAK_REACH_S));
    let block = |i: usize| blocks::sum(&x[i.min(feature.band.len() - 1) * feature.step..][..feature.step]);
    let mut sums = vec![0.0; 2 * half + 1];
    for centre in centres {
        let origin = block(centre);
        let values = (centre..).map(|i| block(i.saturating_sub(half)) - origin);
        sums.iter_mut().zip(values).filter(|(_, value)| value.is_finite()).for_each(|(sum, value)| *sum += value);
    }
    let (low, high) = extremes(&sums);
    let largest = high.max(-low).max(f64::MIN_POSITIVE);
    let wave: Vec<f32> = sums.iter().map(|sum| (sum / largest) as f32).collect();
    let baseline = select_quantile(&mut wave.clone(), 0.5);
    let swing = |i: usize| 0.25 * (wave[i - 1] + wave[i + 1]) + 0.5 * wave[i] - baseline;
    let near = half - reach..=half + reach;
    let furthest = |sign: f32| near.clone().max_by(|&a, &b| (sign * swing(a)).total_cmp(&(sign * swing(b))));
    let (up, down) = (furthest(1.0).unwrap_or(half), furthest(-1.0).unwrap_or(half));
    let (earlier, later) = (up.min(down), up.max(down));
    // A swing that still grows beyond the reach is a slope of the baseline, and must win by size alone.
    let share = if swing(earlier - 1).abs() > swing(earlier).abs() { 1.0 } else { EARLIER_SHARE };
    let top = if swing(earlier).abs() >= share * swing(later).abs() { earlier } else { later };
    Peak { offset: top as isize - half as isize, sign: f64::from(swing(top).signum()) }
}

/// The highest sample near where `peak` is expected; of equal ones, as in a clipped wave, the nearest.
fn top_sample(x: &[f64], feature: &Feature, centre: usize, peak: Peak) -> Option<usize> {
    let expected = (centre.saturating_add_signed(peak.offset) * feature.step + feature.step / 2).min(x.len() - 1);
    let reach = feature.samples(CLIMB_S) * feature.step;
    let near = expected.saturating_sub(reach)..(expected + reach + 1).min(x.len());
    let finite = |at: &usize| x[*at].is_finite();
    let (low, high) = extremes(&x[near.clone()]);
    let top = match if peak.sign > 0.0 { high } else { low } {
        top if top.is_finite() => top,
        _ => peak.sign * near.clone().filter(finite).map(|at| peak.sign * x[at]).reduce(f64::max)?,
    };
    near.rev().filter(|&at| x[at] == top).min_by_key(|at| at.abs_diff(expected))
}
