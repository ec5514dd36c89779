//! PhysioNet's WFDB records: a header, its signal files and an annotation file.

mod annotations;
mod header;
mod signal_file;

use super::{Companion, Format, InputFile, Source, encoding, foreign, limits, names};
use crate::error::{Error, Notice, Result};
use crate::recording::{Channel, Recording, Samples};
use header::{Header, Signal};

pub const FORMAT: Format = Format { recognises, companions, read };

/// What header(5) prescribes where a header states no rate, and no gain.
const DEFAULT_FS_HZ: f64 = 250.0;
const DEFAULT_COUNTS_PER_UNIT: f64 = 200.0;

fn recognises(file: &InputFile) -> bool {
    encoding::text_of(file.head()).is_some_and(|text| header::looks_like(&text, &file.name))
}

/// None for a header that cannot be read, so that the user hears why before being asked for more files.
fn companions(file: &InputFile) -> Vec<Companion> {
    let Ok(header) = Header::parse(file) else { return vec![] };
    let signal_files = header.signal_files().map(|signals| (signals[0].file.clone(), true));
    let annotations = (header.annotation_file.clone(), false);
    signal_files.chain([annotations]).map(|(name, required)| Companion { name, required }).collect()
}

/// The header that would explain a file which no format recognises.
pub fn header_for(file: &InputFile) -> Option<Companion> {
    let is_named_as_part = ["dat", "mat", "atr"].iter().any(|extension| names::has_extension(&file.name, extension));
    let is_unknown = !file.bytes.is_empty() && foreign::kind(file.head()).is_none();
    let name = names::with_extension(&file.name, "hea");
    (is_named_as_part || is_unknown).then_some(Companion { name, required: is_named_as_part && is_unknown })
}

fn read(source: &Source) -> Result<Recording> {
    let name = &source.main.name;
    let header = Header::parse(source.main)?;
    let stated_hz = header.fs_hz.unwrap_or(DEFAULT_FS_HZ);
    let fs_hz = source.fs_hz(Some(stated_hz))?;
    let mut warnings = Vec::new();
    if header.fs_hz.is_none() && source.options.fs_hz.is_none() {
        let message = format!("{name} states no rate, so WFDB's default of {fs_hz} Hz is used. Give the rate if not.");
        warnings.push(Notice::new("assumed_rate", message));
    }
    if header.signals.iter().any(|signal| signal.gain.is_none()) {
        let message = format!(
            "{name} leaves a signal's gain open, so WFDB's default of {DEFAULT_COUNTS_PER_UNIT} is used. \
             Do not rely on its amplitudes."
        );
        warnings.push(Notice::new("uncalibrated", message));
    }

    let counts = read_counts(source, &header, &mut warnings)?;
    let channels = header.signals.iter().zip(counts).map(|(signal, counts)| channel(signal, counts, fs_hz)).collect();

    let mut annotations = Vec::new();
    if let Some(file) = source.companion(&header.annotation_file) {
        match annotations::parse(&file.bytes, stated_hz, fs_hz) {
            Some(parsed) => annotations = parsed,
            None => warnings.push(Notice::new(
                "bad_annotations",
                format!("{} is damaged or cut off, so its marks are left out. Copy it again.", file.name),
            )),
        }
    }
    Ok(Recording { name: name.clone(), format: "wfdb", channels, annotations, warnings })
}

/// The counts of every signal, all of one length.
fn read_counts(source: &Source, header: &Header, warnings: &mut Vec<Notice>) -> Result<Vec<Vec<i16>>> {
    let name = &source.main.name;
    let mut files = Vec::new();
    for signals in header.signal_files() {
        let file = source.companion(&signals[0].file).ok_or_else(|| {
            Error::MissingCompanion(format!("{name} also needs {}. Add it, from the same folder.", signals[0].file))
        })?;
        files.push(signal_file::SignalFile::open(file, signals)?);
    }
    let longest = files.iter().map(|file| file.frames()).max().unwrap_or(0);
    let expected = header.frames.unwrap_or(longest as u64);
    let frames = expected.min(longest as u64) as usize;
    limits::check_samples::<i16>(name, header.signals.len(), expected)?;

    let mut all_counts = Vec::new();
    for (file, signals) in files.iter().zip(header.signal_files()) {
        let counts = file.decode(frames);
        let file_name = &signals[0].file;
        if (file.frames() as u64) < expected {
            let message = format!(
                "{file_name} is cut off: it holds {} of {expected} samples. Copy it again to see the rest.",
                file.frames()
            );
            warnings.push(Notice::new("truncated", message));
        } else if header.frames.is_some() && signals.iter().zip(&counts).any(|(s, counts)| fails_checksum(s, counts)) {
            let message =
                format!("{file_name} does not match the checksum in {name}. Check that they belong together.");
            warnings.push(Notice::new("checksum", message));
        }
        all_counts.extend(counts);
    }
    Ok(all_counts)
}

fn fails_checksum(signal: &Signal, counts: &[i16]) -> bool {
    signal.checksum.is_some_and(|stated| stated != counts.iter().fold(0i16, |sum, &count| sum.wrapping_add(count)))
}

fn channel(signal: &Signal, counts: Vec<i16>, fs_hz: f64) -> Channel {
    let gain = signal.gain.unwrap_or(DEFAULT_COUNTS_PER_UNIT);
    let samples = Samples::Counts { counts, gain, baseline: signal.baseline, missing: Some(signal.packing.invalid()) };
    Channel { label: signal.label.clone(), unit: Some(signal.unit.clone()), fs_hz, samples }
}
