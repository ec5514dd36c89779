//! A picture behind a figure's lines.

use std::rc::Rc;

use image::RgbImage;

/// Pixels, stretched from the origin to `size`.
#[derive(Debug, Clone)]
pub struct Picture {
    pub pixels: Rc<RgbImage>,
    pub size: [f64; 2],
}
