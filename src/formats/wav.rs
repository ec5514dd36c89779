//! WAV files with PCM or float samples, after Microsoft's RIFF specification and WAVEFORMATEXTENSIBLE.
//! RIFX is its big-endian form, and RF64 (EBU Tech 3306) its form with 64-bit lengths.
//!
//! The `hound` crate reads no 64-bit floats, and copies the samples out of the file, so the chunks are parsed here.

use std::collections::HashMap;

use super::{Format, Source, default_label, encoding, limits, stamps};
use crate::base::error::{Error, Notice, Result};
use crate::recording::{Channel, Clock, Encoding, Marker, Recording, Samples, Stored, Track};

pub const FORMAT: Format = Format {
    recognises: |file| {
        CONTAINERS.iter().any(|id| file.bytes.starts_with(id)) && b"WAVE".starts_with(form_type(&file.bytes))
    },
    companions: |_| Vec::new(),
    read,
};

const CONTAINERS: [&[u8]; 4] = [b"RIFF", b"RIFX", b"RF64", b"BW64"];
const PCM: u16 = 1;
const FLOAT: u16 = 3;
const EXTENSIBLE: u16 = 0xfffe;
/// What a recorder leaves as the length of the data when it streams, or stops before it can write the true one.
const OPEN_LENGTHS: [usize; 2] = [0, u32::MAX as usize];
/// Where the `bext` chunk of EBU Tech 3285 has its date, which the time follows.
const ORIGINATION_DATE: usize = 320;
const CUE_POINT_BYTES: usize = 24;

/// As much of a chunk as the file holds.
struct Chunk<'a> {
    id: &'a [u8],
    /// Where its body starts in the file.
    offset: usize,
    body: &'a [u8],
    stated_bytes: usize,
}

struct Layout {
    encoding: u16,
    channels: usize,
    fs_hz: f64,
    sample_bytes: usize,
}

/// As much of the RIFF form type as the file holds.
fn form_type(bytes: &[u8]) -> &[u8] {
    bytes.get(8..bytes.len().min(12)).unwrap_or_default()
}

fn is_big_endian(file: &[u8]) -> bool {
    file.starts_with(b"RIFX")
}

/// The `N` bytes at `offset`, the least significant first.
fn field<const N: usize>(bytes: &[u8], offset: usize, is_big_endian: bool) -> Option<[u8; N]> {
    let mut field = *bytes.get(offset..)?.first_chunk::<N>()?;
    if is_big_endian {
        field.reverse();
    }
    Some(field)
}

fn read(source: &Source) -> Result<Recording> {
    let name = &source.main.name;
    let damaged =
        || Error::Malformed(format!("{name} is a WAV file whose header is damaged or cut off. Copy it again."));
    let file = &source.main.bytes;
    let is_big_endian = is_big_endian(file);
    let layout = chunk(file, b"fmt ").and_then(|chunk| Layout::parse(chunk.body, is_big_endian)).ok_or_else(damaged)?;
    let Chunk { offset, body: data, stated_bytes, .. } = chunk(file, b"data").ok_or_else(damaged)?;
    let (encoding, gain) = layout.encoding_and_full_scale().ok_or_else(|| {
        Error::Unsupported(format!("{name} is a compressed or unusual kind of WAV file. Save it as 16-bit PCM."))
    })?;
    let frame_bytes = layout.channels * layout.sample_bytes;
    let frames = data.len() / frame_bytes;
    if frames == 0 {
        return Err(Error::Empty(format!("{name} is empty, or cut off before its first sample. Copy it again.")));
    }
    limits::check_channels(name, layout.channels)?;
    limits::check_length(name, (layout.channels * frames) as u64)?;
    let fs_hz = source.fs_hz(Some(layout.fs_hz))?;

    let mut warnings = Vec::new();
    if data.len() < stated_bytes && !OPEN_LENGTHS.contains(&stated_bytes) {
        let expected = stated_bytes / frame_bytes;
        let message =
            format!("{name} is cut off: it holds {frames} of {expected} samples. Copy it again to see the rest.");
        warnings.push(Notice::new("truncated", message));
    }
    let channels = (0..layout.channels).map(|index| {
        let track = Track {
            is_big_endian,
            frame_len: layout.channels,
            place: index..index + 1,
            gain,
            ..Track::alone(file.clone(), offset, encoding)
        };
        Channel::new(default_label(index), None, fs_hz, Samples::Stored(Stored::of(track, frames)))
    });
    let (start, markers) = (start(file).unwrap_or_default(), cues(file, fs_hz));
    Ok(Recording { start, markers, warnings, ..Recording::new(name, "wav", channels.collect()) })
}

fn chunk<'a>(file: &'a [u8], id: &[u8; 4]) -> Option<Chunk<'a>> {
    chunks(file, 12, file.len()).find(|chunk| chunk.id == id)
}

