//! The parts of a figure that the reader can move. A move only writes settings of the method that made the figure,
//! so whatever is dragged can also be typed, linked to and passed to the command.

use serde::Serialize;
use tsify::Tsify;

/// Names of settings with their new values. An empty value restores the default.
pub type Changes = Vec<(&'static str, String)>;

/// A point that follows the pointer or the arrow keys.
#[derive(Debug, Clone, Serialize, Tsify)]
pub struct Handle {
    pub label: String,
    pub panel: usize,
    /// With no `x` it stays at the panel's right edge and moves only up and down.
    pub x: Option<f64>,
    pub y: f64,
    /// `{x}` and `{y}` in a value stand for where it has been moved.
    #[tsify(type = "[string, string][]")]
    pub moved: Changes,
    /// What the Delete key or a double click does; empty if it cannot be removed.
    #[tsify(type = "[string, string][]")]
    pub removed: Changes,
}

/// A button after which a drag marks a stretch of x.
#[derive(Debug, Clone, Serialize, Tsify)]
pub struct Brush {
    pub label: String,
    /// `{from}`, `{to}` and `{length}` in a value stand for the stretch.
    #[tsify(type = "[string, string][]")]
    pub marked: Changes,
}
