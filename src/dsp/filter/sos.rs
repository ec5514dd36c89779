//! Runs a filter as a cascade of second-order sections, in transposed direct form II.

/// Samples filtered at a time: few enough to stay in the nearest cache between groups of sections.
const BLOCK_LEN: usize = 512;

/// Sections that each sample passes in one go. Their arithmetic overlaps, and their state still fits in registers.
const FUSED_SECTIONS: usize = 4;

/// State under this is cleared after each block. On flat input it would decay into subnormal numbers and stay there,
/// and processors are many times slower on those.
const NEGLIGIBLE_STATE: f64 = 1e-200;

/// `(b[0] + b[1]·z⁻¹ + b[2]·z⁻²) / (1 + a[1]·z⁻¹ + a[2]·z⁻²)`; `a[0]` is 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Section {
    pub b: [f64; 3],
    pub a: [f64; 3],
}

/// Second-order sections, in the order in which the signal passes them. The signal must have no missing sample.
#[derive(Debug, Clone, PartialEq)]
pub struct Sos {
    pub sections: Vec<Section>,
}

type State = [f64; 2];

impl Sos {
    /// Filters forward from rest, as `scipy.signal.sosfilt`.
    pub fn one_way(&self, x: &[f64]) -> Vec<f64> {
        let mut y = x.to_vec();
        self.one_way_in_place(&mut y);
        y
    }

    /// [`Self::one_way`] without a second copy of the signal.
    pub fn one_way_in_place(&self, x: &mut [f64]) {
        self.run::<false>(x, &mut self.settled_on(0.0));
    }

    /// Filters forward and then backward, as `scipy.signal.sosfiltfilt`: no delay, and twice the attenuation in dB.
    /// Input that SciPy would refuse as too short gets as much padding as it can give.
    pub fn zero_phase(&self, x: &[f64]) -> Vec<f64> {
        let mut y = x.to_vec();
        self.zero_phase_in_place(&mut y);
        y
    }

    /// [`Self::zero_phase`] without a second copy of the signal.
    pub fn zero_phase_in_place(&self, x: &mut [f64]) {
        let Some(last) = x.len().checked_sub(1) else { return };
        let padding = self.padding_len().min(last);
        let mut before: Vec<f64> = (1..=padding).rev().map(|i| 2.0 * x[0] - x[i]).collect();
        let mut after: Vec<f64> = (1..=padding).map(|i| 2.0 * x[last] - x[last - i]).collect();

        let mut states = self.settled_on(*before.first().unwrap_or(&x[0]));
        self.run::<false>(&mut before, &mut states);
        self.run::<false>(x, &mut states);
        self.run::<false>(&mut after, &mut states);

        let mut states = self.settled_on(*after.last().unwrap_or(&x[last]));
        self.run::<true>(&mut after, &mut states);
        self.run::<true>(x, &mut states);
    }

    /// Three times the length of the whole filter's polynomials.
    fn padding_len(&self) -> usize {
        let short_numerators = self.sections.iter().filter(|section| section.b[2] == 0.0).count();
        let short_denominators = self.sections.iter().filter(|section| section.a[2] == 0.0).count();
        3 * (2 * self.sections.len() + 1 - short_numerators.min(short_denominators))
    }

    /// The state after an endless constant input. A section with a pole at 1 never settles, and starts from rest.
    fn settled_on(&self, mut level: f64) -> Vec<State> {
        let settle = |Section { b, a }: &Section| {
            let input = level;
            level *= b.iter().sum::<f64>() / a.iter().sum::<f64>();
            if level.is_finite() { [level - b[0] * input, b[2] * input - a[2] * level] } else { [0.0; 2] }
        };
        self.sections.iter().map(settle).collect()
    }

    fn run<const BACKWARD: bool>(&self, x: &mut [f64], states: &mut [State]) {
        let run_block = |block: &mut [f64]| {
            for (sections, states) in self.sections.chunks(FUSED_SECTIONS).zip(states.chunks_mut(FUSED_SECTIONS)) {
                match sections.len() {
                    1 => run_fused::<1, BACKWARD>(sections, states, block),
                    2 => run_fused::<2, BACKWARD>(sections, states, block),
                    3 => run_fused::<3, BACKWARD>(sections, states, block),
                    _ => run_fused::<FUSED_SECTIONS, BACKWARD>(sections, states, block),
                }
            }
        };
        if BACKWARD {
            x.rchunks_mut(BLOCK_LEN).for_each(run_block)
        } else {
            x.chunks_mut(BLOCK_LEN).for_each(run_block)
        }
    }
}

fn run_fused<const COUNT: usize, const BACKWARD: bool>(sections: &[Section], states: &mut [State], block: &mut [f64]) {
    let sections: [Section; COUNT] = std::array::from_fn(|i| sections[i]);
    let mut held: [State; COUNT] = std::array::from_fn(|i| states[i]);
    for step in 0..block.len() {
        let at = if BACKWARD { block.len() - 1 - step } else { step };
        let mut value = block[at];
        for (Section { b, a }, state) in sections.iter().zip(&mut held) {
            let output = b[0] * value + state[0];
            *state = [b[1] * value + state[1] - a[1] * output, b[2] * value - a[2] * output];
            value = output;
        }
        block[at] = value;
    }
    for (state, held) in states.iter_mut().zip(held) {
        *state = if held.iter().all(|value| value.abs() < NEGLIGIBLE_STATE) { [0.0; 2] } else { held };
    }
}
