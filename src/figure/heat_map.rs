//! A table of values drawn as colours.

use std::ops::Range;

use super::{Axis, Extent, Point};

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
pub(super) fn cells_in(view: Extent, edges: Extent, count: usize) -> Range<usize> {
    let [from, to] = view.map(|at| (at - edges[0]) / (edges[1] - edges[0]) * count as f64);
    (from.floor() as usize).min(count)..(to.ceil() as usize).min(count)
}

pub(super) fn edge(edges: Extent, count: usize, cell: f64) -> f64 {
    edges[0] + (edges[1] - edges[0]) * cell / count as f64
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
}
