//! The class of each beat.

use super::unreadable::Stretch;
use crate::recording::BeatClass;

/// One class for each of `beats`.
pub fn classify(_x: &[f64], _fs_hz: f64, beats: &[usize], _unreadable: &[Stretch]) -> Vec<BeatClass> {
    vec![BeatClass::Q; beats.len()]
}
