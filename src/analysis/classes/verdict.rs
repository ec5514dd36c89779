//! From chances to classes. Beats of one shape mostly have one origin, so a beat's family has a vote.

use super::families::{self, Family};
use super::network::Chances;
use super::shape::Shape;
use super::timing::Timing;
use crate::recording::BeatClass::{self, F, N, Q, S, V};

/// The family's share in the vote on whether a beat is ventricular.
const FAMILY_VOTE: f32 = 0.5;
/// A shape that recurs this often is no artefact.
const RECURRING: usize = 8;
/// A beat is V from this vote on. From even odds up to it, the beat is too unclear to tell.
const SURE_OF_V: f32 = 0.55;
/// A beat that comes 22 % before its time is S at even odds. One that is only 10 % early could be sinus
/// arrhythmia, and takes higher odds. These were chosen on DS1, and on the fit records of SVDB and the resting ECGs.
const CLEARLY_EARLY: f32 = -0.25;
const EARLY: f32 = -0.1;
const HIGH_ODDS: f32 = 2.0;
/// The interval before or after that of an S beat is 11 % longer. Sinus arrhythmia swings smoothly.
const ABRUPT: f32 = 0.1;
/// From this chance on a beat is F, if its shape lies between the normal and the commonest ventricular one.
const LIKELY_FUSION: f32 = 0.3;
/// Even a late V beat comes 5 % before the sinus beat is due. A jolt disturbs about this many beats each way.
const SLIGHTLY_EARLY: f32 = -0.05;
const NEAR_DOUBT: usize = 2;
/// A second shape that comes this often in a row, under 100 bpm, could be paced, blocked or ventricular.
const LONG_RUN: usize = 8;
const SLOW_S: f32 = 0.6;
/// Such a beat is at most 13 % early.
const ON_TIME: f32 = -0.14;
/// It is given up as Q if such runs hold this share of all beats.
const SECOND_RHYTHM_SHARE: f32 = 0.2;

/// What speaks for each class of one beat. All are from 0 to 1, so the votes of several leads can be averaged.
#[derive(Debug, Clone, Copy, Default)]
pub struct Vote {
    /// By the beat and its family together.
    ventricular: f32,
    normal: f32,
    supraventricular: f32,
    /// By the beat alone, and only if its shape is rare.
    artefact: f32,
    /// 1 if it is likely, and the shape lies between the normal and the commonest ventricular one.
    fusion: f32,
    /// 1 if another beat of its family is ventricular too.
    recurring_ventricular: f32,
}

impl Vote {
    pub fn add(&mut self, other: &Self, weight: f32) {
        self.ventricular += weight * other.ventricular;
        self.normal += weight * other.normal;
        self.supraventricular += weight * other.supraventricular;
        self.artefact += weight * other.artefact;
        self.fusion += weight * other.fusion;
        self.recurring_ventricular += weight * other.recurring_ventricular;
    }
}

/// One lead's vote on each of its beats.
pub fn votes(chances: &[Chances], shapes: &[Shape], families: &[Family]) -> Vec<Vote> {
    let vote_of =
        |it: &Family| it.members.iter().map(|&beat| ventricular(&chances[beat])).sum::<f32>() / it.members.len() as f32;
    let commonest_v = families.iter().filter(|it| vote_of(it) > SURE_OF_V).max_by_key(|it| it.members.len());
    let parents = families::normal(families).zip(commonest_v);
    let is_between = |shape: &Shape| {
        parents
            .is_some_and(|(n, v)| shape.distance(&n.shape).max(shape.distance(&v.shape)) < n.shape.distance(&v.shape))
    };
    let mut votes = vec![Vote::default(); chances.len()];
    for family in families {
        let of_family = vote_of(family);
        for &beat in &family.members {
            let own = &chances[beat];
            votes[beat] = Vote {
                ventricular: FAMILY_VOTE * of_family + (1.0 - FAMILY_VOTE) * ventricular(own),
                normal: own.normal,
                supraventricular: own.supraventricular,
                artefact: if family.members.len() < RECURRING { own.artefact } else { 0.0 },
                fusion: f32::from(own.fusion > LIKELY_FUSION.max(own.ventricular) && is_between(&shapes[beat])),
                recurring_ventricular: 0.0,
            };
        }
        if family.members.iter().filter(|&&beat| votes[beat].by_shape() == Some(V)).count() > 1 {
            family.members.iter().for_each(|&beat| votes[beat].recurring_ventricular = 1.0);
        }
    }
    votes
}

