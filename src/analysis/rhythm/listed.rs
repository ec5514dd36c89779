//! The analysis of a list of RR intervals, which has the times of beats and no signal.

use std::ops::Range;

use super::episodes::rate;
use super::{Analysis, Cause, HeartRate, Stretch, intervals};
use crate::analysis::waves::Waves;
use crate::base::error::Notice;
use crate::dsp::fast::sliding::running_quantile;
use crate::recording::BeatClass;

/// A beat is early under this share of the intervals around it: the usual rule for lists (Malik and others, 1989).
const EARLY_SHARE: f32 = 0.8;
const NEIGHBOURS: usize = 5;

/// `beats` and `unknown` are those of [`crate::recording::Samples::Intervals`], of which `samples` are analyzed.
pub fn analyze(beats: &[usize], unknown: &[usize], samples: Range<usize>, fs_hz: f64) -> Analysis {
    let within = |at: usize| at.clamp(samples.start, samples.end) - samples.start;
    let gaps = unknown.iter().map(|&index| within(beats[index - 1] + 1)..within(beats[index]));
    let unreadable: Vec<Stretch> =
        gaps.filter(|gap| !gap.is_empty()).map(|samples| Stretch { samples, cause: Cause::Missing }).collect();
    let beats: Vec<usize> = beats.iter().filter(|at| samples.contains(at)).map(|at| at - samples.start).collect();
    let intervals = intervals::between(&beats, &unreadable, fs_hz);

    let rr_s: Vec<f32> = intervals.iter().map(|interval| interval.rr_s as f32).collect();
    let mut classes = vec![BeatClass::N; beats.len()];
    for ((interval, rr_s), usual_s) in intervals.iter().zip(&rr_s).zip(running_quantile(&rr_s, NEIGHBOURS, 0.5)) {
        if *rr_s < EARLY_SHARE * usual_s {
            classes[beats.partition_point(|&at| at < interval.end)] = BeatClass::Q;
        }
    }
    let mut episodes = rate::find(&intervals, fs_hz, &[]);
    episodes.sort_by_key(|episode| episode.samples.start);
    let limits = "A list of intervals shows no waves, so only rate, pauses and variability are given. A beat that comes \
                  over 20 % early is classed Q, and its intervals are not counted as normal.";
    Analysis {
        waves: vec![Waves::default(); beats.len()],
        heart_rate: HeartRate::of(&intervals),
        warnings: vec![Notice::new("rr_list", limits)],
        beats,
        classes,
        unreadable,
        intervals,
        episodes,
    }
}
