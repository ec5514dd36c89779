//! The analytic signal, and the envelope and instantaneous frequency that follow from it.

use std::f64::consts::TAU;

use super::{Complex64, fft};

/// `x` plus `j` times its Hilbert transform, as `scipy.signal.hilbert`.
///
/// Past 4 million samples a length with a large prime factor cannot be transformed in the memory at hand. Each half
/// then comes from the longest affordable stretch that holds it, which changes how the two ends wrap around.
pub fn analytic(x: &[f64]) -> Vec<Complex64> {
    let span = fft::affordable_len(x.len());
    let mut quadrature = hilbert_transform(&x[..span]);
    let mut later = Vec::new();
    if span < x.len() {
        let (middle, skipped) = (x.len() / 2, x.len() - span);
        quadrature.truncate(middle);
        quadrature.shrink_to_fit();
        later = hilbert_transform(&x[skipped..]);
        later.drain(..middle - skipped);
    }
    x.iter().zip(quadrature.into_iter().chain(later)).map(|(&re, im)| Complex64::new(re, im)).collect()
}

/// The phase step from each sample to the next, in Hz: one value fewer than there are samples.
pub fn instantaneous_hz(analytic: &[Complex64], fs_hz: f64) -> Vec<f64> {
    analytic.windows(2).map(|pair| (pair[1] * pair[0].conj()).arg() * fs_hz / TAU).collect()
}

/// Turns every frequency back by a quarter cycle. Bin 0, and bin N/2 of an even length, have no such partner.
fn hilbert_transform(x: &[f64]) -> Vec<f64> {
    let mut y = x.to_vec();
    fft::change_bins(&mut y, |index, bin| {
        let unpaired = index == 0 || 2 * index == x.len();
        if unpaired { Complex64::ZERO } else { Complex64::new(bin.im, -bin.re) }
    });
    y
}
