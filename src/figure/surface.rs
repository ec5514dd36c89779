//! What every part of a figure draws on.

use super::plane::Plane;
use super::theme::Theme;
use super::{Painter, Pen};

/// A painter, with what every part of a figure needs to know to use it.
pub(super) struct Surface<'a> {
    pub painter: &'a mut dyn Painter,
    pub theme: Theme,
    pub density: f64,
}

impl Surface<'_> {
    /// The whole number of device pixels nearest under one CSS pixel.
    pub fn hairline_px(&self) -> f64 {
        self.density.floor().max(1.0) / self.density
    }

    /// Lines across the panel at these values of x and y, each moved onto device pixels so that it stays sharp.
    pub fn grid(&mut self, plane: &Plane, x: impl Iterator<Item = f64>, y: impl Iterator<Item = f64>, pen: Pen) {
        let (rect, density) = (plane.rect, self.density);
        let sharp = |px: f64| ((px - pen.width / 2.0) * density).round() / density + pen.width / 2.0;
        let upright = x.map(|x| sharp(plane.x_px(x))).map(|x| vec![[x, rect.top], [x, rect.bottom()]]);
        let level = y.map(|y| sharp(plane.y_px(y))).map(|y| vec![[rect.left, y], [rect.right(), y]]);
        self.painter.stroke(&upright.collect(), pen);
        self.painter.stroke(&level.collect(), pen);
    }
}
