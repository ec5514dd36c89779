//! A small convolutional network that says where the boundaries of an average beat lie.
//! `scripts/fit/waves.py` fits it.

use std::array::from_fn;
use std::sync::LazyLock;

use super::average::{INPUTS, STEPS};
use crate::dsp::fast::lanes::Lanes;
use crate::dsp::fast::sliding::highest;

const WIDTH: usize = 12;
/// Each layer looks at a step and those this far before and after it.
const DILATIONS: [usize; 7] = [1, 2, 4, 8, 16, 5, 1];
/// Steps summed side by side, so that a weight is loaded once for all of them.
const ABREAST: usize = 2;
/// A step this far under the likeliest, as a logarithm, has no chance that `f32` could add to it.
const NEGLIGIBLE: f32 = -20.0;

/// For each layer: a row of outputs for each tap and input, then a row of biases.
static WEIGHTS: LazyLock<Vec<f32>> =
    LazyLock::new(|| include_bytes!("weights.bin").as_chunks().0.iter().copied().map(f32::from_le_bytes).collect());

/// For P onset, QRS onset, QRS end and T end, the chance that it lies at each step.
/// What their sum lacks of 1 is the chance that there is no such boundary.
pub fn chances(inputs: &[[f32; INPUTS]; STEPS]) -> [[f32; STEPS]; 4] {
    let mut weights = &WEIGHTS[..];
    let mut state: [[f32; WIDTH]; STEPS] = layer(inputs, 1, &mut weights);
    state.as_flattened_mut().iter_mut().for_each(|value| *value = rectified(*value));
    for dilation in DILATIONS {
        let change: [[f32; WIDTH]; STEPS] = layer(&state, dilation, &mut weights);
        for (value, &change) in state.as_flattened_mut().iter_mut().zip(change.as_flattened()) {
            *value += rectified(change);
        }
    }
    let logits: [[f32; 4]; STEPS] = layer(&state, 1, &mut weights);
    from_fn(|boundary| {
        let logits: [f32; STEPS] = from_fn(|step| logits[step][boundary]);
        let top = highest(&logits).max(0.0);
        let odds = logits.map(|logit| if logit - top < NEGLIGIBLE { 0.0 } else { (logit - top).exp() });
        let total = odds.iter().sum::<f32>() + (-top).exp();
        odds.map(|odds| odds / total)
    })
}

/// Unlike `f32::max`, this is one SIMD instruction in WebAssembly.
fn rectified(value: f32) -> f32 {
    if value < 0.0 { 0.0 } else { value }
}

/// Takes its weights off the front of `weights`.
fn layer<const IN: usize, const OUT: usize>(
    x: &[[f32; IN]; STEPS],
    dilation: usize,
    weights: &mut &[f32],
) -> [[f32; OUT]; STEPS] {
    let (own, rest) = weights.split_at((3 * IN + 1) * OUT);
    *weights = rest;
    let rows = own.as_chunks::<OUT>().0;
    let mut out = [rows[3 * IN]; STEPS];
    let beyond = [0.0; IN];
    for (group, out) in out.as_chunks_mut::<ABREAST>().0.iter_mut().enumerate() {
        let mut sums = [[Lanes::splat(0.0); WIDTH / 4]; ABREAST];
        for (tap, rows) in rows.as_chunks::<IN>().0.iter().take(3).enumerate() {
            let first = (group * ABREAST + tap * dilation).wrapping_sub(dilation);
            let seen: [_; ABREAST] = from_fn(|step| x.get(first.wrapping_add(step)).unwrap_or(&beyond));
            for (input, row) in rows.iter().enumerate() {
                for (sums, seen) in sums.iter_mut().zip(seen) {
                    for (sum, &four) in sums.iter_mut().zip(row.as_chunks().0) {
                        *sum = *sum + Lanes::new(four) * Lanes::splat(seen[input]);
                    }
                }
            }
        }
        for (out, sums) in out.iter_mut().zip(sums) {
            for (four, sum) in out.as_chunks_mut().0.iter_mut().zip(sums) {
                *four = (Lanes::new(*four) + sum).values();
            }
        }
    }
    out
}
