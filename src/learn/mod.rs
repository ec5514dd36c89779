//! The one runtime for fitted models: small networks of dense and 1-D convolution layers. It knows nothing of hearts.
//!
//! `docs/models.md` describes the weight format and how a model is fitted.
//!
//! ```
//! use ecg_lens::learn::{models::BEAT_CLASSES, softmax};
//!
//! let chances = softmax(BEAT_CLASSES.scores(&[0.0; 52]));
//! assert!((chances.iter().sum::<f32>() - 1.0).abs() < 1e-6);
//! ```

mod layer;
pub mod models;
mod network;
mod small_layer;
mod weights;

pub use network::{Network, softmax};
pub use weights::BadWeights;
