//! Text and CSV. The first lines give the layout, one pass gives the columns, and the columns give their roles.

mod cells;
mod dates;
mod devices;
mod dialect;
mod grid;
mod header;
mod heading;
mod intervals;
mod layout;
mod notes;
mod roles;
mod start;
mod stated_rate;
mod table;
mod transpose;
mod units;
mod vocabulary;

use super::{Format, InputFile, Separator, Source, default_label, encoding, foreign, limits};
use crate::base::error::{Error, Notice, Result};
use crate::recording::{Channel, Marker, Recording, Samples};
use grid::{Fault, Grid};
use roles::{Roles, Time};
use table::{Table, Tally};

pub const FORMAT: Format = Format { recognises, companions: |_| Vec::new(), read };

/// Time without a unit is in seconds if that gives this rate or more; in milliseconds it would be 20 kHz or more.
const MIN_RATE_IN_SECONDS_HZ: f64 = 20.0;
/// A stated rate and a time column agree if they differ by less than this fraction, as two real clocks do.
const RATE_AGREEMENT: f64 = 0.02;

fn recognises(file: &InputFile) -> bool {
    !file.bytes.is_empty() && foreign::kind(file.head()).is_none() && encoding::text_of(file.head()).is_some()
}

/// The first lines of a text file that hold numbers, cut short; none for any other file.
pub fn first_lines(file: &InputFile, count: usize) -> Vec<String> {
    const MOST_LETTERS: usize = 120;
    let is_text = super::format_of(file).is_some_and(|format| std::ptr::fn_addr_eq(format.read, FORMAT.read));
    let text = encoding::text_of(file.head()).filter(|_| is_text).unwrap_or_default();
    let lines: Vec<&str> = cells::lines(&text).collect();
    let is_numeric =
        |line: &&&str| line.contains(char::is_numeric) && line.matches(char::is_alphabetic).count() * 4 < line.len();
    // A date of birth or an id stands among words, so the data begins where several lines in a row are numbers.
    let start = lines.windows(count.min(lines.len()).max(1)).position(|run| run.iter().all(|line| is_numeric(&line)));
    let rows = lines.iter().skip(start.unwrap_or(lines.len())).take(count);
    rows.map(|line| line.chars().take(MOST_LETTERS).collect()).collect()
}

fn read(source: &Source) -> Result<Recording> {
    let name = &source.main.name;
    let text = encoding::decode(&source.main.bytes);
    // DOS ends a file with Ctrl-Z, and loggers pad one with zeros.
    let text = text.trim_end_matches(['\x1a', '\0']);
    let mut warnings = Vec::new();
    let turned = source.options.transpose.then(|| transpose::to_columns(name, text, source.options)).transpose()?;
    let (text, separator) =
        turned.as_deref().map_or((text, source.options.separator), |text| (text, Some(Separator::Tab)));
    let layout = layout::detect(name, text, separator)?;
    devices::check_blocks(name, text, &layout.preamble)?;
    let Table { columns, remarks } = table::read(name, text, &layout, &mut warnings)?;
    let headings = header::find(&layout.preamble, layout.dialect, &columns);
    for (column, heading) in columns.iter().zip(&headings) {
        if heading.is_signal() && column.numbers == 0 && column.garbled.count > 0 {
            let message = format!("In {name}, {} is left out: its cells are not plain numbers.", heading.label);
            warnings.push(Notice::new("stray_words", message));
        }
    }
    if let Some(list) = intervals::read(source, &columns, &headings, &warnings) {
        return list;
    }
    let Roles { signals, time, strays, notes } = roles::assign(name, columns, headings, source.options)?;
    let rows = signals.first().ok_or_else(|| layout::no_numbers(name))?.1.len();
    limits::check_channels(name, signals.len())?;
    if let Tally { count: count @ 1.., first_line } = strays {
        let message = format!(
            "{name} has cells that are not numbers ({count}, first on line {first_line}). They count as missing."
        );
        warnings.push(Notice::new("stray_words", message));
    }

    let start =
        time.as_ref().map(|time| time.start).unwrap_or_default().or_fuller(start::in_preamble(&layout.preamble));
    let stated_hz = stated_rate::find(&layout.preamble);
    let (fs_hz, grid) = match time.filter(|_| !source.options.rr) {
        Some(time) => timing(source, &time, stated_hz, &mut warnings)?,
        None => (source.fs_hz(stated_hz)?, None),
    };
    let missing = grid.as_ref().map_or(0, Grid::missing_samples);
    limits::check_samples::<f64>(name, signals.len(), rows as u64 + missing as u64)?;
    let marker = |(row, text)| Marker::at(grid.as_ref().map_or(row, |grid| grid.sample_of(row)) as f64 / fs_hz, text);
    let markers = notes.into_iter().chain(remarks.begun).map(marker).collect();
    let channels = signals.into_iter().enumerate().map(|(index, (heading, mut values))| {
        if let Some(grid) = &grid {
            grid.open_gaps(&mut values);
        }
        let kind = heading.kind();
        let label = if heading.label.is_empty() { default_label(index) } else { heading.label };
        Channel { label, unit: heading.unit, kind, fs_hz, samples: Samples::Values(values) }
    });
    Ok(Recording { start, markers, warnings, ..Recording::new(name, "text", channels.collect()) })
}

/// The rate and the gaps of a file with a time column.
fn timing(
    source: &Source,
    time: &Time,
    stated_hz: Option<f64>,
    warnings: &mut Vec<Notice>,
) -> Result<(f64, Option<Grid>)> {
    let name = &source.main.name;
    let grid = match Grid::fit(&time.stamps) {
        Ok(grid) => grid,
        Err(Fault::Still) => return Ok((source.fs_hz(stated_hz)?, None)),
        Err(fault) => {
            let fault = if matches!(fault, Fault::Leap) { "leaps far ahead" } else { "runs backwards" };
            let cause = format!("The time in {name} {fault}");
            let remedy = "Sort or split the file by time, or give the rate in Hz to take its rows as they stand.";
            let fs_hz = source.fs_hz(stated_hz).map_err(|_| Error::RateNeeded(format!("{cause}. {remedy}")))?;
            warnings.push(Notice::new("uneven_time", format!("{cause}, so its rows are taken as they stand.")));
            return Ok((fs_hz, None));
        }
    };
    if grid.is_uneven {
        let message = format!("The time stamps in {name} are uneven. Its samples are taken as evenly spaced.");
        warnings.push(Notice::new("uneven_time", message));
    }
    let units_per_s = time.units_per_s.or((grid.fs_hz(1.0) >= MIN_RATE_IN_SECONDS_HZ).then_some(1.0));
    let is_given = source.options.fs_hz.is_some();
    let file_hz = match (units_per_s.map(|per_s| grid.fs_hz(per_s)), stated_hz) {
        (Some(timed_hz), Some(stated_hz)) if (timed_hz / stated_hz - 1.0).abs() > RATE_AGREEMENT && !is_given => {
            let message = format!(
                "{name} states {stated_hz} Hz, but its time column gives {timed_hz} Hz, which is used. \
                 Give the rate if that is wrong."
            );
            warnings.push(Notice::new("rate_conflict", message));
            Some(timed_hz)
        }
        (None, None) if !is_given => {
            return Err(Error::RateNeeded(format!(
                "The time column of {name} has no unit. Choose its unit, or give the sampling rate in Hz: it is {} if the time is in milliseconds.",
                grid.fs_hz(1e3)
            )));
        }
        (timed_hz, stated_hz) => stated_hz.or(timed_hz),
    };
    Ok((source.fs_hz(file_hz)?, Some(grid)))
}
