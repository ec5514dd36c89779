//! Signal processing from one plain array to another, without a recording.

use wasm_bindgen::prelude::*;

use crate::study::kernels;

#[wasm_bindgen]
pub fn rfft(x: Vec<f64>) -> Result<js_sys::Float64Array, JsValue> {
    Ok(kernels::rfft(x)?.as_flattened().into())
}

#[wasm_bindgen]
pub fn zero_phase(x: Vec<f64>, sections: &[f64]) -> Result<Vec<f64>, JsValue> {
    Ok(kernels::zero_phase(x, sections)?)
}

#[wasm_bindgen]
pub fn welch(x: &[f64], fs_hz: f64, segment: f64) -> Result<Vec<f64>, JsValue> {
    Ok(kernels::welch(x, fs_hz, segment)?)
}

#[wasm_bindgen]
pub fn spectrogram(x: &[f64], fs_hz: f64, size: f64, hop: f64) -> Result<Vec<f64>, JsValue> {
    Ok(kernels::spectrogram(x, fs_hz, size, hop)?)
}

#[wasm_bindgen]
pub fn resample(x: &[f64], from_hz: f64, to_hz: f64) -> Result<Vec<f64>, JsValue> {
    Ok(kernels::resample(x, from_hz, to_hz)?)
}

#[wasm_bindgen]
pub fn detect_beats(x: &[f64], fs_hz: f64) -> Result<Vec<usize>, JsValue> {
    Ok(kernels::beats(x, fs_hz)?)
}
