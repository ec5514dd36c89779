//! The detectors side by side, as a table for people and as fields for programs.

use serde::Serialize;
use tsify::Tsify;

use super::Trial;
use crate::analysis::beats::score::{self, Score};
use crate::base::wording::{counted, fixed, grouped};
use crate::dsp::stats::median;
use crate::study::Excerpt;
use crate::views::Output;

/// Positions are sample indices from the start of the recording.
#[derive(Serialize, Tsify)]
pub struct DetectorsFields {
    /// The name of the chosen detector, and its beats.
    pub detector: &'static str,
    pub beats: Vec<usize>,
    /// How many reference beats the selection has.
    pub reference_beats: usize,
    pub detectors: Vec<DetectorFacts>,
}

#[derive(Serialize, Tsify)]
pub struct DetectorFacts {
    pub name: &'static str,
    pub beats: Vec<usize>,
    pub median_bpm: Option<f64>,
    /// The first sample of its template QRS and the one after the last, if it uses one.
    pub template: Option<[usize; 2]>,
    /// This and the rest are against the reference beats, if there are some.
    pub missed: Option<usize>,
    pub extra: Option<usize>,
    pub sensitivity_percent: Option<f64>,
    pub positive_predictivity_percent: Option<f64>,
}

pub(super) fn fields(excerpt: &Excerpt, chosen: &Trial, trials: &[Trial]) -> DetectorsFields {
    let first = excerpt.selection.samples.start;
    let facts = |Trial { name, timeline, example, score, .. }: &Trial| DetectorFacts {
        name,
        beats: timeline.beats.clone(),
        median_bpm: timeline.heart_rate.map(|rate| rate.median_bpm),
        template: example.as_ref().map(|example| [first + example.samples.start, first + example.samples.end]),
        missed: score.as_ref().map(|score| score.missed.len()),
        extra: score.as_ref().map(|score| score.extra.len()),
        sensitivity_percent: score.as_ref().and_then(Score::sensitivity),
        positive_predictivity_percent: score.as_ref().and_then(Score::positive_predictivity),
    };
    DetectorsFields {
        detector: chosen.name,
        beats: chosen.timeline.beats.clone(),
        reference_beats: excerpt.reference_beats().len(),
        detectors: trials.iter().map(facts).collect(),
    }
}

/// Without reference beats, the detectors are set against the first of them, which is no truth and gives no score.
pub(super) fn with_table(output: Output, excerpt: &Excerpt, trials: &[Trial]) -> Output {
    let reference = excerpt.reference_beats();
    let yardstick = if reference.is_empty() { trials[0].timeline.beats.clone() } else { reference.clone() };
    let or_dash = |text: Option<String>| text.unwrap_or_else(|| "–".into());
    let row = |trial: &Trial| {
        let rate = trial.timeline.heart_rate;
        let rr_ms = |bpm: f64| fixed(60_000.0 / bpm, 0);
        let beats = trial.timeline.beats.clone();
        let score = score::at_rate(&yardstick, &beats, excerpt.fs_hz());
        let shift_ms = |&(i, j): &(usize, usize)| 1000.0 * excerpt.time_s(yardstick[i].abs_diff(beats[j]));
        let shifts_ms: Vec<f64> = score.pairs.iter().map(shift_ms).collect();
        let mut cells = vec![
            trial.title.into(),
            grouped(beats.len()),
            or_dash(rate.map(|rate| fixed(rate.median_bpm, 1))),
            or_dash(rate.map(|rate| rr_ms(rate.max_bpm))),
            or_dash(rate.map(|rate| rr_ms(rate.min_bpm))),
            or_dash(median(&shifts_ms).map(|shift_ms| fixed(shift_ms, 0))),
            grouped(score.missed.len()),
            grouped(score.extra.len()),
        ];
        let shares = trial.score.iter().flat_map(|score| [score.sensitivity(), score.positive_predictivity()]);
        cells.extend(shares.map(|percent| or_dash(percent.map(|percent| fixed(percent, 2)))));
        cells
    };
    let (caption, scores) = match reference.len() {
        0 => ("The detectors against Auto; there are no reference beats".into(), &["Lacking", "Added"][..]),
        count => (
            format!("The detectors against {}", counted(count, "reference beat")),
            &["Missed", "Extra", "Sensitivity (%)", "Positive predictivity (%)"][..],
        ),
    };
    let shared = ["Detector", "Beats", "Median rate (bpm)", "Shortest RR (ms)", "Longest RR (ms)", "Median shift (ms)"];
    let columns = [&shared, scores].concat();
    output.with_table(caption, &columns, trials.iter().map(row).collect())
}
