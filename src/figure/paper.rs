//! Millimetre paper. Its squares are always square, and each stands for a round time and a round amplitude:
//! 0.2 s and 0.5 mV, as on a printout, whenever the zoom and the signal allow.

use super::extent::spread;
use super::plane::Plane;
use super::surface::Surface;
use super::ticks::{clock_step, multiples, round_step};
use super::{Extent, Panel, Pen, Rect, YRange, extent_of};
use crate::base::wording;

const STANDARD_SQUARE_S: f64 = 0.2;
const STANDARD_SQUARE_MV: f64 = 0.5;
/// The sizes between which a large square keeps the standard time.
const SQUARE_PX: Extent = [10.0, 64.0];
/// The size that a large square aims for when it cannot.
const OTHER_SQUARE_PX: f64 = 20.0;
/// Finer lines than this blur into a tint.
const LEAST_MILLIMETRE_PX: f64 = 2.5;
/// The share of the height that the signal may take; the rest holds the marks along the edges.
const USABLE_HEIGHT: f64 = 0.8;
/// A signal that would be lower than this share of the height at the standard gain is magnified.
const LEAST_HEIGHT: f64 = 0.15;

/// What a large square stands for.
pub struct Square {
    pub time_s: f64,
    pub amplitude: f64,
    px: f64,
}

fn square_time_s(px_per_s: f64) -> f64 {
    let is_standard = (SQUARE_PX[0]..=SQUARE_PX[1]).contains(&(STANDARD_SQUARE_S * px_per_s));
    if is_standard { STANDARD_SQUARE_S } else { clock_step(OTHER_SQUARE_PX / px_per_s) }
}

/// The y range. It holds still while the data in view fits the panel's usual range, so that panning is calm.
pub fn fit(panel: &Panel, data: Option<Extent>, rect: Rect, x: Extent, units_per_mv: Option<f64>) -> Extent {
    let px_per_s = rect.width / (x[1] - x[0]);
    let rows = rect.height / (square_time_s(px_per_s) * px_per_s);
    let frame_around = |range: Extent| {
        let [low, high] = spread(range);
        let least = (high - low) / (rows * USABLE_HEIGHT);
        let standard = units_per_mv.map(|units| units * STANDARD_SQUARE_MV);
        let suits = |&square: &f64| square >= least && high - low >= LEAST_HEIGHT * rows * square;
        let half = rows / 2.0 * standard.filter(suits).unwrap_or_else(|| round_step(least));
        [low.midpoint(high) - half, low.midpoint(high) + half]
    };
    let YRange::Including(usual) = panel.range else { return frame_around(data.unwrap_or([0.0, 0.0])) };
    let (calm, data) = (frame_around(usual), data.unwrap_or(usual));
    if calm[0] <= data[0] && data[1] <= calm[1] {
        return calm;
    }
    let around_data = frame_around(data);
    let needs_less_gain = around_data[1] - around_data[0] >= calm[1] - calm[0];
    if needs_less_gain { around_data } else { frame_around(extent_of([data, usual].concat()).unwrap_or(data)) }
}

impl Square {
    pub fn of(plane: &Plane) -> Self {
        let time_s = square_time_s(plane.px_per_x());
        let px = time_s * plane.px_per_x();
        Self { time_s, amplitude: (plane.y[1] - plane.y[0]) * (px / plane.rect.height), px }
    }

    pub fn caption(&self, unit: &str) -> String {
        let amplitude = wording::with_unit(wording::brief(self.amplitude), unit);
        format!("Square: {} × {amplitude}", wording::duration(self.time_s))
    }
}

pub fn draw(surface: &mut Surface, plane: &Plane) {
    let square = Square::of(plane);
    surface.painter.fill(&plane.rect.into(), surface.theme.paper);
    for (parts, opacity) in [(5.0, 0.2), (1.0, 0.6)] {
        if square.px / parts >= LEAST_MILLIMETRE_PX {
            let pen = Pen::solid(surface.theme.paper_line.faded(opacity), surface.hairline_px());
            surface.grid(
                plane,
                multiples(plane.x, square.time_s / parts),
                multiples(plane.y, square.amplitude / parts),
                pen,
            );
        }
    }
}
