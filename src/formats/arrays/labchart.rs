//! LabChart's export: one vector holds all channels of all blocks, and matrices of channel by block say where.

use super::variables::{Numbers, Variables};
use super::{is_gain, vocabulary};
use crate::base::error::{Error, Notice, Result};
use crate::formats::{Source, default_label, limits};
use crate::recording::Channel;

pub fn is_export(variables: &Variables) -> bool {
    ["data", "datastart", "dataend", "samplerate"].iter().all(|name| variables.array(name).is_some())
}

/// The channels of the longest block: time passes between blocks, and settings may change.
pub fn channels(source: &Source, variables: &Variables, warnings: &mut Vec<Notice>) -> Result<Vec<Channel>> {
    let name = &source.main.name;
    let damaged = || Error::Malformed(format!("{name} is a LabChart export without usable samples. Export it again."));
    let (data, starts) = variables.array("data").zip(variables.array("datastart")).ok_or_else(damaged)?;
    let titles: Vec<&str> = variables.text("titles").unwrap_or_default().lines().collect();
    let count = if titles.is_empty() { starts.run } else { titles.len() };
    limits::check_channels(name, count)?;
    let number = |name: &str, place: usize| Some(variables.array(name)?.numbers.get(place)).filter(|n| n.is_finite());
    let ends = variables.array("dataend").ok_or_else(damaged)?;
    // Places count from 1, and an empty channel has -1.
    let span = |place: usize| {
        let (start, end) = (starts.numbers.get(place), ends.numbers.get(place));
        let held = end.min(data.numbers.len() as f64);
        (start >= 1.0 && end >= start && held >= start).then(|| (start as usize - 1, (held - start) as usize + 1))
    };
    let samples_in = |block: usize| (0..count).filter_map(|c| span(block * count + c)).map(|s| s.1 as u64).sum::<u64>();
    let blocks = starts.numbers.len() / count;
    let block = (0..blocks).rev().max_by_key(|&block| samples_in(block)).ok_or_else(damaged)?;
    if !(1..=data.numbers.len() as u64).contains(&samples_in(block)) {
        return Err(damaged());
    }
    if blocks > 1 {
        let message = format!(
            "{name} holds {blocks} blocks, of which the longest, block {}, is read. To read another, export it alone.",
            block + 1
        );
        warnings.push(Notice::new("array_chosen", message));
    }
    let mut channels = Vec::new();
    for index in 0..count {
        let place = block * count + index;
        let Some((start, length)) = span(place) else { continue };
        let numbers = data.numbers.pick(start, 1, length);
        let unit_row = number("unittextmap", place).and_then(|row| (row as usize).checked_sub(1));
        let unit = unit_row.and_then(|row| variables.text("unittext")?.lines().nth(row));
        // A 16-bit export's value is (count + scaleoffset) * scaleunits.
        let gain = number("scaleunits", place).map(f64::recip).filter(|&gain| is_gain(gain));
        let unit = unit.filter(|unit| !unit.is_empty() && (gain.is_some() || matches!(numbers, Numbers::Values(_))));
        let baseline = -number("scaleoffset", place).unwrap_or(0.0);
        channels.push(Channel::new(
            titles.get(index).filter(|title| !title.is_empty()).map_or(default_label(index), |&t| t.into()),
            unit.map(|unit| vocabulary::voltage(unit).unwrap_or(unit).into()),
            source.fs_hz(number("samplerate", place))?,
            numbers.into_samples(gain.unwrap_or(1.0), baseline, None),
        ));
    }
    Ok(channels)
}
