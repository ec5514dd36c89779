//! A part of a recording.

use std::ops::Range;

/// One lead over one range of its samples. Never empty.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Selection {
    pub lead: usize,
    pub samples: Range<usize>,
}
