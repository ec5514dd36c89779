//! Excel's xlsx, after ECMA-376 (SpreadsheetML).

use std::collections::{HashMap, HashSet};

use super::sheet::{Cell, Styles, Workbook};
use super::xml::{Step, walk};
use super::{damaged, no_workbook};
use crate::base::error::Result;
use crate::formats::archive::Zip;

pub fn read(zip: &mut Zip, book: &mut Workbook) -> Result<()> {
    let name = book.name;
    let mut ids: Vec<String> = Vec::new();
    walk(name, &zip.read("xl/workbook.xml")?.ok_or_else(|| no_workbook(name))?, |step| {
        if let Step::Open("sheet", tag) = step {
            ids.extend(tag.get("id"));
        }
        Ok(())
    })?;
    // The parts by their id, and by the last word of their type.
    let mut parts: HashMap<String, String> = HashMap::new();
    walk(name, &zip.read("xl/_rels/workbook.xml.rels")?.ok_or_else(|| damaged(name))?, |step| {
        if let Step::Open("Relationship", tag) = step {
            let [id, kind, target] = ["Id", "Type", "Target"].map(|key| tag.get::<String>(key).unwrap_or_default());
            let path = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), Into::into);
            parts.insert(kind.rsplit('/').next().unwrap_or_default().into(), path.clone());
            parts.insert(id, path);
        }
        Ok(())
    })?;
    let mut seen = HashSet::new();
    let mut part = |key: &str| parts.get(key).filter(|&path| seen.insert(path)).map_or(Ok(None), |path| zip.read(path));
    let strings = shared_strings(&part("sharedStrings")?.unwrap_or_default(), book)?;
    let styles = styles(name, &part("styles")?.unwrap_or_default())?;
    for id in ids {
        cells(&part(&id)?.ok_or_else(|| damaged(name))?, &strings, &styles, book)?;
        book.end_sheet();
    }
    Ok(())
}

/// Gathers the text of a value, or of a string in several runs, without formulas and phonetic guides.
#[derive(Default)]
struct Content {
    text: String,
    is_open: bool,
    is_phonetic: bool,
}

impl Content {
    fn follow(&mut self, step: &Step) {
        match step {
            Step::Open("c" | "si", _) => self.text.clear(),
            Step::Open("v" | "t", _) => self.is_open = true,
            Step::Close("v" | "t") => self.is_open = false,
            Step::Open("rPh", _) => self.is_phonetic = true,
            Step::Close("rPh") => self.is_phonetic = false,
            Step::Text(text) if self.is_open && !self.is_phonetic => self.text += text,
            _ => {}
        }
    }
}

fn shared_strings(xml: &[u8], book: &Workbook) -> Result<Vec<Cell>> {
    let (mut strings, mut content) = (Vec::new(), Content::default());
    walk(book.name, xml, |step| {
        content.follow(&step);
        if let Step::Close("si") = step {
            strings.push(Cell::text(&content.text));
        }
        book.check_room(strings.len() as u64)
    })?;
    Ok(strings)
}

fn styles(name: &str, xml: &[u8]) -> Result<Styles> {
    let (mut styles, mut is_of_cells) = (Styles::default(), false);
    walk(name, xml, |step| {
        match step {
            // Those further down belong to conditional formats.
            Step::Open("numFmt", tag) if styles.formats.is_empty() => {
                styles.define(tag.get("numFmtId").unwrap_or(0), &tag.get::<String>("formatCode").unwrap_or_default());
            }
            Step::Open("cellXfs", _) => is_of_cells = true,
            Step::Close("cellXfs") => is_of_cells = false,
            Step::Open("xf", tag) if is_of_cells => styles.formats.push(tag.get("numFmtId").unwrap_or(0)),
            _ => {}
        }
        Ok(())
    })?;
    Ok(styles)
}

/// Rows and cells may leave out their place, and then follow the one before.
fn cells(xml: &[u8], strings: &[Cell], styles: &Styles, book: &mut Workbook) -> Result<()> {
    let (mut row, mut column, mut style) = (0u32, 0u32, 0);
    let (mut kind, mut content) = (String::new(), Content::default());
    walk(book.name, xml, |step| {
        content.follow(&step);
        match step {
            Step::Open("row", tag) => (row, column) = (tag.get("r").unwrap_or(row.saturating_add(1)), 0),
            Step::Open("c", tag) => {
                column = tag.get::<String>("r").map_or(column.saturating_add(1), |place| column_of(&place));
                (kind, style) = (tag.get("t").unwrap_or_default(), tag.get("s").unwrap_or(0));
            }
            Step::Close("c") if !content.text.is_empty() => {
                let text = content.text.trim();
                let cell = match kind.as_str() {
                    "s" => text.parse().ok().and_then(|index: usize| strings.get(index).cloned()),
                    "" | "n" => text.parse().ok().map(|value| styles.cell(style, value)),
                    "b" => Some(Cell::text(if text == "0" { "FALSE" } else { "TRUE" })),
                    "d" if !text.contains(':') => Some(Cell::Date),
                    "e" => None,
                    _ => Some(Cell::text(text)),
                };
                book.put(row, column, cell.unwrap_or(Cell::Error))?;
            }
            _ => {}
        }
        Ok(())
    })
}

/// 28 for `AB7`.
fn column_of(place: &str) -> u32 {
    let letters = place.bytes().take_while(u8::is_ascii_alphabetic).take(4);
    letters.fold(0, |column, letter| column * 26 + u32::from(letter.to_ascii_uppercase() - b'A') + 1)
}
