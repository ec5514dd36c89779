//! Findings about a whole recording, each in a sentence with its evidence.

use serde::Serialize;
use tsify::Tsify;

use crate::analysis::Timeline;
use crate::analysis::rhythm::{Evidence, Rhythm};
use crate::views::common::verdict;

#[derive(Debug, Serialize, Tsify)]
pub struct Statement {
    pub code: Rhythm,
    pub message: String,
    /// When it holds: the start and the end of each time, in seconds.
    pub spans_s: Vec<[f64; 2]>,
    /// Of the longest of those.
    pub evidence: Vec<Evidence>,
}

pub fn of(timeline: &Timeline) -> Vec<Statement> {
    let statement = |code: Rhythm| {
        let longest = timeline.episodes_of(code).max_by_key(|episode| episode.samples.len())?;
        let spans_s = timeline.episodes_of(code).map(|episode| timeline.span_s(&episode.samples)).collect();
        let message = format!("{}. {}", verdict::name(longest), verdict::meaning(longest));
        Some(Statement { code, message, spans_s, evidence: longest.evidence.clone() })
    };
    Rhythm::ALL.into_iter().filter(|rhythm| rhythm.is_statement()).filter_map(statement).collect()
}
