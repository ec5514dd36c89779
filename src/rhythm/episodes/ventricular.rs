//! Ventricular fibrillation and sustained ventricular tachycardia, told from the signal itself.

use super::Episode;
use crate::beats::unreadable::Stretch;

/// In order and apart. `beats` and `unreadable` are as the detector gave them.
pub fn find(_x: &[f64], _fs_hz: f64, _beats: &[usize], _unreadable: &[Stretch]) -> Vec<Episode> {
    Vec::new()
}
