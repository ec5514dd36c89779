//! A network with one hidden layer that turns a beat's features into the chance of each class.

use std::array::from_fn;
use std::sync::LazyLock;

use super::features::{COUNT, Features};
use crate::dsp::fast::sliding::{ABREAST, dot, highest, weighted_sums};

/// Written by `scripts/fit/beat_classes.py` as little-endian `f32`. Each hidden unit has its weights in, its bias and
/// its weights out; the biases of the outputs come last.
const WEIGHTS: &[u8] = include_bytes!("weights.bin");
const OUTPUTS: usize = 5;
const UNITS: usize = (WEIGHTS.len() / 4 - OUTPUTS) / (COUNT + 1 + OUTPUTS);

/// The weights, turned so that the units lie side by side.
struct Layers {
    /// A row for each feature, one of biases, and one for each output.
    rows: Vec<[f32; UNITS]>,
    biases: [f32; OUTPUTS],
}

static LAYERS: LazyLock<Layers> = LazyLock::new(|| {
    let weights: Vec<f32> = WEIGHTS.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
    let (units, biases) = weights.as_chunks::<{ COUNT + 1 + OUTPUTS }>();
    Layers {
        rows: (0..COUNT + 1 + OUTPUTS).map(|row| from_fn(|unit| units[unit][row])).collect(),
        biases: from_fn(|class| biases[class]),
    }
});
const _: () = assert!(UNITS.is_multiple_of(ABREAST));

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

pub fn judge(beats: &[Features]) -> Vec<Chances> {
    let Layers { rows, biases } = &*LAYERS;
    let judge_one = |features: &Features| {
        let mut activity = [0.0; UNITS];
        for (group, sums) in activity.as_chunks_mut::<ABREAST>().0.iter_mut().enumerate() {
            *sums = weighted_sums(features, rows.iter().map(|row| &row[group * ABREAST..]));
        }
        for (sum, bias) in activity.iter_mut().zip(&rows[COUNT]) {
            *sum = if *sum + bias < 0.0 { 0.0 } else { *sum + bias };
        }
        let scores: [f32; OUTPUTS] = from_fn(|class| biases[class] + dot(&activity, &rows[COUNT + 1 + class]));
        let top = highest(&scores);
        let odds = scores.map(|score| (score - top).exp());
        let total: f32 = odds.iter().sum();
        let [normal, supraventricular, ventricular, fusion, artefact] = odds.map(|it| it / total);
        Chances { normal, supraventricular, ventricular, fusion, artefact }
    };
    beats.iter().map(judge_one).collect()
}
