//! Windows for spectral analysis. They are periodic, as those of `scipy.signal.get_window`.

use std::f64::consts::{PI, TAU};

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::Complex64;

/// The cosine comes from turning a phasor, which is set afresh this often so that rounding cannot build up.
const EXACT_EVERY: usize = 256;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Window {
    #[default]
    Rect,
    Hann,
    Hamming,
    Blackman,
}

impl Window {
    /// Weight `n` of `len` is `Σ terms[m] · cos(2π·m·n / len)`.
    fn terms(self) -> [f64; 3] {
        match self {
            Self::Rect => [1.0, 0.0, 0.0],
            Self::Hann => [0.5, -0.5, 0.0],
            Self::Hamming => [0.54, -0.46, 0.0],
            Self::Blackman => [0.42, -0.5, 0.08],
        }
    }

    pub fn weights(self, len: usize) -> impl Iterator<Item = f64> {
        let [constant, first, second] = if len > 1 { self } else { Self::Rect }.terms();
        let step = TAU / len as f64;
        let turn = Complex64::cis(step);
        let mut phasor = Complex64::ONE;
        (0..len).map(move |n| {
            phasor = if n % EXACT_EVERY == 0 { Complex64::cis(step * n as f64) } else { phasor * turn };
            constant + first * phasor.re + second * (2.0 * phasor.re * phasor.re - 1.0)
        })
    }

    /// What a complex tone of size 1 and phase 0 leaves in the bin `offset_bins` above it, once the transform of `len`
    /// samples is divided by the sum of the weights.
    pub fn leakage(self, offset_bins: f64, len: usize) -> Complex64 {
        let terms = self.terms();
        let both_sides = |m: usize| dirichlet(offset_bins - m as f64, len) + dirichlet(offset_bins + m as f64, len);
        (0..terms.len()).filter(|&m| terms[m] != 0.0).map(|m| terms[m] / 2.0 * both_sides(m)).sum::<Complex64>()
            / terms[0]
    }
}

/// The leakage of the rectangular window.
fn dirichlet(offset_bins: f64, len: usize) -> Complex64 {
    let len = len as f64;
    let angle = PI * (offset_bins - len * (offset_bins / len).round());
    if angle == 0.0 {
        return Complex64::ONE;
    }
    Complex64::cis(angle / len - angle) * angle.sin() / (len * (angle / len).sin())
}
