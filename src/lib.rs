//! ECG Lens: everything that reads, computes or draws. `docs/architecture.md` shows how the parts fit.

pub mod beats;
pub mod dsp;
pub mod error;
pub mod formats;
pub mod recording;
pub mod rhythm;
pub mod synth;
