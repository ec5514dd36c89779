//! PhysioNet's WFDB records: a header, its signal files or segments, and an annotation file.

mod annotations;
mod header;
mod packing;
mod record;
mod segments;
mod signal_file;

use super::{Companion, Format, InputFile, Source, encoding, foreign, names};
use crate::base::error::{Error, Result};
use crate::recording::{Channel, Recording, Samples};
use header::Header;
use record::Reader;

pub use annotations::known_symbol;

pub const FORMAT: Format = Format { recognises, companions, read };

/// What header(5) prescribes where a header states no rate.
const DEFAULT_FS_HZ: f64 = 250.0;

fn recognises(file: &InputFile) -> bool {
    encoding::text_of(file.head()).is_some_and(|text| header::looks_like(&text, &file.name))
}

/// None for a header that cannot be read, so that the user hears why before being asked for more files.
fn companions(file: &InputFile) -> Vec<Companion> {
    let Ok(header) = Header::parse(file) else { return vec![] };
    let signal_files = header.signal_files().map(|signals| &signals[0].file);
    let parts = signal_files.chain(header.segments.iter().map(|segment| &segment.header_file));
    let parts = parts.flatten().map(|name| (name.clone(), true));
    parts
        .chain([(header.annotation_file.clone(), false)])
        .map(|(name, required)| Companion { name, required })
        .collect()
}

/// Whether it is the header of a record in segments, whose companions are headers too.
pub fn lists_segments(file: &InputFile) -> bool {
    recognises(file) && Header::parse(file).is_ok_and(|header| !header.segments.is_empty())
}

/// The header that would explain a file which no format recognises.
pub fn header_for(file: &InputFile) -> Option<Companion> {
    let is_named_as_part = ["dat", "mat", "atr"].iter().any(|extension| names::has_extension(&file.name, extension));
    let is_unknown =
        file.bytes.starts_with(b"fLaC") || (!file.bytes.is_empty() && foreign::kind(file.head()).is_none());
    let name = names::with_extension(&file.name, "hea");
    (is_named_as_part || is_unknown).then_some(Companion { name, required: is_named_as_part && is_unknown })
}

/// A header that may claim a file which could also be read alone.
pub fn possible_owner(file: &InputFile) -> Option<String> {
    let head = file.head();
    if !recognises(file) {
        // Samples of 8 bits can pass for text, but hold few digits.
        let is_raw = head.iter().filter(|byte| byte.is_ascii_digit()).count() * 8 < head.len();
        return (is_raw && names::has_extension(&file.name, "dat")).then(|| names::with_extension(&file.name, "hea"));
    }
    // A segment does not name its record, but PhysioNet calls them `record_layout`, `record_0001` or `record01`.
    let stem = file.name.rsplit(['/', '\\']).next()?.rsplit_once('.')?.0;
    let unnumbered = stem.trim_end_matches(|mark: char| mark.is_ascii_digit());
    let record = match stem.len() - unnumbered.len() {
        0 => stem.strip_suffix("_layout")?,
        2 if unnumbered.len() > 1 => unnumbered.trim_end_matches('_'),
        4 => unnumbered.strip_suffix('_')?,
        _ => return None,
    };
    names::beside(&file.name, &format!("{record}.hea"))
}

fn read(source: &Source) -> Result<Recording> {
    let name = &source.main.name;
    let header = Header::parse(source.main)?;
    let mut reader = Reader::new(source);
    let signals: Vec<_> = if header.segments.is_empty() {
        header.signals.iter().cloned().zip(reader.samples(&header, header.frames)?).collect()
    } else {
        segments::join(&mut reader, &header)?
    };
    let signals: Vec<_> = signals.into_iter().map(|(signal, stored)| (signal, Samples::Stored(stored))).collect();
    if signals.iter().any(|(_, samples)| samples.is_empty()) {
        return Err(Error::Empty(format!(
            "{name} lists signals and stores none. Open the header of the record that it belongs to."
        )));
    }

    // A rate that the user gives is that of the fastest signal.
    let most_per_frame = signals.iter().map(|(signal, _)| signal.samples_per_frame).max().unwrap_or(1) as f64;
    let stated_hz = header.fs_hz.unwrap_or(DEFAULT_FS_HZ);
    let frames_hz = source.fs_hz(Some(stated_hz * most_per_frame))? / most_per_frame;
    if header.fs_hz.is_none() && source.options.fs_hz.is_none() {
        let message =
            format!("{name} states no rate, so WFDB's default of {frames_hz} Hz is used. Give the rate if not.");
        reader.warn("assumed_rate", message);
    }
    let channels = signals.into_iter().map(|(signal, samples)| {
        Channel::new(
            signal.label,
            Some(signal.unit).filter(|unit| !unit.is_empty()),
            frames_hz * signal.samples_per_frame as f64,
            samples,
        )
    });

    let mut annotations = Vec::new();
    if let Some(file) = source.companion(&header.annotation_file) {
        match annotations::parse(&file.bytes, stated_hz, frames_hz) {
            Some(parsed) => annotations = parsed,
            None => reader.warn(
                "bad_annotations",
                format!("{} is damaged or cut off, so its marks are left out. Copy it again.", file.name),
            ),
        }
    }
    let (channels, warnings) = (channels.collect(), reader.warnings);
    let markers = annotations::markers(&annotations);
    Ok(Recording { start: header.start, markers, annotations, warnings, ..Recording::new(name, "wfdb", channels) })
}
