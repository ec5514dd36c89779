//! The samples of a record in one piece, or of one segment.

use super::header::{Header, Signal};
use super::packing::Packing;
use super::signal_file::{self, Counts};
use crate::base::error::{Error, Notice, Result};
use crate::formats::{InputFile, Source, limits, names};
use crate::recording::Samples;

/// What header(5) prescribes where a header states no gain.
const DEFAULT_COUNTS_PER_UNIT: f64 = 200.0;

/// The files of a record, and what was found odd in them.
pub struct Reader<'a> {
    files: &'a [InputFile],
    by_name: names::Index<'a>,
    pub name: &'a str,
    pub warnings: Vec<Notice>,
}

impl<'a> Reader<'a> {
    pub fn new(source: &Source<'a>) -> Self {
        let by_name = names::Index::new(source.files);
        Self { files: source.files, by_name, name: &source.main.name, warnings: Vec::new() }
    }

    pub fn file(&self, wanted: &str) -> Result<&'a InputFile> {
        self.by_name.find(wanted).map(|index| &self.files[index]).ok_or_else(|| {
            Error::MissingCompanion(format!("{} also needs {wanted}. Add it, from the same folder.", self.name))
        })
    }

    /// Only the first of each kind is kept, since a record may have thousands of segments.
    pub fn warn(&mut self, code: &'static str, message: String) {
        if self.warnings.iter().all(|warning| warning.code != code) {
            self.warnings.push(Notice::new(code, message));
        }
    }

    /// The samples of every signal, all over the same frames: those stated, as far as a file holds them.
    pub fn samples(&mut self, header: &Header, stated_frames: Option<u64>) -> Result<Vec<Samples>> {
        let name = self.name;
        let mut files = Vec::new();
        for signals in header.signal_files() {
            files.push(signals[0].file.as_deref().map(|file| self.file(file)).transpose()?);
        }
        let held = files.iter().zip(header.signal_files()).filter_map(|(f, s)| signal_file::frames_in((*f)?, s));
        let expected = stated_frames.or(held.max());
        let check = |frames| check_memory(name, header.signals.iter().map(|s| (s, s.packing.is_wide())), frames);
        check(expected.unwrap_or(0))?;

        let (mut all_counts, mut frames) = (Vec::new(), 0);
        for (file, signals) in files.into_iter().zip(header.signal_files()) {
            let Some(file @ InputFile { name: file_name, .. }) = file else {
                all_counts.extend(signals.iter().map(|_| Counts::Narrow(Vec::new())));
                continue;
            };
            let counts = signal_file::decode(file, signals, expected.unwrap_or(u64::MAX))?;
            let held = counts[0].len() / signals[0].samples_per_frame;
            let differs =
                |(signal, counts): (&Signal, &Counts)| signal.checksum.is_some_and(|s| s != counts.checksum());
            if let Some(expected) = expected.filter(|&expected| (held as u64) < expected) {
                let message = format!(
                    "{file_name} is cut off: it holds {held} of {expected} samples. Copy it again to see the rest."
                );
                self.warn("truncated", message);
            } else if header.frames == Some(held as u64) && signals.iter().zip(&counts).any(differs) {
                let message =
                    format!("{file_name} does not match the checksum in its header. Check that they belong together.");
                self.warn("checksum", message);
            }
            frames = frames.max(held);
            check(frames as u64)?;
            all_counts.extend(counts);
        }
        if header.signals.iter().any(|signal| signal.gain.is_none() && signal.file.is_some()) {
            let message = format!(
                "{name} leaves a signal's gain open, so WFDB's default of {DEFAULT_COUNTS_PER_UNIT} is used. \
                 Do not rely on its amplitudes."
            );
            self.warn("uncalibrated", message);
        }
        Ok(header.signals.iter().zip(all_counts).map(|(signal, counts)| calibrate(signal, counts, frames)).collect())
    }
}

/// Refuses more frames than fit in memory. With each signal comes whether it needs more than 16 bits.
pub fn check_memory<'a>(name: &str, signals: impl Iterator<Item = (&'a Signal, bool)>, frames: u64) -> Result<()> {
    let sample_bytes = |is_wide| if is_wide { size_of::<f64>() } else { size_of::<i16>() } as u64;
    let frame_bytes: u64 =
        signals.map(|(signal, is_wide)| signal.samples_per_frame as u64 * sample_bytes(is_wide)).sum();
    limits::check_mixed_samples(name, frame_bytes.saturating_mul(frames))
}

/// Counts per unit, and the count of zero.
pub fn scale(signal: &Signal) -> (f64, f64) {
    (signal.gain.unwrap_or(DEFAULT_COUNTS_PER_UNIT), signal.baseline)
}

fn calibrate(signal: &Signal, counts: Counts, frames: usize) -> Samples {
    let ((gain, baseline), invalid) = (scale(signal), signal.packing.invalid());
    let narrow = |counts, missing| Samples::Counts {
        counts: align(counts, signal, frames, missing),
        gain,
        baseline,
        missing: Some(missing),
    };
    match counts {
        Counts::Narrow(counts) => narrow(counts, invalid as i16),
        Counts::Wide(counts)
            if signal.packing == Packing::Format8 && counts.iter().all(|count| (-32767..=32767).contains(count)) =>
        {
            narrow(counts.into_iter().map(|count| count as i16).collect(), i16::MIN)
        }
        Counts::Wide(counts) => {
            let value = |count| if count == invalid { f64::NAN } else { (f64::from(count) - baseline) / gain };
            Samples::Values(align(counts, signal, frames, invalid).into_iter().map(value).collect())
        }
    }
}

/// Moves a skewed signal to its true time, and fills it up to `frames`.
fn align<T: Clone>(mut counts: Vec<T>, signal: &Signal, frames: usize, missing: T) -> Vec<T> {
    counts.drain(..signal.skew_frames.saturating_mul(signal.samples_per_frame).min(counts.len()));
    counts.resize(frames * signal.samples_per_frame, missing);
    counts
}
