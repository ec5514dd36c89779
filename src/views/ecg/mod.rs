//! The two figures that stand over every view: the lead on millimetre paper, and the strip of all of it.

mod trace;

pub use trace::Trace;
pub(super) use trace::usual_range;

use std::rc::Rc;

use crate::analysis::Timeline;
use crate::analysis::quality::unreadable::Cause;
use crate::analysis::rhythm::Rhythm;
use crate::figure::{Axis, Brush, Figure, Frame, Ink, Panel, Shape, Symbol, YRange};
use crate::recording::{BeatClass, ChannelKind};
use crate::study::Excerpt;
use crate::views::common::beat_style;

const PAPER_HEIGHT_PX: f64 = 240.0;
const STRIP_HEIGHT_PX: f64 = 44.0;

pub struct LeadFigures {
    pub paper: Figure,
    pub strip: Figure,
}

/// The whole of the excerpt's lead, of which `trace` is, with the timeline on it.
pub fn lead_figures(excerpt: &Excerpt, trace: &mut Trace) -> LeadFigures {
    let lead = excerpt.whole_lead();
    let (channel, timeline) = (lead.channel(), lead.timeline());
    if channel.is_list() {
        return list_figures(&lead, &timeline);
    }
    let points = trace.points_at(&lead, &timeline);
    let (series, usual) = (Rc::clone(&trace.series), trace.usual_range());
    let unreadable = || {
        let spans = timeline
            .unreadable
            .iter()
            .filter(|stretch| stretch.cause != Cause::Fibrillation)
            .map(|stretch| timeline.span_s(&stretch.samples));
        Shape::Spans(spans.collect())
    };

    let intervals = timeline
        .intervals
        .iter()
        .map(|interval| [timeline.time_s(interval.end) - interval.rr_s, timeline.time_s(interval.end)]);
    let reference = lead.reference_beats().into_iter().map(|at| lead.time_s(at)).collect();
    let reference_name = if lead.study.recording.format == "synthetic" { "True beat" } else { "Reference beat" };
    let paper = Panel::new(Axis::new(&channel.label, lead.unit()))
        .height(PAPER_HEIGHT_PX)
        .range(YRange::Including(usual))
        .layer("Unreadable", Ink::Muted, unreadable())
        .layer(&trace.name, Ink::Strong, Shape::Trace(Rc::clone(&series)))
        .layer("RR (ms)", Ink::Blue, Shape::Intervals(intervals.collect()));
    let paper = with_episodes(with_beats(paper, &timeline, &points, usual[1]), &timeline).layer(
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
    let strip = with_episodes(strip, &timeline);
    let brush =
        Brush { label: "Reject a stretch".into(), marked: vec![("from", "{from}".into()), ("to", "{to}".into())] };

    let figure = |title: String| Figure::new(title, Axis::time(), lead.span_s());
    let speaks_for_itself = channel.label.contains("ECG") || channel.kind == ChannelKind::Other;
    let title = if speaks_for_itself { channel.label.clone() } else { format!("ECG, {}", channel.label) };
    LeadFigures {
        paper: Figure { brush: Some(brush), ..figure(title) }
            .framed(Frame::Paper { units_per_mv: channel.units_per_mv() })
            .panel(paper),
        strip: figure("The whole recording".into()).framed(Frame::Strip).panel(strip),
    }
}

/// For a list of intervals, their lengths take the place of the ECG.
fn list_figures(lead: &Excerpt, timeline: &Timeline) -> LeadFigures {
    let points: Vec<_> =
        timeline.intervals.iter().map(|interval| [timeline.time_s(interval.end), 1000.0 * interval.rr_s]).collect();
    let line = Panel::new(Axis::new("RR interval", "ms")).layer("", Ink::Faint, Shape::Curve(points.clone()));
    let paper = line.clone().layer("Interval", Ink::Blue, Shape::Marks { points, symbol: Symbol::Dot });
    let figure =
        |title: &str, panel| Figure::new(title, Axis::time(), lead.span_s()).panel(with_episodes(panel, timeline));
    LeadFigures {
        paper: figure("RR intervals", paper),
        strip: figure("The whole recording", line.height(STRIP_HEIGHT_PX)).framed(Frame::Strip),
    }
}

/// A mark on each beat, at its point in `all`, and its letter over it, no lower than `usual_top`.
fn with_beats(mut panel: Panel, timeline: &Timeline, all: &[[f64; 2]], usual_top: f64) -> Panel {
    for class in BeatClass::ALL {
        let points: Vec<_> = timeline.beats_of(class).map(|beat| all[beat]).collect();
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
fn with_episodes(mut panel: Panel, timeline: &Timeline) -> Panel {
    let is_rate = |rhythm| matches!(rhythm, Rhythm::Bradycardia | Rhythm::Tachycardia);
    let has_rates = timeline.episodes.iter().any(|episode| is_rate(episode.rhythm));
    for rhythm in Rhythm::ALL.into_iter().rev().filter(|&rhythm| rhythm != Rhythm::Noise) {
        let spans = timeline.episodes_of(rhythm).map(|it| timeline.span_s(&it.samples));
        let (style, row) = (beat_style::of_rhythm(rhythm), usize::from(has_rates && !is_rate(rhythm)));
        panel = panel.layer(style.short, style.ink, Shape::Ribbon { spans: spans.collect(), row });
    }
    panel
}
