//! A lead together with its beats: what delineation and the search for rhythms work on.

use super::unreadable::{Stretch, touches};
use crate::recording::BeatClass;

#[derive(Debug, Clone, Copy)]
pub struct Marked<'a> {
    /// In any unit; NaN where missing.
    pub x: &'a [f64],
    pub fs_hz: f64,
    /// Rising indices into `x`, each on or near the main peak of a QRS complex.
    pub beats: &'a [usize],
    /// One for each beat.
    pub classes: &'a [BeatClass],
    /// In order and apart. No beat lies in one.
    pub unreadable: &'a [Stretch],
}

impl Marked<'_> {
    /// The interval that beat `index` closes, unless there is none or something unreadable lies in it.
    pub fn rr_s(&self, index: usize) -> Option<f64> {
        let (from, to) = (*self.beats.get(index.checked_sub(1)?)?, *self.beats.get(index)?);
        (!touches(self.unreadable, from..to)).then(|| (to - from) as f64 / self.fs_hz)
    }
}
