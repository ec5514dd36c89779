//! The speed and the gain that a page states. Only the last few characters are held, so no other text is kept.

use super::object::{Object, Parser};

/// The settings that electrocardiographs have, in mm/s and in mm/mV.
const SETTINGS: [(&str, &[f64]); 2] =
    [("mm/s", &[5.0, 6.25, 10.0, 12.5, 25.0, 50.0, 100.0]), ("mm/mv", &[2.5, 5.0, 10.0, 20.0, 40.0])];
const NO_BREAK_SPACE: u32 = 0xa0;
const HELD_CHARACTERS: usize = 32;
/// Stands for a space or a move of the pen, which may or may not part two words.
const BREAK: u8 = b' ';

#[derive(Default)]
pub struct Font {
    code_bytes: usize,
    /// The code of each ASCII character. Without any, codes are taken to be ASCII.
    codes: Vec<(u32, u8)>,
}

fn code(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte))
}

impl Font {
    /// From the name of the font's encoding and its ToUnicode map (ISO 32000, 9.10.3), which may be empty.
    pub fn new(encoding: &str, to_unicode: &[u8]) -> Self {
        let mut codes = Vec::new();
        let mut add = |from: u32, to: u32| {
            let to = if to == NO_BREAK_SPACE { BREAK.into() } else { to };
            if to < 128 && codes.len() < 512 {
                codes.push((from, to as u8));
            }
        };
        let (mut wanted, mut held) = (0, Vec::new());
        for token in Parser::new(to_unicode) {
            match &token {
                Object::Word(word) => {
                    wanted =
                        ["beginbfchar", "beginbfrange"].iter().position(|start| start == word).map_or(0, |i| i + 1);
                    held.clear();
                }
                _ if wanted == 0 => {}
                Object::Text(text) if held.len() < wanted => held.push(code(text)),
                _ => {
                    let (Some(&first), Some(&last)) = (held.first(), held.last()) else { continue };
                    for (step, from) in (first..=last).take(256).enumerate() {
                        match (&token, token.items().get(step)) {
                            (Object::Text(to), _) => add(from, code(to).saturating_add(step as u32)),
                            (_, Some(Object::Text(to))) => add(from, code(to)),
                            _ => {}
                        }
                    }
                    held.clear();
                }
            }
        }
        // The other encodings, the East Asian ones too, give ASCII one byte.
        let is_wide = ["Identity", "UCS2", "UTF16"].iter().any(|kind| encoding.contains(kind));
        Self { code_bytes: 1 + usize::from(is_wide), codes }
    }
}

#[derive(Default)]
pub struct Stated {
    tail: Vec<u8>,
    /// NaN where the page states several values, or one that cannot be made out.
    values: [Option<f64>; 2],
}

impl Stated {
    /// The speed in mm/s and the gain in mm/mV.
    pub fn values(&self) -> [Option<f64>; 2] {
        self.values.map(|value| value.filter(|value| value.is_finite()))
    }

    pub fn show(&mut self, font: &Font, shown: &Object) {
        self.push(BREAK);
        for item in shown.items() {
            let Object::Text(text) = item else { continue };
            for code in text.chunks(font.code_bytes.max(1)).map(code) {
                let unmapped = if font.codes.is_empty() && code < 128 { code as u8 } else { b'?' };
                self.push(font.codes.iter().find(|entry| entry.0 == code).map_or(unmapped, |entry| entry.1));
            }
        }
    }

    fn push(&mut self, character: u8) {
        if character == BREAK && self.tail.last() == Some(&BREAK) {
            return;
        }
        if self.tail.len() == HELD_CHARACTERS {
            self.tail.remove(0);
        }
        self.tail.push(if character == b',' { b'.' } else { character.to_ascii_lowercase() });
        for ((unit, settings), value) in SETTINGS.iter().zip(&mut self.values) {
            let mut back = self.tail.iter().copied().rev();
            if character != BREAK && unit.bytes().rev().all(|letter| back.find(|&c| c != BREAK) == Some(letter)) {
                let read = setting(&self.tail[..back.len()], settings);
                *value = read.map(|read| if value.is_none_or(|old| old == read) { read } else { f64::NAN }).or(*value);
            }
        }
    }
}

/// The longest number at the end of `text` that is one of `settings`; NaN for another number, or for two as in 10/5.
fn setting(text: &[u8], settings: &[f64]) -> Option<f64> {
    text.iter().rfind(|&&c| c != BREAK).filter(|c| c.is_ascii_digit())?;
    let read = (0..text.len()).find_map(|start| {
        let digits: String = text[start..].iter().filter(|&&c| c != BREAK).map(|&c| char::from(c)).collect();
        let before = text[..start].last().unwrap_or(&BREAK);
        let is_whole = !before.is_ascii_digit() && *before != b'/' && text[start].is_ascii_digit();
        let is_fraction = matches!(text[..start], [.., b'0'..=b'9', b'.']);
        digits.parse().ok().filter(|number| is_whole && !is_fraction && settings.contains(number))
    });
    Some(read.unwrap_or(f64::NAN))
}
