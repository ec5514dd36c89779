//! The two figures that stand over every view: the lead on millimetre paper, and the strip of all of it.

use std::rc::Rc;

use crate::analysis::rhythm::episodes::Rhythm;
use crate::analysis::rhythm::{Analysis, Cause};
use crate::base::wording;
use crate::dsp::{filter, stats};
use crate::figure::{Axis, Brush, Extent, Figure, Frame, Ink, Panel, Series, Shape, Symbol, YRange};
use crate::recording::BeatClass;
use crate::study::Excerpt;
use crate::views::common::beat_style;

const PAPER_HEIGHT_PX: f64 = 240.0;
const STRIP_HEIGHT_PX: f64 = 44.0;
/// Long enough to hold a beat at any heart rate.
const BEAT_WINDOW_S: f64 = 2.5;

pub struct LeadFigures {
    pub paper: Figure,
    pub strip: Figure,
}

/// The whole of the excerpt's lead, as recorded or through the ECG band filter if its rate allows that.
pub fn lead_figures(excerpt: &Excerpt, filtered: bool) -> LeadFigures {
    let lead = excerpt.whole_lead();
    let (channel, analysis) = (lead.channel(), lead.analysis());
    if channel.is_list() {
        return list_figures(&lead, &analysis);
    }
    let (name, values) = shown_signal(&lead, filtered);
    let series = Rc::new(Series::new(0.0, 1.0 / channel.fs_hz, values));
    let usual = usual_range(&series, channel.fs_hz);
    let unreadable = || {
        let spans = analysis
            .unreadable
            .iter()
            .filter(|stretch| stretch.cause != Cause::Fibrillation)
            .map(|stretch| [stretch.samples.start, stretch.samples.end].map(|at| lead.time_s(at)));
        Shape::Spans(spans.collect())
    };

    let intervals = analysis
        .intervals
        .iter()
        .map(|interval| [lead.time_s(interval.end) - interval.rr_s, lead.time_s(interval.end)]);
    let reference = lead.reference_beats().into_iter().map(|at| lead.time_s(at)).collect();
    let reference_name = if lead.study.recording.format == "synthetic" { "True beat" } else { "Reference beat" };
    let paper = Panel::new(Axis::new(&channel.label, lead.unit()))
        .height(PAPER_HEIGHT_PX)
        .range(YRange::Including(usual))
        .layer("Unreadable", Ink::Muted, unreadable())
        .layer(name, Ink::Strong, Shape::Trace(Rc::clone(&series)))
        .layer("RR (ms)", Ink::Blue, Shape::Intervals(intervals.collect()));
    let paper = with_episodes(with_beats(paper, &lead, &analysis, &series, usual[1]), &lead, &analysis).layer(
        reference_name,
        Ink::Green,
        Shape::Events { at: reference, symbol: Symbol::Triangle },
    );

    let room = 0.5 * (usual[1] - usual[0]);
    let strip = Panel::new(Axis::new(&channel.label, lead.unit()))
        .height(STRIP_HEIGHT_PX)
        .range(YRange::Fixed([usual[0] - room, usual[1] + room]))
        .layer("Unreadable", Ink::Muted, unreadable())
        .layer(&channel.label, Ink::Faint, Shape::Trace(series));
    let strip = with_episodes(strip, &lead, &analysis);
    let brush =
        Brush { label: "Reject a stretch".into(), marked: vec![("from", "{from}".into()), ("to", "{to}".into())] };

    let figure = |title: String| Figure::new(title, Axis::time(), lead.span_s());
    let title = if channel.label.contains("ECG") { channel.label.clone() } else { format!("ECG, {}", channel.label) };
    LeadFigures {
        paper: Figure { brush: Some(brush), ..figure(title) }
            .framed(Frame::Paper { units_per_mv: channel.units_per_mv() })
            .panel(paper),
        strip: figure("The whole recording".into()).framed(Frame::Strip).panel(strip),
    }
}

