//! Named rhythms, and where they are.

pub mod atrial;
mod episode;
pub mod patterns;
pub mod ventricular;

pub use episode::{Episode, Evidence, Rhythm, covers};
