//! From values to pixels and back.

use serde::Serialize;
use tsify::Tsify;

use super::{Point, Rect};

/// A panel's place in pixels, and the values that it spans.
#[derive(Debug, Clone, Copy, Serialize, Tsify)]
pub struct Plane {
    pub rect: Rect,
    pub x: [f64; 2],
    pub y: [f64; 2],
}

impl Plane {
    /// Points further off than this are drawn here: beyond it, renderers lose precision or give up.
    const FAR_PX: f64 = 1e6;

    pub fn px_per_x(&self) -> f64 {
        self.rect.width / (self.x[1] - self.x[0])
    }

    pub fn x_px(&self, x: f64) -> f64 {
        (self.rect.left + (x - self.x[0]) * self.px_per_x()).clamp(-Self::FAR_PX, Self::FAR_PX)
    }

    pub fn y_px(&self, y: f64) -> f64 {
        let share = (y - self.y[0]) / (self.y[1] - self.y[0]);
        (self.rect.bottom() - share * self.rect.height).clamp(-Self::FAR_PX, Self::FAR_PX)
    }

    pub fn px(&self, [x, y]: Point) -> Point {
        [self.x_px(x), self.y_px(y)]
    }

    pub fn y_at(&self, y_px: f64) -> f64 {
        self.y[0] + (self.rect.bottom() - y_px) / self.rect.height * (self.y[1] - self.y[0])
    }

    pub fn x_at(&self, x_px: f64) -> f64 {
        self.x[0] + (x_px - self.rect.left) / self.px_per_x()
    }
}
