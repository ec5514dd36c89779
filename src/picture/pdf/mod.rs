//! The pages of a PDF: their traces as paths, or the picture that fills them.

use image::RgbImage;

use super::drawing::Drawing;
use crate::error::Result;

pub enum Page {
    /// Upright, and in points of 1/72 inch.
    Drawn(Drawing),
    Scanned(RgbImage),
}

/// The pages that may hold an ECG, in order.
pub fn pages(_name: &str, _bytes: &[u8]) -> Result<Vec<Page>> {
    Ok(Vec::new())
}
