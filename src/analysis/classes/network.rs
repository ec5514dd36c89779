//! From a beat's features to the chance of each class, by the models `beat_classes` and `waveform`.

use super::features::Features;
use crate::learn::models::BEAT_CLASSES;
use crate::learn::softmax;

/// The model `waveform` sees a few seconds and not this heart's other beats, so its log odds count for this much.
/// That was chosen on patients that neither model was fitted on.
const SAY: f32 = 0.27;
/// It was shown fewer V and S beats than `beat_classes`, which these factors on its odds make up for.
const WIDE_LEANING: f32 = 2.7;
const EARLY_LEANING: f32 = 4.5;
const LEAST_CHANCE: f32 = 0.01;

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

impl Chances {
    /// Scores are log chances but for a constant, so those of several leads can be averaged.
    pub fn of(scores: [f32; 5]) -> Self {
        let [normal, supraventricular, ventricular, fusion, artefact] = softmax(scores);
        Self { normal, supraventricular, ventricular, fusion, artefact }
    }
}

/// `read` has each beat's chances as N, S, V and paced by the model `waveform`, if that read it.
pub fn judge(beats: &[Features], read: &[Option<[f32; 4]>]) -> Vec<Chances> {
    let together = |(mut scores, read): ([f32; 5], &Option<[f32; 4]>)| {
        if let Some([normal, early, ventricular, paced]) = read.map(|all| all.map(|chance| chance + LEAST_CHANCE)) {
            let wide = SAY * (WIDE_LEANING * (ventricular + paced) / (normal + early)).ln();
            let [_, s, v, f, _] = &mut scores;
            (*s, *v, *f) = (*s + SAY * (EARLY_LEANING * early / normal).ln(), *v + wide, *f + 0.5 * wide);
        }
        Chances::of(scores)
    };
    BEAT_CLASSES.outputs(beats).into_iter().zip(read).map(together).collect()
}
