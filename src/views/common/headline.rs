//! The line over the ECG: what an excerpt comes to, in words.

use serde::Serialize;
use tsify::Tsify;

use super::output::Stat;
use super::verdict;
use crate::analysis::rhythm::Analysis;
use crate::base::error::Notice;
use crate::base::wording::{self, counted, fixed};
use crate::study::Excerpt;
use crate::study::report::Report;

#[derive(Debug, Serialize, Tsify)]
pub struct Headline {
    /// The median heart rate.
    pub bpm: Option<f64>,
    /// The rhythm and the odd beats.
    pub verdict: String,
    /// What that rests on.
    pub sentence: String,
    pub stats: Vec<Stat>,
    pub warnings: Vec<Notice>,
}

impl Headline {
    /// `analysis` and `report` are those of `excerpt`.
    pub fn of(excerpt: &Excerpt, analysis: &Analysis, report: &Report) -> Self {
        let [start_s, end_s] = excerpt.span_s();
        let in_ms = |label, ms: Option<f64>| ms.map(|ms| Stat::new(label, format!("{} ms", fixed(ms, 0))));
        let usual = report.durations.first();
        let measures = [
            in_ms("QRS", usual.and_then(|it| it.qrs_ms)),
            in_ms("SDNN", report.hrv.sdnn_ms),
            in_ms("RMSSD", report.hrv.rmssd_ms),
        ];
        let mut stats: Vec<Stat> =
            measures.into_iter().flatten().filter(|_| analysis.doubts().next().is_none()).collect();
        if let Some(score) = excerpt.score(&report.beats.iter().map(|beat| beat.sample).collect::<Vec<_>>()) {
            stats.push(Stat::new(
                "Against the reference",
                format!("{} missed, {} extra", score.missed.len(), score.extra.len()),
            ));
        }
        let by_hand = match report.corrections {
            0 => String::new(),
            count => format!(", with {}", counted(count, "correction")),
        };
        let sentence =
            format!("{} in {}{by_hand}", counted(report.beats.len(), "beat"), wording::duration(end_s - start_s));
        Self {
            bpm: report.heart_rate.median_bpm,
            verdict: verdict::line(analysis, excerpt.selection.samples.len(), excerpt.fs_hz()),
            sentence,
            stats,
            warnings: report.warnings.clone(),
        }
    }
}
