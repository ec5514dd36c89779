//! The ideal filter: the DFT of the whole signal, with the unwanted bins set to zero.

use super::Band;
use crate::dsp::{Complex64, fft};

/// It has no delay, and rings far before and after anything sharp. The signal is taken to repeat.
pub fn masked(mut x: Vec<f64>, band: Band, fs_hz: f64) -> Vec<f64> {
    let len = x.len() as f64;
    fft::change_bins(&mut x, |index, bin| if band.keeps(index as f64 * fs_hz / len) { bin } else { Complex64::ZERO });
    x
}
