//! The `pan-tompkins` detector: J. Pan and W. J. Tompkins, "A real-time QRS detection algorithm", IEEE Transactions
//! on Biomedical Engineering 32(3), 230–236, 1985. This file has its filters, `decision` its rules, and `rr` its
//! averages of the RR interval.
//!
//! `docs/detectors.md` lists each departure from the paper, with its reason.

mod decision;
mod rr;

use super::example::typical_peak;
use super::working::{REFRACTORY_S, Working, tallest};
use super::{Detection, Detector, Knobs, Threshold, Tuning, Unit};
use crate::dsp::filter::Band;
use crate::dsp::peaks::{Criteria, find_peaks};
use crate::dsp::stats::mean;
use decision::{Decider, Levels, Peak};

const BAND: Band = Band::Pass(5.0, 15.0);
const BAND_ORDER: usize = 2;
/// The paper's window, which is about as long as the widest QRS complex.
const WINDOW_S: f64 = 0.15;
/// The paper's first learning phase.
const LEARNING_S: f64 = 2.0;
/// The running sum starts afresh this often, so that the rounding error of a wild value does not stay in it.
const FRESH_SUM_SAMPLES: usize = 1024;

pub struct PanTompkins;

impl Detector for PanTompkins {
    fn summary(&self) -> &'static str {
        "A beat tops two thresholds that follow the signal and the noise; one that is overdue is sought at half of them."
    }

    fn knobs(&self) -> Knobs {
        Knobs::None
    }

    fn detect(&self, x: &[f64], fs_hz: f64, tuning: &Tuning) -> Detection {
        Working::search(x, fs_hz, tuning, search)
    }
}

fn search(working: &Working) -> Option<Detection> {
    let band = working.filtered(BAND_ORDER, BAND)?;
    let slope = |at: usize| five_point_slope(&band, at) * working.rate_hz;
    let integrated = working.blanked(moving_mean(band.len(), working.samples(WINDOW_S / 2.0), |at| slope(at).powi(2)));

    let spaced = Criteria { distance_samples: working.samples(REFRACTORY_S), ..Criteria::default() };
    let describe = |top: usize| {
        let window = working.around(top, WINDOW_S / 2.0);
        Some(Peak {
            at: top,
            heights: [integrated[top], band[tallest(&band, window.clone())?].abs()],
            slope: window.map(|at| slope(at).abs()).fold(0.0, f64::max),
            stretch: working.holes.partition_point(|hole| hole.end <= top),
        })
    };
    let peaks: Vec<Peak> = find_peaks(&integrated, spaced).into_iter().filter_map(describe).collect();

    let levels_around = |centre: usize| {
        let range = working.around(centre, LEARNING_S / 2.0);
        Some([learn(&integrated[range.clone()])?, learn(&band[range])?])
    };
    let first = levels_around((peaks.first()?.at + working.samples(LEARNING_S / 2.0)).min(band.len() - 1))?;
    let typical = levels_around(typical_peak(working, &integrated)?)?;
    let (beats, thresholds) = Decider::new(working.rate_hz, first, typical).run(&peaks);

    let threshold = |signal: usize| {
        let heights = peaks.iter().zip(&thresholds).map(|(peak, pair)| (peak.at, pair[signal]));
        Threshold::at_blocks(heights, working.step, working.staged)
    };
    let stages = vec![
        working.stage("5–15 Hz", Unit::Signal, |at| band[at]).with(threshold(1)),
        working.stage("Slope", Unit::Slope, slope),
        working.stage("Squared", Unit::SlopeSquared, |at| slope(at).powi(2)),
        working.stage("Integrated", Unit::SlopeSquared, |at| integrated[at]).with(threshold(0)),
    ];
    let centres: Vec<usize> =
        beats.iter().filter_map(|&top| tallest(&band, working.around(top, WINDOW_S / 2.0))).collect();
    Some(Detection { beats: working.marks(&centres), stages, ..Detection::default() })
}

/// Per sample.
fn five_point_slope(x: &[f64], at: usize) -> f64 {
    let across = |reach: usize| x[(at + reach).min(x.len() - 1)] - x[at.saturating_sub(reach)];
    (2.0 * across(1) + across(2)) / 8.0
}

/// The mean over `reach` samples each way, taking values beyond the ends as zero.
fn moving_mean(len: usize, reach: usize, value_at: impl Fn(usize) -> f64) -> Vec<f64> {
    let value = |at: Option<usize>| at.filter(|&at| at < len).map_or(0.0, &value_at);
    let mut sum = 0.0;
    let mean = |at: usize| {
        if at.is_multiple_of(FRESH_SUM_SAMPLES) {
            sum = (at.saturating_sub(reach)..=at + reach).map(|at| value(Some(at))).sum();
        } else {
            sum += value(Some(at + reach)) - value(at.checked_sub(reach + 1));
        }
        sum / (2 * reach + 1) as f64
    };
    (0..len).map(mean).collect()
}

fn learn(x: &[f64]) -> Option<Levels> {
    let sizes: Vec<f64> = x.iter().map(|value| value.abs()).collect();
    Some(Levels { signal: sizes.iter().copied().fold(0.0, f64::max) / 3.0, noise: mean(&sizes)? / 2.0 })
}
