//! Where the chosen peaks are no more than noise. Real beats stand out from the signal between them or,
//! when they are too fast and wide for that, repeat one shape.

use std::ops::Range;

use super::candidates::Candidate;
use super::feature::Feature;
use crate::dsp::fast::sliding::{running_quantile, select_quantile};
use crate::dsp::stats::{self, median};

/// The tallest peaks of random noise have a contrast of about 2, and seldom this for several in a row.
const DISTINCT_CONTRAST: f32 = 3.0;
/// Successive peaks of random noise have a likeness of about 0.5.
const REPEATING_LIKENESS: f32 = 0.78;
/// A steady tone repeats too, but its envelope is level.
const TONE_CONTRAST: f32 = 1.15;
/// A peak under this share of the signal's drift is only the trace of a slow wave, such as a sine under 2 Hz.
const SLOW_WAVE_HEIGHT: f32 = 0.25;
/// A peak under this share of the signal's slope is only the trace of a fast wave, such as mains.
const FAST_WAVE_HEIGHT: f32 = 0.01;
/// Each beat is judged by the majority of this many each way.
const VOTERS: usize = 5;
/// Amid noise, a run of fewer good beats than this is chance.
const FEWEST_IN_A_ROW: usize = 8;
/// An interval from this length on would be reported as a pause.
pub const PAUSE_S: f32 = 2.0;
/// In a true pause the envelope stays mostly under this share of the beats' height, P waves included.
const RESTLESS_LEVEL: f32 = 0.2;
/// Nor does the signal swing this many times as far as in a beat, as it does when an amplifier is overloaded.
const OVERLOAD_SWING: f64 = 2.5;
/// A beat under this share of the taller ones near it has faded, as when an amplifier recovers or a contact fails.
const FADED_SIZE: f64 = 0.4;
/// By this time after a beat its T wave is over.
const T_WAVE_S: f32 = 0.6;
/// The time on each side of a beat that belongs to its complex.
const BEAT_MARGIN_S: f32 = 0.15;
/// Recorded electrode and muscle noise seldom has peaks with this contrast,
const SURE_CONTRAST: f32 = 15.0;
/// or with this likeness to each other.
const SURE_LIKENESS: f32 = 0.92;
/// The noise of a second is judged over this time each way from its middle.
const NOISE_REACH_S: f32 = 1.5;
/// One odd peak may be an ectopic beat, so the tallest counts for only this share beside the next.
const TALLEST_SHARE: f32 = 0.25;
/// The peaks of random noise stand about this many times over its floor.
const PEAKS_OVER_FLOOR: f32 = 2.0;
/// A chosen peak this like a recurring shape or its neighbour is a beat, and says nothing of noise.
const EXPLAINED_LIKENESS: f32 = 0.85;

/// Ranges of working samples, in order and apart. With no beats at all, that is the whole signal.
pub fn ranges(x: &[f64], feature: &Feature, beats: &[Candidate]) -> Vec<Range<usize>> {
    let mut ranges = without_real_beats(feature, beats);
    ranges.extend(restless_pauses(x, feature, beats));
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|later, earlier| {
        let joined = later.start <= earlier.end;
        if joined {
            earlier.end = earlier.end.max(later.end);
        }
        joined
    });
    ranges
}

/// Whether a beat could as well be an artefact.
pub fn is_doubtful(beat: &Candidate) -> bool {
    beat.contrast() < SURE_CONTRAST && beat.likeness() < SURE_LIKENESS
}

/// For each second, the size of what is not beats, as a share of the beats' size: that of the two tallest peaks that
/// no beat explains, or of the floor between the peaks.
pub fn by_second(feature: &Feature, candidates: &[Candidate], chosen: &[usize]) -> Vec<f32> {
    let mut heights: Vec<f32> = candidates.iter().map(|peak| peak.height).collect();
    chosen.iter().filter(|&&beat| candidates[beat].likeness() > EXPLAINED_LIKENESS).for_each(|&it| heights[it] = 0.0);
    let reach = feature.samples(NOISE_REACH_S);
    let (mut first, mut last_level) = (0, f32::NAN);
    let of_second = |second: usize| {
        let middle = ((second as f32 + 0.5) * feature.rate_hz) as usize;
        first += candidates[first..].iter().take_while(|peak| peak.at + reach < middle).count();
        let count = candidates[first..].iter().take_while(|peak| peak.at <= middle + reach).count();
        let near = &candidates[first..first + count];
        let level = near.iter().map(|peak| peak.beat_level).reduce(f32::min).unwrap_or(last_level);
        let floor = near.iter().map(|peak| peak.floor).fold(0.0, f32::max);
        let rank = |(top, next): (f32, f32), &height: &f32| (top.max(height), next.max(top.min(height)));
        let (top, next) = heights[first..first + count].iter().fold((0.0, 0.0), rank);
        last_level = level;
        (TALLEST_SHARE * top + (1.0 - TALLEST_SHARE) * next).max(PEAKS_OVER_FLOOR * floor) / level
    };
    (0..(feature.band.len() as f32 / feature.rate_hz).ceil() as usize).map(of_second).collect()
}

