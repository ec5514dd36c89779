//! The .info file that PhysioNet's `wfdb2mat` writes beside a MAT file: the rate, and a table of the signals.

use super::is_gain;
use super::variables::Array;
use crate::base::error::{Error, Result};
use crate::formats::{InputFile, Source, encoding, limits};
use crate::recording::Channel;

pub fn channels(source: &Source, info: &InputFile, val: &Array) -> Result<Vec<Channel>> {
    let name = &source.main.name;
    let text = encoding::decode(info.head());
    let rate = text.split_once("Sampling frequency:").and_then(|(_, rest)| rest.split_whitespace().next());
    let table = text.lines().skip_while(|line| !line.starts_with("Row")).skip(1);
    let rows: Vec<_> = table.map_while(signal).collect();
    limits::check_channels(name, val.width())?;
    if rows.len() != val.width() {
        return Err(Error::Malformed(format!(
            "{} does not describe the {} signals of {name}. Download both again, or open the MAT file alone.",
            info.name,
            val.width()
        )));
    }
    let fs_hz = source.fs_hz(rate.and_then(|rate| rate.parse().ok()))?;
    let channel = |(index, (label, gain, baseline, unit)): (usize, (String, f64, f64, &str))| {
        // A gain of 0 marks an uncalibrated signal, and the lowest count an invalid sample.
        let (gain, unit) = if is_gain(gain) { (gain, Some(unit.into())) } else { (1.0, None) };
        Channel::new(label, unit, fs_hz, val.lead(index).into_samples(gain, baseline, Some(i16::MIN)))
    };
    Ok(rows.into_iter().enumerate().map(channel).filter(|channel| !channel.samples.is_empty()).collect())
}

/// The label, gain, base and unit in a row of the table.
fn signal(line: &str) -> Option<(String, f64, f64, &str)> {
    let cells: Vec<&str> = line.split_whitespace().collect();
    let [row, label @ .., gain, base, unit] = &cells[..] else { return None };
    row.parse::<u32>().ok()?;
    Some((label.join(" "), gain.parse().ok()?, base.parse::<i32>().ok()?.into(), unit))
}
