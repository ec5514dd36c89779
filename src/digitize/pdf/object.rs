//! The values of a PDF and their syntax (ISO 32000, 7.2 and 7.3). Damage ends a value early and is no error.

use std::collections::BTreeMap;
use std::ops::Range;

/// Real files nest a few levels deep.
const MOST_DEPTH: usize = 32;
/// Bounds the memory that the values of one parser can take.
const MOST_NESTED_VALUES: usize = 2_000_000;

pub type Dictionary = BTreeMap<String, Object>;

#[derive(Debug, PartialEq)]
pub enum Object {
    Null,
    Number(f64),
    Name(String),
    Text(Vec<u8>),
    /// An operator, a keyword or a closing bracket.
    Word(String),
    Array(Vec<Object>),
    Dictionary(Dictionary),
    /// With the place of its packed data in the file.
    Stream(Dictionary, Range<usize>),
    Reference(u32),
}

impl Object {
    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// A number that counts something, or `default`.
    pub fn count_or(&self, default: usize) -> usize {
        self.number().map_or(default, |number| number as usize)
    }

    /// The text of a name or a word; otherwise empty.
    pub fn name(&self) -> &str {
        if let Self::Name(name) | Self::Word(name) = self { name } else { "" }
    }

    /// A lone value counts as a list of one.
    pub fn items(&self) -> &[Object] {
        match self {
            Self::Array(items) => items,
            Self::Null => &[],
            _ => std::slice::from_ref(self),
        }
    }

    pub fn entry(&self, key: &str) -> &Object {
        match self {
            Self::Dictionary(entries) | Self::Stream(entries, _) => entries.get(key).unwrap_or(&Self::Null),
            _ => &Self::Null,
        }
    }
}

pub fn is_space(byte: u8) -> bool {
    byte == 0 || byte.is_ascii_whitespace()
}

pub fn find(bytes: &[u8], from: usize, word: &[u8]) -> Option<usize> {
    Some(from + bytes.get(from..)?.windows(word.len()).position(|window| window == word)?)
}

/// Pairs of hexadecimal digits, up to a `>`.
pub fn from_hex(text: &[u8]) -> Vec<u8> {
    let digits: Vec<u32> =
        text.iter().take_while(|&&byte| byte != b'>').filter_map(|&byte| char::from(byte).to_digit(16)).collect();
    digits.chunks(2).map(|pair| (pair[0] * 16 + pair.get(1).unwrap_or(&0)) as u8).collect()
}

pub struct Parser<'a> {
    bytes: &'a [u8],
    pub at: usize,
    pub nested_values: usize,
}

impl Iterator for Parser<'_> {
    type Item = Object;

    fn next(&mut self) -> Option<Object> {
        self.value(0)
    }
}

impl<'a> Parser<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, nested_values: 0 }
    }

    fn span(&mut self, goes_on: fn(u8) -> bool) -> &'a [u8] {
        let rest = self.bytes.get(self.at..).unwrap_or_default();
        let length = rest.iter().take_while(|&&byte| goes_on(byte)).count();
        self.at += length;
        &rest[..length]
    }

    fn skip(&mut self, byte: u8) -> bool {
        let is_next = self.bytes.get(self.at) == Some(&byte);
        self.at += usize::from(is_next);
        is_next
    }

    fn byte(&mut self) -> Option<u8> {
        let byte = *self.bytes.get(self.at)?;
        self.at += 1;
        Some(byte)
    }

    fn word(&mut self) -> String {
        String::from_utf8_lossy(self.span(|byte| !is_space(byte) && !b"()<>[]{}/%".contains(&byte))).into_owned()
    }

    fn value(&mut self, depth: usize) -> Option<Object> {
        self.span(is_space);
        while self.skip(b'%') {
            self.span(|byte| byte != b'\n' && byte != b'\r');
            self.span(is_space);
        }
        Some(match self.byte()? {
            b'/' => Object::Name(self.word()),
            b'(' => Object::Text(self.literal()),
            b'[' => Object::Array(self.list(depth)),
            b'<' if self.skip(b'<') => {
                let mut entries = Dictionary::new();
                let mut items = self.list(depth).into_iter();
                while let Some(key) = items.next() {
                    if let Object::Name(key) = key {
                        entries.insert(key, items.next().unwrap_or(Object::Null));
                    }
                }
                Object::Dictionary(entries)
            }
            b'<' => {
                let text = from_hex(self.span(|byte| byte != b'>'));
                self.skip(b'>');
                Object::Text(text)
            }
            b'>' if self.skip(b'>') => Object::Word("]".into()),
            b']' => Object::Word("]".into()),
            b'>' | b')' | b'{' | b'}' => Object::Null,
            first => {
                self.at -= 1;
                let word = self.word();
                match word.parse::<f64>() {
                    Ok(number) if !first.is_ascii_alphabetic() && number.is_finite() => Object::Number(number),
                    _ if word == "null" => Object::Null,
                    _ => Object::Word(word),
                }
            }
        })
    }

    fn list(&mut self, depth: usize) -> Vec<Object> {
        let mut items = Vec::new();
        while depth < MOST_DEPTH && self.nested_values < MOST_NESTED_VALUES {
            self.nested_values += 1;
            match (self.value(depth + 1), items.as_slice()) {
                (None, _) => break,
                (Some(Object::Word(word)), _) if word == "]" || word == "endobj" => break,
                (Some(Object::Word(word)), &[.., Object::Number(number), Object::Number(_)]) if word == "R" => {
                    items.truncate(items.len() - 2);
                    items.push(Object::Reference(number as u32));
                }
                (Some(item), _) => items.push(item),
            }
        }
        items
    }

    fn literal(&mut self) -> Vec<u8> {
        let (mut text, mut open) = (Vec::new(), 1_usize);
        while let Some(byte) = self.byte() {
            match byte {
                b'\\' => text.extend(self.escaped()),
                b')' if open == 1 => break,
                _ => {
                    open = open + usize::from(byte == b'(') - usize::from(byte == b')');
                    text.push(byte);
                }
            }
        }
        text
    }

    fn escaped(&mut self) -> Option<u8> {
        match self.byte()? {
            first @ b'0'..=b'7' => {
                let mut code = first - b'0';
                for _ in 0..2 {
                    if let Some(digit @ b'0'..=b'7') = self.bytes.get(self.at) {
                        code = (code << 3) | (digit - b'0');
                        self.at += 1;
                    }
                }
                Some(code)
            }
            b'\r' => {
                self.skip(b'\n');
                None
            }
            b'\n' => None,
            other => Some(b"nrtbf".iter().position(|&letter| letter == other).map_or(other, |i| b"\n\r\t\x08\x0c"[i])),
        }
    }
}
