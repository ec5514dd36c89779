//! ECG Lens: everything that reads, computes or draws. `docs/architecture.md` shows how the parts fit.

pub mod analysis;
pub mod base;
pub mod digitize;
pub mod dsp;
pub mod figure;
pub mod formats;
pub mod learn;
pub mod output;
pub mod recording;
pub mod study;
pub mod synth;
pub mod views;
#[cfg(target_arch = "wasm32")]
mod wasm;
