//! The settings by which the user measures a picture out.

use crate::formats::picture::{GAINS_MM_PER_MV, RULERS_PX, RULERS_S, SPEEDS_MM_PER_S};
use crate::views::common::settings::{Number, Text};

pub const SPEED: Number = Number {
    name: "paper-speed",
    label: "Speed",
    help: "The paper's speed, as printed on the sheet",
    unit: "mm/s",
    range: SPEEDS_MM_PER_S,
    default: None,
    integer: false,
};
pub const GAIN: Number = Number {
    name: "paper-gain",
    label: "Gain",
    help: "The height of a millivolt, as printed on the sheet",
    unit: "mm/mV",
    range: GAINS_MM_PER_MV,
    ..SPEED
};
pub const RULER: Number = Number {
    name: "ruler",
    label: "Marked width",
    help: "A width on the straightened picture whose time is known",
    unit: "px",
    range: RULERS_PX,
    ..SPEED
};
pub const RULER_TIME: Number = Number {
    name: "ruler-s",
    label: "It lasts",
    help: "The time that the marked width spans",
    unit: "s",
    range: RULERS_S,
    ..SPEED
};
pub const CORNERS: Text = Text {
    name: "corners",
    label: "Corners",
    help: "The sheet's corners in pixels, clockwise from its top left",
    placeholder: "x,y x,y x,y x,y",
    lines: 2,
};
