//! The median beat of each class, with its wave boundaries and durations.

use serde::Serialize;
use tsify::Tsify;

use super::{Scope, range_setting, too_few_beats};
use crate::analysis::measures::durations::{Durations, QrsClass};
use crate::analysis::measures::median_beat::{MedianBeat, SPAN_MS, TEACHING_VALID_MS};
use crate::base::error::Result;
use crate::base::wording::{counted, fixed};
use crate::figure::{Axis, Figure, Ink, Panel, Shape, Width, YRange, extent_of};
use crate::views::common::beat_style;
use crate::views::common::input::Input;
use crate::views::common::settings::Choice;
use crate::views::{Limit, Method, Others, Output};

/// Room over the beat for the names of its intervals, as a share of its height.
const LABEL_ROOM: f64 = 0.3;

const RANGE: Choice<bool> = range_setting("waves-of");

pub static METHOD: Method = Method {
    name: "waves",
    title: "Beat shapes",
    command: Some("PR, QRS and QT of each class of beats"),
    about: "Each figure is the median of the beats of one class, lined up on their marks; dashed lines show where P \
            begins, where the QRS begins and ends, and where T ends. The slope rule of textbooks sees only the steep part \
            of a QRS, and so reads short; under 40 ms it is not valid. One lead can hide the start or the end of a wave, so a 12-lead reading may be longer.",
    formulas: &[
        (
            "QT corrected for the rate, after Bazett and Fridericia (RR in seconds)",
            r"\mathrm{QTc_B} = \frac{QT}{\sqrt{RR}},\quad \mathrm{QTc_F} = \frac{QT}{\sqrt[3]{RR}}",
        ),
        (
            "The slope rule: from the first to the last sample within 100 ms of R with",
            r"|x_{n+1} - x_n| > 0.3\,\max_k |x_{k+1} - x_k|",
        ),
    ],
    settings: &[&RANGE],
    others: Others::None,
    limit: Limit::None,
    run,
};

#[derive(Serialize, Tsify)]
pub struct WavesFields {
    /// The commonest first.
    pub classes: Vec<ClassWaves>,
}

#[derive(Serialize, Tsify)]
pub struct ClassWaves {
    #[serde(flatten)]
    pub durations: Durations,
    pub slope_rule_qrs_ms: Option<f64>,
}

fn run(input: &Input) -> Result<Output> {
    let scope = Scope::read(input, &RANGE)?;
    let Scope { excerpt, timeline, .. } = &scope;
    let (mut figures, mut rows, mut classes) = (Vec::new(), Vec::new(), Vec::new());
    for durations in Durations::by_class(timeline) {
        let members: Vec<usize> = timeline.beats_of(durations.class).collect();
        let beat = MedianBeat::of(excerpt.channel(), timeline, &members);
        figures.push(figure(&durations, &beat, excerpt.unit()));
        rows.push(row(&durations, beat.teaching_qrs_ms()));
        let slope_rule_qrs_ms = beat.teaching_qrs_ms().filter(|ms| TEACHING_VALID_MS.contains(ms));
        classes.push(ClassWaves { durations, slope_rule_qrs_ms });
    }
    if classes.is_empty() {
        return Err(too_few_beats("A median beat needs beats"));
    }
    let columns = ["Class", "PR", "QRS", "QRS by the slope rule", "QT", "QTc, Bazett", "QTc, Fridericia"];
    let output = Output { ignores_range: scope.is_whole, ..Output::new(figures, Vec::new()) };
    Ok(output.with_table("Median durations (ms)", &columns, rows).with_fields(WavesFields { classes }))
}

fn row(it: &Durations, slope_rule_ms: Option<f64>) -> Vec<String> {
    let plain = |ms: Option<f64>| ms.map_or("Not found".into(), |ms| fixed(ms, 0));
    let width =
        |ms: Option<f64>| ms.map_or_else(|| plain(None), |ms| format!("{}, {}", fixed(ms, 0), QrsClass::of(ms).name()));
    let by_slope = match slope_rule_ms {
        Some(ms) if !TEACHING_VALID_MS.contains(&ms) => format!("{}, not valid", fixed(ms, 0)),
        valid => width(valid),
    };
    vec![
        beat_style::class_label(it.class),
        plain(it.pr_ms),
        width(it.qrs_ms),
        by_slope,
        plain(it.qt_ms),
        plain(it.qtc_bazett_ms),
        plain(it.qtc_fridericia_ms),
    ]
}

fn figure(durations: &Durations, beat: &MedianBeat, unit: &str) -> Figure {
    let [low, high] = extent_of(beat.values.iter().copied()).unwrap_or_default();
    let top = high + LABEL_ROOM * (high - low);
    let [p_onset, qrs_onset, qrs_offset, t_offset] = beat.boundaries_ms;
    let names = [("PR", p_onset, qrs_onset), ("QRS", qrs_onset, qrs_offset), ("ST-T", qrs_offset, t_offset)];
    let labels = names.into_iter().filter_map(|(name, from, to)| Some(([from?.midpoint(to?), top], name.into())));
    let panel = Panel::new(Axis::new("Signal", unit))
        .range(YRange::Including([low - 0.07 * (high - low), top]))
        .layer("Wave boundary", Ink::Muted, Shape::Uprights(beat.boundaries_ms.into_iter().flatten().collect()))
        .layer("", Ink::Muted, Shape::Labels(labels.collect()))
        .layer(
            "Median",
            beat_style::of_class(durations.class).0,
            Shape::trace(beat.start_ms, beat.step_ms, beat.values.clone()),
        );
    let title = format!("{}, {}", beat_style::class_label(durations.class), counted(durations.beats, "beat"));
    Figure::new(title, Axis::new("Time from the mark", "ms"), SPAN_MS)
        .named(format!("beat-{}", durations.class.letter().to_lowercase()))
        .width(Width::Half)
        .panel(panel)
}
