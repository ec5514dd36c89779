//! Draws what is made of pixels: heat maps and pictures.

use std::ops::Range;

use super::extent::spread;
use super::heat_map::{cells_in, edge};
use super::plane::Plane;
use super::surface::Surface;
use super::{Align, Extent, HeatMap, Image, Ink, Picture, Point, Rect, Text, extent_of, heading};
use crate::base::wording;

const SHADES: usize = 256;
pub(super) const BAR_PX: f64 = 80.0;
/// A pixel on screen is the mean of at most this many by as many of the picture's.
const MOST_TAPS: usize = 3;

/// Viridis, whose lightness rises steadily, so that it reads in grey too.
fn palette() -> Vec<[u8; 4]> {
    (0..SHADES)
        .map(|shade| colorous::VIRIDIS.eval_rational(shade, SHADES))
        .map(|color| [color.r, color.g, color.b, 255])
        .collect()
}

impl HeatMap {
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

impl Picture {
    pub(super) fn draw(&self, surface: &mut Surface, plane: &Plane) {
        let counts = [self.pixels.width(), self.pixels.height()].map(|count| count as usize);
        let per_unit = [0, 1].map(|axis| counts[axis] as f64 / self.size[axis]);
        let in_view = |axis: usize, [from, to]: Extent| {
            [(from * per_unit[axis]).floor(), (to * per_unit[axis]).ceil()].map(|at| (at as usize).min(counts[axis]))
        };
        let ([left, right], [top, bottom]) = (in_view(0, plane.x), in_view(1, [plane.y[1], plane.y[0]]));
        if left >= right || top >= bottom {
            return;
        }
        let [near, far] =
            [[left, top], [right, bottom]].map(|[x, y]| plane.px([x as f64 / per_unit[0], y as f64 / per_unit[1]]));
        let rect = Rect { left: near[0], top: near[1], width: far[0] - near[0], height: far[1] - near[1] };
        // For each pixel on screen, those of the picture that it is the mean of.
        let taps = |from: usize, to: usize, length_px: f64| -> Vec<Vec<usize>> {
            let count = ((length_px * surface.density).round() as usize).clamp(1, to - from);
            let each = (to - from).div_ceil(count).min(MOST_TAPS);
            let at = |tap: usize| from + ((tap as f64 + 0.5) * (to - from) as f64 / (count * each) as f64) as usize;
            (0..count).map(|pixel| (pixel * each..(pixel + 1) * each).map(at).collect()).collect()
        };
        let (columns, rows) = (taps(left, right, rect.width), taps(top, bottom, rect.height));
        let mut rgba = Vec::with_capacity(4 * columns.len() * rows.len());
        for (ys, xs) in rows.iter().flat_map(|ys| columns.iter().map(move |xs| (ys, xs))) {
            let sources = ys.iter().flat_map(|&y| xs.iter().map(move |&x| self.pixels.get_pixel(x as u32, y as u32).0));
            let sums = sources.fold([0; 3], |sums, pixel| [0, 1, 2].map(|part| sums[part] + usize::from(pixel[part])));
            let [red, green, blue] = sums.map(|sum| (sum / (xs.len() * ys.len())) as u8);
            rgba.extend([red, green, blue, 255]);
        }
        surface.painter.image(&Image { width: columns.len(), height: rows.len(), rgba }, rect);
    }
}
