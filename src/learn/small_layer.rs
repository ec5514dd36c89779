//! A layer whose weights are bytes. It computes in whole numbers: its inputs are rounded to 1/256, and held within ±127.

use std::array::from_fn;
use std::cell::RefCell;

use super::layer::Shape;
use crate::dsp::fast::lanes::Lanes;
use crate::dsp::fast::whole_sums::Sums;

const COUNTS_PER_UNIT: f32 = 256.0;
const LARGEST_COUNT: f32 = 127.0 * COUNTS_PER_UNIT;
/// With more products of the largest input and weight, a sum could pass `i32`.
pub const MOST_PRODUCTS: usize = 512;
/// The sums of two steps and of this many outputs are kept in registers together.
const LANES: usize = 3;
const OUTPUTS_ABREAST: usize = 4 * LANES;

thread_local! {
    /// The rounded inputs, with zeros beyond their ends.
    static COUNTS: RefCell<Vec<i16>> = const { RefCell::new(Vec::new()) };
}

pub struct SmallLayer {
    pub shape: Shape,
    panels: Vec<Panel>,
}

/// A few outputs, filled up with zeros.
struct Panel {
    /// For each tap and pair of inputs, in the order in which they are read.
    weights: Vec<[[i16; 8]; LANES]>,
    /// What 1 in a sum stands for.
    units: [[f32; 4]; LANES],
    biases: [[f32; 4]; LANES],
}

impl SmallLayer {
    /// `bytes` has a row of outputs for each tap and input. `units` says what a byte of each output counts in.
    pub fn new(shape: Shape, bytes: &[u8], units: &[f32], biases: &[f32]) -> Self {
        let Shape { inputs, outputs, taps, .. } = shape;
        let weight = |tap: usize, input: usize, output: usize| match input < inputs && output < outputs {
            true => i16::from(bytes[(tap * inputs + input) * outputs + output] as i8),
            false => 0,
        };
        let panel = |first: usize| {
            let pairs = (0..taps).flat_map(|tap| (0..inputs).step_by(2).map(move |input| (tap, input)));
            let packed =
                |(tap, input)| from_fn(|lane| from_fn(|i| weight(tap, input + i % 2, first + 4 * lane + i / 2)));
            let own = |row: &[f32], factor: f32| {
                from_fn(|lane| from_fn(|i| factor * row.get(first + 4 * lane + i).unwrap_or(&0.0)))
            };
            Panel {
                weights: pairs.map(packed).collect(),
                units: own(units, 1.0 / COUNTS_PER_UNIT),
                biases: own(biases, 1.0),
            }
        };
        Self { shape, panels: (0..outputs).step_by(OUTPUTS_ABREAST).map(panel).collect() }
    }

    /// Both hold one step after another.
    pub fn apply(&self, x: &[f32], out: &mut Vec<f32>) {
        let Shape { inputs, outputs, taps, dilation, stride, relu, residual, .. } = self.shape;
        let (steps, width) = ((x.len() / inputs).div_ceil(stride), inputs.div_ceil(2));
        let floor = Lanes::splat(if relu { 0.0 } else { f32::MIN });
        // With room for a second step beside an odd last one, and for a whole panel in that.
        out.resize((steps + 1) * outputs + OUTPUTS_ABREAST, 0.0);
        COUNTS.with_borrow_mut(|counts| {
            self.round(x, counts);
            let pairs = counts.as_chunks::<2>().0;
            for step in (0..steps).step_by(2) {
                let mut given = [[[0.0; 4]; LANES]; 2];
                for (index, panel) in self.panels.iter().enumerate() {
                    let mut sums = [[Sums::zero(); LANES]; 2];
                    for (tap, rows) in (0..taps).zip(panel.weights.chunks_exact(width)) {
                        let seen = |step: usize| &pairs[(step * stride + tap * dilation) * width..][..width];
                        let (first, second) = (seen(step), seen(step + 1));
                        let mut at = 0;
                        while at < width {
                            let [a, b, c] = &rows[at];
                            let [[p, q, r], [s, t, u]] = sums;
                            let (one, two) = (&first[at], &second[at]);
                            sums = [
                                [p.plus(a, one), q.plus(b, one), r.plus(c, one)],
                                [s.plus(a, two), t.plus(b, two), u.plus(c, two)],
                            ];
                            at += 1;
                        }
                    }
                    for (offset, (sums, given)) in sums.iter().zip(&mut given).enumerate() {
                        for lane in 0..LANES {
                            let scaled = Lanes::new(sums[lane].values()) * Lanes::new(panel.units[lane]);
                            given[lane] = floor.max(scaled + Lanes::new(panel.biases[lane])).values();
                        }
                        let own = &mut out[(step + offset) * outputs..][index * OUTPUTS_ABREAST..outputs];
                        match own.first_chunk_mut::<OUTPUTS_ABREAST>() {
                            Some(whole) => whole.copy_from_slice(given.as_flattened()),
                            None => own.iter_mut().zip(given.as_flattened()).for_each(|(out, value)| *out = *value),
                        }
                    }
                }
            }
        });
        out.truncate(steps * outputs);
        if residual {
            out.iter_mut().zip(x).for_each(|(out, x)| *out += x);
        }
    }

    /// Each step is filled up to whole pairs, and has as many zero steps around it as the taps can reach.
    fn round(&self, x: &[f32], counts: &mut Vec<i16>) {
        // Adding this leaves the nearest whole number in the low bits of an `f32`.
        const ROUNDER: f32 = (3 << 22) as f32;
        let Shape { inputs, taps, dilation, stride, .. } = self.shape;
        let width = inputs.next_multiple_of(2);
        counts.clear();
        counts.resize((x.len() / inputs + taps * dilation + 2 * stride) * width, 0);
        let count =
            |value: f32| ((value * COUNTS_PER_UNIT).clamp(-LARGEST_COUNT, LARGEST_COUNT) + ROUNDER).to_bits() as i16;
        let run = if width == inputs { x.len().max(1) } else { inputs };
        for (counts, values) in
            counts[taps / 2 * dilation * width..].chunks_mut(run + width - inputs).zip(x.chunks(run))
        {
            counts.iter_mut().zip(values).for_each(|(out, &value)| *out = count(value));
        }
    }
}
