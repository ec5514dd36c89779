//! Named rhythms and where they are: from the signal (`ventricular`, `atrial`), from the classes of the beats
//! (`patterns`), and from the intervals alone (`rate`).

pub mod atrial;
mod episode;
pub mod intervals;
pub mod patterns;
pub mod rate;
pub mod ventricular;

pub use episode::{Episode, Evidence, Rhythm, covers, joined};
pub use intervals::{HeartRate, Interval};
