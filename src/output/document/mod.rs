//! The printable report: one HTML file with no scripts, whose figures are vector graphics.

mod html;
mod parts;

use self::html::{Html, tag, text};
pub use self::parts::{method_part, paper_part};
use crate::analysis::measures::notable;
use crate::base::wording::{brief, clock, duration, fixed};
use crate::study::Excerpt;
use crate::views::common::headline::Headline;
use crate::views::{self, Purpose};

const STYLE: &str = include_str!("print.css");
/// A standard strip.
const STRIP_S: f64 = 10.0;
const MOST_NOTABLE_STRIPS: usize = 2;
/// The times of so many places are listed with a finding.
const MOST_PLACES: usize = 5;

/// `parts` come from [`method_part`] and [`paper_part`]. Facts and findings are of the whole lead.
pub fn write(excerpt: &Excerpt, parts: &[String]) -> String {
    let lead = excerpt.whole_lead();
    let title = format!("ECG report: {}", lead.study.recording.name);
    let body = [
        tag("h1", text(&title)),
        tag(
            "p class=\"small-print\"",
            text(
                "Made with ECG Lens, for teaching and research. It is not a medical device, and this is no diagnosis.",
            ),
        ),
        tag("p class=\"byline\"", tag("span", text("Name")) + tag("span", text("Date"))),
        facts(&lead),
        findings(&lead),
        Html::trusted(parts.concat()),
    ];
    let head = Html::trusted(format!(
        "<meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><style>{STYLE}</style>"
    ));
    format!(
        "<!doctype html>\n{}",
        tag("html lang=\"en\"", tag("head", head + tag("title", text(&title))) + tag("body", body.into_iter().sum()))
    )
}

/// The start of the selection on paper, and the most notable windows that it does not show.
pub fn usual_strips(excerpt: &Excerpt) -> Vec<String> {
    let lead = excerpt.whole_lead();
    let first = if lead.channel().is_list() {
        excerpt.clone()
    } else {
        excerpt.first((STRIP_S * excerpt.fs_hz()).ceil() as usize)
    };
    let timeline = lead.timeline();
    let windows = notable::find(&timeline).into_iter().map(|it| lead.over(&timeline, &it.samples).selection.samples);
    let elsewhere = windows
        .filter(|window| window.start >= first.selection.samples.end || window.end <= first.selection.samples.start);
    let notable = elsewhere.take(MOST_NOTABLE_STRIPS).map(|samples| lead.with_samples(samples).span_s());
    paper_part(&lead, true, &[first.span_s()].into_iter().chain(notable).collect::<Vec<_>>())
}

fn facts(lead: &Excerpt) -> Html {
    let channel = lead.channel();
    let Headline { bpm, verdict, sentence, stats, warnings } = Headline::of(lead, &lead.timeline(), Vec::new());
    let own = [
        ("Lead", channel.label.clone()),
        ("Format", lead.study.recording.format.into()),
        ("Sampling rate", format!("{} Hz", brief(channel.fs_hz))),
        ("Length", duration(channel.duration_s())),
        ("Median heart rate", bpm.map_or("–".into(), |bpm| format!("{} bpm", fixed(bpm, 0)))),
    ];
    let pairs = own
        .iter()
        .map(|(name, value)| (*name, value.as_str()))
        .chain(stats.iter().map(|stat| (stat.label.as_str(), stat.value.as_str())));
    tag("p class=\"verdict\"", tag("strong", text(&verdict)) + text(&format!(" ({sentence})")))
        + html::pairs(pairs)
        + html::warnings(&warnings)
}

fn findings(lead: &Excerpt) -> Html {
    let outcome = views::find_method("findings")
        .and_then(|method| method.apply(lead, &[], Default::default(), Purpose::Screen).output);
    let item = |finding: &views::Finding| {
        let times: Vec<String> =
            finding.places.iter().take(MOST_PLACES).map(|place| clock(place[0], 0, place[0] >= 3600.0)).collect();
        let more = if finding.places.len() > MOST_PLACES { " and later" } else { "" };
        let places = if times.is_empty() { String::new() } else { format!(" At {}{more}.", times.join(", ")) };
        tag("li", tag("strong", text(&format!("{}.", finding.title))) + text(&format!(" {}{places}", finding.detail)))
    };
    let items = outcome.map(|output| output.details.findings).unwrap_or_default();
    tag("section", tag("h2", text("Findings")) + tag("ul", items.iter().map(item).sum()))
}
