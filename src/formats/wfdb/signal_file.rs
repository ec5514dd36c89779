//! One signal file to the counts of its signals.

use claxon::{FlacReader, FlacReaderOptions};

use super::header::Signal;
use super::packing::Packing;
use crate::base::error::{Error, Result};
use crate::formats::{InputFile, limits, names};

/// About how many samples are unpacked at a time: few enough to stay in cache.
const BLOCK_SAMPLES: usize = 4096;
/// A multiple of this many frames ends on a whole byte in every format.
const ALIGNED_FRAMES: usize = 6;
/// The length of a version 4 MAT header whose matrix is called `val`, and its type code for little-endian int16.
const MAT_HEADER_BYTES: u64 = 24;
const MAT_INT16: [u8; 4] = [30, 0, 0, 0];

pub enum Counts {
    Narrow(Vec<i16>),
    Wide(Vec<i32>),
}

impl Counts {
    pub fn len(&self) -> usize {
        match self {
            Self::Narrow(counts) => counts.len(),
            Self::Wide(counts) => counts.len(),
        }
    }

    pub fn checksum(&self) -> i16 {
        match self {
            Self::Narrow(counts) => counts.iter().fold(0, |sum, &count| sum.wrapping_add(count)),
            Self::Wide(counts) => counts.iter().fold(0, |sum, &count| sum.wrapping_add(count as i16)),
        }
    }
}

/// How many frames a file holds, if that can be told without decoding it.
pub fn frames_in(file: &InputFile, signals: &[Signal]) -> Option<u64> {
    let Signal { packing, offset, samples_per_frame, .. } = &signals[0];
    if let Packing::Flac { .. } = packing {
        return Some(open_flac(file)?.streaminfo().samples?.saturating_sub(*offset) / *samples_per_frame as u64);
    }
    Some((packing.samples_in(past_offset(file, *offset).len()) / frame_samples(signals)) as u64)
}

/// The counts of each signal, in whole frames: at least one, and at most `most_frames`.
pub fn decode(file: &InputFile, signals: &[Signal], most_frames: u64) -> Result<Vec<Counts>> {
    let (name, Signal { packing, offset, .. }) = (&file.name, &signals[0]);
    let narrow = |channels: Vec<Vec<i16>>| channels.into_iter().map(Counts::Narrow).collect();
    let wide = |channels: Vec<Vec<i32>>| channels.into_iter().map(Counts::Wide).collect();
    let frames = || frames_in(file, signals).unwrap_or(0).min(most_frames) as usize;
    let bytes = past_offset(file, *offset);
    let channels: Vec<Counts> = match packing {
        Packing::Flac { bits: ..=16 } => narrow(decode_flac(file, signals, most_frames, |count| count as i16)?),
        Packing::Flac { .. } => wide(decode_flac(file, signals, most_frames, |count| count)?),
        Packing::Format8 => wide(add_steps(split(bytes, signals, frames(), Packing::unpack_wide), signals)),
        _ if packing.is_wide() => wide(split(bytes, signals, frames(), Packing::unpack_wide)),
        _ => narrow(split(bytes, signals, frames(), Packing::unpack_narrow)),
    };
    if channels[0].len() == 0 {
        return Err(Error::Empty(format!("{name} is empty, or cut off before its first sample. Copy it again.")));
    }
    let is_mat = names::has_extension(name, "mat") && *offset == MAT_HEADER_BYTES;
    if is_mat && *packing == Packing::Format16 && !file.bytes.starts_with(&MAT_INT16) {
        return Err(Error::Unsupported(format!(
            "{name} is not the 16-bit, version 4 MAT file that its header describes. Use the original file."
        )));
    }
    Ok(channels)
}

fn past_offset(file: &InputFile, offset: u64) -> &[u8] {
    usize::try_from(offset).ok().and_then(|offset| file.bytes.get(offset..)).unwrap_or_default()
}

fn frame_samples(signals: &[Signal]) -> usize {
    signals.iter().map(|signal| signal.samples_per_frame).sum()
}

/// Deals the first `frames` of `bytes`, which holds them, out to the signals.
fn split<T: Copy + Default>(
    bytes: &[u8],
    signals: &[Signal],
    frames: usize,
    unpack: fn(Packing, &[u8], &mut [T]),
) -> Vec<Vec<T>> {
    let (packing, width) = (signals[0].packing, frame_samples(signals));
    let (group_bytes, group_samples) = packing.group();
    let mut channels: Vec<Vec<T>> = signals.iter().map(|s| Vec::with_capacity(frames * s.samples_per_frame)).collect();
    let block_frames = BLOCK_SAMPLES.div_ceil(width).next_multiple_of(ALIGNED_FRAMES);
    let mut block = vec![T::default(); block_frames.min(frames) * width];
    for first in (0..frames).step_by(block_frames) {
        let block = &mut block[..block_frames.min(frames - first) * width];
        unpack(packing, &bytes[first * width / group_samples * group_bytes..], block);
        let mut place = 0;
        for (channel, signal) in channels.iter_mut().zip(signals) {
            match signal.samples_per_frame {
                own if own == width => channel.extend_from_slice(block),
                1 => channel.extend(block.chunks_exact(width).map(|frame| frame[place])),
                own => channel.extend(block.chunks_exact(width).flat_map(|frame| &frame[place..place + own])),
            }
            place += signal.samples_per_frame;
        }
    }
    channels
}

fn add_steps(mut channels: Vec<Vec<i32>>, signals: &[Signal]) -> Vec<Vec<i32>> {
    for (steps, signal) in channels.iter_mut().zip(signals) {
        let mut count = signal.first_count;
        for step in steps {
            count = count.wrapping_add(*step);
            *step = count;
        }
    }
    channels
}

fn open_flac(file: &InputFile) -> Option<FlacReader<&[u8]>> {
    FlacReader::new_ext(&file.bytes[..], FlacReaderOptions { metadata_only: false, read_vorbis_comment: false }).ok()
}

/// Each signal is a channel of the stream, and the offset counts samples. Decoding stops at the first damaged block.
fn decode_flac<T: Clone>(
    file: &InputFile,
    signals: &[Signal],
    most_frames: u64,
    convert: impl Fn(i32) -> T,
) -> Result<Vec<Vec<T>>> {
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
    let mut channels = vec![Vec::new(); signals.len()];
    let (mut blocks, mut buffer, mut passed) = (reader.blocks(), Vec::new(), 0);
    while passed < end
        && let Ok(Some(block)) = blocks.read_next_or_eof(buffer)
        && block.duration() > 0
        && block.channels() as usize == signals.len()
    {
        let length = u64::from(block.duration());
        limits::check_samples::<T>(name, signals.len(), passed + length)?;
        let wanted = offset.saturating_sub(passed).min(length) as usize..(end - passed).min(length) as usize;
        for (index, channel) in (0..).zip(&mut channels) {
            channel.extend(block.channel(index)[wanted.clone()].iter().map(|&count| convert(count)));
        }
        passed += length;
        buffer = block.into_buffer();
    }
    for channel in &mut channels {
        channel.truncate(channel.len() / samples_per_frame * samples_per_frame);
    }
    Ok(channels)
}
