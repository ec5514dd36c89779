//! The magnitude spectrum, with the dominant frequency and the spectral heart rate.

use serde::Serialize;
use tsify::Tsify;

use super::input::Input;
use super::settings::Choice;
use super::{Method, Others, Output, Stat};
use crate::dsp::harmonics::Harmonics;
use crate::dsp::spectrum::{Peak, Spectrum};
use crate::dsp::window::Window;
use crate::error::Result;
use crate::figure::{Axis, Figure, Ink, Panel, Shape, Symbol, YRange};
use crate::rhythm::spectral_rate::spectral_bpm;
use crate::wording::{self, fixed, significant};

/// The figure opens on the ECG's own band and both mains frequencies.
const HOME_HZ: f64 = 65.0;
/// The decibel scale ends this far under the tallest bin.
const DEPTH_DB: f64 = 140.0;
/// A dominant frequency within this share of the spectral heart rate, or of a multiple, is taken to be it.
const SAME_RATE: f64 = 0.06;

const WINDOW: Choice<Window> = Choice {
    name: "window",
    label: "Window",
    help: "The taper applied before the transform",
    choices: &[
        ("rect", "Rectangular", Window::Rect),
        ("hann", "Hann", Window::Hann),
        ("hamming", "Hamming", Window::Hamming),
        ("blackman", "Blackman", Window::Blackman),
    ],
};

const IN_DECIBELS: Choice<bool> = Choice {
    name: "scale",
    label: "Scale",
    help: "The scale of the figure; the numbers stay linear",
    choices: &[("linear", "Linear", false), ("db", "Decibels", true)],
};

const ABOUT: &str = "How much of each frequency the selected, unfiltered signal holds. A regular heartbeat draws a comb: its \
                     first tooth is the heart rate and the others are its harmonics. The tallest tooth is often a \
                     harmonic, so the dominant frequency need not be the heart rate.";

const FORMULAS: &[(&str, &str)] = &[
    (
        "Magnitude of bin k",
        r"M_k = \frac{1}{\sum_n w_n}\left|\sum_{n=0}^{N-1} w_n\,(x_n-\bar x)\,e^{-2\pi i kn/N}\right|",
    ),
    ("Its frequency", r"f_k = k\,\frac{f_s}{N}"),
];

pub static METHOD: Method = Method {
    name: "spectrum",
    title: "Magnitude spectrum",
    command: Some("Magnitude spectrum, dominant frequency and spectral heart rate"),
    about: ABOUT,
    formulas: FORMULAS,
    settings: &[&WINDOW, &IN_DECIBELS],
    others: Others::None,
    run,
};

/// The same with its defaults and its main numbers alone.
pub static AT_A_GLANCE: Method = Method {
    name: "spectrum-at-a-glance",
    title: "Spectrum",
    command: None,
    about: ABOUT,
    formulas: FORMULAS,
    settings: &[],
    others: Others::None,
    run: |input| {
        let measured = Measured::of(input, &input.unbroken_samples()?, Window::Rect)?;
        Ok(Output::new(vec![measured.figure(input, false)], measured.stats(input)))
    },
};

#[derive(Serialize, Tsify)]
pub struct SpectrumFields {
    pub frequency_hz: Vec<f64>,
    pub magnitude: Vec<f64>,
    pub resolution_hz: f64,
    pub dominant_hz: Option<f64>,
    pub spectral_bpm: Option<f64>,
    pub thd_percent: Option<f64>,
    pub purity_percent: Option<f64>,
}

fn run(input: &Input) -> Result<Output> {
    let (window, in_decibels) = (WINDOW.read(&input.settings)?, IN_DECIBELS.read(&input.settings)?);
    let x = input.unbroken_samples()?;
    let measured = Measured::of(input, &x, window)?;
    let harmonics = Harmonics::of(&x, input.excerpt.fs_hz(), None);
    let (thd_percent, purity_percent) = harmonics.map(|found| (found.thd_percent, found.purity_percent)).unzip();
    let percent = |label, value: Option<f64>| {
        Stat::measured(label, value.map(|value| format!("{} %", fixed(value, 1))), "No peak to measure")
    };
    let mut stats = measured.stats(input);
    stats.extend([percent("Harmonic distortion", thd_percent), percent("Spectral purity", purity_percent)]);
    let output = Output::new(vec![measured.figure(input, in_decibels)], stats);
    let frequency_hz = measured.spectrum.frequencies_hz();
    let Spectrum { magnitude, resolution_hz, .. } = measured.spectrum;
    Ok(output.with_fields(SpectrumFields {
        frequency_hz,
        magnitude,
        resolution_hz,
        dominant_hz: measured.dominant.map(|peak| peak.frequency_hz),
        spectral_bpm: measured.bpm,
        thd_percent,
        purity_percent,
    }))
}

