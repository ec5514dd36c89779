//! The ideal filter: the DFT of the whole signal, with the unwanted bins set to zero.

use super::Band;
use crate::dsp::{Complex64, fft};

/// It has no delay, and rings far before and after anything sharp. The signal is taken to repeat.
pub fn masked(x: &[f64], band: Band, fs_hz: f64) -> Vec<f64> {
    let mut bins = fft::real(x.to_vec());
    for (index, bin) in bins.iter_mut().enumerate() {
        if !band.keeps(index as f64 * fs_hz / x.len() as f64) {
            *bin = Complex64::ZERO;
        }
    }
    fft::inverse_real(bins, x.len())
}
