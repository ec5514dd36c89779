//! Runs of supraventricular beats. Only the first is early against its neighbours, so the network must tell them.

use super::shape::{Shape, squared_difference};
use super::timing::beside;
use crate::dsp::fast::sliding::{dot, select_quantile};
use crate::recording::BeatClass::{self, N, S};

/// As a logarithm: an interval within 1.17 times a run's keeps its pace,
const SAME_PACE: f32 = 0.16;
/// and one over 1.28 times is a jump, which the sinus node cannot make.
const JUMP: f32 = 0.25;
/// The pace of a run drifts, so each of its intervals moves it by this share.
const DRIFT: f32 = 0.25;
/// A run that has no jump at either end is one only over 100 bpm.
const SLOWEST_RR_S: f32 = 0.6;
/// Two P waves are the same if their difference has under this share of the energy.
const SAME_P: f32 = 0.15;
/// The network sees the start of a run for fewer beats than this. Where it calls more, the beats themselves look
/// ectopic, and not like a faster sinus rhythm that a second recording was joined on with.
const PAST_THE_START: usize = 18;
/// From this chance on the network finds a beat in a run.
pub const LIKELY: f32 = 0.5;
/// In a fast sinus rhythm P lies on the T wave before it and looks ectopic, so the beats of a long run need this chance.
const SURE: f32 = 0.8;

/// `rr` has the logarithm of the interval that each beat closes, and `chances` its chance of being in a run.
/// `p_waves` has its chance of having a P wave. `shapes` are those of all the beats in one lead, or none.
pub fn mark(rr: &[f32], chances: &[f32], p_waves: &[f32], shapes: &[Shape], classes: &mut [BeatClass]) {
    let called: Vec<bool> = chances.iter().map(|&chance| chance > LIKELY).collect();
    let mut end = 0;
    for run in classes.chunk_by_mut(|a, b| a == b) {
        end += run.len();
        // Breathing can speed a sinus rhythm up as much, for a few beats.
        if run[0] == S && run.len() > 2 && !called[end - run.len()..end].contains(&true) {
            run.fill(N);
        }
    }
    let mut next = 0;
    while let Some(first) = (next..rr.len()).find(|&beat| called[beat]) {
        let count = called[first..].iter().take_while(|&&it| it).count();
        let pace = select_quantile(&mut rr[first..first + count].to_vec(), 0.5);
        let start = (first..first + count).find(|&beat| (rr[beat] - pace).abs() < SAME_PACE).unwrap_or(first);
        let mut run = at_pace(rr, (next..start).rev(), pace);
        run.reverse();
        run.extend(at_pace(rr, start..rr.len(), pace));
        next = run.last().unwrap_or(&start) + 1;
        let (Some(&first), Some(&last)) = (run.first(), run.last()) else { continue };
        // A ventricular beat may come between a run and the sinus rhythm.
        let jumps = |end: usize, side: isize| [side, 2 * side].iter().any(|&by| beside(rr, end, by) - rr[end] > JUMP);
        let [starts_at_once, stops_at_once] = [jumps(first, -1), jumps(last, 1)];
        let has_jump = starts_at_once || stops_at_once;
        let [likely, sure] = [LIKELY, SURE].map(|least| run.iter().filter(|&&beat| chances[beat] > least).count());
        let lacks_p = 2.0 * run.iter().map(|&beat| p_waves[beat]).sum::<f32>() < run.len() as f32;
        let is_ectopic = 3 * if run.len() > PAST_THE_START { sure } else { likely } >= run.len()
            || starts_at_once && (stops_at_once && sure >= PAST_THE_START || lacks_p && likely >= PAST_THE_START);
        let is_slow = pace >= SLOWEST_RR_S.ln();
        let is_run = is_ectopic && !(is_slow && (!has_jump || has_sinus_p(shapes, &run)));
        // The first beat of a run is early, but not yet at its pace.
        if is_run && beside(rr, first, -2) - beside(rr, first, -1) > JUMP {
            run.push(first - 1);
        }
        if is_run || run.len() > 2 {
            let [from, to] = if is_run { [N, S] } else { [S, N] };
            run.into_iter().for_each(|beat| classes[beat] = if classes[beat] == from { to } else { classes[beat] });
        }
    }
}

/// Whether the beats of a run have the P wave of the beat before it, as sinus beats between two pauses do.
fn has_sinus_p(shapes: &[Shape], run: &[usize]) -> bool {
    shapes.get(run[0].wrapping_sub(1)).is_some_and(|before| {
        let own = Shape::mean(run.iter().map(|&beat| &shapes[beat]));
        squared_difference(&own.p, &before.p) < SAME_P * dot(&before.p, &before.p)
    })
}

/// The first of `beats`, up to a change of pace, without which no run begins or ends. One early beat is no such change.
fn at_pace(rr: &[f32], beats: impl Iterator<Item = usize>, mut pace: f32) -> Vec<usize> {
    let (mut run, mut odd) = (Vec::new(), 0);
    for beat in beats {
        let is_beside_early = [-1, 0, 1].iter().any(|&offset| beside(rr, beat, offset) < pace - SAME_PACE);
        if (rr[beat] - pace).abs() < SAME_PACE {
            (pace, odd) = (pace + DRIFT * (rr[beat] - pace), 0);
            run.push(beat);
        } else if is_beside_early && odd < 2 {
            odd += 1;
        } else {
            break;
        }
    }
    run
}
