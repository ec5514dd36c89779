//! Tells text from binary data, and decodes it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::HEAD_BYTES;

/// The text of a file's head, or `None` if it is binary data.
pub fn text_of(head: &[u8]) -> Option<Cow<'_, str>> {
    // Serial logs hold the odd stray byte. Raw samples have a control code in about every eighth byte.
    let count_controls = |bytes: &[u8]| {
        bytes
            .iter()
            .filter(|byte| byte.is_ascii_control() && !matches!(byte, b'\t' | b'\n' | b'\r' | 0x0c | 0x1a))
            .count()
    };
    // Binary data is slow to decode. A byte grows to at most three, so this much is too much before that too.
    if count_controls(head) * 100 > 3 * head.len() && utf16_order(head).is_none() {
        return None;
    }
    let text = decode(head);
    let controls = count_controls(text.as_bytes());
    let ascii = text.bytes().filter(u8::is_ascii).count();
    (controls * 100 <= text.len() && ascii * 2 >= text.chars().count()).then_some(text)
}

/// Decodes UTF-16 or UTF-8, and takes any byte that is not valid UTF-8 as Windows-1252.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(utf16) = utf16_order(&bytes[..bytes.len().min(HEAD_BYTES)]) {
        // A file that is cut off may end in half a letter.
        return utf16.decode_with_bom_removal(&bytes[..bytes.len() & !1]).0;
    }
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    if let Ok(text) = std::str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    let mut text = String::with_capacity(bytes.len() + bytes.len() / 64);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    Cow::Owned(text)
}

fn utf16_order(head: &[u8]) -> Option<&'static Encoding> {
    // Without a byte-order mark, only an XML declaration or digits and separators tell text from small 16-bit samples.
    let is_in_order = |to_unit: fn([u8; 2]) -> u16| {
        let units = || head.chunks_exact(2).map(|pair| to_unit([pair[0], pair[1]]));
        let numeric = units().filter(|&unit| {
            u8::try_from(unit)
                .is_ok_and(|b| matches!(b, b'0'..=b'9' | b'.' | b',' | b';' | b'-' | b' ' | b'\t' | b'\r' | b'\n'))
        });
        let is_xml = units().take(5).eq("<?xml".encode_utf16());
        is_xml
            || units().next() == Some(0xfeff)
            || (numeric.count() * 4 > head.len() && units().any(|u| u == 10 || u == 13))
    };
    is_in_order(u16::from_le_bytes).then_some(UTF_16LE).or_else(|| is_in_order(u16::from_be_bytes).then_some(UTF_16BE))
}
