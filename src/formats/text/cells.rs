//! Text to lines, lines to cells, and cells to values.

use super::heading::units_per_s;
use crate::formats::limits::MAX_MAGNITUDE;

/// How programs and people write "no value".
const NO_VALUE: [&str; 8] = ["nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-"];
/// Arduino's serial monitor puts this between its time stamp and the line.
pub const STAMP_ARROW: &str = "->";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Mark(u8),
    Spaces,
    /// Each line is one cell.
    None,
}

#[derive(Debug, Clone, Copy)]
pub struct Dialect {
    pub separator: Separator,
    pub has_stamps: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cell {
    Number(f64),
    /// Seconds since midnight, or since the start.
    Clock(f64),
    /// Such as `nan`.
    NoValue,
    Empty,
    Word,
}

/// Splits at LF, CR LF or CR.
pub fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let end = text.bytes().position(|byte| byte == b'\n' || byte == b'\r').unwrap_or(text.len());
        let (line, rest) = (!text.is_empty()).then(|| text.split_at(end))?;
        text = rest.strip_prefix("\r\n").or_else(|| rest.get(1..)).unwrap_or_default();
        Some(line)
    })
}

pub fn is_spreadsheet_error(text: &str) -> bool {
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!"].iter().any(|error| text.starts_with(error))
}

pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    (line.starts_with(['#', '%']) && !is_spreadsheet_error(line)) || line.starts_with("//")
}

/// A line such as `Range=<tab>10 V`, which LabChart writes above each block of data.
pub fn is_setting(line: &str) -> bool {
    let rest = line.trim_start_matches(|mark: char| mark.is_ascii_alphabetic());
    rest.len() < line.len() && (rest == "=" || rest.starts_with("=\t"))
}

/// Reads a line of nothing but plain decimals into `values`, and says whether it is one. Most lines are.
pub fn read_plain(line: &str, mark: u8, values: &mut [f64]) -> bool {
    /// So many digits and their power of ten are exact in a float, so one division rounds correctly.
    const EXACT_DIGITS: usize = 15;
    const TENS: [f64; EXACT_DIGITS + 1] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let (bytes, mut at) = (line.as_bytes(), 0);
    for value in values {
        let start = at;
        let is_negative = bytes.get(at) == Some(&b'-');
        at += usize::from(is_negative);
        let mut number = 0u64;
        let mut read_digits = |at: &mut usize| {
            let first = *at;
            while let Some(digit @ b'0'..=b'9') = bytes.get(*at) {
                number = number.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
                *at += 1;
            }
            *at - first
        };
        let whole = read_digits(&mut at);
        at += usize::from(bytes.get(at) == Some(&b'.'));
        let decimals = read_digits(&mut at);
        if (1..=EXACT_DIGITS).contains(&(whole + decimals)) && bytes.get(at).is_none_or(|&byte| byte == mark) {
            *value = number as i64 as f64 / if is_negative { -TENS[decimals] } else { TENS[decimals] };
        } else {
            at += bytes.iter().skip(at).take_while(|&&byte| byte != mark).count();
            match line.get(start..at).map(str::parse) {
                Some(Ok(parsed)) if f64::abs(parsed) <= MAX_MAGNITUDE => *value = parsed,
                _ => return false,
            }
        }
        at += 1;
    }
    at >= bytes.len()
}

impl Dialect {
    /// The cells of a line, without their quotes and padding.
    pub fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let stamped = if self.has_stamps { line.split_once(STAMP_ARROW) } else { None };
        let (stamp, line) = stamped.map_or((None, line), |(stamp, rest)| (Some(stamp), rest));
        let mut rest = Some(line);
        let cells = std::iter::from_fn(move || {
            let text = if self.separator == Separator::Spaces { rest?.trim_ascii_start() } else { rest? };
            let mut is_quoted = false;
            let end = text.bytes().position(|byte| {
                is_quoted ^= byte == b'"';
                !is_quoted && self.separator.matches(byte)
            });
            rest = end.map(|end| &text[end + 1..]);
            (self.separator != Separator::Spaces || !text.is_empty()).then(|| &text[..end.unwrap_or(text.len())])
        });
        stamp.into_iter().chain(cells).map(unwrap)
    }
}

