//! Finds where the data starts and what shape it has, from a file's first lines.

use super::cells::{self, Cell, Dialect, Separator};
use super::{dialect, stated_rate};
use crate::error::{Error, Result};
use crate::formats::{HEAD_BYTES, limits};

/// More unnamed values on a line than the 12 leads, 3 Frank leads and time may be samples of one lead.
const MAX_PLAIN_COLUMNS: usize = 16;

/// A title that reads like data, such as a date or a number, is this near the header below it.
const TITLE_LINES: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// One sample of each of this many columns on a line.
    Columns(usize),
    /// The samples of one signal follow each other along the lines.
    Series,
}

pub struct Layout<'a> {
    pub dialect: Dialect,
    pub shape: Shape,
    /// The lines above the data.
    pub preamble: Vec<&'a str>,
    /// Whether a blank line stands for an empty cell.
    pub blank_is_missing: bool,
}

pub fn detect<'a>(name: &str, text: &'a str) -> Result<Layout<'a>> {
    let end = (0..=HEAD_BYTES.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    let lines: Vec<&str> = cells::lines(&text[..end]).collect();
    let (dialect, mut rows) = dialect::detect(name, &lines)?;
    if end < text.len() && rows.len() > 2 {
        // The head may end within a row.
        rows.pop();
    }
    let mut widths: Vec<usize> = rows.iter().map(|row| dialect.split(row).count()).collect();
    widths.sort_unstable();
    let usual = widths.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).ok_or_else(|| no_numbers(name))?;
    let width = usual[0];

    let start = first_data_line(&lines, &rows, dialect, width).ok_or_else(|| no_numbers(name))?;
    let start = settle_start(&lines, start, dialect, width);
    let preamble = lines[..start].to_vec();
    let labels = preamble.iter().rfind(|line| !line.trim().is_empty()).map_or(0, |line| dialect.split(line).count());
    let is_labelled = labels >= width;
    let data_lines = cells::lines(text).skip(start).filter(|line| !line.trim().is_empty() && !cells::is_comment(line));
    let row_count = data_lines.take(width.max(2)).count();
    let is_ragged = widths.len() > 2 && usual.len() + 1 < widths.len() && usual.len() * 10 < widths.len() * 9;
    let is_wide = width > MAX_PLAIN_COLUMNS && !is_labelled;

    let shape = if (row_count == 1 && width > 1 && !is_labelled) || (is_wide && is_ragged) {
        Shape::Series
    } else if is_wide && row_count < width {
        return Err(Error::Unsupported(format!(
            "{name} has a few long rows, which may be leads or pieces of one lead. Save it with one lead in each column."
        )));
    } else {
        // Spreadsheets may leave off the empty cells at the end of a row.
        let widest =
            widths.last().copied().filter(|&widest| widest <= labels && dialect.separator != Separator::Spaces);
        let width = widest.unwrap_or(width);
        // A time column and a counter come on top of the channels.
        limits::check_channels(name, if width > limits::MAX_CHANNELS + 2 { width } else { 0 })?;
        Shape::Columns(width)
    };
    let is_double_spaced = lines[start..].windows(2).all(|pair| pair.iter().any(|line| line.trim().is_empty()));
    Ok(Layout { dialect, shape, preamble, blank_is_missing: shape == Shape::Columns(1) && !is_double_spaced })
}

pub fn no_numbers(name: &str) -> Error {
    Error::Empty(format!("{name} is text with no column of numbers. Save the signal with one sample on each line."))
}

/// The first line that has a number, or a clock, where the data's first column of values has one.
fn first_data_line(lines: &[&str], rows: &[&str], dialect: Dialect, width: usize) -> Option<usize> {
    let typical = rows.iter().skip(rows.len() / 2).chain(rows).find(|row| dialect.split(row).count() == width)?;
    let (column, kind) =
        dialect.split(typical).map(Cell::parse).enumerate().find(|(_, cell)| cell.value().is_some())?;
    let words = |line: &str| dialect.split(line).filter(|cell| Cell::parse(cell) == Cell::Word).count();
    let is_data = |line: &&str| {
        let mut cells = dialect.split(line).map(Cell::parse);
        let fits = match cells.nth(column) {
            // A dash alone fills an empty place in a row of units.
            Some(Cell::NoValue) => line.trim() != "-",
            Some(Cell::Empty) if width == 1 => line.contains('"'),
            Some(Cell::Empty) => {
                words(line) == 0 && !is_pandas_header(line, dialect) && cells.any(|c| c.value().is_some())
            }
            cell => cell.as_ref().map(std::mem::discriminant) == Some(std::mem::discriminant(&kind)),
        };
        let count = dialect.split(line).count();
        // Spaces also split a title such as "12 lead ECG".
        let is_title = words(line) > words(typical) && (count != width || dialect.separator == Separator::Spaces);
        fits && !cells::is_comment(line)
            && (count * 2 > width || width > MAX_PLAIN_COLUMNS)
            && (!is_title || line == typical)
    };
    lines.iter().position(is_data)
}

/// Moves the start down past a header that follows a numeric title, or up to a first row that has a bad cell.
fn settle_start(lines: &[&str], start: usize, dialect: Dialect, width: usize) -> usize {
    let cells_of = |index: usize| dialect.split(lines[index]).map(Cell::parse);
    let is_header = |index: usize| {
        let is_worded = cells_of(index).filter(|&cell| cell == Cell::Word).count() == width;
        is_worded && !cells::is_comment(lines[index]) && lines[index].contains(char::is_alphabetic)
    };
    let is_set_apart = |index: usize| cells_of(index - 1).all(|cell| cell == Cell::Empty);
    let mut near = start + 1..lines.len().saturating_sub(1).min(start + TITLE_LINES);
    if let Some(header) = near.find(|&index| is_header(index) && is_set_apart(index)) {
        return header + 1;
    }
    let Some(above) = start.checked_sub(1).filter(|&above| !cells::is_comment(lines[above])) else { return start };
    let is_failed_number = |cell: &str| cell.parse::<f64>().is_ok() || cells::is_spreadsheet_error(cell);
    let is_bad_row = if width == 1 {
        dialect.split(lines[above]).all(is_failed_number)
    } else {
        let has_fraction = dialect.split(lines[above]).any(|cell| cell.contains('.') && is_failed_number(cell));
        let is_under_header = above > 0 && is_header(above - 1);
        cells_of(above).count() == width
            && ((above == 0 && has_fraction) || (is_under_header && dialect.split(lines[above]).any(is_failed_number)))
            && stated_rate::find(&lines[above.saturating_sub(1)..start]).is_none()
    };
    if is_bad_row { above } else { start }
}

/// `,0,1`: an unnamed index, and columns named by their place.
fn is_pandas_header(line: &str, dialect: Dialect) -> bool {
    dialect.split(line).skip(1).enumerate().all(|(place, cell)| cell.parse() == Ok(place))
}
