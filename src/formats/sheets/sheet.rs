//! Collects the cells of a workbook, keeps its fullest sheet, and writes that as tab-separated text.

use std::collections::HashMap;
use std::fmt::Write;
use std::rc::Rc;

use crate::base::error::{Error, Result};
use crate::formats::check_size;

/// Twelve leads and time in each of Excel's million rows stay below this.
const MOST_CELLS: u64 = 16_000_000;
/// A longer text is no label, and one shared text may fill every cell.
const MOST_LETTERS: usize = 200;
pub const DAY_S: f64 = 86_400.0;

#[derive(Clone)]
pub enum Cell {
    Number(f64),
    /// Seconds since midnight, or since the start.
    Clock(f64),
    /// A day without a time, which may be a birthday.
    Date,
    Text(Rc<str>),
    Error,
}

impl Cell {
    pub fn text(text: &str) -> Self {
        let plain = |mark: char| if mark.is_control() { ' ' } else { mark };
        Self::Text(text.trim().chars().take(MOST_LETTERS).map(plain).collect::<String>().into())
    }

    /// Numbers that were pasted as text count too.
    fn is_number(&self) -> bool {
        match self {
            Self::Text(text) => text.trim_start_matches(['-', '−']).starts_with(char::is_numeric),
            other => matches!(other, Self::Number(_)),
        }
    }
}

/// Excel keeps a date or a time as a number of days, which only the cell's format tells from other numbers.
#[derive(Default)]
pub struct Styles {
    /// The number format of each style.
    pub formats: Vec<u32>,
    /// Whether each format that the file defines shows a time, or else a date; `None` if it shows neither.
    custom: HashMap<u32, Option<bool>>,
}

impl Styles {
    pub fn define(&mut self, format: u32, code: &str) {
        let (mut letters, mut marks) = (String::new(), code.chars().map(|mark| mark.to_ascii_lowercase()));
        while let Some(mark) = marks.next() {
            match mark {
                '"' => _ = marks.find(|&mark| mark == '"'),
                '\\' | '_' | '*' => _ = marks.next(),
                // `[ss]` is elapsed time, and `[Red]` is a colour.
                '[' => {
                    let inner: String = marks.by_ref().take_while(|&mark| mark != ']').collect();
                    letters += if inner.chars().all(|mark| "hms".contains(mark)) { &inner } else { "" };
                }
                _ => letters.push(mark),
            }
        }
        let is_dated = letters.contains(['h', 's', 'd', 'y']) && !letters.contains("standard");
        self.custom.insert(format, is_dated.then(|| letters.contains(['h', 's'])));
    }

    pub fn cell(&self, style: usize, value: f64) -> Cell {
        let format = self.formats.get(style).copied().unwrap_or(0);
        let shows_time = self.custom.get(&format).copied().unwrap_or(match format {
            14..=17 => Some(false),
            18..=22 | 45..=47 => Some(true),
            _ => None,
        });
        match shows_time {
            Some(false) if value.fract() == 0.0 => Cell::Date,
            Some(_) => Cell::Clock(value.rem_euclid(1.0) * DAY_S),
            None => Cell::Number(value),
        }
    }
}

#[derive(Default)]
pub struct Workbook<'a> {
    pub name: &'a str,
    pub sheets_with_numbers: usize,
    /// Counted from 1.
    pub best_place: usize,
    sheets: usize,
    cells_in_all: u64,
    cells: Vec<(u32, u32, Cell)>,
    best: Vec<(u32, u32, Cell)>,
    best_numbers: usize,
}

impl<'a> Workbook<'a> {
    pub fn new(name: &'a str) -> Self {
        Self { name, ..Self::default() }
    }

    /// Refuses if `more` cells would pass the limit.
    pub fn check_room(&self, more: u64) -> Result<()> {
        if self.cells_in_all.saturating_add(more) <= MOST_CELLS {
            return Ok(());
        }
        let (name, millions) = (self.name, MOST_CELLS / 1_000_000);
        Err(Error::OverLimit(format!("{name} has over {millions} million cells. Save the signal's sheet as CSV.")))
    }

    pub fn put(&mut self, row: u32, column: u32, cell: Cell) -> Result<()> {
        self.check_room(1)?;
        self.cells_in_all += 1;
        if !matches!(&cell, Cell::Text(text) if text.is_empty()) {
            self.cells.push((row, column, cell));
        }
        Ok(())
    }

    pub fn end_sheet(&mut self) {
        let cells = std::mem::take(&mut self.cells);
        let numbers = cells.iter().filter(|(.., cell)| cell.is_number()).count();
        self.sheets += 1;
        self.sheets_with_numbers += usize::from(numbers > 0);
        if numbers > self.best_numbers {
            (self.best, self.best_numbers, self.best_place) = (cells, numbers, self.sheets);
        }
    }

    /// The text of the range that is in use, and its number of columns.
    pub fn into_table(mut self) -> Result<(String, u64)> {
        let name = self.name;
        self.best.sort_by_key(|&(row, column, _)| (row, column));
        self.best.dedup_by_key(|&mut (row, column, _)| (row, column));
        let columns = || self.best.iter().map(|&(_, column, _)| column);
        let (Some(left), Some(right), [(top, ..), ..], [.., (bottom, ..)]) =
            (columns().min(), columns().max(), &self.best[..], &self.best[..])
        else {
            return Err(Error::Empty(format!(
                "{name} has no sheet with numbers. Put the samples in a column; if they are formulas, \
                 save it from a spreadsheet program."
            )));
        };
        let width = u64::from(right - left) + 1;
        Self::new(name).check_room(width.saturating_mul(u64::from(bottom - top) + 1))?;
        let (mut table, mut cells) = (String::new(), self.best.iter().peekable());
        let what = format!("The table in {name}");
        for row in *top..=*bottom {
            for column in left..=right {
                let _ = match cells.next_if(|cell| (cell.0, cell.1) == (row, column)).map(|cell| &cell.2) {
                    Some(Cell::Number(value)) if value.abs() < 1e16 => write!(table, "{value}"),
                    Some(Cell::Number(value)) => write!(table, "{value:e}"),
                    Some(Cell::Clock(time_s)) => {
                        let us = (time_s * 1e6).round() as u64;
                        let (s, us) = (us / 1_000_000, us % 1_000_000);
                        write!(table, "{:02}:{:02}:{:02}.{us:06}", s / 3600, s / 60 % 60, s % 60)
                    }
                    Some(Cell::Date) => table.write_str("date"),
                    Some(Cell::Text(text)) => table.write_str(text),
                    Some(Cell::Error) => table.write_str("#N/A"),
                    None => Ok(()),
                };
                table.push(if column == right { '\n' } else { '\t' });
                check_size(&what, table.len() as f64)?;
            }
        }
        Ok((table, width))
    }
}
