//! Excel's xls: BIFF8 and BIFF5 records in a compound file, after Microsoft's [MS-XLS].

use std::io::{Cursor, Read};

use super::sheet::{Cell, Styles, Workbook};
use super::{damaged, no_workbook};
use crate::base::error::{Error, Result};
use crate::formats::{InputFile, encoding};

pub const MAGIC: &[u8] = b"\xd0\xcf\x11\xe0";

const BIFF8: u16 = 0x0600;
// Types of records.
const FORMULA: u16 = 0x0006;
const EOF: u16 = 0x000a;
const FILE_PASS: u16 = 0x002f;
const CONTINUE: u16 = 0x003c;
const MUL_RK: u16 = 0x00bd;
const RICH_LABEL: u16 = 0x00d6;
const XF: u16 = 0x00e0;
const SST: u16 = 0x00fc;
const LABEL_SST: u16 = 0x00fd;
const NUMBER: u16 = 0x0203;
const LABEL: u16 = 0x0204;
const BOOL_ERR: u16 = 0x0205;
const STRING: u16 = 0x0207;
const RK: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
const BOF: u16 = 0x0809;

pub fn read(file: &InputFile, book: &mut Workbook) -> Result<()> {
    let name = &file.name;
    let locked = || Error::Unsupported(format!("{name} is protected by a password. Save it without one."));
    let mut compound = cfb::CompoundFile::open(Cursor::new(&file.bytes[..])).map_err(|_| damaged(name))?;
    let Some(path) = ["Workbook", "Book"].into_iter().find(|path| compound.is_stream(path)) else {
        return Err(if compound.exists("EncryptedPackage") { locked() } else { no_workbook(name) });
    };
    let mut bytes = Vec::new();
    let stream = compound.open_stream(path).map_err(|_| damaged(name))?;
    stream.take(file.bytes.len() as u64).read_to_end(&mut bytes).map_err(|_| damaged(name))?;

    let mut reader = Reader::default();
    let (mut rest, mut depth, mut is_past_globals) = (&bytes[..], 0usize, false);
    while let Some((kind, mut record)) = Record::next(&mut rest) {
        match kind {
            FILE_PASS => return Err(locked()),
            BOF => {
                reader.is_biff8 |= !is_past_globals && record.word() == Some(BIFF8);
                depth += 1;
            }
            EOF => {
                if depth == 1 && std::mem::replace(&mut is_past_globals, true) {
                    book.end_sheet();
                }
                depth = depth.saturating_sub(1);
            }
            // A chart within a sheet keeps its own copy of the numbers.
            _ if depth != 1 => {}
            _ => {
                reader.take(kind, &mut record).ok_or_else(|| damaged(name))?;
                book.check_room(reader.strings.len() as u64)?;
                reader.cells.drain(..).try_for_each(|(row, column, cell)| book.put(row, column, cell))?;
            }
        }
    }
    if depth == 0 { Ok(()) } else { Err(damaged(name)) }
}

/// The body of a record, which may go on in CONTINUE records.
struct Record<'a> {
    body: &'a [u8],
    after: &'a [u8],
}

impl<'a> Record<'a> {
    fn next(rest: &mut &'a [u8]) -> Option<(u16, Self)> {
        let (&[a, b, c, d], tail) = rest.split_first_chunk()?;
        let (body, after) = tail.split_at_checked(u16::from_le_bytes([c, d]).into())?;
        *rest = after;
        Some((u16::from_le_bytes([a, b]), Self { body, after }))
    }

    fn byte(&mut self) -> Option<u8> {
        while self.body.is_empty() {
            let mut after = self.after;
            *self = Self::next(&mut after).filter(|(kind, _)| *kind == CONTINUE)?.1;
        }
        self.body.split_off_first().copied()
    }

    fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        let mut bytes = [0; N];
        bytes.iter_mut().try_for_each(|byte| self.byte().map(|next| *byte = next))?;
        Some(bytes)
    }

    fn word(&mut self) -> Option<u16> {
        self.bytes().map(u16::from_le_bytes)
    }

    /// Each CONTINUE record within the letters says anew whether they take one byte or two.
    fn unicode(&mut self) -> Option<String> {
        let (length, mut flags) = (self.word()?, self.byte()?);
        let runs = if flags & 8 != 0 { self.word()? } else { 0 };
        let phonetic_bytes = if flags & 4 != 0 { u32::from_le_bytes(self.bytes()?) } else { 0 };
        let mut units = Vec::new();
        for _ in 0..length {
            if self.body.is_empty() {
                flags = self.byte()?;
            }
            units.push(if flags & 1 == 0 { self.byte()?.into() } else { self.word()? });
        }
        (0..4 * u64::from(runs) + u64::from(phonetic_bytes)).try_for_each(|_| self.byte().map(drop))?;
        Some(String::from_utf16_lossy(&units))
    }
}

#[derive(Default)]
struct Reader {
    is_biff8: bool,
    strings: Vec<Cell>,
    styles: Styles,
    /// The row and column of the last cell: a formula's text follows in a record of its own.
    place: (u32, u32),
    cells: Vec<(u32, u32, Cell)>,
}

impl Reader {
    /// BIFF5 has bytes after a length, which takes `length_bytes`.
    fn text(&self, record: &mut Record, length_bytes: usize) -> Option<String> {
        if self.is_biff8 { record.unicode() } else { Some(encoding::decode(record.body.get(length_bytes..)?).into()) }
    }

    /// `None` if the record is damaged.
    fn take(&mut self, kind: u16, record: &mut Record) -> Option<()> {
        match kind {
            XF => self.styles.formats.push(record.word().and(record.word())?.into()),
            FORMAT => {
                let (format, code) = (record.word()?, self.text(record, 1)?);
                self.styles.define(format.into(), &code);
            }
            SST => {
                record.bytes::<8>()?;
                self.strings = std::iter::from_fn(|| record.unicode()).map(|text| Cell::text(&text)).collect();
            }
            STRING => self.cells.push((self.place.0, self.place.1, Cell::text(&self.text(record, 2)?))),
            NUMBER | RK | MUL_RK | LABEL | RICH_LABEL | LABEL_SST | BOOL_ERR | FORMULA => {
                self.place = (record.word()?.into(), record.word()?.into());
                let count = if kind == MUL_RK { record.body.len() as u32 / 6 } else { 1 };
                for column in self.place.1..self.place.1 + count {
                    let cell = self.cell(kind, record)?;
                    if !matches!(&cell, Cell::Text(text) if text.is_empty()) {
                        self.cells.push((self.place.0, column, cell));
                    }
                }
            }
            _ => {}
        }
        Some(())
    }

    fn cell(&self, kind: u16, record: &mut Record) -> Option<Cell> {
        let style = record.word()?.into();
        let truth = |value: u8| Cell::text(if value == 0 { "FALSE" } else { "TRUE" });
        Some(match kind {
            RK | MUL_RK => self.styles.cell(style, rk_value(u32::from_le_bytes(record.bytes()?))),
            LABEL | RICH_LABEL => Cell::text(&self.text(record, 2)?),
            LABEL_SST => self.strings.get(u32::from_le_bytes(record.bytes()?) as usize)?.clone(),
            BOOL_ERR => match record.bytes()? {
                [value, 0] => truth(value),
                _ => Cell::Error,
            },
            // A formula whose result is no number has its kind in the first byte of a NaN.
            _ => match record.bytes::<8>()? {
                [0 | 3, .., 0xff, 0xff] => Cell::text(""),
                [1, _, value, .., 0xff, 0xff] => truth(value),
                [.., 0xff, 0xff] => Cell::Error,
                bytes => self.styles.cell(style, f64::from_le_bytes(bytes)),
            },
        })
    }
}

/// 30 bits of an integer or of a float's start, and a flag for hundredths.
fn rk_value(bits: u32) -> f64 {
    let value = if bits & 2 != 0 { f64::from(bits as i32 >> 2) } else { f64::from_bits(u64::from(bits & !3) << 32) };
    if bits & 1 != 0 { value / 100.0 } else { value }
}
