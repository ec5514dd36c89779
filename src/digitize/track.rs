//! A row of the drawing as evenly spaced heights, with the space between its panels taken out.

use super::drawing::{Drawing, Piece, Point, Row};
use crate::dsp::stats;

/// The longest row is sampled this finely for the choice of layout and scale: 4 ms on a sheet of 10 s.
const STEPS: f64 = 2500.0;
/// A row under this share of the longest is a stray mark, unless it is the last of a wrapped strip.
const SHORTEST_SHARE: f64 = 0.4;

/// Places along it count from where the page's traces begin, in the drawing's unit.
#[derive(Debug, Clone)]
pub struct Track {
    pub page: usize,
    /// Each with the place where it starts.
    pieces: Vec<(f64, Piece)>,
    pub separators: Vec<f64>,
}

impl Track {
    /// From top to bottom.
    pub fn all_of(drawing: &Drawing, page: usize) -> Vec<Self> {
        let length = |row: &Row| row.pieces.iter().map(width).sum::<f64>();
        let longest = drawing.rows.iter().map(length).fold(0.0, f64::max);
        let is_long = |row: &&Row| length(row) > SHORTEST_SHARE * longest;
        let starts: Vec<f64> = drawing.rows.iter().filter(is_long).map(left).collect();
        let Some(origin) = stats::median(&starts) else { return Vec::new() };
        let ends_a_strip = |row: &Row| {
            drawing.rows.last().is_some_and(|last| std::ptr::eq(last, row))
                && (left(row) - origin).abs() < 0.01 * longest
                && row.pieces.iter().all(|piece| piece.clarity > 0.9)
        };
        let track = |row: &Row| {
            let mut next = left(row) - origin;
            let place = |piece: &Piece| {
                next += width(piece);
                (next - width(piece), piece.clone())
            };
            let pieces = row.pieces.iter().map(place).collect();
            Self { page, pieces, separators: row.separators.iter().map(|x| x - origin).collect() }
        };
        drawing.rows.iter().filter(|row| is_long(row) || ends_a_strip(row)).map(track).collect()
    }

    /// The step at which `tracks` are compared.
    pub fn step_of(tracks: &[Self]) -> f64 {
        tracks.iter().map(Self::end).fold(0.0, f64::max) / STEPS
    }

    pub fn end(&self) -> f64 {
        self.pieces.last().map_or(0.0, |(start, piece)| start + width(piece))
    }

    /// Where each panel after the first begins.
    pub fn joints(&self) -> Vec<f64> {
        self.pieces.iter().skip(1).map(|piece| piece.0).collect()
    }

    /// Heights, upward, at 0, `step` and so on. NaN where there is no line.
    pub fn sampled(&self, step: f64) -> Vec<f64> {
        let mut heights = vec![f64::NAN; (self.end() / step) as usize + 1];
        for (start, Piece { points, .. }) in &self.pieces {
            let shift = start - points[0][0];
            for pair in points.windows(2) {
                let ([x0, y0], [x1, y1]) = (pair[0], pair[1]);
                let [first, end] = [x0, x1].map(|x| (((x + shift) / step).ceil() as usize).min(heights.len()));
                for (at, height) in heights.iter_mut().enumerate().take(end).skip(first) {
                    *height = -(y0 + (y1 - y0) * (at as f64 * step - shift - x0) / (x1 - x0));
                }
            }
        }
        heights
    }

    /// The points between two places, as they lie on the page.
    pub fn points_in(&self, [from, to]: [f64; 2]) -> Vec<Point> {
        let inside = self.pieces.iter().flat_map(|(start, Piece { points, .. })| {
            let points = points.iter().filter(move |point| (from..to).contains(&(point[0] - points[0][0] + start)));
            points.copied().chain([[f64::NAN; 2]])
        });
        inside.skip_while(|point| point[1].is_nan()).collect()
    }

    /// The mean clarity between two places.
    pub fn clarity_in(&self, [from, to]: [f64; 2]) -> f64 {
        let shared = |(start, piece): &(f64, Piece)| ((start + width(piece)).min(to) - start.max(from)).max(0.0);
        self.pieces.iter().map(|piece| shared(piece) * piece.1.clarity).sum::<f64>() / (to - from)
    }
}

fn left(row: &Row) -> f64 {
    row.pieces.first().map_or(0.0, |piece| piece.points[0][0])
}

fn width(Piece { points, .. }: &Piece) -> f64 {
    points[points.len() - 1][0] - points[0][0]
}
