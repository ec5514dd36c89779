//! Where the boundaries of an average beat lie, by the model `wave_boundaries`.

use std::array::from_fn;

use super::average::{INPUTS, STEPS};
use crate::dsp::fast::sliding::highest;
use crate::learn::models::WAVE_BOUNDARIES;

/// A step this far under the likeliest, as a logarithm, has no chance that `f32` could add to it.
const NEGLIGIBLE: f32 = -20.0;

/// For P onset, QRS onset, QRS end and T end, the chance that it lies at each step.
/// What their sum lacks of 1 is the chance that there is no such boundary, whose score is 0.
pub fn chances(inputs: &[[f32; INPUTS]; STEPS]) -> [[f32; STEPS]; 4] {
    let mut scores = [[0.0; 4]; STEPS];
    WAVE_BOUNDARIES.run(inputs, &mut scores);
    from_fn(|boundary| {
        let scores: [f32; STEPS] = from_fn(|step| scores[step][boundary]);
        let top = highest(&scores).max(0.0);
        let odds = scores.map(|score| if score - top < NEGLIGIBLE { 0.0 } else { (score - top).exp() });
        let total = odds.iter().sum::<f32>() + (-top).exp();
        odds.map(|odds| odds / total)
    })
}
