//! Draws a whole figure, back to front.

use super::layout::{Plane, TITLE_PX};
use super::theme::Theme;
use super::{Align, Figure, Frame, Ink, Layout, Painter, Pen, Rect, Text, Viewport, axes, layers, legend};

/// A painter, with what every part of a figure needs to know to use it.
pub(super) struct Surface<'a> {
    pub painter: &'a mut dyn Painter,
    pub theme: Theme,
    pub density: f64,
}

/// `layout` must be that of this figure and viewport.
pub fn draw(figure: &Figure, viewport: &Viewport, layout: &Layout, painter: &mut dyn Painter) {
    let surface = &mut Surface {
        painter,
        theme: Theme::of(viewport.dark, viewport.colors),
        density: viewport.density.clamp(0.5, 4.0),
    };
    let whole = Rect { left: 0.0, top: 0.0, width: layout.width + 1.0, height: layout.height + 1.0 };
    surface.painter.fill(&whole.into(), surface.theme.background);
    if viewport.titled {
        let title = Text::new(&figure.title, [4.0, TITLE_PX / 2.0 + 2.0], Align::Start, surface.theme.ink(Ink::Strong));
        surface.painter.text(&Text { size: 14.0, bold: true, ..title });
    }
    let has_ticks = !matches!(figure.frame, Frame::Page { .. });
    for (panel, plane) in figure.panels.iter().zip(&layout.panels) {
        axes::draw_background(surface, figure, panel, plane);
        surface.painter.clip(plane.rect);
        for layer in &panel.layers {
            layers::draw(surface, layer, plane);
        }
        surface.painter.unclip();
        if figure.frame != Frame::Strip {
            if has_ticks {
                axes::draw_y(surface, figure.frame, panel, plane);
            }
            legend::draw(surface, panel, plane.rect);
        }
    }
    if let (Some(panel), Some(plane), true) = (figure.panels.last(), layout.panels.last(), has_ticks) {
        axes::draw_x(surface, figure, panel, plane, layout.width);
    }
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
