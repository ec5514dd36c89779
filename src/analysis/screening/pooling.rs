//! The chances of a second over several leads. Fibrillation shows in all of them, and an artefact that looks like it
//! seldom does.

use super::model::Chances;
use super::runs::UNJUDGED;

/// No lead is surer than this against a kind.
const LEAST_CHANCE: f32 = 1e-3;

/// The geometric mean over the leads, in which each counts as far as it is an ECG. There is no ECG only if none is.
pub fn pooled(leads: &[Chances]) -> Chances {
    let judged = || leads.iter().filter(|&&chances| chances != UNJUDGED);
    let Some(no_ecg) = judged().map(|&[.., no_ecg]| no_ecg).reduce(f32::min) else { return UNJUDGED };
    let weight = |&[.., no_ecg]: &Chances| (1.0 - no_ecg).max(LEAST_CHANCE);
    let total: f32 = judged().map(weight).sum();
    let mean = |kind: usize| {
        let logs = judged().map(|lead| weight(lead) * (lead[kind] / weight(lead)).max(LEAST_CHANCE).ln());
        (logs.sum::<f32>() / total).exp()
    };
    let [beats, fibrillation, tachycardia] = [0, 1, 2].map(mean);
    let scale = (1.0 - no_ecg) / (beats + fibrillation + tachycardia);
    [scale * beats, scale * fibrillation, scale * tachycardia, no_ecg]
}
