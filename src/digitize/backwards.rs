//! Tells a trace that runs backwards, as on a sheet that is upside down, by its T waves coming before their beats.

use super::leads::{FS_HZ, Lead};
use super::waveform::smoothed;
use crate::dsp::{gaps, stats};

/// Where the T wave is, as time from the beat over the root of RR. As far before a beat, the line is calm.
const T_WAVE_ROOT_S: [f64; 2] = [0.22, 0.42];
/// At a faster rate, one beat's T wave comes that close to the next beat.
const SHORTEST_RR_S: f64 = 0.6;
/// The wave before the beats has at least this mean height, and this many times that of the one after them.
const LEAST_WAVE_MV: f64 = 0.015;
const LEAST_RATIO: f64 = 3.0;
const LEAST_BEATS: usize = 3;

/// False also where it cannot be told: with flat T waves, few beats or a fast rate.
pub fn runs_backwards(lead: &Lead) -> bool {
    waves_mv(lead).is_some_and(|[before, after]| before > LEAST_WAVE_MV && before > LEAST_RATIO * after)
}

/// Before and after the beats.
fn waves_mv(lead: &Lead) -> Option<[f64; 2]> {
    let rr_s = lead.beats.timing.map(|timing| timing.rr_s).filter(|&rr_s| rr_s > SHORTEST_RR_S)?;
    let [near, far] = T_WAVE_ROOT_S.map(|root_s| (root_s * rr_s.sqrt() * FS_HZ) as usize);
    let calm = smoothed(&lead.values, (0.02 * FS_HZ) as usize);
    let marks = || lead.beats.at.iter();
    let before = marks().filter_map(|mark| calm.get(mark.checked_sub(far)?..=mark - near));
    let after = marks().filter_map(|mark| calm.get(mark + near..=mark + far));
    Some([wave_height(before)?, wave_height(after)?])
}

/// The mean distance of the median part from the straight line between its ends. The parts are of one length.
fn wave_height<'a>(parts: impl Iterator<Item = &'a [f64]>) -> Option<f64> {
    let whole: Vec<&[f64]> = parts.filter(|part| gaps::all_finite(part)).collect();
    let last = whole.get(LEAST_BEATS - 1)?.len() - 1;
    let height_at = |at: usize| {
        let off_line = |part: &&[f64]| part[at] - part[0] - (part[last] - part[0]) * at as f64 / last as f64;
        stats::median(&whole.iter().map(off_line).collect::<Vec<_>>()).map(f64::abs)
    };
    stats::mean(&(0..=last).filter_map(height_at).collect::<Vec<_>>())
}
