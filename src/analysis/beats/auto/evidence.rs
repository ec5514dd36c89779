//! What speaks for and against each candidate being a beat, in points that add up like log odds.
//!
//! The first pass's constants were set by hand, on MIT-BIH DS1, CUDB, LUDB and the hand-held strips, with and without
//! recorded noise, and on spoiled minutes of five healthy records of MIT-BIH.

use super::candidates::Candidate;
use crate::dsp::fast::lanes::Lanes;
use crate::dsp::fast::sliding::running_quantile;

/// With size alone to go by, a beat is over this share of the tallest peaks nearby.
const FIRST_THRESHOLD: f32 = 0.3;
/// In a clean signal, a beat is over this share of the beats nearby; P and T waves mostly are not.
const CLEAN_THRESHOLD: f32 = 0.24;
/// In noise, a beat is this many times the envelope's floor,
const NOISE_THRESHOLD: f32 = 5.0;
/// but no noise lifts the threshold past this share of the beats nearby.
const HIGHEST_THRESHOLD: f32 = 0.7;
/// Points per factor of e in height over the threshold.
const SIZE_POINTS: f32 = 3.5;
/// Height counts up to this share of the beats nearby: what is taller still is as likely an artefact.
const FULL_HEIGHT: f32 = 1.2;
/// A likeness to a recurring shape over this speaks for a beat,
const TELLING_LIKENESS: f32 = 0.75;
/// by this many points per unit of likeness.
const LIKE_POINTS: f32 = 12.0;
/// A repeat of one neighbour counts for this much less likeness, as it comes about by chance more easily.
const REPEAT_DISCOUNT: f32 = 0.07;
/// Points lost per unit of likeness under it, amid clutter. In a clean signal an odd shape is an ectopic beat.
const UNLIKE_POINTS: f32 = 4.0;
/// Clutter is the height of the rejected peaks within this time, against that of the beats.
const CLUTTER_REACH_S: f32 = 1.5;
/// Clutter counts in full from this share of the beats' height on.
const FULL_CLUTTER: f32 = 0.5;
/// Points lost per factor of e between an interval and the usual one, in a clean signal,
const CLEAN_RHYTHM_POINTS: f32 = 0.8;
/// and more amid full clutter, where size says little.
const CLUTTER_RHYTHM_POINTS: f32 = 2.2;
/// The usual height and interval are taken over this many beats each way.
const NEIGHBOURS: usize = 6;
/// The usual height is that of the smaller beats, so that large ectopic beats do not hide normal ones.
const HEIGHT_QUANTILE: f32 = 0.35;
/// From these log odds on, 20 to 1, the network is sure of a beat.
const SURE_ODDS: f32 = 3.0;
/// Where the network has read, the points of the first pass count for this much, from so few on,
const FIRST_PASS_SAY: f32 = 0.15;
const FEWEST_POINTS: f32 = -4.0;
/// and the rhythm for this much, since the network heeds it too.
const RHYTHM_SAY: f32 = 0.5;

#[derive(Debug, Clone, Copy)]
pub struct Evidence {
    /// The height at which size speaks neither way.
    pub threshold: f32,
    /// Over zero speaks for a beat.
    pub points: f32,
    pub usual_rr_s: f32,
    /// What straying from `usual_rr_s` by a factor of e costs.
    pub rhythm_points: f32,
    /// The network's log odds of a QRS complex, if it has read there. They are part of `points`.
    pub odds: Option<f32>,
}

impl Evidence {
    /// That of a `peak` near this one, for which the envelope is too low or has no crest.
    pub fn of_overlooked(self, peak: &Candidate) -> Self {
        Self { points: SIZE_POINTS * (peak.height / self.threshold).ln().min(0.0), ..self }
    }

    /// The network knows hearts in general, and the first pass this one's shapes.
    pub fn with_odds(self, odds: f32) -> Self {
        let points = odds + FIRST_PASS_SAY * self.points.max(FEWEST_POINTS);
        Self { points, odds: Some(odds), rhythm_points: RHYTHM_SAY * self.rhythm_points, ..self }
    }

