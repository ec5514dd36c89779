//! The Huffman tables of SCP-ECG's section 2.

use crate::formats::clinical::bits::Bits;
use crate::formats::clinical::{take, u16_at, u32_at};

/// Stands in place of the number of tables.
const DEFAULT_TABLE: u16 = 19_999;
const ENTRY_BYTES: usize = 9;

#[derive(Clone, Copy)]
enum Meaning {
    Value(i16),
    /// The value follows, in this many bits of two's complement.
    Literal(u8),
    /// Go on with the table of this index.
    Switch(usize),
}

/// A prefix's length in bits and its bits, with what it stands for.
type Entry = ((u8, u32), Meaning);

/// At least one table, each sorted by prefix.
pub struct Tables(Vec<Vec<Entry>>);

impl Tables {
    pub fn parse(mut section: &[u8]) -> Option<Self> {
        let mut tables = match u16_at(take(&mut section, 2), 0)? {
            0 => return None,
            DEFAULT_TABLE => vec![default_table()],
            count => (0..count).map(|_| table(&mut section)).collect::<Option<_>>()?,
        };
        tables.iter_mut().for_each(|table| table.sort_by_key(|entry| entry.0));
        Some(Self(tables))
    }

    /// Up to `count` values; fewer if the bytes run out. `None` if they hold a code that no table has.
    pub fn decode(&self, bytes: &[u8], count: usize) -> Option<Vec<i16>> {
        let (mut bits, mut values, mut table) = (Bits::new(bytes), Vec::new(), &self.0[0]);
        let mut prefix = (0, 0);
        while values.len() < count {
            let Ok(found) = table.binary_search_by_key(&prefix, |entry| entry.0) else {
                if prefix.0 == 32 {
                    return None;
                }
                let Some(bit) = bits.take(1) else { break };
                prefix = (prefix.0 + 1, prefix.1 << 1 | bit);
                continue;
            };
            prefix = (0, 0);
            match table[found].1 {
                Meaning::Value(value) => values.push(value),
                Meaning::Switch(index) => table = self.0.get(index)?,
                Meaning::Literal(width) => {
                    let Some(literal) = bits.take(width) else { break };
                    values.push(i16::try_from((literal << (32 - width)) as i32 >> (32 - width)).ok()?);
                }
            }
        }
        Some(values)
    }
}

/// A size up to 8 is that many ones, a zero and a sign. Nine ones open a literal of 8 or 16 bits.
fn default_table() -> Vec<Entry> {
    let mut table =
        vec![((1, 0), Meaning::Value(0)), ((10, 0x3fe), Meaning::Literal(8)), ((10, 0x3ff), Meaning::Literal(16))];
    for size in 1..=8u8 {
        let (length, ones, value) = (size + 2, ((1 << size) - 1) << 2, i16::from(size));
        table.extend([((length, ones), Meaning::Value(value)), ((length, ones | 1), Meaning::Value(-value))]);
    }
    table
}

fn table(rest: &mut &[u8]) -> Option<Vec<Entry>> {
    let count = u16_at(take(rest, 2), 0)?;
    (0..count).map(|_| entry(take(rest, ENTRY_BYTES))).collect()
}

fn entry(bytes: &[u8]) -> Option<Entry> {
    let (&[prefix_bits, all_bits, mode], value, code) = (bytes.first_chunk()?, u16_at(bytes, 3)?, u32_at(bytes, 5)?);
    let meaning = match (mode, all_bits.checked_sub(prefix_bits)?) {
        // A code that takes no bits would never end.
        (_, 0) if prefix_bits == 0 => return None,
        (0, 0) => Meaning::Switch(usize::from(value).checked_sub(1)?),
        (1, 0) => Meaning::Value(value as i16),
        (1, width @ ..=32) => Meaning::Literal(width),
        _ => return None,
    };
    // A code's first bit is stored lowest.
    let prefix = code.reverse_bits().checked_shr(32u32.checked_sub(prefix_bits.into())?).unwrap_or(0);
    Some(((prefix_bits, prefix), meaning))
}
