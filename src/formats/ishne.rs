//! Holter files, after Badilini, "The ISHNE Holter standard output file format" (1998).
//!
//! The header's names, date of birth and free text are never read.

use super::{Format, Source, default_label, limits};
use crate::base::error::{Error, Notice, Result};
use crate::recording::LeadName::{self, *};
use crate::recording::{Channel, ChannelKind, Clock, Encoding, Recording, Samples, Stored, Track};

pub const FORMAT: Format =
    Format { recognises: |file| file.bytes.starts_with(b"ISHNE1.0"), companions: |_| Vec::new(), read };

const HEADER_BYTES: usize = 522;
const MAX_LEADS: usize = 12;
// Where the header's fields start.
const SAMPLE_COUNT: usize = 14;
const DATA_OFFSET: usize = 22;
const DAY_MONTH_YEAR: usize = 138;
const HOUR_MINUTE_SECOND: usize = 150;
const LEAD_COUNT: usize = 156;
const LEAD_CODES: usize = 158;
const RESOLUTIONS_NV: usize = 206;
const RATE_HZ: usize = 272;
/// The standard's table 1, from code 2 on.
const LEADS: [LeadName; 18] = [X, Y, Z, I, II, III, AVR, AVL, AVF, V1, V2, V3, V4, V5, V6, ES, AS, AI];
/// The count that marks a lead fault.
const FAULT: i32 = i16::MIN as i32;

fn read(source: &Source) -> Result<Recording> {
    let (name, bytes) = (&source.main.name, &source.main.bytes);
    let damaged =
        || Error::Malformed(format!("{name} is an ISHNE file whose header is damaged or cut off. Copy it again."));
    let header = bytes.first_chunk::<HEADER_BYTES>().ok_or_else(damaged)?;
    let short = |at: usize| i16::from_le_bytes([header[at], header[at + 1]]);
    let long = |at: usize| i32::from_le_bytes(std::array::from_fn(|byte| header[at + byte]));
    let leads = usize::try_from(short(LEAD_COUNT)).ok().filter(|leads| (1..=MAX_LEADS).contains(leads));
    let offset = usize::try_from(long(DATA_OFFSET)).ok().filter(|&offset| offset >= HEADER_BYTES);
    let (leads, offset) = leads.zip(offset).ok_or_else(damaged)?;
    let data = bytes.get(offset..).unwrap_or_default();
    let (frames, stated) = (data.len() / (2 * leads), usize::try_from(long(SAMPLE_COUNT)).unwrap_or(0));
    limits::check_length(name, stated.max(frames * leads) as u64)?;
    if frames == 0 {
        return Err(Error::Empty(format!("{name} is empty, or cut off before its first sample. Copy it again.")));
    }
    let fs_hz = source.fs_hz((short(RATE_HZ) > 0).then_some(f64::from(short(RATE_HZ))))?;

    let mut warnings = Vec::new();
    // Writers count the samples of one lead, those of all leads, or their bytes.
    if ![frames, frames * leads, frames * leads * 2].contains(&stated) {
        warnings.push(if stated > frames {
            let message = format!("{name} is cut off after {frames} samples. Copy it again to see the rest.");
            Notice::new("truncated", message)
        } else {
            let message = format!("{name} holds {frames} samples, and its header says {stated}. All of them are read.");
            Notice::new("header_flaw", message)
        });
    }
    let channel = |lead: usize| {
        let code = usize::try_from(short(LEAD_CODES + 2 * lead)).ok();
        let lead_name = code.and_then(|code| LEADS.get(code.checked_sub(2)?)).copied();
        let resolution_nv = short(RESOLUTIONS_NV + 2 * lead);
        let gain = (resolution_nv > 0).then(|| 1e6 / f64::from(resolution_nv));
        let track = Track {
            frame_len: leads,
            place: lead..lead + 1,
            gain: gain.unwrap_or(1.0),
            missing: Some(FAULT),
            ..Track::alone(bytes.clone(), offset, Encoding::I16)
        };
        Channel {
            label: lead_name.map_or_else(|| default_label(lead), |name| name.name().into()),
            unit: gain.map(|_| "mV".into()),
            kind: ChannelKind::Ecg(lead_name),
            fs_hz,
            samples: Samples::Stored(Stored::of(track, frames)),
        }
    };
    let channels: Vec<Channel> = (0..leads).map(channel).collect();
    if let Some(Channel { label, .. }) = channels.iter().find(|channel| channel.unit.is_none()) {
        let message = format!("{name} states no resolution for {label}, so its values are converter counts.");
        warnings.push(Notice::new("uncalibrated", message));
    }
    // An unknown number is -9, which no date or time has.
    let three = |at: usize| [0, 2, 4].map(|field| short(at + field) as u32);
    let [day, month, year] = three(DAY_MONTH_YEAR);
    let date = Clock::new(Some([year, month, day]), None).date;
    let start = Clock {
        date,
        ..Clock::new(None, Some(three(HOUR_MINUTE_SECOND)).filter(|&time| date.is_some() || time != [0; 3]))
    };
    Ok(Recording { start, warnings, ..Recording::new(name, "ishne", channels) })
}
