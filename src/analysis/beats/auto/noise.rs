//! How noisy a lead is, and which of its seconds the first pass cannot settle.

use super::candidates::Candidate;
use super::evidence::Evidence;
use super::feature::Feature;
use super::shapes::Shape;
use crate::dsp::fast::sliding::running_quantile;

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
/// A calm heart beats at 48 to 115 bpm,
const CALM_RR_S: std::ops::Range<f32> = 0.52..1.25;
/// and the median change of its interval, over this many beats each way, is under this share.
const CALM_CHANGE: f32 = 0.06;
const NEIGHBOURS: usize = 4;
/// A peak with this many points was nearly taken for a beat.
const RIVAL_POINTS: f32 = -1.0;
/// An interval this many times the usual one may hide a beat, or a P wave that was not conducted.
const LONG_RATIO: f32 = 1.45;

/// Whether a beat could as well be an artefact.
pub fn is_doubtful(beat: &Candidate) -> bool {
    beat.contrast() < SURE_CONTRAST && beat.likeness() < SURE_LIKENESS
}

/// For each of `count` seconds, whether it holds anything but a calm heart's beats of the usual shape.
/// A single early beat of that shape is nothing to be unsure of.
pub fn unsure_seconds(
    feature: &Feature,
    peaks: &[Candidate],
    evidence: &[Evidence],
    chosen: &[usize],
    shapes: &[Shape],
    count: usize,
) -> Vec<bool> {
    let time_s = |peak: usize| peaks[peak].at as f32 / feature.rate_hz;
    let rr_s: Vec<f32> = chosen.windows(2).map(|two| time_s(two[1]) - time_s(two[0])).collect();
    let changes: Vec<f32> = (0..rr_s.len()).map(|i| (rr_s[i] / rr_s[i.saturating_sub(1)] - 1.0).abs()).collect();
    let [usual_s, unrest] = [&rr_s, &changes].map(|values| running_quantile(values, NEIGHBOURS, 0.5));
    let is_usual_shape: Vec<bool> = shapes.iter().map(|shape| shape.resembles(&shapes[0])).collect();
    let is_usual = |peak: &Candidate| {
        !is_doubtful(peak) && peak.fit.is_some_and(|fit| is_usual_shape[fit.shape] && fit.likeness > EXPLAINED_LIKENESS)
    };
    let mut is_unsure = vec![false; count];
    let mut mark = |from_s: f32, to_s: f32| {
        is_unsure.iter_mut().take(to_s as usize + 1).skip(from_s as usize).for_each(|second| *second = true)
    };
    for (index, two) in chosen.windows(2).enumerate() {
        let is_plain = is_usual(&peaks[two[0]])
            && is_usual(&peaks[two[1]])
            && evidence[two[0] + 1..two[1]].iter().all(|between| between.points < RIVAL_POINTS)
            && CALM_RR_S.contains(&usual_s[index])
            && unrest[index] < CALM_CHANGE
            && rr_s[index] < LONG_RATIO * usual_s[index]
            && rr_s[index].max(rr_s[index.saturating_sub(1)]) > CALM_RR_S.start;
        if !is_plain {
            mark(time_s(two[0]), time_s(two[1]));
        }
    }
    let [first_s, last_s] = [chosen.first(), chosen.last()].map(|peak| peak.map_or(0.0, |&peak| time_s(peak)));
    for (from_s, to_s) in [(0.0, first_s), (last_s, feature.band.len() as f32 / feature.rate_hz)] {
        if to_s - from_s > CALM_RR_S.end {
            mark(from_s, to_s);
        }
    }
    is_unsure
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
