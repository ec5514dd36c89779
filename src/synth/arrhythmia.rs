//! When the heart beats in rhythms other than sinus rhythm.

use super::schedule::{Beat, sinus};
use super::{Random, Recipe, Rhythm};
use crate::base::order::Order;
use crate::recording::BeatClass;

/// The atria flutter at 300 a minute, and every so many waves reach the ventricles.
pub const FLUTTER_PERIOD_S: f64 = 0.2;
/// In fibrillation the AV node passes nothing for this share of the mean interval, and then waits at random.
const REFRACTORY_SHARE: f64 = 0.55;
/// An early beat comes at this share of the sinus interval.
const COUPLING_SHARE: f64 = 0.6;
/// A re-entrant tachycardia is steady to about this share.
const REENTRY_JITTER: f64 = 0.008;
/// The rate around an attack.
const RESTING_BPM: f64 = 72.0;

pub fn schedule(recipe: &Recipe, random: &mut Random) -> Vec<Beat> {
    let mean_rr_s = recipe.mean_rr_s();
    let conducted =
        |time_s| Beat { time_s, class: BeatClass::N, adapted_rr_s: mean_rr_s, size: 1.0, has_p_wave: false };
    match recipe.rhythm {
        Rhythm::Sinus => sinus(recipe, random),
        Rhythm::Fibrillation => {
            // The sum of two exponential waits has the skewed spread of real intervals.
            let mut wait = || -((1.0 - random.uniform()) * (1.0 - random.uniform())).ln() / 2.0;
            let rr_s = || mean_rr_s * (REFRACTORY_SHARE + (1.0 - REFRACTORY_SHARE) * wait().min(2.6));
            times([mean_rr_s / 2.0, recipe.duration_s], rr_s).map(conducted).collect()
        }
        Rhythm::Flutter => {
            let rr_s = (mean_rr_s / FLUTTER_PERIOD_S).round().max(2.0) * FLUTTER_PERIOD_S;
            times([rr_s / 2.0, recipe.duration_s], || rr_s).map(conducted).collect()
        }
        Rhythm::Ectopic { class, every } => {
            let mut beats = sinus(recipe, random);
            for index in (every.max(2) - 1..beats.len()).step_by(every.max(2)) {
                let [before_s, due_s] = [index - 1, index].map(|index| beats[index].time_s);
                let time_s = before_s + COUPLING_SHARE * (due_s - before_s);
                beats[index] = Beat { time_s, class, has_p_wave: class == BeatClass::S, ..beats[index] };
            }
            beats
        }
        Rhythm::Attack { class, during_s: [from_s, to_s] } => {
            let mut beats = resting_outside(recipe, [from_s, to_s + 0.5], random);
            let last_s = beats.iter().map(|beat| beat.time_s).rfind(|&time_s| time_s < from_s);
            let first_s = last_s.map_or(mean_rr_s / 2.0, |last_s| last_s + COUPLING_SHARE * 60.0 / RESTING_BPM);
            let rr_s = || mean_rr_s * (1.0 + REENTRY_JITTER * random.normal());
            beats.extend(
                times([first_s, to_s.min(recipe.duration_s)], rr_s).map(|time_s| Beat { class, ..conducted(time_s) }),
            );
            beats.order_by(|a, b| a.time_s.total_cmp(&b.time_s));
            beats
        }
        Rhythm::VentricularFibrillation { from_s } => resting_outside(recipe, [from_s - 0.2, f64::INFINITY], random),
    }
}

fn times([first_s, end_s]: [f64; 2], mut rr_s: impl FnMut() -> f64) -> impl Iterator<Item = f64> {
    std::iter::successors(Some(first_s), move |time_s| Some(time_s + rr_s())).take_while(move |&time_s| time_s < end_s)
}

fn resting_outside(recipe: &Recipe, [from_s, to_s]: [f64; 2], random: &mut Random) -> Vec<Beat> {
    let mut beats = sinus(&Recipe { bpm: RESTING_BPM, ..*recipe }, random);
    beats.retain(|beat| !(from_s..to_s).contains(&beat.time_s));
    beats
}
