//! Runs a filter as a cascade of second-order sections.

use crate::dsp::fast::cascade;
use crate::dsp::section::{Section, State};

/// Second-order sections, in the order in which the signal passes them. The signal must have no missing sample.
#[derive(Debug, Clone, PartialEq)]
pub struct Sos {
    pub sections: Vec<Section>,
}

impl Sos {
    /// Filters forward from rest, as `scipy.signal.sosfilt`.
    pub fn one_way(&self, x: &[f64]) -> Vec<f64> {
        let mut y = x.to_vec();
        self.one_way_in_place(&mut y);
        y
    }

    /// [`Self::one_way`] without a second copy of the signal.
    pub fn one_way_in_place(&self, x: &mut [f64]) {
        cascade::run::<false>(&self.sections, x, &mut self.settled_on(0.0));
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
        cascade::run::<false>(&self.sections, &mut before, &mut states);
        cascade::run::<false>(&self.sections, x, &mut states);
        cascade::run::<false>(&self.sections, &mut after, &mut states);

        let mut states = self.settled_on(*after.last().unwrap_or(&x[last]));
        cascade::run::<true>(&self.sections, &mut after, &mut states);
        cascade::run::<true>(&self.sections, x, &mut states);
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
}
