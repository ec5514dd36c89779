//! A table of values drawn as colours.

use std::ops::Range;

use super::draw::Surface;
use super::layout::{Plane, spread};
use super::{Align, Axis, Extent, Image, Ink, Point, Rect, Text, extent_of, heading};
use crate::base::wording;

const SHADES: usize = 256;
pub(super) const BAR_PX: f64 = 80.0;

#[derive(Debug, Clone)]
pub struct HeatMap {
    /// The outer edges of the first and last column, and of the lowest and highest row.
    pub x: Extent,
    pub y: Extent,
    pub rows: usize,
    /// Column after column, each from its lowest row. NaN is left blank.
    pub values: Vec<f32>,
    /// What the values are, and which of them get the darkest and the brightest colour.
    pub scale: Axis,
    pub range: Extent,
}

/// The cells of `count` over `edges` that touch `view`.
fn cells_in(view: Extent, edges: Extent, count: usize) -> Range<usize> {
    let [from, to] = view.map(|at| (at - edges[0]) / (edges[1] - edges[0]) * count as f64);
    (from.floor() as usize).min(count)..(to.ceil() as usize).min(count)
}

fn edge(edges: Extent, count: usize, cell: f64) -> f64 {
    edges[0] + (edges[1] - edges[0]) * cell / count as f64
}

/// Viridis, whose lightness rises steadily, so that it reads in grey too.
fn palette() -> Vec<[u8; 4]> {
    (0..SHADES)
        .map(|shade| colorous::VIRIDIS.eval_rational(shade, SHADES))
        .map(|color| [color.r, color.g, color.b, 255])
        .collect()
}

impl HeatMap {
    pub fn columns(&self) -> usize {
        self.values.len().checked_div(self.rows).unwrap_or(0)
    }

    pub fn columns_in(&self, x: Extent) -> Range<usize> {
        cells_in(x, self.x, self.columns())
    }

    pub fn centre(&self, column: usize, row: usize) -> Point {
        [edge(self.x, self.columns(), column as f64 + 0.5), edge(self.y, self.rows, row as f64 + 0.5)]
    }

    pub(super) fn value_at(&self, [x, y]: Point) -> Option<f64> {
        let (column, row) = (self.columns_in([x, x]).next()?, cells_in([y, y], self.y, self.rows).next()?);
        Some(self.values[column * self.rows + row].into())
    }

    /// Where several cells share a pixel it shows the largest, so that no short burst or thin line is lost.
    pub(super) fn draw(&self, surface: &mut Surface, plane: &Plane) {
        let (columns, rows) = (self.columns_in(plane.x), cells_in(plane.y, self.y, self.rows));
        if columns.is_empty() || rows.is_empty() {
            return;
        }
        let width = columns.len().min(plane.rect.width as usize).max(1);
        let height = rows.len().min(plane.rect.height as usize).max(1);
        let share = |cells: &Range<usize>, parts: usize, part: usize| {
            let [from, to] =
                [part, part + 1].map(|part| cells.start + (cells.len() as u64 * part as u64 / parts as u64) as usize);
            from..to
        };
        let (palette, [low, high]) = (palette(), spread(self.range));
        let mut rgba = Vec::with_capacity(4 * width * height);
        for (line, across) in (0..height).rev().flat_map(|line| (0..width).map(move |across| (line, across))) {
            let cells = share(&columns, width, across)
                .flat_map(|column| &self.values[column * self.rows..][share(&rows, height, line)]);
            let value = f64::from(cells.copied().fold(f32::NAN, f32::max));
            let shade = (((value - low) / (high - low) * SHADES as f64) as usize).min(SHADES - 1);
            rgba.extend(if value.is_nan() { [0; 4] } else { palette[shade] });
        }
        let [left, right] =
            [columns.start, columns.end].map(|cell| plane.x_px(edge(self.x, self.columns(), cell as f64)));
        let [bottom, top] = [rows.start, rows.end].map(|cell| plane.y_px(edge(self.y, self.rows, cell as f64)));
        surface
            .painter
            .image(&Image { width, height, rgba }, Rect { left, top, width: right - left, height: bottom - top });
    }

    /// The texts before and after the colour bar.
    pub(super) fn bar_labels(&self) -> [String; 2] {
        let [low, high] = extent_of(self.range).unwrap_or_default().map(|end| wording::significant(end, 2));
        [format!("{}  {low}", heading(&self.scale.label, &self.scale.unit)), high]
    }

    pub(super) fn draw_bar(&self, surface: &mut Surface, [x, y]: Point) {
        let ([before, after], color) = (self.bar_labels(), surface.theme.ink(Ink::Muted));
        let rect = Rect { left: x + Text::width_of(&before) + 4.0, top: y - 5.0, width: BAR_PX, height: 10.0 };
        surface.painter.text(&Text::new(&before, [rect.left - 4.0, y], Align::End, color));
        surface.painter.image(&Image { width: SHADES, height: 1, rgba: palette().concat() }, rect);
        surface.painter.text(&Text::new(&after, [rect.right() + 4.0, y], Align::Start, color));
    }
}
