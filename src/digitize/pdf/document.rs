//! The objects and the pages of a file. They are found by reading it through, as its index is often what is damaged.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use super::filter;
use super::object::{Object, Parser, find, is_space};
use crate::base::error::{Error, Result};

const MOST_OBJECTS: usize = 200_000;
const MOST_PAGES: usize = 200;
const MOST_TREE_DEPTH: usize = 32;
/// Bytes unpacked, counted again at each use, so that this bounds the time too. An A4 scan at 600 dpi has 104 MB.
const MOST_WORK_BYTES: usize = 300_000_000;

pub struct Document<'a> {
    pub name: &'a str,
    bytes: &'a [u8],
    objects: BTreeMap<u32, Object>,
    root: Option<u32>,
    work_left: Cell<usize>,
}

impl<'a> Document<'a> {
    pub fn read(name: &'a str, bytes: &'a [u8]) -> Result<Self> {
        let mut file = Self { name, bytes, objects: BTreeMap::new(), root: None, work_left: MOST_WORK_BYTES.into() };
        let mut parser = Parser::new(bytes);
        let (mut numbers, mut is_closed) = ([0.0; 2], false);
        while let Some(token) = parser.next() {
            match token.name() {
                "obj" => {
                    let object = with_stream(bytes, &mut parser);
                    is_closed = object.entry("Type").name() == "XRef";
                    match object.entry("Type").name() {
                        "XRef" => file.note_trailer(&object)?,
                        "ObjStm" => file.unpack_objects(&object, &mut parser.nested_values)?,
                        _ => file.insert(numbers[0], object)?,
                    }
                }
                "startxref" => is_closed = true,
                "trailer" => {
                    file.note_trailer(&parser.next().unwrap_or(Object::Null))?;
                    is_closed = true;
                }
                _ => numbers = [numbers[1], token.number().unwrap_or(0.0)],
            }
        }
        // Without a trailer it is cut off: it may lack leads, and would be taken for another layout.
        if file.root.is_none() || !is_closed { Err(file.damaged()) } else { Ok(file) }
    }

    pub fn too_large(&self) -> Error {
        Error::OverLimit(format!("{} holds too much to read. Save only the pages with the ECG.", self.name))
    }

    pub fn damaged(&self) -> Error {
        Error::Malformed(format!("{} is a damaged or cut-off PDF. Save or copy it again.", self.name))
    }

    pub fn spend(&self, bytes: usize) -> Result<()> {
        self.work_left.set(self.work_left.get().checked_sub(bytes).ok_or_else(|| self.too_large())?);
        Ok(())
    }

    /// A later object replaces an earlier one, as in a file that was edited.
    fn insert(&mut self, number: f64, object: Object) -> Result<()> {
        self.objects.insert(number as u32, object);
        if self.objects.len() > MOST_OBJECTS { Err(self.too_large()) } else { Ok(()) }
    }

    fn note_trailer(&mut self, trailer: &Object) -> Result<()> {
        if *trailer.entry("Encrypt") != Object::Null {
            return Err(Error::Unsupported(format!(
                "{} is an encrypted PDF. Print it to a new PDF, or save the page as PNG.",
                self.name
            )));
        }
        if let Object::Reference(root) = trailer.entry("Root") {
            self.root = Some(*root);
        }
        Ok(())
    }

    fn unpack_objects(&mut self, stream: &Object, nested_values: &mut usize) -> Result<()> {
        let data = self.data(stream)?.0;
        let first = stream.entry("First").count_or(0).min(data.len());
        let index: Vec<f64> = Parser::new(&data[..first]).map_while(|n| n.number()).take(2 * MOST_OBJECTS).collect();
        let mut parser = Parser::new(&data[first..]);
        parser.nested_values = *nested_values;
        for entry in index.chunks_exact(2) {
            // Offsets rise, so nothing is read twice.
            parser.at = parser.at.max(entry[1] as usize);
            self.insert(entry[0], parser.next().unwrap_or(Object::Null))?;
        }
        *nested_values = parser.nested_values;
        Ok(())
    }

    pub fn resolve<'b>(&'b self, object: &'b Object) -> &'b Object {
        if let Object::Reference(number) = object { self.objects.get(number).unwrap_or(&Object::Null) } else { object }
    }

