//! Where each panel of a figure stands, and which values its edges have.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::extent::spread;
use super::plane::Plane;
use super::{Colors, Extent, Figure, Frame, Panel, Rect, YRange, extent_of, legend, paper};

pub(super) const TITLE_PX: f64 = 30.0;
pub(super) const LEFT_PX: f64 = 58.0;
const RIGHT_PX: f64 = 12.0;
const BOTTOM_PX: f64 = 38.0;
const STRIP_BOTTOM_PX: f64 = 20.0;
const BETWEEN_PANELS_PX: f64 = 12.0;
/// Room left over and under the data, as a share of its range.
const HEADROOM: f64 = 0.07;

/// How a figure is to be shown.
#[derive(Debug, Clone, Copy, Deserialize, Tsify)]
pub struct Viewport {
    pub width: f64,
    /// Device pixels per CSS pixel.
    pub density: f64,
    /// The range of x in view, if not the figure's own choice.
    pub x: Option<[f64; 2]>,
    /// How far a square figure or a page has been moved up from its middle.
    pub y_centre: Option<f64>,
    pub dark: bool,
    #[tsify(optional)]
    pub colors: Option<Colors>,
    /// Whether the title is drawn, as it is in a file that stands alone.
    pub titled: bool,
}

#[derive(Debug, Clone, Serialize, Tsify)]
pub struct Layout {
    pub width: f64,
    pub height: f64,
    pub panels: Vec<Plane>,
}

impl Default for Viewport {
    fn default() -> Self {
        Self { width: 900.0, density: 2.0, x: None, y_centre: None, dark: false, colors: None, titled: true }
    }
}

impl Viewport {
    pub fn x_of(&self, figure: &Figure) -> Extent {
        self.x.filter(|x| (x[1] - x[0]).is_finite() && x[1] > x[0]).unwrap_or(figure.home)
    }
}

impl Layout {
    pub fn of(figure: &Figure, viewport: &Viewport) -> Self {
        let x = viewport.x_of(figure);
        let width = viewport.width.max(LEFT_PX + RIGHT_PX + 40.0);
        let left = if matches!(figure.frame, Frame::Strip | Frame::Page { .. }) { RIGHT_PX + 4.0 } else { LEFT_PX };
        let plot_width = width - left - RIGHT_PX;
        let mut top = if viewport.titled { TITLE_PX } else { 0.0 };
        let mut panels = Vec::new();
        for panel in &figure.panels {
            top += match figure.frame {
                Frame::Strip => 0.0,
                _ => legend::height(panel, plot_width).max(BETWEEN_PANELS_PX),
            };
            let mut rect = Rect { left, top, width: plot_width, height: panel.height_px };
            if matches!(figure.frame, Frame::Square | Frame::Diagonal) {
                let side = rect.width.min(rect.height);
                rect = Rect { left: left + ((rect.width - side) / 2.0).floor(), width: side, height: side, top };
            }
            if let Frame::Page { size } = figure.frame {
                let scale = (rect.width / size[0]).min(rect.height / size[1]);
                let [width, height] = size.map(|side| (side * scale).round().max(1.0));
                rect = Rect { left: left + ((rect.width - width) / 2.0).floor(), top, width, height };
            }
            let data = extent_of(panel.layers.iter().filter_map(|layer| layer.shape.y_extent(x)).flatten());
            let y = match figure.frame {
                Frame::Paper { units_per_mv } => paper::fit(panel, data, rect, x, units_per_mv),
                Frame::Square => [-0.5, 0.5].map(|half| viewport.y_centre.unwrap_or(0.0) + half * (x[1] - x[0])),
                Frame::Diagonal => x,
                Frame::Page { size } => {
                    let half = (x[1] - x[0]) * rect.height / rect.width / 2.0;
                    let centre = (size[1] / 2.0 - viewport.y_centre.unwrap_or(0.0)).min(size[1] - half).max(half);
                    [centre + half, centre - half]
                }
                _ => fit(panel, data),
            };
            // Values near the limits of `f64` have a range that overflows.
            let y = if (y[1] - y[0]).is_normal() { y } else { [-1.0, 1.0] };
            panels.push(Plane { rect, x, y });
            top += rect.height;
        }
        let bottom = match figure.frame {
            Frame::Strip => STRIP_BOTTOM_PX,
            Frame::Page { .. } => BETWEEN_PANELS_PX,
            _ => BOTTOM_PX,
        };
        Self { width, height: top + bottom, panels }
    }
}

fn fit(panel: &Panel, data: Option<Extent>) -> Extent {
    let [low, high] = spread(data.unwrap_or([0.0, 0.0]));
    let room = HEADROOM * (high - low);
    match panel.range {
        YRange::Fixed(range) => spread(range),
        YRange::Including(range) if data.is_none() => spread(range),
        YRange::Including([least, most]) => {
            spread([if low < least { low - room } else { least }, most.max(high + room)])
        }
        YRange::Fit => [low - room, high + room],
    }
}
