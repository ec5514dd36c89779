//! Recursive filters, with SciPy's conventions: designed as zeros, poles and gain, and run as second-order sections.
//!
//! ```
//! use ecg_lens::dsp::filter::{Band, butterworth};
//!
//! let smooth = butterworth(4, Band::Low(40.0), 360.0)?.sections().zero_phase(&[1.0; 100]);
//! assert!((smooth[50] - 1.0).abs() < 1e-12);
//! # Ok::<(), ecg_lens::error::Error>(())
//! ```

mod band;
mod chebyshev;
mod design;
mod preset;
mod sos;
mod zpk;

pub use band::Band;
pub use chebyshev::{chebyshev1, chebyshev2};
pub use design::{MAX_ORDER, butterworth};
pub use preset::{ECG_BAND_HZ, ecg_band, ecg_band_edges_hz};
pub use sos::{Section, Sos};
pub use zpk::Zpk;
