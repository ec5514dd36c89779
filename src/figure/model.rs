//! What a figure holds, in the units of its data.

use std::rc::Rc;

use super::{Ink, Series};

/// From the lower to the higher value.
pub type Extent = [f64; 2];
pub type Point = [f64; 2];

/// Panels stacked over one shared x axis.
#[derive(Debug, Clone)]
pub struct Figure {
    pub title: String,
    pub x: Axis,
    /// How far the reader can pan and zoom out.
    pub extent: Extent,
    /// What shows before they do.
    pub home: Extent,
    pub panels: Vec<Panel>,
    pub frame: Frame,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Frame {
    Axes,
    /// Millimetre paper, for a signal of which so many units make a millivolt, if that is known.
    Paper {
        units_per_mv: Option<f64>,
    },
    /// Only the x ticks, for a strip to navigate by.
    Strip,
}

#[derive(Debug, Clone)]
pub struct Axis {
    pub label: String,
    pub unit: String,
    /// Seconds that are shown as minutes and hours when there are many.
    pub is_time: bool,
}

#[derive(Debug, Clone)]
pub struct Panel {
    pub y: Axis,
    pub range: YRange,
    pub height_px: f64,
    pub layers: Vec<Layer>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum YRange {
    /// Follows the data in view.
    Fit,
    /// Follows the data in view, and always includes this extent.
    Including(Extent),
    Fixed(Extent),
}

#[derive(Debug, Clone)]
pub struct Layer {
    /// Shown in the legend, the read-out and the table. An empty name keeps it out of all three.
    pub name: String,
    pub ink: Ink,
    pub shape: Shape,
}

#[derive(Debug, Clone)]
pub enum Shape {
    /// A line through evenly spaced samples.
    Trace(Rc<Series>),
    /// A line through points in order of x, broken where y is NaN.
    Curve(Vec<Point>),
    /// A symbol at each point, in order of x.
    Marks { points: Vec<Point>, symbol: Symbol },
    /// A symbol at each x, in order, along the panel's lower edge.
    Events { at: Vec<f64>, symbol: Symbol },
    /// Stretches of time, in order, each labelled along the upper edge with its length in milliseconds.
    Intervals(Vec<Extent>),
    /// Shaded stretches of x.
    Spans(Vec<Extent>),
    /// A dashed upright line at each x.
    Uprights(Vec<f64>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Dot,
    Ring,
    Triangle,
    Diamond,
}

impl Figure {
    pub fn new(title: impl Into<String>, x: Axis, extent: Extent) -> Self {
        let extent = if extent[1] > extent[0] { extent } else { [extent[0], extent[0] + 1.0] };
        Self { title: title.into(), x, extent, home: extent, panels: Vec::new(), frame: Frame::Axes }
    }

    pub fn panel(mut self, panel: Panel) -> Self {
        self.panels.push(panel);
        self
    }

    /// Opens on x up to `high`, if the extent reaches further.
    pub fn showing_up_to(mut self, high: f64) -> Self {
        if high > self.extent[0] {
            self.home[1] = high.min(self.extent[1]);
        }
        self
    }

    pub fn framed(mut self, frame: Frame) -> Self {
        self.frame = frame;
        self
    }

    pub fn named_layers(&self) -> impl Iterator<Item = (&Panel, &Layer)> {
        self.panels.iter().flat_map(|panel| panel.named_layers().map(move |layer| (panel, layer)))
    }
}

impl Axis {
    pub fn new(label: impl Into<String>, unit: impl Into<String>) -> Self {
        Self { label: label.into(), unit: unit.into(), is_time: false }
    }

    pub fn time() -> Self {
        Self { is_time: true, ..Self::new("Time", "s") }
    }

    pub fn frequency() -> Self {
        Self::new("Frequency", "Hz")
    }
}

/// "Frequency (Hz)".
pub fn heading(label: &str, unit: &str) -> String {
    if unit.is_empty() { label.into() } else { format!("{label} ({unit})") }
}

impl Panel {
    const USUAL_HEIGHT_PX: f64 = 190.0;

    pub fn new(y: Axis) -> Self {
        Self { y, range: YRange::Fit, height_px: Self::USUAL_HEIGHT_PX, layers: Vec::new() }
    }

    pub fn range(mut self, range: YRange) -> Self {
        self.range = range;
        self
    }

    pub fn height(mut self, height_px: f64) -> Self {
        self.height_px = height_px;
        self
    }

    /// Adds a layer over the others, unless it has nothing to show.
    pub fn layer(mut self, name: impl Into<String>, ink: Ink, shape: Shape) -> Self {
        if !shape.is_empty() {
            self.layers.push(Layer { name: name.into(), ink, shape });
        }
        self
    }

    pub fn named_layers(&self) -> impl Iterator<Item = &Layer> {
        self.layers.iter().filter(|layer| !layer.name.is_empty())
    }
}

impl Shape {
    pub fn trace(start: f64, step: f64, values: Vec<f64>) -> Self {
        Self::Trace(Rc::new(Series::new(start, step, values)))
    }

    fn is_empty(&self) -> bool {
        match self {
            Self::Trace(series) => series.values().is_empty(),
            Self::Curve(points) | Self::Marks { points, .. } => points.is_empty(),
            Self::Events { at, .. } | Self::Uprights(at) => at.is_empty(),
            Self::Intervals(spans) | Self::Spans(spans) => spans.is_empty(),
        }
    }

    /// The lowest and highest y over `x`.
    pub(super) fn y_extent(&self, x: Extent) -> Option<Extent> {
        match self {
            Self::Trace(series) => series.extremes(series.covering(x)),
            Self::Curve(points) => extent_of(around(points, x).iter().map(|point| point[1])),
            Self::Marks { points, .. } => extent_of(within(points, x, |point| point[0]).iter().map(|point| point[1])),
            _ => None,
        }
    }
}

/// The lowest and highest finite value.
pub fn extent_of(values: impl IntoIterator<Item = f64>) -> Option<Extent> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    let extent =
        finite.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)]);
    (extent[0] <= extent[1]).then_some(extent)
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