struct Measured {
    spectrum: Spectrum,
    dominant: Option<Peak>,
    bpm: Option<f64>,
}

impl Measured {
    fn of(input: &Input, x: &[f64], window: Window) -> Result<Self> {
        let fs_hz = input.excerpt.fs_hz();
        let spectrum = Spectrum::of(x, fs_hz, window)?;
        Ok(Self { dominant: spectrum.dominant(), bpm: spectral_bpm(x, fs_hz), spectrum })
    }

    fn figure(&self, input: &Input, in_decibels: bool) -> Figure {
        let Spectrum { magnitude, resolution_hz, .. } = &self.spectrum;
        let floor = magnitude.iter().copied().fold(0.0, f64::max) * 10f64.powf(-DEPTH_DB / 20.0);
        let shown = |value: f64| if in_decibels { 20.0 * value.max(floor).log10() } else { value };
        let mut values: Vec<f64> = magnitude.iter().map(|&value| shown(value)).collect();
        let panel = if in_decibels {
            // With the mean removed the first bin is next to nothing, and would stretch the scale for no gain.
            values[0] = f64::NAN;
            Panel::new(Axis::new("Magnitude", "dB"))
        } else {
            Panel::new(Axis::new("Magnitude", input.excerpt.unit())).range(YRange::Including([0.0, 0.0]))
        };
        let on_curve = |peak: &Peak| {
            [peak.frequency_hz, values[((peak.frequency_hz / resolution_hz).round() as usize).min(values.len() - 1)]]
        };
        let dominant = self.dominant.iter().map(on_curve).collect();
        let panel = panel
            .layer("Magnitude", Ink::Blue, Shape::trace(0.0, *resolution_hz, values))
            .layer("Spectral heart rate", Ink::Green, Shape::Uprights(self.bpm.iter().map(|bpm| bpm / 60.0).collect()))
            .layer("Dominant", Ink::Orange, Shape::Marks { points: dominant, symbol: Symbol::Diamond });
        Figure::new("Spectrum of the selection", Axis::frequency(), [0.0, input.excerpt.fs_hz() / 2.0])
            .showing_up_to(HOME_HZ)
            .panel(panel)
    }

    fn stats(&self, input: &Input) -> Vec<Stat> {
        let rate = self.bpm.map(|bpm| format!("{} bpm", fixed(bpm, 1)));
        let dominant = self.dominant.as_ref().map(|peak| format!("{} Hz", fixed(peak.frequency_hz, 2)));
        let amplitude =
            self.dominant.as_ref().map(|peak| wording::with_unit(significant(peak.amplitude, 3), input.excerpt.unit()));
        vec![
            Stat::measured("Spectral heart rate", rate, "No clear beat train in the selection")
                .detail(self.bpm.map_or_else(String::new, |bpm| format!("{} Hz", fixed(bpm / 60.0, 2)))),
            Stat::measured("Dominant frequency", dominant, "No peak in 0.5–5 Hz").detail(self.relation()),
            Stat::measured("Its amplitude", amplitude, ""),
            Stat::new("Resolution", format!("{} Hz", significant(self.spectrum.resolution_hz, 3)))
                .detail("Sampling rate over length"),
        ]
    }

    /// How the dominant frequency stands to the heart rate.
    fn relation(&self) -> String {
        let (Some(peak), Some(bpm)) = (&self.dominant, self.bpm) else {
            return "The tallest peak in 0.5–5 Hz".into();
        };
        let ratio = 60.0 * peak.frequency_hz / bpm;
        match ((ratio / ratio.round() - 1.0).abs() < SAME_RATE, ratio.round() as usize) {
            (true, 1) => "The heart rate itself".into(),
            (true, harmonic) => format!("Harmonic {harmonic}, not the heart rate"),
            (false, _) => "Not the heart rate".into(),
        }
    }
}
