//! Named rhythms and where they are: from what the network read in the leads of a `panel` (`ventricular`, `atrial` and
//! `conduction`, with their `signs`), from the classes of the beats (`patterns`), and from the intervals alone (`rate`).

pub mod atrial;
pub mod conduction;
mod episode;
pub mod intervals;
pub mod panel;
pub mod patterns;
pub mod rate;
mod signs;
pub mod ventricular;

pub use episode::{Episode, Evidence, LIKELIHOOD, Rhythm, covers, joined};
pub use intervals::{HeartRate, Interval};
