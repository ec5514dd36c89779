//! One second-order section of a recursive filter.

/// `(b[0] + b[1]·z⁻¹ + b[2]·z⁻²) / (1 + a[1]·z⁻¹ + a[2]·z⁻²)`; `a[0]` is 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Section {
    pub b: [f64; 3],
    pub a: [f64; 3],
}

/// What a section remembers from one sample to the next.
pub type State = [f64; 2];

impl Section {
    /// The output for one input, in transposed direct form II.
    #[inline(always)]
    pub fn step(&self, input: f64, state: &mut State) -> f64 {
        let Self { b, a } = self;
        let output = b[0] * input + state[0];
        *state = [b[1] * input + state[1] - a[1] * output, b[2] * input - a[2] * output];
        output
    }
}
