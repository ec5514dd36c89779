//! The figure of the spectrum view.

use super::{Measured, harmonics};
use crate::base::order::Order;
use crate::dsp::harmonics::Harmonics;
use crate::dsp::mains::Mains;
use crate::dsp::spectrum::Spectrum;
use crate::figure::{Axis, Extent, Figure, Ink, Panel, Shape, Symbol, YRange};
use crate::study::Excerpt;
use crate::views::common::panels;

/// Where most of each wave's power lies.
const BANDS: [(&str, Ink, Extent); 3] = [
    ("P, 0.5–3 Hz", Ink::Gold, [0.5, 3.0]),
    ("T, 1–5 Hz", Ink::Green, [1.0, 5.0]),
    ("QRS, 5–15 Hz", Ink::Purple, [5.0, 15.0]),
];

/// The phase of a bin under this share of the tallest is mostly that of noise.
const PHASE_FLOOR: f64 = 0.02;
const PHASE_PX: f64 = 130.0;

/// What is drawn beside the magnitude.
#[derive(Default)]
pub struct Extras<'a> {
    pub in_decibels: bool,
    pub phase: bool,
    pub bands: bool,
    pub harmonics: Option<&'a Harmonics>,
    pub mains: Option<&'a Mains>,
}

pub fn figure(excerpt: &Excerpt, measured: &Measured, extras: &Extras) -> Figure {
    let Measured { spectrum, dominant, bpm } = measured;
    let values = panels::shown_magnitude(spectrum, extras.in_decibels);
    let on_curve = |hz: f64| [hz, values[((hz / spectrum.resolution_hz).round() as usize).min(values.len() - 1)]];
    let dominant = dominant.iter().map(|peak| on_curve(peak.frequency_hz)).collect();
    let labels = extras.harmonics.into_iter().flat_map(harmonics::labels).map(|(hz, name)| (on_curve(hz), name));
    let labels = Shape::Labels(labels.collect());
    let mut mains: Vec<_> =
        extras.mains.iter().flat_map(|mains| &mains.lines).map(|line| on_curve(line.frequency_hz)).collect();
    mains.order_by(|a, b| a[0].total_cmp(&b[0]));

    let mut panel = if extras.in_decibels {
        Panel::new(Axis::new("Magnitude", "dB"))
    } else {
        Panel::new(Axis::new("Magnitude", excerpt.unit())).range(YRange::Including([0.0, 0.0]))
    };
    for (name, ink, band_hz) in BANDS.into_iter().filter(|_| extras.bands) {
        panel = panel.layer(name, ink, Shape::Spans(vec![band_hz]));
    }
    let panel = panel
        .layer("Magnitude", Ink::Blue, Shape::trace(0.0, spectrum.resolution_hz, values))
        .layer("Spectral heart rate", Ink::Green, Shape::Uprights(bpm.iter().map(|bpm| bpm / 60.0).collect()))
        .layer("Dominant", Ink::Orange, Shape::Marks { points: dominant, symbol: Symbol::Diamond })
        .layer("Mains", Ink::Purple, Shape::Marks { points: mains, symbol: Symbol::Triangle })
        .layer("", Ink::Strong, labels);
    let figure = Figure::new("Spectrum of the selection", Axis::frequency(), [0.0, excerpt.fs_hz() / 2.0])
        .showing_up_to(panels::HOME_HZ)
        .panel(panel);
    if extras.phase { figure.panel(phase_panel(spectrum)) } else { figure }
}

fn phase_panel(spectrum: &Spectrum) -> Panel {
    let floor = PHASE_FLOOR * spectrum.magnitude.iter().copied().fold(0.0, f64::max);
    let strong = (1..spectrum.bins.len()).filter(|&bin| spectrum.magnitude[bin] >= floor);
    let points = strong.map(|bin| [bin as f64 * spectrum.resolution_hz, spectrum.bins[bin].arg().to_degrees()]);
    let marks = Shape::Marks { points: points.collect(), symbol: Symbol::Dot };
    let panel = Panel::new(Axis::new("Phase", "°")).range(YRange::Including([-180.0, 180.0])).height(PHASE_PX);
    panel.layer("Phase of the strong bins", Ink::Blue, marks)
}
