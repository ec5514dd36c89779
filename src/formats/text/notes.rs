//! Words beside the samples, such as `Standing`, which become markers.

use crate::formats::markers::MOST_MARKERS;

/// A text that fills several rows on end is one note.
#[derive(Debug, Default)]
pub struct Notes {
    /// Each with the row on which it begins.
    pub begun: Vec<(usize, String)>,
    /// The row after the last that had one.
    end: usize,
}

impl Notes {
    pub fn add(&mut self, row: usize, text: &str) {
        let goes_on = self.end == row && self.begun.last().is_some_and(|(_, last)| last == text);
        if !goes_on && self.begun.len() <= MOST_MARKERS && text.contains(char::is_alphabetic) {
            self.begun.push((row, text.replace("\"\"", "\"")));
        }
        self.end = row + 1;
    }

    /// Whether one text fills all `rows`. That names a person or a device, and no event.
    pub fn is_constant(&self, rows: usize) -> bool {
        matches!(self.begun[..], [(0, _)]) && self.end >= rows
    }
}