impl Separator {
    fn matches(self, byte: u8) -> bool {
        match self {
            Self::Mark(mark) => byte == mark,
            Self::Spaces => byte.is_ascii_whitespace(),
            Self::None => false,
        }
    }
}

fn unwrap(cell: &str) -> &str {
    cell.trim_matches(|mark: char| mark.is_whitespace() || matches!(mark, '"' | '\'' | '\u{feff}' | '\u{200b}'))
}

impl Cell {
    pub fn parse(text: &str) -> Self {
        if text.is_empty() {
            return Self::Empty;
        }
        match text.parse().ok().or_else(|| local_number(text)) {
            Some(value) if f64::abs(value) <= MAX_MAGNITUDE => Self::Number(value),
            _ if NO_VALUE.iter().any(|word| word.eq_ignore_ascii_case(text)) => Self::NoValue,
            _ => clock_s(text).or_else(|| duration_s(text)).map_or(Self::Word, Self::Clock),
        }
    }

    pub fn value(self) -> Option<f64> {
        match self {
            Self::Number(value) | Self::Clock(value) => Some(value),
            _ => None,
        }
    }
}

/// A number with a decimal comma, grouped thousands or a typographic minus. Of a comma and a dot, the last is decimal.
fn local_number(text: &str) -> Option<f64> {
    let decimal_at = text.rfind([',', '.']);
    let mut plain = [0u8; 48];
    let mut length = 0;
    for (at, mark) in text.char_indices() {
        *plain.get_mut(length)? = match mark {
            ',' | '.' if Some(at) == decimal_at => b'.',
            ',' | '.' | ' ' | '\'' | '’' | '\u{a0}' | '\u{202f}' => {
                let digits = text[at + mark.len_utf8()..].bytes().take_while(u8::is_ascii_digit).count();
                let is_grouping = digits == 3 && decimal_at.is_none_or(|d| at < d && !text[d..].starts_with(mark));
                is_grouping.then_some(())?;
                continue;
            }
            '−' | '–' | '－' => b'-',
            '．' => b'.',
            '０'..='９' => b'0' + (mark as u32 - '０' as u32) as u8,
            '0'..='9' | '-' | '+' | 'e' | 'E' => mark as u8,
            _ => return None,
        };
        length += 1;
    }
    std::str::from_utf8(&plain[..length]).ok()?.parse().ok()
}

/// The seconds in `0.004 s` or `4ms`.
fn duration_s(text: &str) -> Option<f64> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let value = local_number(number.trim_end()).filter(|value| value.abs() <= MAX_MAGNITUDE)?;
    Some(value / units_per_s(&text[number.len()..])?)
}

/// The seconds in `m:ss.f` or `h:mm:ss.f`. A date and a zone are passed over.
fn clock_s(text: &str) -> Option<f64> {
    let is_stamp_mark = |mark: char| mark.is_ascii_digit() || " :.,-+/[]TZAPMUC".contains(mark);
    let clock = text.split([' ', 'T', '[', ']']).find(|part| part.contains(':'))?;
    let clock = clock.split(['Z', '+', '-']).next().filter(|c| c.contains(':') && text.chars().all(is_stamp_mark))?;
    let (whole, seconds) = clock.rsplit_once(':')?;
    let seconds = local_number(seconds).filter(|seconds| (0.0..61.0).contains(seconds))?;
    let (hours, minutes) = whole.split_once(':').unwrap_or(("0", whole));
    let mut hours = f64::from(hours.parse::<u32>().ok()?);
    if text.ends_with('M') {
        hours = hours % 12.0 + if text.ends_with("PM") { 12.0 } else { 0.0 };
    }
    Some(hours * 3600.0 + f64::from(minutes.parse::<u32>().ok()?) * 60.0 + seconds)
}
