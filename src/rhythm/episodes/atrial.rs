//! Atrial fibrillation and flutter.

use super::Episode;
use crate::beats::Marked;

/// In order and apart.
pub fn find(_lead: &Marked) -> Vec<Episode> {
    Vec::new()
}
