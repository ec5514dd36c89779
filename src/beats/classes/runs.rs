//! Runs of supraventricular beats. Only the first is early against its neighbours, so a run is known by its ends.

use std::ops::Range;

use super::shape::{Shape, correlation};
use super::timing::{Timing, beside};
use crate::dsp::sliding::{dot, select_quantile};
use crate::recording::BeatClass::{self, N, S, V};

/// The sinus interval is the median of this many intervals between normal beats.
const SINUS_INTERVALS: usize = 7;
/// In logarithms against the sinus interval: each interval of a run is under 85 % of it, and their mean under 75 %.
const IN_RUN: f32 = -0.16;
const RUN_MEAN: f32 = -0.29;
/// A run is faster than 100 bpm, unless it is as short as this.
const SLOWEST_RUN_S: f32 = 0.6;
const SHORT_RUN: usize = 2;
/// Where even the calmest quarter of the intervals change by more than this, the rhythm has no time to be early for.
const MOST_UNREST: f32 = 0.06;
/// A slow run starts and ends with a jump of the interval by 1.4 times, and has at most this many beats.
const JUMP: f32 = 0.34;
const LONGEST_SLOW_RUN: usize = 40;
/// The P waves of slow runs are compared only if there are this many runs to average.
const FEWEST_SLOW_RUNS: usize = 8;
/// P waves that correlate less than this come from different places.
const SAME_P: f32 = 0.7;
/// From this share of the beats' energy in the P part on, their mean is a wave and not what is left of noise.
const STEADY_P: f32 = 0.35;

pub fn mark(shapes: &[Shape], timing: &Timing, classes: &mut [BeatClass]) {
    mark_fast(timing, classes);
    mark_slow(shapes, timing, classes);
}

/// The sinus node speeds up over several beats; an ectopic focus takes over at once.
fn mark_fast(timing: &Timing, classes: &mut [BeatClass]) {
    let rr = &timing.rr;
    let mut sinus: Vec<f32> = Vec::new();
    let mut beat = 1;
    while beat < rr.len() {
        let recent = &sinus[sinus.len().saturating_sub(SINUS_INTERVALS)..];
        let is_sudden =
            classes[beat] == S || (classes[beat] == N && rr[beat] - beside(recent, recent.len(), -1) < RUN_MEAN);
        if is_sudden && recent.len() >= 2 && timing.least_unrest[beat] < MOST_UNREST {
            let usual = select_quantile(&mut recent.to_vec(), 0.5);
            let run = beat..beat + rr[beat..].iter().take_while(|&&it| it - usual < IN_RUN).count();
            let mean = rr[run.clone()].iter().sum::<f32>() / run.len() as f32;
            let is_fast = mean < SLOWEST_RUN_S.ln() || run.len() <= SHORT_RUN;
            let is_conducted =
                4 * classes[run.clone()].iter().filter(|class| !matches!(class, N | S)).count() < run.len();
            if run.len() >= 2 && mean - usual < RUN_MEAN && is_fast && is_conducted {
                beat = run.end;
                turn_to_s(&mut classes[run]);
                continue;
            }
        }
        if rr[beat].is_nan() {
            sinus.clear();
        } else if classes[beat - 1..=beat] == [N, N] {
            sinus.push(rr[beat]);
        }
        beat += 1;
    }
}

/// Beats between two long intervals are either ectopic beats in a slow sinus rhythm, or sinus beats between pauses.
/// They are ectopic if both they and the beats that end the long intervals have P waves, and these differ.
fn mark_slow(shapes: &[Shape], timing: &Timing, classes: &mut [BeatClass]) {
    let rr = &timing.rr;
    let run_from = |start: usize| -> Option<Range<usize>> {
        let jumps = rr[start - 1] - rr[start] > JUMP && !classes[start - 2..=start].contains(&V);
        let end =
            jumps.then(|| (start + 1..rr.len()).take(LONGEST_SLOW_RUN).find(|&it| rr[it] - rr[start] > JUMP))??;
        (end > start + 1 && classes[end - 1] != V && classes[start - 2] != V).then_some(start..end)
    };
    let mut runs: Vec<Range<usize>> = (2..rr.len()).filter_map(run_from).collect();
    runs.dedup_by(|later, earlier| later.start < earlier.end);
    if runs.len() < FEWEST_SLOW_RUNS {
        return;
    }
    let late = steady_p(runs.iter().map(|run| &shapes[run.start - 1]).collect());
    let early = steady_p(runs.iter().flat_map(|run| &shapes[run.clone()]).collect());
    let (Some(late), Some(early)) = (late, early) else { return };
    // A P wave that only moves, as in Wenckebach block, is the same wave.
    if early.p_likeness(&late) < SAME_P {
        for run in runs {
            let own = Shape::mean(shapes[run.clone()].iter());
            if correlation(&own.p, &early.p) > correlation(&own.p, &late.p) {
                turn_to_s(&mut classes[run]);
            }
        }
    }
}

/// The mean of `shapes`, if they share a P wave.
fn steady_p(shapes: Vec<&Shape>) -> Option<Shape> {
    let energy = shapes.iter().map(|shape| dot(&shape.p, &shape.p)).sum::<f32>() / shapes.len() as f32;
    Some(Shape::mean(shapes.into_iter())).filter(|mean| dot(&mean.p, &mean.p) > STEADY_P * energy)
}

fn turn_to_s(classes: &mut [BeatClass]) {
    classes.iter_mut().filter(|class| **class == N).for_each(|class| *class = S);
}