/// Those that lie from the byte `start` of the file to the byte `end`.
fn chunks(file: &[u8], mut start: usize, end: usize) -> impl Iterator<Item = Chunk<'_>> {
    std::iter::from_fn(move || {
        let (head, rest) = file.get(start..end)?.split_at_checked(8)?;
        let (id, offset) = (&head[..4], start + 8);
        let mut stated_bytes = long(file, head, 4)? as usize;
        // RF64 keeps the length of the data in its first chunk.
        if id == b"data" && stated_bytes == u32::MAX as usize && file[12..].starts_with(b"ds64") {
            stated_bytes = u64::from_le_bytes(field(file, 28, false)?).min(u64::from(u32::MAX - 1)) as usize;
        }
        // An empty data chunk is truly empty if the file's own length was filled in.
        let is_open = id == b"data" && stated_bytes == 0 && long(file, file, 4) != Some((file.len() - 8) as u32);
        let body = if is_open { rest } else { &rest[..stated_bytes.min(rest.len())] };
        start = offset + body.len().next_multiple_of(2);
        Some(Chunk { id, offset, body, stated_bytes })
    })
}

/// The 32-bit number at `offset` in a `part` of `file`.
fn long(file: &[u8], part: &[u8], offset: usize) -> Option<u32> {
    field(part, offset, is_big_endian(file)).map(u32::from_le_bytes)
}

fn start(file: &[u8]) -> Option<Clock> {
    let stamp = std::str::from_utf8(chunk(file, b"bext")?.body.get(ORIGINATION_DATE..)?.get(..18)?).ok()?;
    let (date, time) = stamp.split_at_checked(10)?;
    Some(Clock::new(stamps::three_numbers(date), stamps::three_numbers(time)))
}

/// The cue points, with the labels and lengths that the associated data list gives them.
fn cues(file: &[u8], fs_hz: f64) -> Vec<Marker> {
    let points = chunk(file, b"cue ").and_then(|chunk| chunk.body.get(4..)).unwrap_or_default();
    let (mut markers, mut by_id) = (Vec::new(), HashMap::new());
    for point in points.chunks_exact(CUE_POINT_BYTES).take(super::markers::MOST_MARKERS + 1) {
        by_id.insert(long(file, point, 0), markers.len());
        let time_s = f64::from(long(file, point, 20).unwrap_or(0)) / fs_hz;
        markers.push(Marker::at(time_s, format!("Cue {}", markers.len() + 1)));
    }
    let lists = chunks(file, 12, file.len()).filter(|chunk| chunk.id == b"LIST" && chunk.body.starts_with(b"adtl"));
    for Chunk { id, body, .. } in lists.flat_map(|list| chunks(file, list.offset + 4, list.offset + list.body.len())) {
        let Some(marker) = by_id.get(&long(file, body, 0)).map(|&index| &mut markers[index]) else { continue };
        let text = body[4..].split(|&byte| byte == 0).next().unwrap_or_default();
        match id {
            b"labl" if !text.is_empty() => marker.text = encoding::decode(text).into_owned(),
            b"ltxt" => marker.duration_s = long(file, body, 4).map(|samples| f64::from(samples) / fs_hz),
            _ => {}
        }
    }
    markers
}

impl Layout {
    fn parse(chunk: &[u8], is_big_endian: bool) -> Option<Self> {
        let word = |offset: usize| field(chunk, offset, is_big_endian).map(u16::from_le_bytes);
        // The sub-format's GUID opens with the plain format tag.
        let encoding = if word(0)? == EXTENSIBLE { word(24)? } else { word(0)? };
        let (channels, frame_bytes) = (usize::from(word(2)?), usize::from(word(12)?));
        // Fewer valid bits than the container holds are left-justified, so the container sets the scale.
        let sample_bytes = usize::from(word(14)?).div_ceil(8);
        let fs_hz = f64::from(u32::from_le_bytes(field(chunk, 4, is_big_endian)?));
        let is_consistent =
            channels > 0 && (frame_bytes == channels * sample_bytes || ![PCM, FLOAT].contains(&encoding));
        is_consistent.then_some(Self { encoding, channels, fs_hz, sample_bytes })
    }

    fn encoding_and_full_scale(&self) -> Option<(Encoding, f64)> {
        Some(match (self.encoding, self.sample_bytes) {
            (PCM, 1) => (Encoding::U8, 128.0),
            (PCM, 2) => (Encoding::I16, 32_768.0),
            (PCM, 3) => (Encoding::I24, 8_388_608.0),
            (PCM, 4) => (Encoding::I32, 2_147_483_648.0),
            (FLOAT, 4) => (Encoding::F32, 1.0),
            (FLOAT, 8) => (Encoding::F64, 1.0),
            _ => return None,
        })
    }
}
