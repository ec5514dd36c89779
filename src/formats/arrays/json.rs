//! JSON, and JSON with one value on each line. Values are streamed into one column for each path of keys.

use std::borrow::Cow;

use super::json_columns::{Column, Columns};
use super::variables::{Array, Numbers, Variables};
use crate::base::error::{Error, Notice, Result};
use crate::formats::{Format, InputFile, Source, encoding, limits};
use crate::recording::Recording;

pub const FORMAT: Format = Format { recognises, companions: |_| Vec::new(), read };

/// More lists than the 12 leads, 3 Frank leads and time may be packets of one lead.
const MOST_PLAIN_LEADS: usize = 16;
/// Lists are packets if the step from each to the next is this many times smaller than that between like places.
const PACKET_CONTRAST: f64 = 2.0;

/// Without the comments or the Markdown fence that may stand around it.
fn body(text: &str) -> &str {
    let mut text = text.trim_start();
    while text.starts_with("//") || text.starts_with("```") {
        text = text.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
    }
    text.trim_end_matches(|mark: char| mark.is_whitespace() || "`\0\x1a".contains(mark))
}

fn recognises(file: &InputFile) -> bool {
    let text = encoding::text_of(file.head()).unwrap_or_default();
    let Some((opener, rest)) = body(&text).split_at_checked(1) else { return false };
    let rest = rest.trim_start();
    // A log's `[12:00:01]` or `[512]` is text, and so is NumPy's print of an array, which has no commas.
    let is_value = |first: &str| first == "null" || first.parse::<f64>().is_ok();
    let opens_list = |rest: &str| rest.split_once(',').is_some_and(|(first, _)| is_value(first.trim()));
    match opener {
        "{" => rest.starts_with(['"', '}']),
        "[" => rest.starts_with(['{', '[', ']', '"']) || opens_list(rest),
        _ => false,
    }
}

fn read(source: &Source) -> Result<Recording> {
    let file = &source.main.name;
    let mut text = encoding::decode(&source.main.bytes);
    // Python writes these, although JSON has no such words.
    for word in ["NaN", "-Infinity", "Infinity"] {
        if text.contains(word) {
            text = Cow::Owned(text.replace(word, "null"));
        }
    }
    let (columns, is_cut) = Columns::parse(file, body(&text))?;
    if columns.iter().any(|c| c.scope.is_empty() && c.name == "format" && c.texts == "ecg-lens-corrections\n") {
        return Err(Error::Unsupported(format!(
            "{file} holds corrections, and is no recording. Open the recording first, and then load them."
        )));
    }
    let mut variables = Variables::default();
    if is_cut {
        variables.note_cut(file);
    }
    for column in columns {
        add(file, column, &mut variables)?;
    }
    super::recording(source, "json", variables)
}

fn add(file: &str, column: Column, variables: &mut Variables) -> Result<()> {
    let Column { scope, name, mut values, mut lists, texts, .. } = column;
    // A cut leaves the last of many rows short.
    if let [(_, 2..), (short, 1)] = lists[..]
        && variables.is_cut()
    {
        values.truncate(values.len() - short);
        lists.pop();
    }
    let count: usize = lists.iter().map(|&(_, count)| count).sum();
    let is_listed = lists.iter().map(|&(length, count)| length * count).sum::<usize>() == values.len();
    // Texts among rows of numbers are a row of labels, or a column of clock times.
    let text_name = match texts.lines().count() {
        _ if count < 2 => &name,
        entries if entries == count && texts.contains(':') => "time",
        _ => "labels",
    };
    texts.lines().try_for_each(|text| variables.add_text(file, &scope, text_name, text))?;

    if values.is_empty() {
        return Ok(());
    }
    let array = match lists[..] {
        _ if count == 0 || (count == 1 && is_listed) => Array::vector(values),
        _ if is_listed && count > MOST_PLAIN_LEADS && are_packets(&values, &lists) => {
            let message = format!(
                "{file} holds {count} lists that continue each other. They are joined into one lead, without gaps."
            );
            variables.warnings.push(Notice::new("joined_lists", message));
            Array::vector(values)
        }
        [(run, runs)] if is_listed => Array { numbers: Numbers::Values(values), run, runs },
        _ if is_listed && count <= limits::MAX_CHANNELS && lists.iter().all(|&(length, _)| length > count) => {
            let mut rest = values.into_iter();
            let mut next = |length| Array::vector(rest.by_ref().take(length).collect());
            return lengths(&lists).try_for_each(|length| variables.add(file, &scope, &name, next(length)));
        }
        _ => {
            variables.unread += 1;
            return Ok(());
        }
    };
    variables.add(file, &scope, &name, array)
}

fn lengths(lists: &[(usize, usize)]) -> impl Iterator<Item = usize> {
    lists.iter().flat_map(|&(length, count)| std::iter::repeat_n(length, count))
}

/// Whether each list carries on where the one before it ends, as a wearable's packets do and rows of leads do not.
fn are_packets(values: &[f64], lists: &[(usize, usize)]) -> bool {
    let (mut start, mut over_seams, mut between_starts) = (0, 0.0, 0.0);
    for length in lengths(lists) {
        let end = start + length;
        if let Some(next) = values.get(end).filter(|&next| (next + values[start] + values[end - 1]).is_finite()) {
            over_seams += (next - values[end - 1]).abs();
            between_starts += (next - values[start]).abs();
        }
        start = end;
    }
    over_seams * PACKET_CONTRAST < between_starts
}
