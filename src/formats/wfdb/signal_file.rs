//! One signal file to the tracks of its signals.

use std::sync::Arc;

use claxon::{FlacReader, FlacReaderOptions};

use super::header::Signal;
use super::packing::Packing;
use crate::base::error::{Error, Result};
use crate::formats::{InputFile, limits, names};
use crate::recording::{Encoding, Track};

/// The length of a version 4 MAT header whose matrix is called `val`, and its type code for little-endian int16.
const MAT_HEADER_BYTES: u64 = 24;
const MAT_INT16: [u8; 4] = [30, 0, 0, 0];
/// FLAC seldom shrinks a signal further. It bounds the memory that is taken on the word of a stream's header.
const USUAL_FLAC_RATIO: usize = 16;

/// How many frames a file holds, if that can be told without decoding it.
pub fn frames_in(file: &InputFile, signals: &[Signal]) -> Option<u64> {
    let Signal { packing, offset, samples_per_frame, .. } = &signals[0];
    if let Packing::Flac { .. } = packing {
        return Some(open_flac(file)?.streaminfo().samples?.saturating_sub(*offset) / *samples_per_frame as u64);
    }
    let bytes = (file.bytes.len() as u64).saturating_sub(*offset) as usize;
    Some((packing.encoding().numbers_in(bytes) / frame_samples(signals)) as u64)
}

/// Each signal's track, unscaled, and how many whole frames they hold: at least one, and at most `most_frames`.
pub fn tracks(file: &InputFile, signals: &[Signal], most_frames: u64) -> Result<(Vec<Track>, usize)> {
    let (name, &Signal { packing, offset, samples_per_frame, .. }) = (&file.name, &signals[0]);
    let (tracks, frames) = match packing {
        Packing::Flac { bits } => {
            let decode = if bits <= 16 { decode_flac::<2> } else { decode_flac::<3> };
            let alone = |bytes| Track::alone(Arc::new(bytes), 0, packing.encoding());
            let tracks: Vec<Track> = decode(file, signals, most_frames)?.into_iter().map(alone).collect();
            let frames = tracks[0].held() / samples_per_frame;
            (tracks, frames)
        }
        _ => {
            let frames = frames_in(file, signals).unwrap_or(0).min(most_frames) as usize;
            let mut tracks = in_place(file, signals);
            if packing == Packing::Format8 {
                tracks = tracks.iter().zip(signals).map(|(steps, signal)| add_steps(steps, signal, frames)).collect();
            }
            (tracks, frames)
        }
    };
    if frames == 0 {
        return Err(Error::Empty(format!("{name} is empty, or cut off before its first sample. Copy it again.")));
    }
    let is_mat = names::has_extension(name, "mat") && offset == MAT_HEADER_BYTES;
    if is_mat && packing == Packing::Format16 && !file.bytes.starts_with(&MAT_INT16) {
        return Err(Error::Unsupported(format!(
            "{name} is not the 16-bit, version 4 MAT file that its header describes. Use the original file."
        )));
    }
    Ok((tracks, frames))
}

/// The sum of a track's first `samples` counts, in 16 bits.
pub fn checksum(track: &Track, samples: usize) -> i16 {
    let mut sum = 0i32;
    track.for_counts(0..samples, |counts| sum = counts.iter().fold(sum, |sum, &count| sum.wrapping_add(count)));
    sum as i16
}

fn frame_samples(signals: &[Signal]) -> usize {
    signals.iter().map(|signal| signal.samples_per_frame).sum()
}

fn in_place(file: &InputFile, signals: &[Signal]) -> Vec<Track> {
    let Signal { packing, offset, .. } = signals[0];
    let whole = Track {
        is_big_endian: packing == Packing::Format61,
        frame_len: frame_samples(signals),
        ..Track::alone(file.bytes.clone(), offset.min(file.bytes.len() as u64) as usize, packing.encoding())
    };
    let mut end = 0;
    let track = |signal: &Signal| {
        end += signal.samples_per_frame;
        Track { place: end - signal.samples_per_frame..end, ..whole.clone() }
    };
    signals.iter().map(track).collect()
}

/// A count of format 8 depends on all before it, so the counts are worked out once, and kept in 16 bits if they fit.
fn add_steps(steps: &Track, signal: &Signal, frames: usize) -> Track {
    let samples = frames * signal.samples_per_frame;
    let for_each = |take: &mut dyn FnMut(i32)| {
        let mut count = signal.first_count;
        steps.for_counts(0..samples, |block| {
            for &byte in block {
                // The bytes were read as unsigned, with zero at 128.
                count = count.wrapping_add(i32::from((byte + 128) as i8));
                take(count);
            }
        });
    };
    let mut is_narrow = true;
    for_each(&mut |count| is_narrow &= i16::try_from(count).is_ok());
    let (encoding, width) = if is_narrow { (Encoding::I16, 2) } else { (Encoding::I32, 4) };
    let mut bytes = Vec::with_capacity(samples * width);
    for_each(&mut |count| bytes.extend_from_slice(&count.to_le_bytes()[..width]));
    Track::alone(Arc::new(bytes), 0, encoding)
}

fn open_flac(file: &InputFile) -> Option<FlacReader<&[u8]>> {
    FlacReader::new_ext(&file.bytes[..], FlacReaderOptions { metadata_only: false, read_vorbis_comment: false }).ok()
}

/// Each signal's counts, in `WIDTH` bytes each. A signal is a channel of the stream, and the offset counts samples.
/// Decoding stops at the first damaged block.
fn decode_flac<const WIDTH: usize>(file: &InputFile, signals: &[Signal], most_frames: u64) -> Result<Vec<Vec<u8>>> {
    let (name, &Signal { packing, offset, samples_per_frame, .. }) = (&file.name, &signals[0]);
    crate::formats::need_rare_readers()?;
    let fits = |reader: &FlacReader<&[u8]>| {
        let stream = reader.streaminfo();
        stream.channels as usize == signals.len()
            && stream.bits_per_sample <= packing.bits()
            && signals.iter().all(|signal| signal.samples_per_frame == samples_per_frame)
    };
    let mut reader = open_flac(file).filter(fits).ok_or_else(|| {
        Error::Malformed(format!("{name} is not the FLAC stream that its header describes. Copy both again."))
    })?;
    let end = most_frames.saturating_mul(samples_per_frame as u64).saturating_add(offset);
    let stated = reader.streaminfo().samples.unwrap_or(0).min(end).saturating_sub(offset);
    let likely = file.bytes.len().saturating_mul(USUAL_FLAC_RATIO) / signals.len();
    let room = (stated * WIDTH as u64).min(likely as u64) as usize;
    let mut channels: Vec<Vec<u8>> = signals.iter().map(|_| Vec::with_capacity(room)).collect();
    let (mut blocks, mut buffer, mut passed) = (reader.blocks(), Vec::new(), 0);
    while passed < end
        && let Ok(Some(block)) = blocks.read_next_or_eof(buffer)
        && block.duration() > 0
        && block.channels() as usize == signals.len()
    {
        let length = u64::from(block.duration());
        limits::check_samples::<[u8; WIDTH]>(name, signals.len(), passed + length)?;
        let wanted = offset.saturating_sub(passed).min(length) as usize..(end - passed).min(length) as usize;
        for (index, channel) in (0..).zip(&mut channels) {
            for count in &block.channel(index)[wanted.clone()] {
                channel.extend_from_slice(&count.to_le_bytes()[..WIDTH]);
            }
        }
        passed += length;
        buffer = block.into_buffer();
    }
    Ok(channels)
}
