//! The line over the ECG: what an excerpt comes to, in words.

use serde::Serialize;
use tsify::Tsify;

use super::output::Stat;
use super::verdict;
use crate::analysis::Timeline;
use crate::analysis::measures::durations::Durations;
use crate::analysis::measures::hrv::{Hrv, Include, Series};
use crate::base::error::Notice;
use crate::base::wording::{self, counted, fixed};
use crate::study::Excerpt;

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
    /// `timeline` is one of `excerpt`, and `doubts` are warnings beside its own.
    pub fn of(excerpt: &Excerpt, timeline: &Timeline, doubts: Vec<Notice>) -> Self {
        let mut stats = if timeline.doubts().next().is_none() { measures(timeline) } else { Vec::new() };
        if let Some(score) = excerpt.score(&excerpt.beats_of(timeline)) {
            stats.push(Stat::new(
                "Against the reference",
                format!("{} missed, {} extra", score.missed.len(), score.extra.len()),
            ));
        }
        let channels = &excerpt.study.recording.channels;
        let source = match &timeline.leads[..] {
            _ if excerpt.study.keeps_beats_of_source() && !excerpt.is_alone => ", as found in its source".into(),
            _ if channels.len() == 1 || timeline.has_no_lead => String::new(),
            [only] => format!(", from {} alone", channels[only.channel].label),
            several => format!(", from {}", counted(several.len(), "lead")),
        };
        let by_hand = match excerpt.corrections.len() {
            0 => String::new(),
            count => format!(", with {}", counted(count, "correction")),
        };
        let [start_s, end_s] = excerpt.span_s();
        let (beats, length) = (counted(timeline.beats.len(), "beat"), wording::duration(end_s - start_s));
        Self {
            bpm: timeline.heart_rate.map(|rate| rate.median_bpm),
            verdict: verdict::line(timeline),
            sentence: format!("{beats} in {length}{source}{by_hand}"),
            stats,
            warnings: [excerpt.warnings(), timeline.warnings(), doubts].concat(),
        }
    }
}

fn measures(timeline: &Timeline) -> Vec<Stat> {
    let hrv = Hrv::of(&Series::of(timeline, Include::Normal), None);
    let named = [("QRS", Durations::usual_qrs_ms(timeline)), ("SDNN", hrv.sdnn_ms), ("RMSSD", hrv.rmssd_ms)];
    named.into_iter().filter_map(|(label, ms)| Some(Stat::new(label, format!("{} ms", fixed(ms?, 0))))).collect()
}
