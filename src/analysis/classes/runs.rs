//! Runs of supraventricular beats. Only the first is early against its neighbours, so the network must tell them.

use super::timing::beside;
use crate::dsp::fast::sliding::select_quantile;
use crate::recording::BeatClass::{self, N, S};

/// As a logarithm: an interval within 1.17 times a run's keeps its pace,
const SAME_PACE: f32 = 0.16;
/// and one over 1.28 times is a jump, which the sinus node cannot make.
const JUMP: f32 = 0.25;
/// The pace of a run drifts, so each of its intervals moves it by this share.
const DRIFT: f32 = 0.25;
/// A run that has no jump at either end is one only over 100 bpm.
const SLOWEST_RR_S: f32 = 0.6;
/// The network sees the start of a run for fewer beats than this. Where it calls more, the beats themselves look
/// ectopic, and not like a faster sinus rhythm that a second recording was joined on with.
const PAST_THE_START: usize = 18;

/// `rr` has the logarithm of the interval that each beat closes. `called` says which the network finds in a run.
pub fn mark(rr: &[f32], called: &[bool], classes: &mut [BeatClass]) {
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
        let has_jump = beside(rr, first, -1) - rr[first] > JUMP || beside(rr, last, 1) - rr[last] > JUMP;
        let support = run.iter().filter(|&&beat| called[beat]).count();
        let is_ectopic = 3 * support >= run.len() || support >= PAST_THE_START && has_jump;
        if is_ectopic && (has_jump || pace < SLOWEST_RR_S.ln()) {
            run.into_iter().for_each(|beat| classes[beat] = if classes[beat] == N { S } else { classes[beat] });
        }
    }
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
