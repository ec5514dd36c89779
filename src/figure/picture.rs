//! A picture behind a figure's lines.

use std::rc::Rc;

use image::RgbImage;

use super::draw::Surface;
use super::layout::Plane;
use super::{Axis, Extent, Figure, Frame, Image, Ink, Panel, Rect, Shape};

/// A pixel on screen is the mean of at most this many by as many of the picture's.
const MOST_TAPS: usize = 3;
const MOST_HEIGHT_PX: f64 = 720.0;

/// Pixels, stretched from the origin to `size`.
#[derive(Debug, Clone)]
pub struct Picture {
    pub pixels: Rc<RgbImage>,
    pub size: [f64; 2],
}

impl Figure {
    /// A page of `size`, with y downward, on which `draw` lays more.
    pub fn of_page(title: &str, size: [f64; 2], pixels: Option<Rc<RgbImage>>, draw: impl Fn(Panel) -> Panel) -> Self {
        let mut panel = Panel::new(Axis::new("Down", "")).height(MOST_HEIGHT_PX);
        if let Some(pixels) = pixels {
            panel = panel.layer("", Ink::Faint, Shape::Picture(Picture { pixels, size }));
        }
        Self::new(title, Axis::new("Across", ""), [0.0, size[0]]).framed(Frame::Page { size }).panel(draw(panel))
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
