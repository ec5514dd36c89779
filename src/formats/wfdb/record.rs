//! The samples of a record in one piece, or of one segment.

use std::sync::Arc;

use super::header::{Header, Signal};
use super::signal_file;
use crate::base::error::{Error, Notice, Result};
use crate::formats::{InputFile, Source, limits, names};
use crate::recording::{Stored, Track};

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
    pub fn samples(&mut self, header: &Header, stated_frames: Option<u64>) -> Result<Vec<Stored>> {
        let name = self.name;
        let mut files = Vec::new();
        for signals in header.signal_files() {
            files.push(signals[0].file.as_deref().map(|file| self.file(file)).transpose()?);
        }
        let held = files.iter().zip(header.signal_files()).filter_map(|(f, s)| signal_file::frames_in((*f)?, s));
        let expected = stated_frames.or(held.max());
        let check =
            |frames| check_memory(name, header.signals.iter().map(|s| (s, s.packing.takes_wide_copy())), frames);
        check(expected.unwrap_or(0))?;

        let (mut all_tracks, mut frames) = (Vec::new(), 0);
        for (file, signals) in files.into_iter().zip(header.signal_files()) {
            let Some(file @ InputFile { name: file_name, .. }) = file else {
                all_tracks.extend(signals.iter().map(|_| None));
                continue;
            };
            let (tracks, held) = signal_file::tracks(file, signals, expected.unwrap_or(u64::MAX))?;
            let differs = |(signal, track): (&Signal, &Track)| {
                signal.checksum.is_some_and(|sum| sum != signal_file::checksum(track, held * signal.samples_per_frame))
            };
            if let Some(expected) = expected.filter(|&expected| (held as u64) < expected) {
                let message = format!(
                    "{file_name} is cut off: it holds {held} of {expected} samples. Copy it again to see the rest."
                );
                self.warn("truncated", message);
            } else if header.frames == Some(held as u64) && signals.iter().zip(&tracks).any(differs) {
                let message =
                    format!("{file_name} does not match the checksum in its header. Check that they belong together.");
                self.warn("checksum", message);
            }
            frames = frames.max(held);
            check(frames as u64)?;
            all_tracks.extend(tracks.into_iter().map(|track| Some((track, held))));
        }
        if header.signals.iter().any(|signal| signal.gain.is_none() && signal.file.is_some()) {
            let message = format!(
                "{name} leaves a signal's gain open, so WFDB's default of {DEFAULT_COUNTS_PER_UNIT} is used. \
                 Do not rely on its amplitudes."
            );
            self.warn("uncalibrated", message);
        }
        Ok(header.signals.iter().zip(all_tracks).map(|(signal, track)| calibrate(signal, track, frames)).collect())
    }
}

/// Refuses more frames than the limit. With each signal comes whether it is copied in over 16 bits, which counts twice.
pub fn check_memory<'a>(name: &str, signals: impl Iterator<Item = (&'a Signal, bool)>, frames: u64) -> Result<()> {
    let in_frame: u64 = signals.map(|(signal, is_wide)| (signal.samples_per_frame as u64) << u8::from(is_wide)).sum();
    limits::check_length(name, in_frame.saturating_mul(frames))
}

/// Scales a track that holds so many frames, moves a skewed one to its true time, and fills it up to `frames`.
fn calibrate(signal: &Signal, track: Option<(Track, usize)>, frames: usize) -> Stored {
    let &Signal { gain, baseline, packing, samples_per_frame, skew_frames, .. } = signal;
    let mut stored = Stored::default();
    if let Some((track, held)) = track {
        let track = Track {
            gain: gain.unwrap_or(DEFAULT_COUNTS_PER_UNIT),
            baseline,
            missing: Some(packing.invalid()),
            ..track
        };
        stored.push(&Arc::new(track), skew_frames.min(held) * samples_per_frame..held * samples_per_frame);
    }
    stored.pad_to(frames * samples_per_frame);
    stored
}
