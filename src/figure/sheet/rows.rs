//! Which samples of which lead stand in which row.

use super::{Options, SheetLayout};
use crate::base::error::{Error, Result};
use crate::base::wording::{clock, duration};
use crate::dsp::{filter, stats};
use crate::recording::{Channel, LeadName, Recording, Selection};

const TWELVE: [LeadName; 12] = LeadName::TWELVE;
/// A standard strip, and all of a 12-lead sheet.
pub const ROW_S: f64 = 10.0;
/// Thirty rows are about a metre of paper.
pub const MOST_STRIP_S: f64 = 300.0;
/// The filter starts and ends this far outside the range, so that it has settled within it.
const SETTLING_S: f64 = 10.0;
/// A longer label would cover the row.
const MOST_LABEL_LETTERS: usize = 24;
/// Keeps rounding from moving a time past a sample or into another row.
const SLACK: f64 = 1e-6;

pub struct Rows<'a> {
    pub layout: SheetLayout,
    pub span_s: [f64; 2],
    pub rows: Vec<Vec<Panel<'a>>>,
}

/// One lead's stretch of a row. Times count from the start of the row.
pub struct Panel<'a> {
    pub channel: &'a Channel,
    pub label: String,
    pub from_s: f64,
    pub first_sample_s: f64,
    /// In the channel's unit, from their median.
    pub values: Vec<f64>,
}

/// The samples of a channel from the one numbered `first`.
struct Stretch<'a> {
    channel: &'a Channel,
    first: usize,
    values: Vec<f64>,
}

impl<'a> Rows<'a> {
    pub fn of(recording: &'a Recording, selection: &Selection, options: &Options) -> Result<Self> {
        let selected = &recording.channels[selection.lead];
        let span_s = [selection.samples.start, selection.samples.end].map(|at| at as f64 / selected.fs_hz);
        let twelve = twelve_leads(recording);
        // The leads of a traced sheet each stand in a part of its time, and a range may hold only some.
        let has_samples = |lead: &&Channel| {
            let [first, end] =
                [span_s[0], span_s[1].min(span_s[0] + ROW_S)].map(|time_s| (time_s * lead.fs_hz) as usize);
            lead.samples.read(first..end).iter().any(|value| value.is_finite())
        };
        let usual = if twelve.as_ref().is_ok_and(|leads| leads.iter().all(has_samples)) {
            SheetLayout::ThreeByFour
        } else {
            SheetLayout::Strip
        };
        let layout = options.layout.unwrap_or(usual);
        let row_count = match layout {
            SheetLayout::Strip => {
                return Ok(Self { layout, span_s, rows: strip(selected, span_s, options.filtered)? });
            }
            SheetLayout::ThreeByFour => 3,
            SheetLayout::SixByTwo => 6,
            SheetLayout::TwelveByOne => 12,
        };
        let span_s = [span_s[0], span_s[1].min(span_s[0] + ROW_S)];
        let read = |channel| Stretch::read(channel, span_s, options.filtered);
        let stretches = twelve?.into_iter().map(read).collect::<Result<Vec<_>>>()?;
        let column_s = (span_s[1] - span_s[0]) / (TWELVE.len() / row_count) as f64;
        let panel = |lead: usize| {
            let from_s = span_s[0] + (lead / row_count) as f64 * column_s;
            stretches[lead].panel(TWELVE[lead].name().into(), [from_s, from_s + column_s], span_s[0])
        };
        let mut rows: Vec<Vec<Panel>> =
            (0..row_count).map(|row| (row..TWELVE.len()).step_by(row_count).map(panel).collect()).collect();
        if layout == SheetLayout::ThreeByFour {
            rows.push(vec![stretches[1].panel(TWELVE[1].name().into(), span_s, span_s[0])]);
        }
        Ok(Self { layout, span_s, rows })
    }
}

fn twelve_leads(recording: &Recording) -> Result<Vec<&Channel>> {
    let find = |name| recording.lead(name);
    let missing: Vec<&str> = TWELVE.into_iter().filter(|&name| find(name).is_none()).map(LeadName::name).collect();
    if missing.is_empty() {
        return Ok(TWELVE.into_iter().filter_map(find).collect());
    }
    Err(Error::BadOption(format!(
        "A 12-lead sheet needs all twelve standard leads, and this recording lacks {}. Choose a strip.",
        missing.join(", ")
    )))
}

fn strip(channel: &Channel, span_s: [f64; 2], filtered: bool) -> Result<Vec<Vec<Panel<'_>>>> {
    let length_s = span_s[1] - span_s[0];
    // A range is rounded to whole samples, which may add up to one.
    let beyond_s = (1.0 / channel.fs_hz).min(0.02) + SLACK;
    if length_s > MOST_STRIP_S + beyond_s {
        return Err(Error::OverLimit(format!(
            "A strip holds at most {}, and the range is {} long. Select a shorter range, or the most notable segment.",
            duration(MOST_STRIP_S),
            duration(length_s)
        )));
    }
    let stretch = Stretch::read(channel, span_s, filtered)?;
    let name: String = channel.label.chars().take(MOST_LABEL_LETTERS).collect();
    let count = ((length_s - beyond_s) / ROW_S).ceil().max(1.0) as usize;
    let row = |index: usize| {
        let from_s = span_s[0] + index as f64 * ROW_S;
        let label = if count > 1 { format!("{name} at {}", time(from_s)) } else { name.clone() };
        let to_s = if index + 1 < count { from_s + ROW_S } else { span_s[1] };
        vec![stretch.panel(label, [from_s, to_s], from_s)]
    };
    Ok((0..count).map(row).collect())
}

/// On the recording's clock, with decimals only where it has some.
pub fn time(time_s: f64) -> String {
    let text = clock(time_s, 2, time_s >= 3600.0);
    text.trim_end_matches('0').trim_end_matches('.').into()
}

/// The first sample at or after a time.
fn sample_from(channel: &Channel, time_s: f64) -> usize {
    (time_s * channel.fs_hz - SLACK).ceil().max(0.0) as usize
}

impl<'a> Stretch<'a> {
    fn read(channel: &'a Channel, span_s: [f64; 2], filtered: bool) -> Result<Self> {
        let around_s = if filtered { SETTLING_S } else { 0.0 };
        let [first, end] = [span_s[0] - around_s, span_s[1] + around_s].map(|time_s| sample_from(channel, time_s));
        let values = channel.samples.read(first..end);
        let values = if filtered { filter::ecg_band(&values, channel.fs_hz)? } else { values.into_owned() };
        Ok(Self { channel, first, values })
    }

    fn panel(&self, label: String, span_s: [f64; 2], row_start_s: f64) -> Panel<'a> {
        let index = |time_s| sample_from(self.channel, time_s).saturating_sub(self.first).min(self.values.len());
        let values = &self.values[index(span_s[0])..index(span_s[1])];
        let present: Vec<f64> = values.iter().copied().filter(|value| value.is_finite()).collect();
        let median = stats::median(&present).unwrap_or_default();
        Panel {
            channel: self.channel,
            label,
            from_s: span_s[0] - row_start_s,
            first_sample_s: sample_from(self.channel, span_s[0]) as f64 / self.channel.fs_hz - row_start_s,
            values: values.iter().map(|value| value - median).collect(),
        }
    }
}
