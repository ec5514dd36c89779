//! The figures of a report, each with what is needed to make it again and with room for notes.

use std::collections::BTreeMap;

use super::html::{self, Html, tag, text};
use crate::base::error::{Error, Result};
use crate::base::wording::{fixed, with_unit};
use crate::figure::{Extent, Figure, Viewport, Width, to_svg};
use crate::study::Excerpt;
use crate::views::{Control, Method, Outcome, Purpose, SettingKind, ecg};

/// A figure is drawn this wide, and shrunk to the page so that its text is small print. Two narrow ones share a row.
const PAGE_PX: f64 = 920.0;
/// A pasted filter can be pages long.
const MOST_SETTING_LETTERS: usize = 400;

fn drawing(figure: &Figure, x: Option<Extent>) -> Html {
    let (width, opening) =
        if figure.width == Width::Full { (PAGE_PX, "figure") } else { (PAGE_PX / 2.0, "figure class=\"half\"") };
    tag(opening, Html::trusted(to_svg(&[figure], &Viewport { width, x, ..Viewport::default() })))
}

fn source(excerpt: &Excerpt, [from_s, to_s]: Extent) -> String {
    format!(
        "{}, {}, {} to {} s",
        excerpt.study.recording.name,
        excerpt.channel().label,
        fixed(from_s, 2),
        fixed(to_s, 2)
    )
}

fn notes() -> Html {
    tag("div class=\"notes\" contenteditable=\"true\" role=\"textbox\" aria-label=\"Notes\"", Html::default())
}

/// The lead on paper: one part for each of `spans_s`.
pub fn paper_part(lead: &Excerpt, filtered: bool, spans_s: &[Extent]) -> Vec<String> {
    let paper = ecg::lead_figures(lead, &mut ecg::Trace::of(lead, filtered)).paper;
    let part = |&span_s: &Extent| {
        drawing(&paper, Some(span_s)) + tag("p class=\"settings\"", text(&source(lead, span_s))) + notes()
    };
    spans_s.iter().map(|span_s| tag("section class=\"whole\"", part(span_s)).to_string()).collect()
}

/// A method's numbers, and its `picked` figures by name, each with its range of x. With none picked, all of them.
pub fn method_part(
    method: &Method,
    excerpt: &Excerpt,
    others: &[Excerpt],
    settings: BTreeMap<String, String>,
    picked: &[(String, Option<Extent>)],
) -> Result<String> {
    let Outcome { output, controls, warnings } = method.apply(excerpt, others, settings, Purpose::Screen);
    let output = output?;
    let find = |(name, x): &(String, Option<Extent>)| {
        let figure = output.figures.iter().find(|figure| figure.name == *name).ok_or_else(|| {
            let names: Vec<&str> = output.figures.iter().map(|figure| figure.name.as_str()).collect();
            Error::BadOption(format!("{} has no figure \"{name}\". Choose one of: {}.", method.name, names.join(", ")))
        })?;
        Ok(drawing(figure, *x))
    };
    let figures: Html = match picked {
        [] => output.figures.iter().map(|figure| drawing(figure, None)).sum(),
        _ => picked.iter().map(find).sum::<Result<Html>>()?,
    };
    let measured = if output.ignores_range { excerpt.whole_lead() } else { excerpt.clone() };
    let described = [source(excerpt, measured.span_s())]
        .into_iter()
        .chain(controls.iter().filter_map(|control| setting(method, control)));
    let stats = output.details.stats.iter().map(|stat| (stat.label.as_str(), stat.value.as_str()));
    let content = [
        tag("h2", text(method.title)),
        tag("p class=\"settings\"", text(&described.collect::<Vec<_>>().join(" · "))),
        figures,
        html::warnings(&warnings),
        html::pairs(stats),
        output.details.tables.iter().map(html::table).sum(),
        notes(),
    ];
    Ok(tag("section", content.into_iter().sum()).to_string())
}

/// As its control shows it. A switch that is off and an empty field say nothing.
fn setting(method: &Method, Control { name, value, choices, .. }: &Control) -> Option<String> {
    let info = method
        .settings
        .iter()
        .map(|setting| setting.describe())
        .find(|info| info.name == *name && !value.is_empty())?;
    let shown = match info.kind {
        SettingKind::Flag => return (value == "true").then(|| info.label.into()),
        SettingKind::Choice { choices } => choices.iter().find(|choice| choice.0 == value)?.1.into(),
        SettingKind::Pick => choices.iter().find(|choice| choice.0 == *value)?.1.clone(),
        SettingKind::Number { unit, .. } => with_unit(value.clone(), unit),
        SettingKind::Text { .. } if value.len() > MOST_SETTING_LETTERS => {
            value.chars().take(MOST_SETTING_LETTERS).chain(['…']).collect()
        }
        SettingKind::Text { .. } => value.clone(),
    };
    Some(format!("{}: {shown}", info.label))
}