    pub fn get<'b>(&'b self, object: &'b Object, key: &str) -> &'b Object {
        self.resolve(self.resolve(object).entry(key))
    }

    pub fn numbers<const N: usize>(&self, array: &Object) -> Option<[f64; N]> {
        let numbers: Vec<f64> = array.items().iter().take(N).filter_map(|item| self.resolve(item).number()).collect();
        numbers.try_into().ok()
    }

    /// An attribute of a page, or of the nearest node above it that has it.
    pub fn inherited<'b>(&'b self, page: &'b Object, key: &str) -> &'b Object {
        let nodes = std::iter::successors(Some(page), |node| Some(self.get(node, "Parent"))).take(MOST_TREE_DEPTH);
        nodes.map(|node| self.get(node, key)).find(|value| **value != Object::Null).unwrap_or(&Object::Null)
    }

    /// The unpacked data of a stream, and the name of the filter at which unpacking stopped, if any.
    pub fn data<'b>(&'b self, stream: &'b Object) -> Result<(Vec<u8>, &'b str)> {
        let Object::Stream(_, place) = self.resolve(stream) else { return Ok((Vec::new(), "")) };
        self.spend(place.len())?;
        let mut data = self.bytes[place.clone()].to_vec();
        for (index, name) in self.get(stream, "Filter").items().iter().enumerate() {
            let name = self.resolve(name).name();
            let settings = self.get(stream, "DecodeParms").items().get(index).unwrap_or(&Object::Null);
            let setting = |key, default| self.get(settings, key).count_or(default);
            let Some(unpacked) = filter::undo(name, &data, setting("EarlyChange", 1), self.work_left.get()) else {
                return Ok((data, name));
            };
            // Setting a filter up costs as much as a short stream.
            self.spend(unpacked.len().max(1000))?;
            let pixel_bits = setting("Colors", 1).min(32) * setting("BitsPerComponent", 8).min(16);
            data = filter::unpredict(unpacked, setting("Predictor", 1), pixel_bits, setting("Columns", 1));
        }
        Ok((data, ""))
    }

    /// In the order of the page tree, or of their numbers where the tree is lost.
    pub fn pages(&self) -> Result<Vec<&Object>> {
        let (mut pages, mut seen) = (Vec::new(), BTreeSet::new());
        let root = self.root.and_then(|root| self.objects.get(&root));
        let mut waiting: Vec<&Object> = root.iter().map(|root| root.entry("Pages")).collect();
        while let Some(node) = waiting.pop() {
            if matches!(node, Object::Reference(number) if seen.insert(*number)) {
                let kids = self.get(node, "Kids").items();
                self.spend(64 * kids.len())?;
                waiting.extend(kids.iter().rev());
                if kids.is_empty() && *self.resolve(node) != Object::Null {
                    pages.push(self.resolve(node));
                }
            }
        }
        if pages.is_empty() {
            pages.extend(self.objects.values().filter(|object| object.entry("Type").name() == "Page"));
        }
        match pages.len() {
            0 => Err(self.damaged()),
            1..=MOST_PAGES => Ok(pages),
            _ => Err(self.too_large()),
        }
    }
}

/// The next value, with the stream that follows it, if one does.
fn with_stream(bytes: &[u8], parser: &mut Parser) -> Object {
    let object = parser.next().unwrap_or(Object::Null);
    let begins = |at: usize, word: &[u8]| {
        let rest = bytes.get(at..)?;
        let spaces = rest.iter().take(256).take_while(|&&byte| is_space(byte)).count();
        rest[spaces..].starts_with(word).then_some(at + spaces + word.len())
    };
    let stated_length = object.entry("Length").count_or(usize::MAX);
    match (object, begins(parser.at, b"stream")) {
        (Object::Dictionary(entries), Some(mut start)) => {
            b"\r\n".iter().for_each(|byte| start += usize::from(bytes.get(start) == Some(byte)));
            let stated_end = Some(start.saturating_add(stated_length)).filter(|&at| begins(at, b"endstream").is_some());
            parser.at = stated_end.or_else(|| find(bytes, start, b"endstream")).unwrap_or(bytes.len());
            Object::Stream(entries, start..parser.at)
        }
        (object, _) => object,
    }
}
