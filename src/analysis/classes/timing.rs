//! When each beat comes, against the beats around it. Intervals are natural logarithms of seconds.

use crate::analysis::quality::unreadable::{Stretch, touches};
use crate::dsp::fast::sliding::running_quantile;

/// Beats each way that set the present pace, and that set the pace of the last and next minute or so.
const NEAR: usize = 6;
const FAR: usize = 40;

/// Each has one value for each beat, which is NaN where it is unknown.
pub struct Timing {
    /// The interval that the beat closes.
    pub rr: Vec<f32>,
    /// The median of the means of two successive intervals, which an early beat and its pause leave as it is.
    pub pace: Vec<f32>,
    /// The upper quartile of the intervals over a longer time, which a run of early beats leaves as it is.
    pub slow_pace: Vec<f32>,
    /// The median and the lower quartile of the change from one interval to the next.
    pub unrest: Vec<f32>,
    pub least_unrest: Vec<f32>,
}

impl Timing {
    pub fn of(fs_hz: f64, beats: &[usize], unreadable: &[Stretch]) -> Self {
        let interval = |i: usize| match i.checked_sub(1).map(|before| beats[before]..beats[i]) {
            Some(span) if !span.is_empty() && !touches(unreadable, span.clone()) => (span.len() as f64 / fs_hz) as f32,
            _ => f32::NAN,
        };
        let rr_s: Vec<f32> = (0..beats.len()).map(interval).collect();
        let rr: Vec<f32> = rr_s.iter().map(|it| it.ln()).collect();
        let pairs: Vec<f32> = (0..rr.len()).map(|i| (0.5 * (rr_s[i] + beside(&rr_s, i, 1))).ln()).collect();
        let changes: Vec<f32> = (0..rr.len()).map(|i| (rr[i] - beside(&rr, i, 1)).abs()).collect();
        Self {
            pace: running_quantile(&pairs, NEAR, 0.5),
            slow_pace: running_quantile(&rr, FAR, 0.75),
            unrest: running_quantile(&changes, 2 * NEAR, 0.5),
            least_unrest: running_quantile(&changes, FAR, 0.25),
            rr,
        }
    }

    /// Of those `beats` alone that one lead shows.
    pub fn of_some(&self, beats: &[usize]) -> Self {
        let pick = |values: &Vec<f32>| beats.iter().map(|&beat| values[beat]).collect();
        let [rr, pace, slow_pace, unrest, least_unrest] =
            [&self.rr, &self.pace, &self.slow_pace, &self.unrest, &self.least_unrest].map(pick);
        Self { rr, pace, slow_pace, unrest, least_unrest }
    }

    /// The interval that the beat `offset` places on closes, against the pace at `beat`.
    pub fn relative(&self, beat: usize, offset: isize) -> f32 {
        beside(&self.rr, beat, offset) - self.pace[beat]
    }
}

/// NaN beyond the ends.
pub fn beside(values: &[f32], index: usize, offset: isize) -> f32 {
    values.get(index.wrapping_add_signed(offset)).copied().unwrap_or(f32::NAN)
}
