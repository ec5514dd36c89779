//! How irregular a few successive intervals are.

use crate::dsp::fast::sliding::select_quantile;

/// Intervals this close, as a share of the median, count as equal.
const ALIKE: f32 = 0.04;
/// The fewest successive differences that are worth a median.
const FEWEST_STEPS: usize = 4;

/// Differences are shares of the median interval.
#[derive(Debug, Clone, Copy)]
pub struct Timing {
    pub median_s: f32,
    /// The median difference of successive intervals.
    pub step: f32,
    /// Its lower quartile, which early beats in a steady rhythm leave small.
    pub small_step: f32,
    /// The median distance from the median.
    pub spread: f32,
    /// The share of all pairs of intervals that are equal.
    pub alike: f32,
    /// The median difference from the second or third interval before, whichever is less: small in bi- and trigeminy.
    pub pattern_step: f32,
    /// The median difference of successive steps, which is small where the rate swings smoothly with breathing.
    pub bend: f32,
}

impl Timing {
    /// `all_s` has NaN where something unreadable lies, `usual_s` also beside ectopic beats. The second is measured,
    /// unless too little is left of it.
    pub fn of(all_s: &[f32], usual_s: &[f32]) -> Option<Self> {
        let has_enough = |rr: &&[f32]| differences(rr, 1).filter(|step| !step.is_nan()).count() >= FEWEST_STEPS;
        let rr = [usual_s, all_s].into_iter().find(has_enough)?;
        let mut scratch = Vec::with_capacity(rr.len());
        let median_s = quantile(&mut scratch, rr.iter().copied(), 0.5);
        let count = scratch.len();
        let close =
            |(i, a): (usize, &f32)| rr[..i].iter().map(|b| u32::from((a - b).abs() < ALIKE * median_s)).sum::<u32>();
        let alike = rr.iter().enumerate().map(close).sum::<u32>() as f32 / (count * (count - 1) / 2) as f32;
        let step = quantile(&mut scratch, differences(rr, 1), 0.5);
        let small_step = select_quantile(&mut scratch, 0.25);
        let spread = quantile(&mut scratch, rr.iter().map(|rr| (rr - median_s).abs()), 0.5);
        let [second, third] = [2, 3].map(|lag| quantile(&mut scratch, differences(all_s, lag), 0.5));
        let bend = quantile(&mut scratch, rr.windows(3).map(|rr| (rr[0] - 2.0 * rr[1] + rr[2]).abs()), 0.5);
        let share = |difference: f32| if difference.is_nan() { step } else { difference } / median_s;
        let [step, small_step, spread, pattern_step, bend] =
            [step, small_step, spread, second.min(third), bend].map(share);
        (median_s > 0.0).then_some(Self { median_s, step, small_step, spread, alike, pattern_step, bend })
    }
}

fn differences(rr: &[f32], lag: usize) -> impl Iterator<Item = f32> {
    rr.iter().zip(rr.iter().skip(lag)).map(|(a, b)| (a - b).abs())
}

/// Leaves in `scratch` the values that are not NaN.
pub fn quantile(scratch: &mut Vec<f32>, values: impl Iterator<Item = f32>, share: f32) -> f32 {
    scratch.clear();
    scratch.extend(values.filter(|value| !value.is_nan()));
    select_quantile(scratch, share)
}
