//! Filters, with SciPy's conventions. Recursive ones are designed as zeros, poles and gain, and run as second-order sections.
//!
//! ```
//! use ecg_lens::dsp::filter::{Band, butterworth};
//!
//! let smooth = butterworth(4, Band::Low(40.0), 360.0)?.sections().zero_phase(&[1.0; 100]);
//! assert!((smooth[50] - 1.0).abs() < 1e-12);
//! # Ok::<(), ecg_lens::base::error::Error>(())
//! ```

mod band;
mod bessel;
mod chebyshev;
mod design;
mod elliptic;
mod fir;
mod mask;
mod notch;
mod preset;
mod sos;
mod system;
mod zpk;

pub use super::section::Section;
pub use band::Band;
pub use bessel::bessel;
pub use chebyshev::{chebyshev1, chebyshev2};
pub use design::{MAX_ORDER, butterworth};
pub use elliptic::elliptic;
pub use fir::{Fir, MAX_FIR_ORDER};
pub use mask::masked;
pub use notch::notch;
pub use preset::{ECG_BAND_HZ, ecg_band, ecg_band_edges_hz, usable_edge_hz};
pub use sos::Sos;
pub use system::{MAX_ROOTS, Response, System};
pub use zpk::Zpk;
