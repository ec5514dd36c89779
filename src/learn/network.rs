//! Layers in a row.

use std::cell::RefCell;

use super::weights::{self, AnyLayer, BadWeights};

/// A dense network takes this many examples at a time, so that what lies between its layers stays in the cache.
const BATCH: usize = 48;

thread_local! {
    /// What one layer gave and what the next one gives. They are kept, so that a run allocates nothing.
    static BETWEEN: RefCell<[Vec<f32>; 2]> = const { RefCell::new([Vec::new(), Vec::new()]) };
}

/// Takes `IN` values a step and gives `OUT`.
pub struct Network<const IN: usize, const OUT: usize> {
    layers: Vec<AnyLayer>,
}

impl<const IN: usize, const OUT: usize> Network<IN, OUT> {
    pub fn read(weights: &[u8]) -> Result<Self, BadWeights> {
        Ok(Self { layers: weights::read(weights, IN, OUT)? })
    }

    /// How many steps come out for so many that go in: as many, unless a layer has a stride.
    pub fn output_steps(&self, input_steps: usize) -> usize {
        self.layers.iter().fold(input_steps, |steps, layer| steps.div_ceil(layer.shape().stride))
    }

    /// The steps are a sequence to a convolutional network, and separate examples to a dense one.
    ///
    /// # Panics
    /// If `scores` is not [`Self::output_steps`] long.
    pub fn run(&self, inputs: &[[f32; IN]], scores: &mut [[f32; OUT]]) {
        assert_eq!(scores.len(), self.output_steps(inputs.len()));
        let is_dense = self.layers.iter().all(|layer| layer.shape().taps == 1 && layer.shape().stride == 1);
        let batch = if is_dense { BATCH } else { usize::MAX };
        for (inputs, scores) in inputs.chunks(batch).zip(scores.chunks_mut(batch)) {
            forward(&self.layers, inputs.as_flattened(), scores.as_flattened_mut());
        }
    }

    /// As [`Self::run`], into a list of its own.
    pub fn outputs(&self, inputs: &[[f32; IN]]) -> Vec<[f32; OUT]> {
        let mut scores = vec![[0.0; OUT]; self.output_steps(inputs.len())];
        self.run(inputs, &mut scores);
        scores
    }

    /// Of one example.
    pub fn scores(&self, inputs: &[f32; IN]) -> [f32; OUT] {
        let mut scores = [0.0; OUT];
        forward(&self.layers, inputs, &mut scores);
        scores
    }
}

fn forward(layers: &[AnyLayer], inputs: &[f32], scores: &mut [f32]) {
    BETWEEN.with_borrow_mut(|[given, next]| {
        for (index, layer) in layers.iter().enumerate() {
            layer.apply(if index == 0 { inputs } else { given }, next);
            std::mem::swap(given, next);
        }
        scores.copy_from_slice(given);
    });
}

/// Turns scores into chances that sum to 1.
pub fn softmax<const N: usize>(scores: [f32; N]) -> [f32; N] {
    // `f32::max` would be a call in WebAssembly.
    let top = scores.into_iter().fold(f32::MIN, |top, score| if score > top { score } else { top });
    let odds = scores.map(|score| (score - top).exp());
    let total: f32 = odds.iter().sum();
    odds.map(|odds| odds / total)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::learn::models::BEAT_CLASSES;

    #[test]
    fn a_dense_network_scores_many_examples_as_it_scores_each() {
        let example = |row: usize| std::array::from_fn(|column| ((row * 52 + column) as f32).sin());
        let examples: Vec<[f32; 52]> = (0..2 * BATCH + 5).map(example).collect();
        let mut scores = vec![[0.0; 5]; examples.len()];
        BEAT_CLASSES.run(&examples, &mut scores);
        assert_eq!(scores, examples.iter().map(|example| BEAT_CLASSES.scores(example)).collect::<Vec<_>>());
    }

    #[test]
    fn softmax_takes_scores_of_any_size() {
        assert_eq!(softmax([1000.0, 1000.0, -1000.0]), [0.5, 0.5, 0.0]);
    }
}
