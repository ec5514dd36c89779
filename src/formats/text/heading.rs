//! The names and units of the columns, from the lines above the data.

use super::cells::{self, Cell, Dialect, Separator};
use super::devices;
use super::table::Column;
use super::vocabulary::{self, words};
use crate::recording::{ChannelKind, LeadName};

/// Each unit of time, in the spellings that files use, with how many make a second.
const TIME_UNITS: [(&[&str], f64); 5] = [
    (&["s", "sec", "secs", "second", "seconds", "sek"], 1.0),
    (&["ms", "msec", "millisec", "millis", "millisecond", "milliseconds"], 1e3),
    (&["us", "µs", "μs", "usec", "micros", "microseconds"], 1e6),
    (&["ns", "nanoseconds"], 1e9),
    (&["min", "minutes"], 1.0 / 60.0),
];
/// Each unit of a signal under its usual spelling, with its others.
const SIGNAL_UNITS: [(&str, &[&str]); 5] = [
    ("V", &["v", "volt", "volts"]),
    ("mV", &["mv", "millivolt", "millivolts"]),
    ("µV", &["uv", "µv", "μv", "microvolt", "microvolts", "мкв"]),
    ("nV", &["nv"]),
    ("mmHg", &["mmhg"]),
];
/// `Name,Jane Roe` is no pair of labels.
const PERSONAL_KEYS: [&str; 4] = ["name", "patient", "subject", "birth"];
/// A longer line above a single column is a title, which may name the patient.
const MAX_LABEL_WORDS: usize = 3;
/// As in `Roe,Jane,F,61`.
const MAX_NAME_CELLS: usize = 4;

#[derive(Debug, Default, Clone)]
pub struct Heading {
    pub label: String,
    pub unit: Option<String>,
    /// The device's header says that it is no signal, such as a digital input.
    pub is_left_out: bool,
    /// What the device's header says is plugged in, such as `ECG` or `EDA`.
    pub sensor: String,
}

/// How many of `unit` make a second, if it is a unit of time.
pub fn units_per_s(unit: &str) -> Option<f64> {
    let unit = unit.to_lowercase();
    TIME_UNITS.iter().find(|(spellings, _)| spellings.contains(&unit.as_str())).map(|&(_, per_s)| per_s)
}

pub fn signal_unit(text: &str) -> Option<&'static str> {
    let text = text.to_lowercase();
    SIGNAL_UNITS.iter().find(|(_, spellings)| spellings.contains(&text.as_str())).map(|&(unit, _)| unit)
}

impl Heading {
    pub fn new(label: &str, unit: Option<&str>) -> Self {
        let unit = unit.map(str::trim).filter(|unit| !unit.is_empty()).map(|unit| signal_unit(unit).unwrap_or(unit));
        Self { label: label.trim().into(), unit: unit.map(Into::into), ..Self::default() }
    }

    /// Splits `ECG (mV)`, `ECG [mV]` or `ecg_mV` into label and unit.
    fn parse(text: &str) -> Self {
        let open = text.trim_end_matches([')', ']', '）']);
        let split = open.rsplit_once(['(', '[', '（', '_', '/', ' ']);
        // In "Lead V" the last word is no unit.
        let with_unit = split.filter(|_| !open.to_lowercase().ends_with(" v") && !text.eq_ignore_ascii_case("lead_v"));
        match with_unit.and_then(|(label, unit)| Some((label, signal_unit(unit)?))) {
            Some((label, unit)) => Self::new(label, Some(unit)),
            None => Self { label: text.into(), ..Self::default() },
        }
    }

    fn has_word(&self, wanted: &[&str]) -> bool {
        words(&self.label.to_lowercase()).any(|word| wanted.contains(&word))
    }

    pub fn units_per_s(&self) -> Option<f64> {
        self.unit.as_deref().and_then(units_per_s).or_else(|| words(&self.label).last().and_then(units_per_s))
    }

    pub fn is_signal(&self) -> bool {
        self.unit.as_deref().and_then(signal_unit).is_some() || self.has_word(&["ecg", "ekg", "lead"])
    }