/// For a list of intervals, their lengths take the place of the ECG.
fn list_figures(lead: &Excerpt, analysis: &Analysis) -> LeadFigures {
    let points: Vec<_> =
        analysis.intervals.iter().map(|interval| [lead.time_s(interval.end), 1000.0 * interval.rr_s]).collect();
    let line = Panel::new(Axis::new("RR interval", "ms")).layer("", Ink::Faint, Shape::Curve(points.clone()));
    let paper = line.clone().layer("Interval", Ink::Blue, Shape::Marks { points, symbol: Symbol::Dot });
    let figure = |title: &str, panel| {
        Figure::new(title, Axis::time(), lead.span_s()).panel(with_episodes(panel, lead, analysis))
    };
    LeadFigures {
        paper: figure("RR intervals", paper),
        strip: figure("The whole recording", line.height(STRIP_HEIGHT_PX)).framed(Frame::Strip),
    }
}

/// A mark on each beat and its letter over it, no lower than `usual_top`.
fn with_beats(mut panel: Panel, lead: &Excerpt, analysis: &Analysis, series: &Series, usual_top: f64) -> Panel {
    for class in BeatClass::ALL {
        let samples = analysis.beats_of(class, &lead.selection.samples).map(|beat| analysis.beats[beat]);
        let points: Vec<_> = samples.map(|at| [lead.time_s(at), series.values()[at]]).collect();
        let letters = points.iter().map(|&[x, y]| ([x, y.max(usual_top)], class.letter().into())).collect();
        let (ink, symbol) = beat_style::of_class(class);
        panel = panel.layer(beat_style::class_label(class), ink, Shape::Marks { points, symbol }).layer(
            "",
            ink,
            Shape::Labels(letters),
        );
    }
    panel
}

/// The more severe lie over the others. Rates, which can come with any rhythm, get a row of their own if need be.
fn with_episodes(mut panel: Panel, lead: &Excerpt, analysis: &Analysis) -> Panel {
    let is_rate = |rhythm| matches!(rhythm, Rhythm::Bradycardia | Rhythm::Tachycardia);
    let has_rates = analysis.episodes.iter().any(|episode| is_rate(episode.rhythm));
    for rhythm in Rhythm::ALL.into_iter().rev().filter(|&rhythm| rhythm != Rhythm::Noise) {
        let spans = analysis.episodes_of(rhythm).map(|it| [it.samples.start, it.samples.end].map(|at| lead.time_s(at)));
        let (style, row) = (beat_style::of_rhythm(rhythm), usize::from(has_rates && !is_rate(rhythm)));
        panel = panel.layer(style.short, style.ink, Shape::Ribbon { spans: spans.collect(), row });
    }
    panel
}

fn shown_signal(lead: &Excerpt, filtered: bool) -> (String, Vec<f64>) {
    let samples = lead.samples();
    if filtered && let Ok(values) = filter::ecg_band(&samples, lead.fs_hz()) {
        let (low_hz, high_hz) = filter::ecg_band_edges_hz(lead.fs_hz());
        return (format!("Filtered {}–{} Hz", wording::brief(low_hz), wording::brief(high_hz)), values);
    }
    ("As recorded".into(), samples.into_owned())
}

/// From the trough to the peak of a typical beat, whatever artefacts there are.
pub(super) fn usual_range(series: &Series, fs_hz: f64) -> Extent {
    const MOST_WINDOWS: usize = 400;
    let (length, window) = (series.values().len(), (BEAT_WINDOW_S * fs_hz) as usize);
    let starts = (0..length).step_by(window.max(length / MOST_WINDOWS).max(1));
    let extremes = starts.filter_map(|start| series.extremes(start..length.min(start + window.max(2))));
    let live: Vec<Extent> = extremes.filter(|[low, high]| high > low).collect();
    let level = series.extremes(0..length).unwrap_or_default();
    [0, 1].map(|end| stats::median(&live.iter().map(|range| range[end]).collect::<Vec<_>>()).unwrap_or(level[end]))
}
