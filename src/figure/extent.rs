//! Points, and ranges of values.

/// From the lower to the higher value.
pub type Extent = [f64; 2];

pub type Point = [f64; 2];

/// The extent of no values, which leaves any other as it is in a [`union`].
pub(super) const NOTHING: Extent = [f64::INFINITY, f64::NEG_INFINITY];

/// The lowest and highest finite value.
pub fn extent_of(values: impl IntoIterator<Item = f64>) -> Option<Extent> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    let extent = finite.fold(NOTHING, |extent, value| union(extent, &[value, value]));
    (extent[0] <= extent[1]).then_some(extent)
}

/// `min` and `max` would be calls in WebAssembly.
pub(super) fn union(a: Extent, b: &Extent) -> Extent {
    [if b[0] < a[0] { b[0] } else { a[0] }, if b[1] > a[1] { b[1] } else { a[1] }]
}

/// The items, sorted by `x_of`, that lie in `x`.
pub fn within<T>(items: &[T], x: Extent, x_of: impl Fn(&T) -> f64) -> &[T] {
    let first = items.partition_point(|item| x_of(item) < x[0]);
    &items[first..items.partition_point(|item| x_of(item) <= x[1]).max(first)]
}

/// The points in `x` and one more on each side, so that a line runs to the edges.
pub(super) fn around(points: &[Point], x: Extent) -> &[Point] {
    let first = points.partition_point(|point| point[0] < x[0]).saturating_sub(1);
    let end = (points.partition_point(|point| point[0] <= x[1]) + 1).min(points.len());
    &points[first..end.max(first)]
}

/// `range`, widened if its ends cannot be told apart.
pub(super) fn spread([low, high]: Extent) -> Extent {
    let size = low.abs().max(high.abs());
    if high - low > 1e-12 * size && size > 1e-300 {
        return [low, high];
    }
    let room = if size > 1e-300 { 0.1 * size } else { 1.0 };
    [low - room, high + room]
}