    pub fn kind(&self) -> ChannelKind {
        ChannelKind::of(&self.label, self.unit.as_deref()).or(ChannelKind::of(&self.sensor, None))
    }

    pub fn names_ecg(&self) -> bool {
        self.is_signal() || self.kind().is_ecg() || LeadName::parse(&self.label) == Some(LeadName::V)
    }

    pub fn names_rr(&self) -> bool {
        vocabulary::names_rr(&self.label, |unit| units_per_s(unit).is_some())
    }

    /// Whether it says nothing but what is said of columns.
    fn is_plain(&self) -> bool {
        let is_known = |word: &str| vocabulary::is_known(word) || units_per_s(word).is_some();
        self.names_rr() || words(&self.label.to_lowercase()).all(is_known)
    }

    pub fn names_time(&self) -> bool {
        let is_bare = words(&self.label).count() <= 1 || (self.has_word(&["t"]) && words(&self.label).count() == 2);
        (self.has_word(vocabulary::TIME) && self.unit.as_deref().and_then(signal_unit).is_none())
            || (is_bare && self.units_per_s().is_some() && !self.names_rr())
    }

    pub fn names_counter(&self) -> bool {
        self.has_word(vocabulary::COUNTER) || self.label == "#"
    }
}

/// Whether a line above a single column is no label.
pub fn is_title(line: &str) -> bool {
    Cell::parse(line) == Cell::Word && !Heading::parse(line).is_plain()
}

/// One heading for each column; an empty one where the file has none.
pub fn find(preamble: &[&str], dialect: Dialect, columns: &[Column]) -> Vec<Heading> {
    let (width, is_single) = (columns.len(), columns.iter().skip(1).all(|column| column.numbers + column.clocks == 0));
    let mut headings = devices::headings(preamble, dialect, width)
        .or_else(|| if is_single { from_keys(preamble) } else { None })
        .or_else(|| from_rows(preamble, dialect, width))
        .unwrap_or_default();
    headings.resize(width, Heading::default());
    headings
}

/// A row of labels, a row of units, or one above the other.
fn from_rows(preamble: &[&str], dialect: Dialect, width: usize) -> Option<Vec<Heading>> {
    let is_filled = |line: &&&str| line.contains(char::is_alphanumeric);
    let mut rows = preamble.iter().rev().filter(is_filled).filter_map(|line| {
        let row = split_row(line.trim_start_matches(['#', '%']), dialect, width);
        // A comment counts only if it reads like labels.
        let is_known = |cell: &String| {
            Heading::parse(cell).is_signal() || Heading::parse(cell).names_time() || Heading::parse(cell).names_rr()
        };
        let is_known = row.as_ref().is_some_and(|row| row.iter().any(is_known)) || line.starts_with("#,");
        (!cells::is_comment(line) || is_known).then_some(row)
    });
    let last = rows.next()??;
    let is_unit =
        |cell: &str| signal_unit(cell).is_some() || words(cell).any(|w| units_per_s(w).is_some() || w == "ss");
    let units: Vec<&str> = last.iter().map(|cell| cell.trim_matches(['(', ')', '[', ']'])).collect();
    let is_bare_unit = |unit: &&str| {
        is_unit(unit)
            && !Heading::parse(unit).has_word(vocabulary::TIME)
            && !unit.contains('_')
            && !Heading::parse(unit).names_rr()
    };
    let labels = rows.next().flatten().filter(|labels| labels.iter().filter(|l| !l.is_empty()).count() * 2 > width);
    let is_private = |row: &[String]| !reads_as_labels(row, dialect);
    let is_label =
        |cell: &String| Heading::parse(cell).has_word(&["ecg"]) || Heading::parse(cell).has_word(vocabulary::TIME);
    let is_units_row = match labels {
        Some(_) => units.iter().any(is_bare_unit) && !last.iter().any(is_label),
        None => units.iter().all(is_bare_unit),
    };
    if !is_units_row {
        let heading = |cell: &String| {
            let named = Heading::parse(cell);
            if is_private(&last) { Heading { label: String::new(), ..named } } else { named }
        };
        return Some(last.iter().map(heading).collect());
    }
    let labels = labels
        .filter(|labels| !is_private(labels))
        .unwrap_or_default()
        .into_iter()
        .chain(std::iter::repeat(String::new()));
    let heading = |(label, unit): (String, &str)| {
        let named = Heading::parse(&label);
        let unit = Some(signal_unit(unit).unwrap_or(unit)).filter(|unit| !["", "-"].contains(unit));
        Heading { unit: unit.map(Into::into).or(named.unit.clone()), ..named }
    };
    Some(labels.zip(units).map(heading).collect())
}

