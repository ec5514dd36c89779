//! A file to its pages: what was drawn on each, and pictures of the steps that found it.

use std::rc::Rc;

use image::RgbImage;

use super::decode::{coloured, decode, shrunk};
use super::drawing::{Drawing, Point};
use super::{paper, pdf, trace};
use crate::base::error::Result;
use crate::formats::InputFile;
use crate::formats::picture::is_pixels;

/// The pictures of the steps are kept no larger than about this.
const SHOWN_PIXELS: f64 = 4e6;

pub struct Page {
    pub drawing: Drawing,
    /// In the drawing's unit.
    pub size: [f64; 2],
    /// None for a page whose traces are paths.
    pub steps: Option<Steps>,
}

pub struct Steps {
    pub picture: Rc<RgbImage>,
    /// Its width and height before it was shrunk, in which the corners are given.
    pub picture_size: [f64; 2],
    pub corners: [Point; 4],
    pub flat: Rc<RgbImage>,
    pub ink: Rc<RgbImage>,
}

/// `corners` are the user's, for the first page.
pub fn pages(InputFile { name, bytes }: &InputFile, corners: Option<[Point; 4]>) -> Result<Vec<Page>> {
    if is_pixels(bytes) {
        return Ok(vec![Page::traced(decode(name, bytes)?, corners)]);
    }
    let page = |(index, page)| match page {
        pdf::Page::Drawn(drawing) => Page::drawn(drawing),
        pdf::Page::Scanned(picture) => Page::traced(picture, corners.filter(|_| index == 0)),
    };
    Ok(pdf::pages(name, bytes)?.into_iter().enumerate().map(page).collect())
}

impl Page {
    pub fn traced(picture: RgbImage, corners: Option<[Point; 4]>) -> Self {
        let flat = paper::flatten(&picture, corners);
        let (drawing, mut ink) = trace::follow(&flat);
        ink.iter_mut().for_each(|level| *level = 255 - *level);
        let size_of = |image: &RgbImage| [image.width(), image.height()].map(f64::from);
        let kept = |image: RgbImage| {
            let block = ((image.len() / 3) as f64 / SHOWN_PIXELS).sqrt().ceil() as u32;
            Rc::new(if block > 1 { shrunk(&image, block) } else { image })
        };
        let size = size_of(&flat.image);
        let steps = Steps {
            picture_size: size_of(&picture),
            picture: kept(picture),
            corners: flat.corners,
            flat: kept(flat.image),
            ink: kept(coloured(&ink)),
        };
        Self { drawing, size, steps: Some(steps) }
    }

    /// As large as its traces, with a margin.
    fn drawn(drawing: Drawing) -> Self {
        let points = drawing.rows.iter().flat_map(|row| &row.pieces).flat_map(|piece| &piece.points);
        let size = points.fold([1.0_f64; 2], |size, point| [0, 1].map(|axis| size[axis].max(1.04 * point[axis])));
        Self { drawing, size, steps: None }
    }
}
