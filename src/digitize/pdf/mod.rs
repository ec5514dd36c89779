//! The pages of a PDF: their traces as paths, or the picture that fills them.

mod content;
mod document;
mod filter;
mod grid;
mod lines;
mod matrix;
mod object;
mod rows;
mod scan;
#[cfg(test)]
mod tests;
mod text;

use image::RgbImage;

use self::content::Marks;
use self::document::Document;
use self::matrix::{Matrix, bounds};
use self::object::Object;
use super::drawing::{Drawing, Pulse};
use crate::base::error::Result;
use crate::dsp::stats::median;

const PT_PER_MM: f64 = 72.0 / 25.4;
const A4_PT: [f64; 4] = [0.0, 0.0, 595.0, 842.0];
/// A page of full disclosure has about 60 rows.
const MOST_TRACES: usize = 2000;

pub enum Page {
    /// Upright, and in points of 1/72 inch.
    Drawn(Drawing),
    Scanned(RgbImage),
}

/// The pages that may hold an ECG, in order. Where any has drawn traces, pictures are taken for decoration.
pub fn pages(name: &str, bytes: &[u8]) -> Result<Vec<Page>> {
    let file = Document::read(name, bytes)?;
    let (mut found, mut others) = (Vec::new(), Vec::new());
    for page in file.pages()? {
        let (matrix, area) = view(&file, page, 0);
        let mut marks = content::marks(&file, page, matrix)?;
        // A sheet may lie on its side or its head without saying so, which its text gives away.
        let turns = (0..4).rev().max_by_key(|&turns| marks.text_directions[turns]).unwrap_or(0);
        let turned = match turns {
            0 => None,
            _ => drawing(&file, &mut content::marks(&file, page, view(&file, page, turns).0)?)?,
        };
        match if turned.is_some() { turned } else { drawing(&file, &mut marks)? } {
            Some(drawing) => found.push(Page::Drawn(drawing)),
            None => others.push((marks.pictures, area)),
        }
    }
    if found.is_empty() {
        for (pictures, area) in others {
            found.extend(scan::picture(&file, &pictures, area)?.map(Page::Scanned));
        }
    }
    Ok(found)
}

/// The map to the page as it is shown, after more quarter turns clockwise, and the page's area.
fn view(file: &Document, page: &Object, more_turns: usize) -> (Matrix, f64) {
    let [left, low, right, high] = file.numbers(file.inherited(page, "MediaBox")).unwrap_or(A4_PT);
    let turns = (file.inherited(page, "Rotate").number().unwrap_or(0.0) / 90.0).rem_euclid(4.0) as usize + more_turns;
    let unit = file.get(page, "UserUnit").number().unwrap_or(1.0);
    let quarter = Matrix([0.0, 1.0, -1.0, 0.0, 0.0, 0.0]);
    let turned = (0..turns).fold(Matrix([unit, 0.0, 0.0, -unit, 0.0, 0.0]), |matrix, _| matrix.then(quarter));
    let [near, far] = bounds([[left, low], [right, high]].into_iter().map(|corner| turned.apply(corner)));
    (turned.then(Matrix([1.0, 0.0, 0.0, 1.0, -near[0], -near[1]])), (far[0] - near[0]) * (far[1] - near[1]))
}

fn drawing(file: &Document, marks: &mut Marks) -> Result<Option<Drawing>> {
    let grid = grid::measure(&marks.strokes);
    let (traces, pulses) = lines::traces(std::mem::take(&mut marks.strokes), grid.px_per_mm[0]);
    if traces.len() > MOST_TRACES {
        return Err(file.too_large());
    }
    let rows = rows::group(traces, grid.px_per_mm[0]);
    let typical = |size: fn(&Pulse) -> f64| median(&pulses.iter().map(size).collect::<Vec<_>>());
    let pulse = typical(|pulse| pulse.width_px).zip(typical(|pulse| pulse.height_px));
    let pulse = pulse.map(|(width_px, height_px)| Pulse { width_px, height_px });
    let [stated_mm_per_s, stated_mm_per_mv] = marks.stated.values();
    Ok((!rows.is_empty()).then_some(Drawing { rows, grid: Some(grid), pulse, stated_mm_per_s, stated_mm_per_mv }))
}