impl Vote {
    /// The class, if the shape decides it.
    fn by_shape(&self) -> Option<BeatClass> {
        let classes = [(self.artefact > 0.5, Q), (self.fusion > 0.5, F), (self.ventricular >= SURE_OF_V, V)];
        classes.into_iter().find_map(|(holds, class)| holds.then_some(class))
    }
}

pub fn reach(votes: &[Vote], timing: &Timing) -> Vec<BeatClass> {
    let class = |(beat, vote): (usize, &Vote)| match vote.by_shape() {
        Some(class) => class,
        None if is_premature(vote, timing, beat) => S,
        None if vote.ventricular >= 0.5 => Q,
        None => N,
    };
    let mut classes: Vec<BeatClass> = votes.iter().enumerate().map(class).collect();
    give_up_second_rhythm(timing, &mut classes);
    doubt_lone_shapes(votes, timing, &mut classes);
    // After what may be no beat, an interval says nothing.
    for beat in 1..classes.len() {
        if classes[beat - 1..=beat] == [Q, S] {
            classes[beat] = N;
        }
    }
    classes
}

/// The chance of V if it is a beat at all, with fusion as half.
fn ventricular(it: &Chances) -> f32 {
    (it.ventricular + 0.5 * it.fusion) / (it.normal + it.supraventricular + it.ventricular + it.fusion + 1e-9)
}

fn is_premature(vote: &Vote, timing: &Timing, beat: usize) -> bool {
    let earliness = timing.relative(beat, 0);
    let is_abrupt = timing.relative(beat, -1).max(timing.relative(beat, 1)) - earliness > ABRUPT;
    let odds = if earliness < CLEARLY_EARLY { 1.0 } else { HIGH_ODDS };
    earliness < EARLY && is_abrupt && vote.supraventricular > odds * vote.normal
}

/// A jolt of the electrodes looks like a V beat, but its shape does not recur. Where no ventricular shape does, a beat
/// stays V only if it is early and has no doubtful beat near it.
fn doubt_lone_shapes(votes: &[Vote], timing: &Timing, classes: &mut [BeatClass]) {
    if votes.iter().zip(&*classes).filter(|&(vote, &class)| class == V && vote.recurring_ventricular >= 0.5).count() > 1
    {
        return;
    }
    let given = classes.to_vec();
    for beat in (0..given.len()).filter(|&beat| given[beat] == V) {
        let near = &given[beat.saturating_sub(NEAR_DOUBT)..given.len().min(beat + NEAR_DOUBT + 1)];
        let is_early = timing.relative(beat, 0) < SLIGHTLY_EARLY;
        if near.contains(&Q) || !is_early {
            classes[beat] = Q;
        }
    }
}

/// One lead cannot tell a pacemaker without visible spikes from a block that comes and goes, or from a slow
/// ventricular rhythm. Of the beats of such a shape only the early ones stay V.
fn give_up_second_rhythm(timing: &Timing, classes: &mut [BeatClass]) {
    let is_slow_v =
        |beat: usize| classes[beat] == V && timing.rr[beat] > SLOW_S.ln() && timing.relative(beat, 0) > ON_TIME;
    let slow: Vec<usize> = (0..classes.len()).filter(|&beat| is_slow_v(beat)).collect();
    let in_runs: usize = slow.chunk_by(|a, b| a + 1 == *b).map(<[_]>::len).filter(|&len| len >= LONG_RUN).sum();
    if in_runs as f32 > SECOND_RHYTHM_SHARE * classes.len() as f32 {
        slow.into_iter().for_each(|beat| classes[beat] = Q);
    }
}