/// Whether a row is labels, and not a title or a name that has as many cells by chance, or the columns' numbers.
fn reads_as_labels(row: &[String], dialect: Dialect) -> bool {
    let headings: Vec<Heading> = row.iter().filter(|cell| !cell.is_empty()).map(|cell| Heading::parse(cell)).collect();
    let is_numbered = headings.iter().enumerate().all(|(place, heading)| heading.label.parse() == Ok(place));
    let is_table = match &headings[..] {
        [] | [_] => false,
        [first, ..] if first.names_time() || first.names_counter() => true,
        _ if dialect.separator == Separator::Spaces => false,
        _ => {
            let is_telling = |h: &Heading| h.unit.is_some() || (h.is_plain() && h.label.contains(char::is_alphabetic));
            headings.len() > MAX_NAME_CELLS || headings.iter().any(|h| is_telling(h) || h.names_time())
        }
    };
    !is_numbered && (is_table || headings.iter().all(Heading::is_plain))
}

/// The cells of a line, if it could head `width` columns.
fn split_row(line: &str, dialect: Dialect, width: usize) -> Option<Vec<String>> {
    let mut row: Vec<String> = Vec::new();
    for cell in dialect.split(line) {
        match row.last_mut() {
            Some(label) if dialect.separator == Separator::Spaces && cell.starts_with(['(', '[']) => {
                *label = format!("{label} {cell}");
            }
            _ => row.push(cell.replace("\"\"", "\"")),
        }
    }
    let is_title = match &row[..] {
        [key, ..] if width <= 2 && Heading::parse(key).has_word(&PERSONAL_KEYS) => true,
        [only] => only.contains([':', '=', ',']) || only.split_whitespace().count() > MAX_LABEL_WORDS,
        [key, _] if matches!(Cell::parse(&row[1]), Cell::Number(value) if value > 12.0) => !key.starts_with("time"),
        [_, rest @ ..] => width > 2 && rest.iter().all(String::is_empty),
        [] => true,
    };
    // Data rows may end in a separator where the header does not.
    let fits = row.len() >= width || (row.len() + 1 == width && width > 2 && dialect.separator != Separator::Spaces);
    (fits && !is_title && (row.len() == width || dialect.separator != Separator::Spaces)).then_some(row)
}

/// Lines such as `Lead,Lead I`, `Unit,µV` or `# Labels:= ECG` above a single column.
fn from_keys(preamble: &[&str]) -> Option<Vec<Heading>> {
    let pairs = || {
        let pairs = preamble
            .iter()
            .filter_map(|line| line.trim_start_matches(['#', '%']).split_once([',', ';', '\t', ':', '=']));
        pairs.filter_map(|(key, rest)| {
            let value = rest.trim_start_matches([' ', '\t', '=']).split([',', ';', '\t']).next()?;
            Some((key.trim_matches([' ', '"']).to_lowercase(), value.trim_matches([' ', '"'])))
        })
    };
    let names_lead = |key: &str| LeadName::WORDS_FOR_LEAD.contains(&key) || ["label", "labels"].contains(&key);
    let label = pairs().find(|(key, _)| names_lead(key)).map(|(_, value)| value);
    let unit = pairs().find_map(|(_, value)| signal_unit(value));
    label.or(unit)?;
    Some(vec![Heading::new(label.unwrap_or_default(), unit)])
}
