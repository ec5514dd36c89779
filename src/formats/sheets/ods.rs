//! OpenDocument spreadsheets, after OASIS ODF 1.3, part 3.

use super::no_workbook;
use super::sheet::{Cell, DAY_S, Workbook};
use super::xml::{Step, Tag, walk};
use crate::base::error::Result;

/// Equal neighbours are stored once, with a count; so are the million empty rows that close a sheet.
pub fn read(content: &[u8], book: &mut Workbook) -> Result<()> {
    let (mut row, mut rows, mut column, mut columns) = (0u32, 1u32, 0u32, 1u32);
    let (mut value, mut text) = (None, String::new());
    let (mut is_spreadsheet, mut is_comment, mut is_paragraph) = (false, false, false);
    walk(book.name, content, |step| {
        match step {
            Step::Open("spreadsheet", _) => is_spreadsheet = true,
            Step::Open("annotation", _) => is_comment = true,
            Step::Close("annotation") => is_comment = false,
            _ if is_comment || !is_spreadsheet => {}
            Step::Open("table-row", tag) => (rows, column) = (tag.get("number-rows-repeated").unwrap_or(1).max(1), 0),
            Step::Open("table-cell" | "covered-table-cell", tag) => {
                (columns, value) = (tag.get("number-columns-repeated").unwrap_or(1), value_of(&tag));
                text.clear();
            }
            Step::Open(name @ ("p" | "s"), _) => {
                is_paragraph |= name == "p";
                text.push(' ');
            }
            Step::Text(part) if is_paragraph => text += part,
            Step::Close("p") => is_paragraph = false,
            Step::Close("table-cell" | "covered-table-cell") => {
                let end = column.saturating_add(columns);
                let cell = value.take().or_else(|| (!text.trim().is_empty()).then(|| Cell::text(&text)));
                if let Some(cell) = cell {
                    book.check_room(u64::from(rows) * u64::from(columns))?;
                    for column in column..end {
                        (row..row.saturating_add(rows)).try_for_each(|row| book.put(row, column, cell.clone()))?;
                    }
                }
                column = end;
            }
            Step::Close("table-row") => row = row.saturating_add(rows),
            Step::Close("table") => {
                book.end_sheet();
                row = 0;
            }
            _ => {}
        }
        Ok(())
    })?;
    if is_spreadsheet { Ok(()) } else { Err(no_workbook(book.name)) }
}

/// `None` for a cell of text, which is also how LibreOffice stores an error.
fn value_of(tag: &Tag) -> Option<Cell> {
    Some(match tag.get::<String>("value-type")?.as_str() {
        "float" | "percentage" | "currency" => tag.get("value").map_or(Cell::Error, Cell::Number),
        "time" => tag.get::<String>("time-value").and_then(|time| duration_s(&time)).map_or(Cell::Error, Cell::Clock),
        "date" => tag.get::<String>("date-value")?.split_once('T').map_or(Cell::Date, |(_, clock)| Cell::text(clock)),
        _ => return None,
    })
}

/// From `PT01H02M03.5S`, as the time of day.
fn duration_s(text: &str) -> Option<f64> {
    let parts = text.split_once('T')?.1.split_inclusive(['H', 'M', 'S']).map(|part| {
        let (number, unit) = part.split_at_checked(part.len() - 1)?;
        Some(number.parse::<f64>().ok()? * 60f64.powi("SMH".find(unit)? as i32))
    });
    parts.sum::<Option<f64>>().map(|time_s| time_s % DAY_S)
}
