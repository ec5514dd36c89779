//! WAV files with PCM or float samples, after Microsoft's RIFF specification and WAVEFORMATEXTENSIBLE.
//! RIFX is its big-endian form, and RF64 (EBU Tech 3306) its form with 64-bit lengths.
//!
//! The `hound` crate reads no 64-bit floats, so the two chunks that matter are parsed here.

use super::{Format, Source, default_label, limits};
use crate::base::error::{Error, Notice, Result};
use crate::recording::{Channel, Recording, Samples};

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
    let (layout, _) = chunk(&source.main.bytes, b"fmt ").ok_or_else(damaged)?;
    let is_big_endian = is_big_endian(&source.main.bytes);
    let layout = Layout::parse(layout, is_big_endian).ok_or_else(damaged)?;
    let (data, stated_bytes) = chunk(&source.main.bytes, b"data").ok_or_else(damaged)?;
    let decode = decoder(&layout).ok_or_else(|| {
        Error::Unsupported(format!("{name} is a compressed or unusual kind of WAV file. Save it as 16-bit PCM."))
    })?;
    let frame_bytes = layout.channels * layout.sample_bytes;
    let frames = data.len() / frame_bytes;
    if frames == 0 {
        return Err(Error::Empty(format!("{name} is empty, or cut off before its first sample. Copy it again.")));
    }
    limits::check_channels(name, layout.channels)?;
    let check_samples =
        if layout.sample_bytes <= 2 { limits::check_samples::<i16> } else { limits::check_samples::<f64> };
    check_samples(name, layout.channels, frames as u64)?;
    let fs_hz = source.fs_hz(Some(layout.fs_hz))?;

    let mut warnings = Vec::new();
    if data.len() < stated_bytes && !OPEN_LENGTHS.contains(&stated_bytes) {
        let expected = stated_bytes / frame_bytes;
        let message =
            format!("{name} is cut off: it holds {frames} of {expected} samples. Copy it again to see the rest.");
        warnings.push(Notice::new("truncated", message));
    }
    let channels = (0..layout.channels).map(|index| {
        let samples = decode(Interleaved { data, frame_bytes, offset: index * layout.sample_bytes, is_big_endian });
        Channel::new(default_label(index), None, fs_hz, samples)
    });
    Ok(Recording { warnings, ..Recording::new(name, "wav", channels.collect()) })
}

/// As much of the first chunk called `id` as the file holds, and its stated length.
fn chunk<'a>(file: &'a [u8], id: &[u8; 4]) -> Option<(&'a [u8], usize)> {
    let mut rest = file.get(12..)?;
    loop {
        let (head, body) = rest.split_at_checked(8)?;
        let mut length = u32::from_le_bytes(field(head, 4, is_big_endian(file))?) as usize;
        if head.starts_with(id) {
            // RF64 keeps the length of the data in its first chunk.
            if id == b"data" && length == u32::MAX as usize && file[12..].starts_with(b"ds64") {
                length = u64::from_le_bytes(field(file, 28, false)?).min(u64::from(u32::MAX - 1)) as usize;
            }
            // An empty data chunk is truly empty if the file's own length was filled in.
            let is_finished = field(file, 4, is_big_endian(file)) == Some(((file.len() - 8) as u32).to_le_bytes());
            let end = if length == 0 && !is_finished { body.len() } else { length.min(body.len()) };
            return Some((&body[..end], length));
        }
        rest = body.get(length.checked_next_multiple_of(2)?..)?;
    }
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
}

/// One channel's bytes within the data chunk.
struct Interleaved<'a> {
    data: &'a [u8],
    frame_bytes: usize,
    offset: usize,
    is_big_endian: bool,
}

impl Interleaved<'_> {
    fn samples<const N: usize>(&self) -> impl Iterator<Item = [u8; N]> {
        self.data
            .chunks_exact(self.frame_bytes)
            .map(|frame| field(frame, self.offset, self.is_big_endian).unwrap_or([0; N]))
    }

    fn counts<const N: usize>(&self, full_scale: f64, count: impl Fn([u8; N]) -> i16) -> Samples {
        Samples::Counts { counts: self.samples().map(count).collect(), gain: full_scale, baseline: 0.0, missing: None }
    }

    fn values<const N: usize>(&self, value: impl Fn([u8; N]) -> f64) -> Samples {
        let usable = |value: f64| if value.abs() <= limits::MAX_MAGNITUDE { value } else { f64::NAN };
        Samples::Values(self.samples().map(value).map(usable).collect())
    }
}

fn decoder(layout: &Layout) -> Option<fn(Interleaved) -> Samples> {
    fn from_32_bits(bytes: [u8; 4]) -> f64 {
        f64::from(i32::from_le_bytes(bytes)) / -f64::from(i32::MIN)
    }
    Some(match (layout.encoding, layout.sample_bytes) {
        (PCM, 1) => |channel| channel.counts(128.0, |[unsigned]| i16::from(unsigned) - 128),
        (PCM, 2) => |channel| channel.counts(32768.0, i16::from_le_bytes),
        (PCM, 3) => |channel| channel.values(|[low, middle, high]| from_32_bits([0, low, middle, high])),
        (PCM, 4) => |channel| channel.values(from_32_bits),
        (FLOAT, 4) => |channel| channel.values(|bytes| f64::from(f32::from_le_bytes(bytes))),
        (FLOAT, 8) => |channel| channel.values(f64::from_le_bytes),
        _ => return None,
    })
}
