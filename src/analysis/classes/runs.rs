//! Runs of supraventricular beats. Only the first is early against its neighbours, so a run is known by its ends.

use std::f32::consts::LN_2;
use std::ops::Range;

use super::shape::{Shape, TINY, squared_difference};
use super::timing::{Timing, beside};
use crate::dsp::fast::sliding::{dot, select_quantile};
use crate::recording::BeatClass::{self, N, Q, S, V};

/// The sinus interval is the median of this many intervals between normal beats.
const SINUS_INTERVALS: usize = 7;
/// In logarithms against the sinus interval: each interval of a run is under 85 % of it, and their mean under 75 %.
const IN_RUN: f32 = -0.16;
const RUN_MEAN: f32 = -0.29;
/// A run is faster than 100 bpm, unless it is as short as this.
const SLOWEST_RUN_S: f32 = 0.6;
const SHORT_RUN: usize = 2;
/// Two intervals that add up to those on either side within this are one cycle, split by a mark.
const SAME_CYCLE: f32 = 0.08;
/// Where even the calmest quarter of the intervals change by more than this, the rhythm has no time to be early for.
const MOST_UNREST: f32 = 0.06;
/// A slow run starts and ends with a jump of the interval by 1.4 times, and has at most this many beats.
const JUMP: f32 = 0.34;
const LONGEST_SLOW_RUN: usize = 40;
/// The P waves of slow runs are compared only if there are this many runs to average.
const FEWEST_SLOW_RUNS: usize = 8;
/// P waves that correlate less than this come from different places.
const SAME_P: f32 = 0.7;
/// So do P waves under this share of the size of the sinus one. It is 0.45 in MIT-BIH record 232, and 1 in a block.
const FADED_P: f32 = 0.6;
/// From this share of the beats' energy in the P part on, their mean is a wave and not what is left of noise.
const STEADY_P: f32 = 0.35;

pub fn mark(shapes: &[Shape], timing: &Timing, classes: &mut [BeatClass]) {
    mark_fast(timing, classes);
    mark_slow(shapes, timing, classes);
    unmark_split_cycles(timing, classes);
}

/// The sinus node speeds up and slows down over several beats; an ectopic focus takes over or stops at once.
fn mark_fast(timing: &Timing, classes: &mut [BeatClass]) {
    let rr = &timing.rr;
    let mut sinus: Vec<f32> = Vec::new();
    let mut beat = 1;
    while beat < rr.len() {
        let recent = &sinus[sinus.len().saturating_sub(SINUS_INTERVALS)..];
        let drop = rr[beat] - beside(recent, recent.len(), -1);
        let is_sudden = classes[beat] == S || (classes[beat] == N && drop < RUN_MEAN);
        if (is_sudden || (classes[beat] == N && drop < IN_RUN))
            && recent.len() >= 2
            && timing.least_unrest[beat] < MOST_UNREST
        {
            let usual = select_quantile(&mut recent.to_vec(), 0.5);
            let run = beat..beat + rr[beat..].iter().take_while(|&&it| it - usual < IN_RUN).count();
            let mean = rr[run.clone()].iter().sum::<f32>() / run.len() as f32;
            let is_fast = mean < SLOWEST_RUN_S.ln() || run.len() <= SHORT_RUN;
            let is_conducted =
                4 * classes[run.clone()].iter().filter(|class| !matches!(class, N | S)).count() < run.len();
            let stops_at_once = run.len() > SHORT_RUN && beside(rr, run.end, 0) - rr[run.end - 1] > -RUN_MEAN;
            if run.len() >= 2 && mean - usual < RUN_MEAN && is_fast && is_conducted && (is_sudden || stops_at_once) {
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
/// The beats that end the long intervals show the sinus P wave, and the others are ectopic if they lack it.
fn mark_slow(shapes: &[Shape], timing: &Timing, classes: &mut [BeatClass]) {
    let rr = &timing.rr;
    let run_from = |start: usize| -> Option<Range<usize>> {
        let jumps = rr[start - 1] - rr[start] > JUMP && rr[start] - beside(rr, start, 1) < JUMP;
        let is_end = |&beat: &usize| rr[beat] - rr[start] > JUMP;
        let end = jumps.then(|| (start + 1..rr.len()).take(LONGEST_SLOW_RUN).find(is_end))??;
        (!classes[start - 2..=start].contains(&V) && classes[end - 1] != V).then_some(start..end)
    };
    let mut runs: Vec<Range<usize>> = (2..rr.len()).filter_map(run_from).collect();
    runs.dedup_by(|later, earlier| later.start < earlier.end);
    if runs.iter().filter(|run| run.len() > 1).count() < FEWEST_SLOW_RUNS {
        return;
    }
    let (late, late_share) = mean_p(runs.iter().map(|run| &shapes[run.start - 1]).collect());
    let (early, early_share) = mean_p(runs.iter().flat_map(|run| &shapes[run.clone()]).collect());
    // A P wave that only moves, as in Wenckebach block, is the same wave.
    let has_other_shape = early_share > STEADY_P && early.p_likeness(&late) < SAME_P;
    // Moving also flattens its mean, but the pauses of that block are shorter than two cycles.
    let mut pauses: Vec<f32> = runs.iter().map(|run| rr[run.end] - rr[run.start]).collect();
    let has_faded =
        dot(&early.p, &early.p) < FADED_P.powi(2) * dot(&late.p, &late.p) && select_quantile(&mut pauses, 0.5) > LN_2;
    if late_share > STEADY_P && (has_other_shape || has_faded) {
        for run in runs {
            let own = Shape::mean(shapes[run.clone()].iter());
            if squared_difference(&own.p, &early.p) < squared_difference(&own.p, &late.p) {
                turn_to_s(&mut classes[run]);
            }
        }
    }
}

/// An atrial beat resets the sinus node. A mark that leaves its cycle as it was is none, and the next beat is on time.
fn unmark_split_cycles(timing: &Timing, classes: &mut [BeatClass]) {
    for (first, rr) in timing.rr.windows(4).enumerate() {
        let cycle = (rr[1].exp() + rr[2].exp()).ln();
        if [rr[0], rr[3]].iter().all(|it| (it - cycle).abs() < SAME_CYCLE) {
            for (class, instead) in classes[first + 1..].iter_mut().zip([Q, N]).filter(|(class, _)| **class == S) {
                *class = instead;
            }
        }
    }
}

/// The mean of `shapes`, and the share of their energy in the P part that it keeps.
fn mean_p(shapes: Vec<&Shape>) -> (Shape, f32) {
    let energy = shapes.iter().map(|shape| dot(&shape.p, &shape.p)).sum::<f32>() / shapes.len() as f32;
    let mean = Shape::mean(shapes.into_iter());
    let share = dot(&mean.p, &mean.p) / (energy + TINY);
    (mean, share)
}

fn turn_to_s(classes: &mut [BeatClass]) {
    classes.iter_mut().filter(|class| **class == N).for_each(|class| *class = S);
}
