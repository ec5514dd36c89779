//! Signal processing from one plain array to another, without a recording.

use js_sys::Float64Array;
use wasm_bindgen::prelude::*;

use crate::study::kernels::{self, Kernel};

/// Copies the samples into the module, if the kernel can take so many.
fn samples(x: &Float64Array, kernel: Kernel) -> Result<Vec<f64>, JsValue> {
    kernel.check_len(x.length() as usize)?;
    Ok(x.to_vec())
}

#[wasm_bindgen]
pub fn rfft(x: &Float64Array) -> Result<Float64Array, JsValue> {
    Ok(kernels::rfft(samples(x, Kernel::Rfft)?)?.as_flattened().into())
}

#[wasm_bindgen]
pub fn zero_phase(x: &Float64Array, sections: &[f64]) -> Result<Vec<f64>, JsValue> {
    Ok(kernels::zero_phase(samples(x, Kernel::ZeroPhase)?, sections)?)
}

#[wasm_bindgen]
pub fn welch(x: &Float64Array, fs_hz: f64, segment: f64) -> Result<Vec<f64>, JsValue> {
    Ok(kernels::welch(&samples(x, Kernel::Welch)?, fs_hz, segment)?)
}

#[wasm_bindgen]
pub fn spectrogram(x: &Float64Array, fs_hz: f64, size: f64, hop: f64) -> Result<Vec<f64>, JsValue> {
    Ok(kernels::spectrogram(&samples(x, Kernel::Spectrogram)?, fs_hz, size, hop)?)
}

#[wasm_bindgen]
pub fn resample(x: &Float64Array, from_hz: f64, to_hz: f64) -> Result<Vec<f64>, JsValue> {
    Ok(kernels::resample(&samples(x, Kernel::Resample)?, from_hz, to_hz)?)
}

#[wasm_bindgen]
pub fn detect_beats(x: &Float64Array, fs_hz: f64) -> Result<Vec<usize>, JsValue> {
    Ok(kernels::beats(&samples(x, Kernel::Beats)?, fs_hz)?)
}
