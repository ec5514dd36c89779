//! Annotation files in the MIT format, after annot(5) of the WFDB Applications Guide.

use crate::base::order::Order;
use crate::formats::{encoding, limits};
use crate::recording::{Annotation, Marker};

/// The mnemonic of each code in `ecgcodes.h`; empty where none is assigned.
const SYMBOLS: [&str; 42] = [
    "", "N", "L", "R", "a", "V", "F", "J", "A", "S", "E", "j", "/", "Q", "~", "", "|", "", "s", "T", "*", "D", "\"",
    "=", "p", "B", "^", "t", "+", "u", "?", "!", "[", "]", "e", "n", "@", "x", "f", "(", ")", "r",
];
const LAST_ANNOTATION_CODE: u16 = 49;
const SKIP: u16 = 59;
const NUM: u16 = 60;
const SUB: u16 = 61;
const CHN: u16 = 62;
const AUX: u16 = 63;
/// Ten marks a second for 48 hours. It bounds the memory that a foreign file can take.
const MAX_ANNOTATIONS: usize = 1_728_000;

/// The mnemonic that `text` is, if it is one.
pub fn known_symbol(text: &str) -> Option<&'static str> {
    SYMBOLS.into_iter().find(|&symbol| symbol == text && !text.is_empty())
}

/// The marks in order of time, or `None` if the file is damaged or lacks its end mark.
///
/// `stated_hz` is the rate in the header, and `fs_hz` the rate at which the signal is taken to run.
pub fn parse(mut bytes: &[u8], stated_hz: f64, fs_hz: f64) -> Option<Vec<Annotation>> {
    let mut marks: Vec<(i64, u16, &[u8])> = Vec::new();
    let mut tick = 0i64;
    loop {
        let word = take_word(&mut bytes)?;
        let (code, value) = (word >> 10, word & 0x3ff);
        match code {
            0 if value == 0 => break,
            0..=LAST_ANNOTATION_CODE if marks.len() < MAX_ANNOTATIONS => {
                tick += i64::from(value);
                marks.push((tick, code, &[]));
            }
            SKIP => {
                let (high, low) = (take_word(&mut bytes)?, take_word(&mut bytes)?);
                tick += i64::from(i32::from(high as i16) << 16 | i32::from(low));
            }
            NUM | SUB | CHN => {}
            AUX => {
                let length = usize::from(value);
                marks.last_mut()?.2 = bytes.split_off(..length.next_multiple_of(2))?.get(..length)?;
            }
            _ => return None,
        }
    }
    // Only padding may follow the end mark.
    if bytes.iter().any(|&byte| byte != 0) {
        return None;
    }

    let (mut ticks_per_s, mut is_defining) = (fs_hz, false);
    let mut annotations = Vec::with_capacity(marks.len());
    for (tick, code, note) in marks {
        let symbol = SYMBOLS.get(usize::from(code)).copied().unwrap_or_default();
        let note = encoding::decode(note.split(|&byte| byte == 0).next()?);
        if symbol == "\"" && tick == 0 && (is_defining || note.starts_with('#')) {
            // Such a note defines the file, and marks nothing.
            is_defining = (is_defining || note.starts_with("## annotation type")) && !note.starts_with("## end");
            if let Some(resolution) = note.strip_prefix("## time resolution:") {
                ticks_per_s = resolution.trim().parse::<f64>().ok()? * (fs_hz / stated_hz);
            }
        } else if !symbol.is_empty() {
            if tick < 0 || !limits::RATES_HZ.contains(&ticks_per_s) {
                return None;
            }
            annotations.push(Annotation { time_s: tick as f64 / ticks_per_s, symbol, note: note.into_owned() });
        }
    }
    annotations.order_by(|a, b| a.time_s.total_cmp(&b.time_s));
    Some(annotations)
}

/// The texts of comments, and of the marks of noise and artefacts. Those of other marks are codes, such as `(AFIB`.
pub fn markers(annotations: &[Annotation]) -> Vec<Marker> {
    let notes = annotations.iter().filter(|mark| ["\"", "~", "|"].contains(&mark.symbol) && !mark.note.is_empty());
    notes.map(|mark| Marker::at(mark.time_s, &mark.note)).collect()
}

fn take_word(bytes: &mut &[u8]) -> Option<u16> {
    bytes.split_off(..2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]))
}
