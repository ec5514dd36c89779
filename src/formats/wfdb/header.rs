//! The header file, after header(5) of the WFDB Applications Guide. Comments hold patient data and are never kept.

use super::packing::Packing;
use crate::base::error::{Error, Result};
use crate::formats::{HEAD_BYTES, InputFile, default_label, encoding, limits, names, stamps};
use crate::recording::Clock;

/// Keeps every physical value within the largest magnitude, as does the bound on the baseline.
const GAIN_MAGNITUDES: std::ops::Range<f64> = 1e-15..1e30;
const MAX_BASELINE: f64 = 1e14;
/// Keeps the length of a frame within 32 bits.
const MAX_SAMPLES_PER_FRAME: usize = 1_000_000;
/// Stands for a file or a segment that does not exist.
const NULL_NAME: &str = "~";

pub struct Header {
    pub fs_hz: Option<f64>,
    pub frames: Option<u64>,
    pub start: Clock,
    /// A header has signals or segments, and never both.
    pub signals: Vec<Signal>,
    pub segments: Vec<Segment>,
    pub annotation_file: String,
}

pub struct Segment {
    /// With the header's folder. `None` for a gap.
    pub header_file: Option<String>,
    pub frames: u64,
}

#[derive(Clone)]
pub struct Signal {
    /// With the header's folder. `None` if it is not stored.
    pub file: Option<String>,
    pub packing: Packing,
    pub samples_per_frame: usize,
    pub skew_frames: usize,
    /// Where the steps of format 8 start from.
    pub first_count: i32,
    /// In bytes, or in samples of a FLAC stream.
    pub offset: u64,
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
    samples_per_frame: usize,
    skew: usize,
    byte_offset: u64,
}

enum Fault {
    Unreadable(&'static str),
    UnknownFormat(u32),
}

fn content_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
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
        let is_storage = Storage::parse(storage).is_some_and(|storage| Packing::of(storage.format).is_some());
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
            Fault::UnknownFormat(format) => Error::Unsupported(format!(
                "{name} stores a signal in format {format}, which WFDB does not define. Copy it again, or mend it."
            )),
        };
        let text = encoding::decode(file.head());
        let fills_head = file.head().len() == HEAD_BYTES;
        let mut lines = content_lines(text.rsplit_once(['\n', '\r']).filter(|_| fills_head).map_or(&text, |cut| cut.0));
        let fields: Vec<&str> = lines.next().unwrap_or_default().split_whitespace().collect();
        let (count, fs_hz, frames) = parse_record(&fields).map_err(explain)?;
        let segment_count =
            optional(fields.first().and_then(|record| split_off(record, '/').1), "the number of segments");
        let segment_count: usize = segment_count.map_err(explain)?.unwrap_or(0);
        if count == 0 {
            return Err(Error::Empty(format!("{name} describes no signals. Choose a record that has some.")));
        }
        limits::check_channels(name, count)?;
        if fills_head && lines.clone().count() < segment_count {
            return Err(Error::OverLimit(format!(
                "{name} lists {segment_count} segments, more than fit in a header of {} kB. \
                 Move it away, and open the segments one by one.",
                HEAD_BYTES / 1000
            )));
        }
        let mut line = |part| lines.next().ok_or(Fault::Unreadable(part));
        let segments = (0..segment_count).map(|_| Segment::parse(line("a segment's line")?, name));
        let segments: Vec<_> = segments.collect::<std::result::Result<_, _>>().map_err(explain)?;
        let own_signals = if segments.is_empty() { count } else { 0 };
        let signals = (0..own_signals).map(|index| Signal::parse(line("a signal's line")?, index, name));
        let signals = signals.collect::<std::result::Result<_, _>>().map_err(explain)?;
        let record = split_off(fields[0], '/').0;
        let by_record = names::beside(name, &format!("{record}.atr")).filter(|_| !names::has_extension(name, "hea"));
        let annotation_file = by_record.unwrap_or_else(|| names::with_extension(name, "atr"));
        let header = Self { fs_hz, frames, start: parse_start(&fields), signals, segments, annotation_file };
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
                || self.signal_files().take(index).any(|earlier| first.file.is_some() && earlier[0].file == first.file)
            {
                return Err(Fault::Unreadable("the layout of its signal files"));
            }
        }
        Ok(())
    }
}

/// `name[/segments] signals [rate[/counter_rate[(base)]] [length [time [date]]]]`
fn parse_record(fields: &[&str]) -> std::result::Result<(usize, Option<f64>, Option<u64>), Fault> {
    let count = optional(fields.get(1).copied(), "the number of signals")?.unwrap_or(0);
    let fs_hz = optional(fields.get(2).and_then(|field| field.split(['/', '(']).next()), "the sampling rate")?;
    let frames = optional(fields.get(3).map(|field| field.trim_end_matches(".0")), "the length")?;
    Ok((count, fs_hz, frames.filter(|&frames| frames > 0)))
}

/// The base time as `[HH:]MM:SS`, and the base date as `DD/MM/YYYY`. Midnight without a date stands for no time.
fn parse_start(fields: &[&str]) -> Clock {
    let Some(time) = fields.get(4).filter(|time| time.contains(':')) else { return Clock::default() };
    let time = if time.matches(':').count() == 1 { format!("0:{time}") } else { time.to_string() };
    let date = fields.get(5).and_then(|date| stamps::three_numbers(date)).map(|[day, month, year]| [year, month, day]);
    Some(stamps::clock(date, &time)).filter(|&clock| clock != Clock::new(None, Some([0; 3]))).unwrap_or_default()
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
            samples_per_frame: samples_per_frame.unwrap_or("1").parse().ok().filter(|&n| n <= MAX_SAMPLES_PER_FRAME)?,
            skew: skew.unwrap_or("0").parse().ok()?,
            byte_offset: byte_offset.unwrap_or("0").parse().ok()?,
        })
    }
}

impl Segment {
    /// `record length`
    fn parse(line: &str, header_name: &str) -> std::result::Result<Self, Fault> {
        let mut fields = line.split_whitespace();
        let (record, frames) = (fields.next(), fields.next().and_then(|frames| frames.parse().ok()));
        let (record, frames) = record.zip(frames).ok_or(Fault::Unreadable("a segment's line"))?;
        let header_file = names::beside(header_name, &format!("{record}.hea")).filter(|_| record != NULL_NAME);
        Ok(Self { header_file, frames })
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
        if !(0.0..MAX_BASELINE).contains(&baseline.abs()) {
            return Err(Fault::Unreadable("a signal's baseline"));
        }
        let packing = Packing::of(storage.format).ok_or(Fault::UnknownFormat(storage.format))?;
        let file = names::beside(header_name, fields[0]).ok_or(Fault::Unreadable("a file name"))?;
        let is_stored = packing != Packing::Null && fields[0] != NULL_NAME;
        Ok(Self {
            file: is_stored.then_some(file),
            packing: if is_stored { packing } else { Packing::Null },
            samples_per_frame: storage.samples_per_frame.max(1),
            skew_frames: storage.skew,
            first_count: numbers.get(2).or(numbers.get(1)).map_or(0, |&count| count as i32),
            offset: storage.byte_offset,
            gain: (gain != 0.0).then_some(gain),
            baseline,
            unit: unit.filter(|unit| !unit.is_empty()).unwrap_or("mV").into(),
            // Challenge headers write 0 for a checksum that nobody computed.
            checksum: numbers.get(3).filter(|&&sum| sum != 0.0).map(|&sum| sum as i64 as i16),
            label: if label.is_empty() { default_label(index) } else { label },
        })
    }
}
