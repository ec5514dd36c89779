//! The header file, after header(5) of the WFDB Applications Guide. Comments hold patient data and are never kept.

use super::signal_file::Packing;
use crate::error::{Error, Result};
use crate::formats::{InputFile, default_label, encoding, limits, names};

/// Every storage format of signal(5), read here or not.
const STORAGE_FORMATS: [u32; 14] = [0, 8, 16, 24, 32, 61, 80, 160, 212, 310, 311, 508, 516, 524];
/// Keeps every physical value, and its square, finite.
const GAIN_MAGNITUDES: std::ops::Range<f64> = 1e-30..1e30;

pub struct Header {
    pub fs_hz: Option<f64>,
    /// Samples per signal.
    pub frames: Option<u64>,
    /// At least one.
    pub signals: Vec<Signal>,
    pub annotation_file: String,
}

pub struct Signal {
    /// With the header's folder.
    pub file: String,
    pub packing: Packing,
    pub byte_offset: u64,
    /// Counts per unit.
    pub gain: Option<f64>,
    pub baseline: f64,
    pub unit: String,
    pub checksum: Option<i16>,
    pub label: String,
}

/// `format[xsamples_per_frame][:skew][+byte_offset]`
struct Storage {
    format: u32,
    samples_per_frame: u32,
    skew: u32,
    byte_offset: u64,
}

enum Fault {
    Unreadable(&'static str),
    NotRead(String),
}

fn content_lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// Whether a record line opens the text and a signal or segment line follows. The name helps only a damaged header.
pub fn looks_like(text: &str, name: &str) -> bool {
    let mut lines = content_lines(text).map(|line| {
        let mut fields = line.split_whitespace();
        fields.next().zip(fields.next())
    });
    let Some((record, signals)) = lines.next().flatten() else { return false };
    let describes_file = |(file, storage): (&str, &str)| {
        let is_segment = record.split_once('/').is_some_and(|(_, count)| count.parse::<u32>().is_ok());
        let is_storage = Storage::parse(storage).is_some_and(|storage| STORAGE_FORMATS.contains(&storage.format));
        let is_file_name = file.contains(char::is_alphabetic) && file.trim_end_matches(',').parse::<f64>().is_err();
        (is_file_name && is_storage && file.contains('.')) || (is_segment && !file.contains('/'))
    };
    signals.parse::<u64>().is_ok()
        && (names::has_extension(name, "hea") || lines.next().flatten().is_some_and(describes_file))
}

impl Header {
    pub fn parse(file: &InputFile) -> Result<Self> {
        let name = &file.name;
        let explain = |fault| match fault {
            Fault::Unreadable(part) => Error::Malformed(format!(
                "{name} is a damaged or cut-off WFDB header: {part} cannot be read. Copy it again, or mend it."
            )),
            Fault::NotRead(feature) => Error::Unsupported(format!(
                "{name} uses {feature}, which ECG Lens does not read. Convert it to format 16 with WFDB's xform."
            )),
        };
        let text = encoding::decode(file.head());
        let mut lines = content_lines(&text);
        let fields: Vec<&str> = lines.next().unwrap_or_default().split_whitespace().collect();
        let (count, fs_hz, frames) = parse_record(&fields).map_err(explain)?;
        if count == 0 {
            return Err(Error::Empty(format!("{name} describes no signals. Choose a record that has some.")));
        }
        limits::check_channels(name, count)?;
        let signals = (0..count)
            .map(|index| Signal::parse(lines.next().ok_or(Fault::Unreadable("a signal's line"))?, index, name));
        let signals = signals.collect::<std::result::Result<_, _>>().map_err(explain)?;
        let by_record =
            names::beside(name, &format!("{}.atr", fields[0])).filter(|_| !names::has_extension(name, "hea"));
        let annotation_file = by_record.unwrap_or_else(|| names::with_extension(name, "atr"));
        let header = Self { fs_hz, frames, signals, annotation_file };
        header.check_files().map_err(explain)?;
        Ok(header)
    }

    /// The signals of each file, in order.
    pub fn signal_files(&self) -> impl Iterator<Item = &[Signal]> {
        self.signals.chunk_by(|a, b| a.file == b.file)
    }

