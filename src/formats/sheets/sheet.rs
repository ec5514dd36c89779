//! Collects the cells of a workbook, keeps its fullest sheet, and writes that as tab-separated text.

use std::fmt::Write;

use calamine::{Data, Reader};

use super::cell::Cell;
use super::damaged;
use crate::base::error::{Error, Result};
use crate::formats::check_size;

/// Twelve leads and time in each of Excel's million rows stay below this.
const MOST_CELLS: u64 = 16_000_000;
/// A text that fills many cells counts as a cell more for each so many bytes.
pub const BYTES_A_CELL: u64 = 64;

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

    pub fn put(&mut self, row: u32, column: u32, data: &Data) -> Result<()> {
        self.check_room(1)?;
        self.cells_in_all += 1;
        self.cells.extend(Cell::of(data).map(|cell| (row, column, cell)));
        Ok(())
    }

    /// Takes every sheet of a workbook that `calamine` holds in memory.
    pub fn take_all<R: std::io::Read + std::io::Seek>(&mut self, mut workbook: impl Reader<R>) -> Result<()> {
        for sheet in workbook.sheet_names() {
            let range = workbook.worksheet_range(&sheet).map_err(|_| damaged(self.name))?;
            range.used_cells().try_for_each(|(row, column, data)| self.put(row as u32, column as u32, data))?;
            self.end_sheet();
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
        // A day without a time may be a birthday, unless the times around it run through midnight.
        let is_beside_clock = |row: u32, column: u32| {
            let find = |row| self.best.binary_search_by_key(&(row, column), |&(row, column, _)| (row, column)).ok();
            let beside = [row.wrapping_sub(1), row.wrapping_add(1)].into_iter().filter_map(find);
            beside.map(|at| &self.best[at].2).any(|cell| matches!(cell, Cell::Moment(_)))
        };
        let what = format!("The table in {name}");
        for row in *top..=*bottom {
            for column in left..=right {
                let _ = match cells.next_if(|cell| (cell.0, cell.1) == (row, column)).map(|cell| &cell.2) {
                    Some(Cell::Midnight(_)) if !is_beside_clock(row, column) => table.write_str("date"),
                    Some(cell) => write!(table, "{cell}"),
                    None => Ok(()),
                };
                table.push(if column == right { '\n' } else { '\t' });
                check_size(&what, table.len() as f64)?;
            }
        }
        Ok((table, width))
    }
}
