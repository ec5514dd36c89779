//! Spreadsheets, through `calamine`. The sheet with the most numbers is written as a table of text, which the text
//! reader reads.
//!
//! `calamine` trusts its input: on a damaged file it can loop, panic, or ask for any amount of memory, and in
//! WebAssembly none of that can be caught. So each format is screened before it is handed over.

mod cell;
mod ods;
mod sheet;
mod xls;
mod xlsx;
mod xml;

use super::{Format, InputFile, ReadOptions, Separator, Source, archive, text};
use crate::base::error::{Error, Notice, Result};
use crate::recording::Recording;
use sheet::Workbook;

pub const FORMAT: Format = Format { recognises, companions: |_| Vec::new(), read };

/// What the programs that write xlsx and ods put first in the zip.
const FIRST_ENTRIES: [&str; 7] =
    ["[Content_Types].xml", "_rels/", "docProps/", "xl/", "mimetype", "META-INF/", "content.xml"];

fn recognises(file: &InputFile) -> bool {
    let is_known = |entry: &[u8]| FIRST_ENTRIES.iter().any(|known| entry.starts_with(known.as_bytes()));
    file.bytes.starts_with(xls::MAGIC) || archive::first_entry(&file.bytes).is_some_and(is_known)
}

fn damaged(name: &str) -> Error {
    Error::Malformed(format!("{name} is a damaged or cut-off spreadsheet. Save it again."))
}

fn locked(name: &str) -> Error {
    Error::Unsupported(format!("{name} is protected by a password. Save it without one."))
}

fn no_workbook(name: &str) -> Error {
    Error::Unsupported(format!(
        "{name} is an Office document, but no spreadsheet of a kind that ECG Lens reads. Save the numbers as xlsx or CSV."
    ))
}

fn read(source: &Source) -> Result<Recording> {
    let name = &source.main.name;
    let mut book = Workbook::new(name);
    let format = if source.main.bytes.starts_with(xls::MAGIC) {
        xls::read(source.main, &mut book).map(|()| "xls")
    } else {
        let mut zip = archive::Zip::open(source.main)?;
        if zip.names().iter().any(|entry| entry == "content.xml") {
            ods::read(source.main, &mut zip, &mut book).map(|()| "ods")
        } else {
            xlsx::read(source.main, &mut zip, &mut book).map(|()| "xlsx")
        }
    }?;
    let (sheets, place) = (book.sheets_with_numbers, book.best_place);
    let (table, width) = book.into_table()?;
    // A single column may hold whole lines of a CSV file, as when it was opened with the wrong separator.
    let separator = if width > 1 { Some(Separator::Tab) } else { source.options.separator };
    let options = ReadOptions { separator, ..source.options.clone() };
    let main = InputFile::new(name, table.into_bytes());
    let mut recording = (text::FORMAT.read)(&Source { main: &main, files: &[], options: &options })?;
    if recording.format != super::RR_FORMAT {
        recording.format = format;
    }
    if sheets > 1 {
        let message = format!(
            "{name} has {sheets} sheets with numbers. Sheet {place} has the most, and is read. \
             To read another, save it alone."
        );
        recording.warnings.push(Notice::new("sheet_chosen", message));
    }
    Ok(recording)
}
