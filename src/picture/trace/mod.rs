//! Tells ink from grid and text, and follows each trace.

use image::GrayImage;

use super::drawing::Drawing;
use super::paper::Flat;

/// The drawing, and the ink that it was followed in: as large as the flat page, 0 for none and 255 for full.
pub fn follow(flat: &Flat) -> (Drawing, GrayImage) {
    (Drawing { grid: flat.grid, ..Drawing::default() }, GrayImage::new(flat.image.width(), flat.image.height()))
}
