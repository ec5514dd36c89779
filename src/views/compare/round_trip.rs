//! A range printed on ECG paper, and read back from that picture.

use crate::base::error::Result;
use crate::digitize::{Page, Scan};
use crate::figure::sheet::{Options, Sheet};
use crate::formats::{PictureOptions, need_rare_readers};
use crate::recording::{Recording, Selection};

/// That of an office scanner.
const DPI: f64 = 200.0;

/// The reader is given the pixels, and nothing else.
pub fn round_trip(recording: &Recording, selection: &Selection, options: &Options) -> Result<Recording> {
    need_rare_readers()?;
    let name = format!("{}, printed and read back", recording.name);
    let page = Page::traced(Sheet::of(recording, selection, options)?.image(DPI)?, None);
    let hints = PictureOptions { trace_anyway: true, ..PictureOptions::default() };
    Ok(Scan::of_pages(&name, vec![page], &hints)?.recording(&name))
}
