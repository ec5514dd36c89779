//! One layer: a 1-D convolution over steps. A dense layer is the case of one tap, and its steps are separate examples.

use std::array::from_fn;

use serde::Deserialize;

use crate::dsp::fast::lanes::Lanes;

/// The sums of this many steps and of up to this many `Lanes` of outputs are kept in registers together, so that
/// each weight and each input is loaded once for several sums. With three steps V8 runs out of registers.
const STEPS_ABREAST: usize = 2;
const LANES_ABREAST: usize = 3;

/// Output step `s` sees the input steps `s · stride + (tap − taps / 2) · dilation`, and zeros beyond the ends.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shape {
    pub inputs: usize,
    pub outputs: usize,
    pub taps: usize,
    pub dilation: usize,
    pub stride: usize,
    /// Whether negative sums become 0.
    pub relu: bool,
    /// Whether the input is added to the output, after the ReLU.
    pub residual: bool,
    /// Whether each weight is stored in one byte.
    #[serde(default)]
    pub small: bool,
}

pub struct Layer {
    pub shape: Shape,
    panels: Vec<Panel>,
    /// The step that lies beyond the ends.
    zeros: Vec<f32>,
}

/// The weights of a few outputs, packed in the order in which they are read and filled up with zeros to whole `Lanes`.
struct Panel {
    first_output: usize,
    lanes: usize,
    /// `lanes` of them for each tap and input, and then for the biases.
    weights: Vec<[f32; 4]>,
}

impl Layer {
    /// `weights` has a row of outputs for each tap and input, and then one of biases.
    pub fn new(shape: Shape, weights: &[f32]) -> Self {
        let panel = |first_output: usize| {
            let lanes = (shape.outputs - first_output).div_ceil(4).min(LANES_ABREAST);
            let four = |row: &[f32], lane: usize| {
                from_fn(|index| row.get(first_output + 4 * lane + index).copied().unwrap_or(0.0))
            };
            let packed = weights.chunks(shape.outputs).flat_map(|row| (0..lanes).map(move |lane| four(row, lane)));
            Panel { first_output, lanes, weights: packed.collect() }
        };
        let panels = (0..shape.outputs).step_by(4 * LANES_ABREAST).map(panel).collect();
        Self { shape, panels, zeros: vec![0.0; shape.inputs] }
    }

    /// Both hold one step after another. `out` allocates only if it has never been as long.
    pub fn apply(&self, x: &[f32], out: &mut Vec<f32>) {
        let steps = (x.len() / self.shape.inputs).div_ceil(self.shape.stride);
        out.resize(steps * self.shape.outputs, 0.0);
        for panel in &self.panels {
            match panel.lanes {
                1 => self.fill::<1>(panel, x, steps, out),
                2 => self.fill::<2>(panel, x, steps, out),
                _ => self.fill::<LANES_ABREAST>(panel, x, steps, out),
            }
        }
        if self.shape.residual {
            out.iter_mut().zip(x).for_each(|(out, x)| *out += x);
        }
    }

    fn fill<const LANES: usize>(&self, panel: &Panel, x: &[f32], steps: usize, out: &mut [f32]) {
        let grouped = steps - steps % STEPS_ABREAST;
        for first in (0..grouped).step_by(STEPS_ABREAST) {
            self.fill_steps::<LANES, STEPS_ABREAST>(panel, x, first, out);
        }
        for step in grouped..steps {
            self.fill_steps::<LANES, 1>(panel, x, step, out);
        }
    }

