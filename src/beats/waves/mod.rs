//! Where the waves of each beat begin and end.

use super::Marked;

/// Sample indices. A boundary that cannot be told is `None`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Waves {
    pub p_onset: Option<usize>,
    pub qrs_onset: Option<usize>,
    pub qrs_offset: Option<usize>,
    pub t_offset: Option<usize>,
}

/// One entry for each beat.
pub fn delineate(lead: &Marked) -> Vec<Waves> {
    vec![Waves::default(); lead.beats.len()]
}
