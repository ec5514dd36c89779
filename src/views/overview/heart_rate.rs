//! Heart rate, beat by beat, over the whole recording.

use crate::base::error::{Error, Result};
use crate::base::wording::fixed;
use crate::figure::{Axis, Figure, Ink, Panel, Shape, Symbol, YRange};
use crate::views::common::input::Input;
use crate::views::{Limit, Method, Others, Output, Stat};

/// The axis spans at least this much around the median, so that a steady rate looks steady.
const LEAST_SPREAD_BPM: f64 = 10.0;

pub static METHOD: Method = Method {
    name: "heart-rate",
    title: "Heart rate",
    command: None,
    about: "Each dot is one beat, at the rate that its distance from the beat before implies. A healthy rhythm forms a \
            gently waving band. An early beat stands over the band and the pause after it under; a wide cloud means \
            an irregular rhythm.",
    formulas: &[("Rate from the RR interval in seconds", r"\mathrm{HR}_i = \frac{60}{t_i - t_{i-1}}")],
    settings: &[],
    others: Others::None,
    limit: Limit::None,
    run,
};

fn run(input: &Input) -> Result<Output> {
    let lead = input.excerpt.whole_lead();
    let timeline = lead.timeline();
    input.warn_of_doubts(&timeline);
    let rate = timeline.heart_rate.as_ref().ok_or_else(|| {
        Error::UnsuitableSignal("A heart rate needs two beats in a row. Try a longer or cleaner recording.".into())
    })?;
    let points =
        timeline.intervals.iter().map(|interval| [timeline.time_s(interval.end), 60.0 / interval.rr_s]).collect();
    let is_part = input.excerpt.selection != lead.selection;
    let panel = Panel::new(Axis::new("Heart rate", "bpm"))
        .range(YRange::Including([rate.median_bpm - LEAST_SPREAD_BPM, rate.median_bpm + LEAST_SPREAD_BPM]))
        .layer("Selection", Ink::Orange, Shape::Spans(is_part.then(|| input.excerpt.span_s()).into_iter().collect()))
        .layer("Beat", Ink::Blue, Shape::Marks { points, symbol: Symbol::Dot });
    let figure = Figure::new("Heart rate over the whole recording", Axis::time(), lead.span_s()).panel(panel);
    let stats =
        [("Median", rate.median_bpm), ("Mean", rate.mean_bpm), ("Slowest", rate.min_bpm), ("Fastest", rate.max_bpm)];
    Ok(Output::new(vec![figure], stats.map(|(label, bpm)| Stat::new(label, format!("{} bpm", fixed(bpm, 1)))).into()))
}