    /// header(5) has the signals of one file on consecutive lines, in one format.
    fn check_files(&self) -> std::result::Result<(), Fault> {
        for (index, signals) in self.signal_files().enumerate() {
            let first = &signals[0];
            if signals.iter().any(|signal| signal.packing != first.packing)
                || self.signal_files().take(index).any(|earlier| earlier[0].file == first.file)
            {
                return Err(Fault::Unreadable("the layout of its signal files"));
            }
        }
        Ok(())
    }
}

/// `name[/segments] signals [rate[/counter_rate[(base)]] [length [time [date]]]]`
fn parse_record(fields: &[&str]) -> std::result::Result<(usize, Option<f64>, Option<u64>), Fault> {
    if fields.first().is_some_and(|record| record.contains('/')) {
        return Err(Fault::NotRead("several segments".into()));
    }
    let count = optional(fields.get(1).copied(), "the number of signals")?.unwrap_or(0);
    let fs_hz = optional(fields.get(2).and_then(|field| field.split(['/', '(']).next()), "the sampling rate")?;
    let frames = optional(fields.get(3).copied(), "the length")?;
    Ok((count, fs_hz, frames.filter(|&frames| frames > 0)))
}

fn optional<T: std::str::FromStr>(field: Option<&str>, part: &'static str) -> std::result::Result<Option<T>, Fault> {
    field.map(|field| field.parse().map_err(|_| Fault::Unreadable(part))).transpose()
}

fn split_off(text: &str, mark: char) -> (&str, Option<&str>) {
    text.split_once(mark).map_or((text, None), |(before, after)| (before, Some(after)))
}

impl Storage {
    fn parse(field: &str) -> Option<Self> {
        let (rest, byte_offset) = split_off(field, '+');
        let (rest, skew) = split_off(rest, ':');
        let (format, samples_per_frame) = split_off(rest, 'x');
        Some(Self {
            format: format.parse().ok()?,
            samples_per_frame: samples_per_frame.unwrap_or("1").parse().ok()?,
            skew: skew.unwrap_or("0").parse().ok()?,
            byte_offset: byte_offset.unwrap_or("0").parse().ok()?,
        })
    }

    fn packing(&self) -> std::result::Result<Packing, Fault> {
        match self {
            Self { samples_per_frame: 2.., .. } => Err(Fault::NotRead("several samples per frame".into())),
            Self { skew: 1.., .. } => Err(Fault::NotRead("skewed signals".into())),
            Self { format: 16, .. } => Ok(Packing::Format16),
            Self { format: 212, .. } => Ok(Packing::Format212),
            Self { format, .. } => Err(Fault::NotRead(format!("WFDB format {format}"))),
        }
    }
}

impl Signal {
    /// `file storage [gain[(baseline)][/unit] [bits [zero [first_value [checksum [block_size [label]]]]]]]`
    fn parse(line: &str, index: usize, header_name: &str) -> std::result::Result<Self, Fault> {
        let fields: Vec<&str> = line.split_whitespace().collect();
        let field = |index: usize| fields.get(index).copied();
        let storage = field(1).and_then(Storage::parse).ok_or(Fault::Unreadable("a signal's format"))?;
        let (scale, unit) = split_off(field(2).unwrap_or("0"), '/');
        let (gain, baseline) = split_off(scale, '(');
        let gain = gain.parse().ok().filter(|gain: &f64| *gain == 0.0 || GAIN_MAGNITUDES.contains(&gain.abs()));
        let gain = gain.ok_or(Fault::Unreadable("a signal's gain"))?;

        // Loose headers leave numbers out before the label.
        let numbers: Vec<f64> = fields.iter().skip(3).take(5).map_while(|field| field.parse().ok()).collect();
        let label = fields.get(3 + numbers.len()..).unwrap_or_default().join(" ");
        let baseline = optional(baseline.map(|text| text.trim_end_matches(')')), "a signal's baseline")?;
        let baseline = baseline.or(numbers.get(1).copied()).unwrap_or(0.0);
        if !(0.0..GAIN_MAGNITUDES.end).contains(&baseline.abs()) {
            return Err(Fault::Unreadable("a signal's baseline"));
        }
        Ok(Self {
            packing: storage.packing()?,
            file: field(0).and_then(|file| names::beside(header_name, file)).ok_or(Fault::Unreadable("a file name"))?,
            byte_offset: storage.byte_offset,
            gain: (gain != 0.0).then_some(gain),
            baseline,
            unit: unit.filter(|unit| !unit.is_empty()).unwrap_or("mV").into(),
            // Challenge headers write 0 for a checksum that nobody computed.
            checksum: numbers.get(3).filter(|&&sum| sum != 0.0).map(|&sum| sum as i64 as i16),
            label: if label.is_empty() { default_label(index) } else { label },
        })
    }
}