    #[inline(always)]
    fn fill_steps<const LANES: usize, const STEPS: usize>(
        &self,
        panel: &Panel,
        x: &[f32],
        first: usize,
        out: &mut [f32],
    ) {
        let Shape { inputs, outputs, taps, dilation, stride, relu, .. } = self.shape;
        let rows = panel.weights.as_chunks::<LANES>().0;
        let mut sums = [[Lanes::splat(0.0); LANES]; STEPS];
        // Before the start, an index wraps round to beyond the end.
        let mut start = (first * stride).wrapping_sub(taps / 2 * dilation).wrapping_mul(inputs);
        let (zeros, starts, mut rest) = (&self.zeros[..inputs], (x.len() + 1).saturating_sub(inputs), rows);
        for _ in 0..taps {
            let seen: [&[f32]; STEPS] = from_fn(|step| {
                let at = start.wrapping_add(step * stride * inputs);
                if at < starts { &x[at..][..inputs] } else { zeros }
            });
            start = start.wrapping_add(dilation * inputs);
            let rows;
            (rows, rest) = rest.split_at(inputs);
            for input in 0..inputs {
                for (sums, seen) in sums.iter_mut().zip(seen) {
                    let value = Lanes::splat(seen[input]);
                    for (sum, four) in sums.iter_mut().zip(rows[input]) {
                        *sum = *sum + Lanes::new(four) * value;
                    }
                }
            }
        }
        let (biases, floor) = (rest[0], Lanes::splat(if relu { 0.0 } else { f32::MIN }));
        for (step, sums) in sums.into_iter().enumerate() {
            let (fours, rest) = out[(first + step) * outputs..][panel.first_output..outputs].as_chunks_mut();
            for (lane, sum) in sums.into_iter().enumerate() {
                let values = floor.max(sum + Lanes::new(biases[lane])).values();
                match fours.get_mut(lane) {
                    Some(four) => *four = values,
                    None => copy_start(values, rest),
                }
            }
        }
    }
}

/// As many as `out` holds. `copy_from_slice` would be a call out of WebAssembly for each step.
#[inline(always)]
fn copy_start([a, b, c, _]: [f32; 4], out: &mut [f32]) {
    match out {
        [x] => *x = a,
        [x, y] => [*x, *y] = [a, b],
        [x, y, z] => [*x, *y, *z] = [a, b, c],
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::learn::small_layer::SmallLayer;

    /// Small whole numbers, whose sums are exact in any order.
    fn scrambled(count: usize, seed: usize) -> Vec<f32> {
        (seed..seed + count).map(|index| (index * index * 31 % 17) as f32 - 8.0).collect()
    }

    fn by_definition(shape: Shape, weights: &[f32], x: &[f32]) -> Vec<f32> {
        let Shape { inputs, outputs, taps, dilation, stride, relu, residual, .. } = shape;
        let steps = x.len() / inputs;
        let mut out = Vec::new();
        for step in (0..steps).step_by(stride) {
            for output in 0..outputs {
                let mut sum = weights[taps * inputs * outputs + output];
                for tap in 0..taps {
                    let at = step as isize + (tap as isize - taps as isize / 2) * dilation as isize;
                    for input in (0..inputs).filter(|_| (0..steps as isize).contains(&at)) {
                        sum += weights[(tap * inputs + input) * outputs + output] * x[at as usize * inputs + input];
                    }
                }
                let sum = if relu { sum.max(0.0) } else { sum };
                out.push(if residual { sum + x[step * inputs + output] } else { sum });
            }
        }
        out
    }

    #[test]
    fn layers_of_any_shape_equal_their_definition() {
        let mut out = Vec::new();
        for (inputs, outputs) in [(1, 1), (9, 12), (12, 12), (5, 5), (7, 4), (3, 17), (15, 32), (26, 26)] {
            for (taps, dilation, stride) in [(1, 1, 1), (3, 1, 1), (3, 16, 1), (5, 2, 2), (4, 1, 3)] {
                for steps in [0, 1, 2, 3, 7, 40] {
                    let (relu, residual) = (steps % 2 == 1, inputs == outputs && stride == 1);
                    let shape = Shape { inputs, outputs, taps, dilation, stride, relu, residual, small: false };
                    let (weights, x) = (scrambled((taps * inputs + 1) * outputs, 3), scrambled(steps * inputs, 8));
                    Layer::new(shape, &weights).apply(&x, &mut out);
                    assert_eq!(out, by_definition(shape, &weights, &x), "{shape:?}, {steps} steps");

                    let (rows, biases) = weights.split_at(taps * inputs * outputs);
                    let doubled: Vec<u8> = rows.iter().map(|weight| (2.0 * weight) as i8 as u8).collect();
                    SmallLayer::new(shape, &doubled, &vec![0.5; outputs], biases).apply(&x, &mut out);
                    assert_eq!(out, by_definition(shape, &weights, &x), "in bytes, {shape:?}, {steps} steps");
                }
            }
        }
    }
}