/// Long times with no beat in which the signal is not quiet: beats may be hidden there, so they are no true pauses.
fn restless_pauses(x: &[f64], feature: &Feature, beats: &[Candidate]) -> impl Iterator<Item = Range<usize>> {
    let margin = feature.samples(BEAT_MARGIN_S);
    (0..=beats.len()).filter_map(move |index| {
        let (before, after) = (beats[..index].last(), beats.get(index));
        let start = before.map_or(0, |beat| beat.at + margin);
        let end = after.map_or(feature.band.len(), |beat| beat.at.saturating_sub(margin));
        if end + 2 * margin < start + feature.samples(PAUSE_S) {
            return None;
        }
        let mut levels = feature.envelope(start..end);
        levels.retain(|level| !level.is_nan());
        let beat_level = before.into_iter().chain(after).map(|beat| beat.beat_level).reduce(f32::min)?;
        let is_restless = select_quantile(&mut levels, 0.5) > RESTLESS_LEVEL * beat_level;
        let swing = |range: Range<usize>| swing(x, range.start * feature.step..range.end * feature.step);
        let near = &beats[index.saturating_sub(VOTERS)..(index + VOTERS).min(beats.len())];
        let size = |beat: &Candidate| swing(beat.at.saturating_sub(margin)..beat.at + margin);
        let sizes: Vec<f64> = near.iter().map(size).collect();
        // A flat or missing stretch breaks the interval already, and says nothing of the time beside it.
        let is_whole = levels.len() == end - start;
        let opening = start.saturating_sub(margin);
        let is_overloaded = swing(opening..end + margin) > OVERLOAD_SWING * median(&sizes)?;
        // Where the beats fade away, a baseline that swings as far as they do can hide more of them.
        let smallest = before.into_iter().chain(after).map(size).reduce(f64::min)?;
        let hides_faded = smallest < FADED_SIZE * stats::percentile(&sizes, 75.0)?
            && swing(opening + feature.samples(T_WAVE_S)..end) > smallest;
        (is_restless || (is_whole && (is_overloaded || hides_faded))).then_some(start..end)
    })
}

/// From the lowest to the highest of those `samples` that there are.
fn swing(x: &[f64], samples: Range<usize>) -> f64 {
    stats::span(&x[samples.start.min(x.len())..samples.end.min(x.len())])
}

fn without_real_beats(feature: &Feature, beats: &[Candidate]) -> Vec<Range<usize>> {
    let least_height = (SLOW_WAVE_HEIGHT * feature.drift).max(FAST_WAVE_HEIGHT * feature.slope);
    let vote = |beat: &Candidate| {
        let least_contrast = if beat.repeat > REPEATING_LIKENESS { TONE_CONTRAST } else { DISTINCT_CONTRAST };
        f32::from(beat.contrast() > least_contrast && beat.height > least_height)
    };
    let votes: Vec<f32> = beats.iter().map(vote).collect();
    let majority = running_quantile(&votes, VOTERS, 0.5);

    let boundary = |index: usize| match index {
        0 => 0,
        _ if index == beats.len() => feature.band.len(),
        _ => beats[index - 1].at.midpoint(beats[index].at),
    };
    let mut noisy = Vec::new();
    let (mut noise_start, mut first) = (0, 0);
    for run in majority.chunk_by(|a, b| a == b) {
        if run[0] > 0.0 && run.len() >= FEWEST_IN_A_ROW.min(beats.len()) {
            noisy.push(noise_start..boundary(first));
            noise_start = boundary(first + run.len());
        }
        first += run.len();
    }
    noisy.push(noise_start..feature.band.len());
    noisy.retain(|range| !range.is_empty());
    noisy
}
