//! The line over the ECG: what an excerpt comes to, in words.

use serde::Serialize;
use tsify::Tsify;

use super::Stat;
use crate::error::Notice;
use crate::report::Report;
use crate::study::Excerpt;
use crate::wording::{self, fixed};

#[derive(Debug, Serialize, Tsify)]
pub struct Headline {
    /// The median heart rate.
    pub bpm: Option<f64>,
    pub sentence: String,
    pub stats: Vec<Stat>,
    pub warnings: Vec<Notice>,
}

impl Headline {
    /// `report` is that of `excerpt`.
    pub fn of(excerpt: &Excerpt, report: &Report) -> Self {
        let [start_s, end_s] = excerpt.span_s();
        let found = match report.beats.len() {
            0 => "No beats found".into(),
            count => wording::counted(count, "beat"),
        };
        let rate = &report.heart_rate;
        let mut stats = Vec::new();
        if let (Some(least), Some(most)) = (rate.min_bpm, rate.max_bpm) {
            stats.push(Stat::new("Range", format!("{}–{} bpm", fixed(least, 0), fixed(most, 0))));
        }
        if let Some(bpm) = rate.median_bpm {
            stats.push(Stat::new("Median RR", format!("{} ms", fixed(60_000.0 / bpm, 0))));
        }
        if let Some(score) = excerpt.score(&report.beats.iter().map(|beat| beat.sample).collect::<Vec<_>>()) {
            stats.push(Stat::new(
                "Against the reference",
                format!("{} missed, {} extra", score.missed.len(), score.extra.len()),
            ));
        }
        let sentence = format!("{found} in {}", wording::duration(end_s - start_s));
        Self { bpm: rate.median_bpm, sentence, stats, warnings: report.warnings.clone() }
    }
}
