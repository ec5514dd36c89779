//! From the chances of each second to runs of one kind: a rhythm lasts, so every change has a price.

use std::ops::Range;

use super::model::Chances;

/// The price of a change, as a natural logarithm of odds. Set on the cross-validated seconds of the fit.
const RHYTHM_PRICE: f32 = 5.0;
/// The same between beats and no ECG, which are harder to tell apart.
const NO_ECG_PRICE: f32 = 15.0;
/// No second counts as surer than this against a kind, so that one alone cannot make or break a run.
const LEAST_CHANCE: f32 = 0.01;
/// A shorter run of ventricular beats is for the beats' classes to find.
const SHORTEST_VENTRICULAR_S: usize = 3;
/// Noise can bury an ECG for a while and the detector still follow it, so only this long a run is given up,
const SHORTEST_NO_ECG_S: usize = 20;
/// and only from this chance on, which an ECG under noise of twice its power stays below.
const SURELY_NO_ECG: f32 = 0.85;
/// But where the whole signal has this chance of being no ECG,
const LIKELY_NO_ECG: f32 = 0.55;
/// all is given up that has even this chance.
const POSSIBLY_NO_ECG: f32 = 0.1;
/// A second that is not judged goes with its neighbours, but ends a ventricular rhythm if there are several.
pub const UNJUDGED: Chances = [0.4, 0.1, 0.1, 0.4];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Fibrillation = 1,
    Tachycardia = 2,
    NoEcg = 3,
}

/// The seconds that hold anything but ordinary beats, in order and apart.
pub fn runs(seconds: &[Chances]) -> Vec<(Kind, Range<usize>)> {
    let mostly_no_ecg = no_ecg_chance(seconds) > LIKELY_NO_ECG;
    let mut runs = Vec::new();
    for (state, run) in
        likeliest(seconds.iter().map(|&[beats, vf, vt, no_ecg]| [beats + no_ecg, vf + vt]), RHYTHM_PRICE)
    {
        let chances = &seconds[run.clone()];
        let shifted = |part: Range<usize>| run.start + part.start..run.start + part.end;
        if state == 1 && run.len() >= SHORTEST_VENTRICULAR_S {
            let parts = likeliest(chances.iter().map(|&[_, vf, vt, _]| [vf, vt]), RHYTHM_PRICE);
            let kinds = [Kind::Fibrillation, Kind::Tachycardia];
            runs.extend(parts.into_iter().map(|(state, part)| (kinds[state], shifted(part))));
            continue;
        }
        for (_, part) in likeliest(chances.iter().map(|&[beats, .., no_ecg]| [beats, no_ecg]), NO_ECG_PRICE) {
            let chance = no_ecg_chance(&chances[part.clone()]);
            let is_lasting = part.len() >= SHORTEST_NO_ECG_S && chance > SURELY_NO_ECG;
            if is_lasting || mostly_no_ecg && chance > POSSIBLY_NO_ECG {
                runs.push((Kind::NoEcg, shifted(part)));
            }
        }
    }
    runs
}

/// The mean over the seconds that were judged.
fn no_ecg_chance(seconds: &[Chances]) -> f32 {
    let judged = seconds.iter().filter(|&&chances| chances != UNJUDGED);
    judged.clone().map(|&[.., no_ecg]| no_ecg).sum::<f32>() / judged.count().max(1) as f32
}

/// The runs of the likeliest sequence of two states (Viterbi, 1967).
fn likeliest(chances: impl Iterator<Item = [f32; 2]>, price: f32) -> Vec<(usize, Range<usize>)> {
    // By how much the best sequence that ends in state 1 beats the best that ends in state 0.
    let mut lead = 0.0_f32;
    let advance = |[first, second]: [f32; 2]| {
        lead = lead.clamp(-price, price) + (second.max(LEAST_CHANCE) / first.max(LEAST_CHANCE)).ln();
        lead
    };
    let leads: Vec<f32> = chances.map(advance).collect();
    let mut runs: Vec<(usize, Range<usize>)> = Vec::new();
    for (at, &lead) in leads.iter().enumerate().rev() {
        let state = usize::from(lead > 0.0);
        match runs.last_mut() {
            Some((later, run)) if *later == state || lead.abs() <= price => run.start = at,
            _ => runs.push((state, at..at + 1)),
        }
    }
    runs.reverse();
    runs
}
