//! ECG Lens: everything that reads, computes or draws. `docs/architecture.md` shows how the parts fit.

pub mod agreement;
pub mod beats;
pub mod document;
pub mod dsp;
pub mod error;
pub mod export;
pub mod figure;
pub mod formats;
pub mod kernels;
mod order;
pub mod picture;
pub mod preview;
pub mod recording;
pub mod report;
pub mod rhythm;
pub mod study;
pub mod synth;
pub mod views;
#[cfg(target_arch = "wasm32")]
mod wasm;
pub mod wording;
