//! Rhythms that the classes of the beats spell out: VT, SVT, bigeminy and trigeminy.

use super::Episode;
use crate::beats::Marked;

/// `atrial` are the episodes of fibrillation and flutter, in order and apart.
pub fn find(_lead: &Marked, _atrial: &[Episode]) -> Vec<Episode> {
    Vec::new()
}
