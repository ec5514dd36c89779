//! A network with one hidden layer that turns a beat's features into the chance of each class.

use super::features::{COUNT, Features};
use crate::dsp::sliding::dot;

/// Written by `scripts/fit/beat_classes.py` as little-endian `f32`. Each hidden unit has its weights in, its bias and
/// its weights out; the biases of the outputs come last.
const WEIGHTS: &[u8] = include_bytes!("weights.bin");
const OUTPUTS: usize = 5;

/// They sum to 1.
#[derive(Debug, Clone, Copy)]
pub struct Chances {
    pub normal: f32,
    pub supraventricular: f32,
    pub ventricular: f32,
    pub fusion: f32,
    /// That it is no beat at all.
    pub artefact: f32,
}

pub fn judge(rows: &[Features]) -> Vec<Chances> {
    let weights: Vec<f32> = WEIGHTS.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
    let (units, biases) = weights.as_chunks::<{ COUNT + 1 + OUTPUTS }>();
    let judge_one = |row: &Features| {
        let mut scores: [f32; OUTPUTS] = std::array::from_fn(|class| biases[class]);
        for unit in units {
            let activity = (dot(&unit[..COUNT], row) + unit[COUNT]).max(0.0);
            scores = std::array::from_fn(|class| scores[class] + activity * unit[COUNT + 1 + class]);
        }
        let top = scores.into_iter().fold(f32::MIN, f32::max);
        let odds = scores.map(|score| (score - top).exp());
        let total: f32 = odds.iter().sum();
        let [normal, supraventricular, ventricular, fusion, artefact] = odds.map(|it| it / total);
        Chances { normal, supraventricular, ventricular, fusion, artefact }
    };
    rows.iter().map(judge_one).collect()
}
