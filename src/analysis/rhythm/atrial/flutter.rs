//! Whether a window shows atrial flutter. A T and a P wave one cycle apart also repeat, so repetition alone is not
//! enough: the waves must outlast those two, or the beats must keep exact time with them.

use std::ops::RangeInclusive;

use super::sawtooth::Sawtooth;
use super::timing::Timing;
use super::window::Signs;

// The limits lie between synthetic flutter and one real strip on one side, and the likest other rhythms in MIT-BIH
// DS1, LUDB and the hand-held strips on the other.

/// 235 to 375 waves a minute.
const CYCLE_S: RangeInclusive<f32> = 0.16..=0.255;
/// Smaller waves, as a share of the QRS complex, are not told from the ripples of a normal baseline.
const LEAST_ACTIVITY: f32 = 0.08;
/// Under this the complexes are too noisy for the small waves between them to be trusted.
const LEAST_QRS_LIKENESS: f32 = 0.95;
/// At a fixed block the median step is under this share of the interval. Sinus rhythm at rest is seldom so steady.
const STEADY_STEP: f32 = 0.012;
/// Over this the waves before each beat are the same, as in sinus rhythm or at a fixed block.
const LOCKED_LIKENESS: f32 = 0.4;
/// How far the waves per beat may lie from a whole number at a fixed block of 4:1 or more.
const RATIO_TOLERANCE: f32 = 0.15;
/// The same at 2:1, where the T wave overlies one of the waves and shifts it.
const TWO_TO_ONE_TOLERANCE: f32 = 0.25;
/// With fewer waves per beat, the ST segment, T and P can pass for three.
const FEWEST_CLEAR_WAVES: f32 = 3.5;
/// A median step over this share of the interval is a change of block.
const CHANGING_STEP: f32 = 0.1;
/// The repetition from which flutter is likelier than not: at 2:1, with the support of the beats' timing, and without.
const NEEDED_AT_TWO_TO_ONE: f32 = 0.6;
const NEEDED_WITH_SUPPORT: f32 = 0.45;
const NEEDED_ALONE: f32 = 0.7;
/// Waves of this share of the QRS complex are taller than nearly all of fibrillation's, and need to repeat less.
/// These two and the fastest rate were set with MIT-BIH record 222 in view.
const TALL_ACTIVITY: f32 = 0.15;
const NEEDED_IF_TALL: f32 = 0.35;
/// Log odds for each unit of correlation over what is needed.
const GAIN: f32 = 20.0;

/// Positive for flutter, on the scale of log odds.
pub fn score(signs: &Signs) -> f32 {
    margin(signs).map_or(f32::NEG_INFINITY, |margin| GAIN * margin)
}

/// The time from one wave to the next. At 2:1 the beats tell it better than the waves, which the T wave shifts.
pub fn cycle_s(signs: &Signs) -> Option<f32> {
    let cycle_s = signs.sawtooth?.cycle_s;
    Some(if is_two_to_one(&signs.timing, cycle_s) { signs.timing.median_s / 2.0 } else { cycle_s })
}

fn is_two_to_one(timing: &Timing, cycle_s: f32) -> bool {
    timing.step < STEADY_STEP
        && (timing.median_s / cycle_s - 2.0).abs() < TWO_TO_ONE_TOLERANCE
        && CYCLE_S.contains(&(timing.median_s / 2.0))
}

fn margin(Signs { timing, p_wave, sawtooth, qrs_likeness, .. }: &Signs) -> Option<f32> {
    let Sawtooth { cycle_s, likeness, lasting_likeness } = (*sawtooth)?;
    if !CYCLE_S.contains(&cycle_s) || p_wave.activity < LEAST_ACTIVITY || *qrs_likeness < LEAST_QRS_LIKENESS {
        return None;
    }
    if is_two_to_one(timing, cycle_s) {
        return Some(likeness - NEEDED_AT_TWO_TO_ONE);
    }
    let ratio = timing.median_s / cycle_s;
    let is_changing = timing.step > CHANGING_STEP;
    let keeps_time = timing.step < STEADY_STEP && (ratio - ratio.round()).abs() < RATIO_TOLERANCE;
    // Coarse fibrillation also has waves that drift past the beats, but they are small and its beats irregular.
    let drifts = p_wave.likeness < LOCKED_LIKENESS;
    let needed = if drifts && p_wave.activity > TALL_ACTIVITY {
        NEEDED_IF_TALL
    } else if keeps_time || (drifts && !is_changing) {
        NEEDED_WITH_SUPPORT
    } else {
        NEEDED_ALONE
    };
    (ratio > FEWEST_CLEAR_WAVES || is_changing).then_some(likeness.min(lasting_likeness?) - needed)
}
