//! The marks that stand at points.

use std::f64::consts::TAU;

use super::surface::Surface;
use super::{Color, Path, Pen, Point, Rect, Symbol};

const SYMBOL_RADIUS_PX: f64 = 4.0;

/// `points` are in pixels.
pub fn draw_symbols(surface: &mut Surface, points: &[Point], symbol: Symbol, color: Color, scale: f64) {
    if scale < 0.5 && matches!(symbol, Symbol::Dot | Symbol::Ring) {
        // So small a dot looks like the square of its area, which is drawn many times faster.
        let side = 1.7 * SYMBOL_RADIUS_PX * scale;
        let square = |[x, y]: &Point| Rect { left: x - side / 2.0, top: y - side / 2.0, width: side, height: side };
        return surface.painter.fill(&points.iter().map(|point| square(point).corners()).collect(), color);
    }
    let (corners, size) = match symbol {
        Symbol::Dot => (16, 1.0),
        Symbol::Ring => (16, 1.15),
        Symbol::Triangle => (3, 1.3),
        Symbol::Diamond | Symbol::Cross => (4, 1.3),
        Symbol::Square => (4, 1.2),
    };
    let radius = SYMBOL_RADIUS_PX * size * scale;
    let turn = if matches!(symbol, Symbol::Square | Symbol::Cross) { TAU / 8.0 } else { 0.0 };
    let angles = (0..=corners).map(|corner| turn + TAU * f64::from(corner) / f64::from(corners));
    let outline: Vec<Point> = angles.map(|angle| [radius * angle.sin(), -radius * angle.cos()]).collect();
    let path: Path = points.iter().map(|[x, y]| outline.iter().map(|[dx, dy]| [x + dx, y + dy]).collect()).collect();
    match symbol {
        Symbol::Cross => {
            let diagonals =
                path.runs.iter().flat_map(|square| [vec![square[0], square[2]], vec![square[1], square[3]]]);
            surface.painter.stroke(&diagonals.collect(), Pen::solid(color, 1.8 * scale));
        }
        Symbol::Ring => surface.painter.stroke(&path, Pen::solid(color, 1.6 * scale)),
        _ => surface.painter.fill(&path, color),
    }
}
