//! The odds of fibrillation in one window, by the model `atrial_fibrillation`.

use std::ops::Range;

use super::timing::Timing;
use super::window::Signs;
use crate::learn::models::ATRIAL_FIBRILLATION;

pub const INPUTS: usize = 15;
/// Differences of intervals under this share are lost in the placing of beats.
const TIMING_FLOOR: f32 = 0.015;
/// Whatever else it shows, a rhythm whose median step is under this share of the interval is regular.
const LEAST_STEP: f32 = 0.04;
/// However irregular it is, a rhythm whose beats follow waves that are more alike than this has P waves.
const MOST_P_LIKENESS: f32 = 0.7;
/// Where this share of the beats are S, and those after the pauses have a P wave, the rhythm is sinus with atrial runs.
/// Above it too few sinus beats are left to show that wave.
const ECTOPIC_SHARE: Range<f32> = 0.4..0.77;
const MOST_RESTED_LIKENESS: f32 = 0.5;
/// Waves under this share of the QRS complex are lost in noise.
const SIZE_FLOOR: f32 = 0.005;

/// The first of the inputs, which need no signal.
pub fn timing_inputs(timing: &Timing) -> [f32; 7] {
    let shares = [timing.step, timing.small_step, timing.spread, timing.pattern_step, timing.bend];
    let [step, small_step, spread, pattern_step, bend] = shares.map(|share| (share.min(0.4) + TIMING_FLOOR).ln());
    [step, small_step, spread, pattern_step, bend, timing.alike, timing.median_s.clamp(0.3, 1.5).ln()]
}

/// What the network sees. None of it depends on the signal's scale, sign or rate.
pub fn inputs(Signs { timing, p_wave, usual_share, qrs_likeness, .. }: &Signs) -> [f32; INPUTS] {
    let waves = [
        p_wave.likeness,
        p_wave.late_likeness,
        p_wave.best_likeness,
        p_wave.rested_likeness.max(0.0),
        (p_wave.size.min(0.5) + SIZE_FLOOR).ln(),
        (p_wave.activity.min(0.5) + SIZE_FLOOR).ln(),
        *usual_share,
        *qrs_likeness,
    ];
    let timing = timing_inputs(timing);
    std::array::from_fn(|index| timing.get(index).copied().unwrap_or_else(|| waves[index - timing.len()]))
}

/// The natural logarithm of the odds.
pub fn of_fibrillation(signs: &Signs) -> f32 {
    let is_ectopy = ECTOPIC_SHARE.contains(&signs.early_share) && signs.p_wave.rested_likeness > MOST_RESTED_LIKENESS;
    if is_ectopy || signs.timing.step < LEAST_STEP || signs.p_wave.likeness > MOST_P_LIKENESS {
        return f32::NEG_INFINITY;
    }
    ATRIAL_FIBRILLATION.scores(&inputs(signs))[0]
}