    pub fn is_sure(&self) -> bool {
        self.odds.is_some_and(|odds| odds > SURE_ODDS)
    }
}

pub fn by_size(candidates: &[Candidate]) -> Vec<Evidence> {
    let weigh = |peak: &Candidate| {
        let threshold = threshold(FIRST_THRESHOLD, peak.beat_level, peak.floor);
        let points = SIZE_POINTS * (peak.height / threshold).ln();
        Evidence { threshold, points, usual_rr_s: 1.0, rhythm_points: 0.0, odds: None }
    };
    candidates.iter().map(weigh).collect()
}

/// Weighs each candidate against the `beats` (indices into `candidates`) that an earlier pass found around it.
pub fn in_context(candidates: &[Candidate], beats: &[usize], rate_hz: f32) -> Vec<Evidence> {
    if beats.len() < 2 {
        return by_size(candidates);
    }
    let heights: Vec<f32> = beats.iter().map(|&i| candidates[i].height).collect();
    let usual_heights = running_quantile(&heights, NEIGHBOURS, HEIGHT_QUANTILE);
    let rr_s: Vec<f32> =
        beats.windows(2).map(|two| (candidates[two[1]].at - candidates[two[0]].at) as f32 / rate_hz).collect();
    let usual_rr_s = running_quantile(&rr_s, NEIGHBOURS, 0.5);
    let clutter = clutter_heights(candidates, beats, (CLUTTER_REACH_S * rate_hz) as usize);

    let mut nearest = 0;
    let weigh = |(peak, clutter_height): (&Candidate, f32)| {
        let distance = |beat: usize| candidates[beats[beat]].at.abs_diff(peak.at);
        while nearest + 1 < beats.len() && distance(nearest + 1) < distance(nearest) {
            nearest += 1;
        }
        let level = usual_heights[nearest].min(peak.beat_level);
        let clutter = (clutter_height / (FULL_CLUTTER * level)).min(1.0);
        let threshold = threshold(CLEAN_THRESHOLD, level, peak.floor);
        let size = SIZE_POINTS * (peak.height.min(FULL_HEIGHT * level) / threshold).ln();
        let likeness = peak.fit.map_or(0.0, |fit| fit.likeness - TELLING_LIKENESS);
        let likeness = likeness.max(peak.repeat - REPEAT_DISCOUNT - TELLING_LIKENESS);
        let shape = likeness * if likeness > 0.0 { LIKE_POINTS } else { UNLIKE_POINTS * clutter };
        Evidence {
            threshold,
            points: size + shape,
            usual_rr_s: usual_rr_s[nearest.min(rr_s.len() - 1)],
            rhythm_points: CLEAN_RHYTHM_POINTS + CLUTTER_RHYTHM_POINTS * clutter,
            odds: None,
        }
    };
    candidates.iter().zip(clutter).map(weigh).collect()
}

fn threshold(clean_share: f32, level: f32, floor: f32) -> f32 {
    (NOISE_THRESHOLD * floor).clamp(clean_share * level, HIGHEST_THRESHOLD * level)
}

/// For each candidate, the height of the second tallest other peak within `reach` that is not among `beats`.
/// The tallest may be a beat that was missed.
fn clutter_heights(candidates: &[Candidate], beats: &[usize], reach: usize) -> Vec<f32> {
    let mut heights: Vec<f32> = candidates.iter().map(|peak| peak.height).collect();
    beats.iter().for_each(|&beat| heights[beat] = 0.0);
    let mut first = 0;
    let second_tallest = |(index, peak): (usize, &Candidate)| {
        first += candidates[first..].iter().take_while(|other| other.at + reach < peak.at).count();
        let near = (first..candidates.len()).take_while(|&i| candidates[i].at <= peak.at + reach);
        let others = near.filter(|&i| i != index).map(|i| heights[i]);
        let rank = |(top, second): (Lanes, Lanes), height: Lanes| (top.max(height), second.max(top.min(height)));
        others.map(Lanes::splat).fold((Lanes::splat(0.0), Lanes::splat(0.0)), rank).1.values()[0]
    };
    candidates.iter().enumerate().map(second_tallest).collect()
}
