//! Tells ink from grid and text, and follows each trace.

mod bounds;
mod ink;
mod path;
mod pulse;
mod rows;
mod runs;
mod stroke;

use image::GrayImage;

use super::drawing::{Drawing, Pulse, Row};
use super::paper::Flat;
use runs::Runs;

/// Ten seconds at the usual speed, with margins: the width that a page without a grid is taken to have.
const USUAL_WIDTH_MM: f32 = 280.0;
/// A grid that gives a width outside these is not one of millimetres.
const WIDTHS_MM: std::ops::Range<f32> = 40.0..900.0;
/// Below this, the sizes of letters and strokes are set by the pixels.
const FEWEST_PX_PER_MM: f32 = 2.0;

/// The drawing, and the ink that it was followed in: as large as the flat page, 0 for none and 255 for full.
pub fn follow(flat: &Flat) -> (Drawing, GrayImage) {
    let (width, height) = flat.image.dimensions();
    let mut drawing = Drawing { grid: flat.grid, ..Drawing::default() };
    if width.min(height) < 8 {
        return (drawing, GrayImage::new(width, height));
    }
    let measured = flat.grid.map(|grid| grid.px_per_mm[0] as f32).filter(|mm| WIDTHS_MM.contains(&(width as f32 / mm)));
    let px_per_mm = measured.unwrap_or(width as f32 / USUAL_WIDTH_MM).max(FEWEST_PX_PER_MM);
    let ink = ink::ink(&flat.image, px_per_mm);
    let runs = Runs::new(&ink, px_per_mm);
    let mut lines = rows::lines(&runs);

    let steps = pulse::steps(&runs, &ink);
    let pulses: Vec<_> = lines.iter_mut().filter_map(|line| pulse::cut(line, &steps, &runs)).collect();
    drawing.pulse = (!pulses.is_empty()).then(|| Pulse {
        width_px: quantile(pulses.iter().map(|step| step.right - step.left), 0.5).into(),
        height_px: quantile(pulses.iter().map(|step| step.bottom - step.top), 0.5).into(),
    });
    for line in &mut lines {
        bounds::trim(line, &runs);
    }
    bounds::align(&mut lines, px_per_mm);
    let separators = bounds::separators(&mut lines, &runs);
    for below in 1..lines.len() {
        let (upper, lower) = lines.split_at_mut(below);
        rows::part(&mut upper[below - 1], &mut lower[0], px_per_mm);
    }
    for (line, separators) in lines.iter().zip(separators) {
        let pieces: Vec<_> =
            bounds::panels(line, &runs).iter().filter_map(|path| stroke::piece(path, &runs, &ink)).collect();
        if !pieces.is_empty() {
            drawing.rows.push(Row { pieces, separators });
        }
    }
    (drawing, ink)
}

/// The value that this share of them lies below, or 0 if there are none.
fn quantile(values: impl Iterator<Item = f32>, share: f32) -> f32 {
    let mut values: Vec<f32> = values.collect();
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((share * last as f32).round() as usize, f32::total_cmp).1
}
