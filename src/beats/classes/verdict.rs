//! From chances to classes. Beats of one shape mostly have one origin, so a beat's family has a vote.

use super::families::Family;
use super::network::Chances;
use super::timing::Timing;
use crate::recording::BeatClass;

/// The family's share in the vote on whether a beat is ventricular.
const FAMILY_VOTE: f32 = 0.5;
/// A shape that recurs this often is no artefact.
const RECURRING: usize = 8;
/// A beat is V from this chance on. From even odds up to it, the beat is too unclear to tell.
const SURE_OF_V: f32 = 0.6;
/// A beat is S only if it comes 13 % before its time, which sinus arrhythmia seldom does from one beat to the next.
const LEAST_EARLINESS: f32 = -0.14;

pub fn reach(chances: &[Chances], families: &[Family], timing: &Timing) -> Vec<BeatClass> {
    let mut classes = vec![BeatClass::Q; chances.len()];
    for Family { members, .. } in families {
        let of_family = members.iter().map(|&beat| ventricular(&chances[beat])).sum::<f32>() / members.len() as f32;
        for &beat in members {
            let own = &chances[beat];
            let vote = FAMILY_VOTE * of_family + (1.0 - FAMILY_VOTE) * ventricular(own);
            let earliness = timing.relative(beat, 0);
            classes[beat] = match vote {
                _ if own.artefact > 0.5 && members.len() < RECURRING => BeatClass::Q,
                _ if own.fusion > 0.5 => BeatClass::F,
                SURE_OF_V.. => BeatClass::V,
                _ if own.supraventricular > own.normal && earliness < LEAST_EARLINESS => BeatClass::S,
                0.5.. if own.fusion > own.normal => BeatClass::F,
                0.5.. => BeatClass::Q,
                _ => BeatClass::N,
            };
        }
    }
    classes
}

/// The chance of V if it is a beat at all, with fusion as half.
fn ventricular(it: &Chances) -> f32 {
    (it.ventricular + 0.5 * it.fusion) / (it.normal + it.supraventricular + it.ventricular + it.fusion + 1e-9)
}
