//! Lines through data, at a cost that depends on the pixels and not on the samples. No spike is lost.

use super::extent::around;
use super::plane::Plane;
use super::surface::Surface;
use super::symbols::draw_symbols;
use super::{Color, Dash, Extent, Path, Pen, Point, Series, Symbol, extent_of};

const LINE_PX: f64 = 1.35;
/// A line that goes up and down by more than so many widths of its panel is thinner, which is clearer and quicker.
const CROWDED_SWING: f64 = 6.0;
/// With more samples than this to a CSS pixel, a line gives way to the band between each pixel's extremes.
const MOST_SAMPLES_PER_PX: f64 = 10.0;
const LEAST_STEM_SPACING_PX: f64 = 2.0;
/// Samples this far apart are shown as dots on the line.
const DOT_SPACING_PX: f64 = 9.0;

pub fn draw_series(surface: &mut Surface, series: &Series, plane: &Plane, color: Color, dash: Dash) {
    if series.step() * plane.px_per_x() * MOST_SAMPLES_PER_PX < 1.0 {
        // Each column reaches back one sample, which joins it to its neighbour.
        let column = |x: Extent| {
            let (first, end) = (series.index_from(x[0]), series.index_from(x[1]));
            if first < end { series.rough_extremes(first.saturating_sub(1)..end) } else { None }
        };
        return draw_band(surface, plane, color, column);
    }
    let points: Vec<Point> = series.covering(plane.x).map(|i| [series.x_at(i), series.value(i)]).collect();
    draw_line(surface, &points, plane, color, dash, series.step() * plane.px_per_x() >= DOT_SPACING_PX);
}

pub fn draw_curve(surface: &mut Surface, points: &[Point], plane: &Plane, color: Color, dash: Dash) {
    let points = around(points, plane.x);
    if points.len() as f64 <= plane.rect.width * MOST_SAMPLES_PER_PX {
        return draw_line(surface, points, plane, color, dash, false);
    }
    let column = |x: Extent| {
        let [first, end] = x.map(|edge| points.partition_point(|point| point[0] < edge));
        if first < end { extent_of(points[first.saturating_sub(1)..end].iter().map(|point| point[1])) } else { None }
    };
    draw_band(surface, plane, color, column);
}

pub fn draw_line(surface: &mut Surface, points: &[Point], plane: &Plane, color: Color, dash: Dash, dotted: bool) {
    let runs = points.split(|point| !point[1].is_finite());
    let path: Path = runs.map(|run| run.iter().map(|&point| plane.px(point)).collect()).collect();
    let swings = path.runs.iter().flat_map(|run| run.windows(2)).map(|pair| (pair[1][1] - pair[0][1]).abs());
    let has_fine_dashes = dash != Dash::Solid && points.len() as f64 > 1.5 * plane.rect.width;
    let is_crowded = has_fine_dashes || swings.sum::<f64>() > CROWDED_SWING * plane.rect.width;
    surface.painter.stroke(&path, Pen::solid(color, if is_crowded { 1.0 } else { LINE_PX }).with(dash));
    // A sample alone between two gaps has no line to stand on.
    let dots: Vec<Point> = path.runs.iter().filter(|run| dotted || run.len() == 1).flatten().copied().collect();
    draw_symbols(surface, &dots, Symbol::Dot, color, 0.6);
}

/// Fills each column of device pixels between the extremes that `column` gives for its stretch of x.
fn draw_band(surface: &mut Surface, plane: &Plane, color: Color, column: impl Fn(Extent) -> Option<Extent>) {
    let density = surface.density;
    let columns = (plane.rect.left * density).floor() as usize..(plane.rect.right() * density).ceil() as usize;
    let bars: Vec<Option<(Extent, Extent)>> = columns
        .map(|index| {
            let edges_px = [index as f64 / density, (index + 1) as f64 / density];
            let [low, high] = column(edges_px.map(|px| plane.x_at(px)))?;
            Some((edges_px, [plane.y_px(high) - LINE_PX / 2.0, plane.y_px(low) + LINE_PX / 2.0]))
        })
        .collect();
    let outline = |run: &[Option<(Extent, Extent)>]| {
        let upper = run.iter().flatten().flat_map(|(x, y)| [[x[0], y[0]], [x[1], y[0]]]);
        let lower = run.iter().flatten().rev().flat_map(|(x, y)| [[x[1], y[1]], [x[0], y[1]]]);
        upper.chain(lower).collect()
    };
    surface.painter.fill(&bars.split(Option::is_none).map(outline).collect(), color);
}

pub fn draw_stems(surface: &mut Surface, series: &Series, plane: &Plane, color: Color) {
    if series.step() * plane.px_per_x() < LEAST_STEM_SPACING_PX {
        return draw_series(surface, series, plane, color, Dash::Solid);
    }
    let present = series.covering(plane.x).filter(|&i| series.value(i).is_finite());
    let tips: Vec<Point> = present.map(|i| plane.px([series.x_at(i), series.value(i)])).collect();
    surface
        .painter
        .stroke(&tips.iter().map(|&[x, y]| vec![[x, plane.y_px(0.0)], [x, y]]).collect(), Pen::solid(color, 1.0));
    draw_symbols(surface, &tips, Symbol::Dot, color, 0.45);
}
