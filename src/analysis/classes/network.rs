//! From a beat's features to the chance of each class, by the model `beat_classes`.

use super::features::Features;
use crate::learn::models::BEAT_CLASSES;
use crate::learn::softmax;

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

pub fn judge(beats: &[Features]) -> Vec<Chances> {
    let mut scores = vec![[0.0; 5]; beats.len()];
    BEAT_CLASSES.run(beats, &mut scores);
    scores.into_iter().map(Chances::of).collect()
}
