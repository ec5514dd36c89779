//! Spectra and spectrograms, drawn alike in every view.

use crate::base::error::Result;
use crate::dsp::periodogram::MIN_SIZE;
use crate::dsp::spectrogram::{DEFAULT_HOP_MS, DEFAULT_WINDOW_MS, Spectrogram, samples_in};
use crate::dsp::spectrum::Spectrum;
use crate::dsp::window::Window;
use crate::figure::{Axis, HeatMap, Ink, Panel, Shape, YRange};

/// Figures open on the ECG's own band and both mains frequencies.
pub const HOME_HZ: f64 = 65.0;
/// The decibel scale of a curve ends this far under its top.
const CURVE_DEPTH_DB: f64 = 140.0;
/// The colours of a spectrogram span this much, which reaches from a QRS complex down to the noise.
const COLOUR_DEPTH_DB: f64 = 60.0;
/// Past this many cells, neighbouring frames share a column.
const MOST_CELLS: usize = 1 << 21;

/// Decibels for each factor of ten.
pub const AMPLITUDE_DB: f64 = 20.0;
pub const POWER_DB: f64 = 10.0;

/// Never minus infinity. `per_decade` is [`AMPLITUDE_DB`] or [`POWER_DB`].
pub fn decibels(values: &[f64], per_decade: f64) -> Vec<f64> {
    let top = values.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let floor_db = per_decade * top.log10() - CURVE_DEPTH_DB;
    values.iter().map(|value| (per_decade * value.log10()).max(floor_db)).collect()
}

/// The height at which each bin is drawn.
pub fn shown_magnitude(spectrum: &Spectrum, in_decibels: bool) -> Vec<f64> {
    if !in_decibels {
        return spectrum.magnitude.clone();
    }
    let mut values = decibels(&spectrum.magnitude, AMPLITUDE_DB);
    // With the mean removed the first bin is next to nothing, and would stretch the scale for no gain.
    values[0] = f64::NAN;
    values
}

/// The magnitude spectrum under a Hann window, whose low leakage lets a stop band show.
pub fn spectrum_shape(x: &[f64], fs_hz: f64, in_decibels: bool) -> Result<Shape> {
    let spectrum = Spectrum::of(x, fs_hz, Window::Hann)?;
    Ok(Shape::trace(0.0, spectrum.resolution_hz, shown_magnitude(&spectrum, in_decibels)))
}

/// With the default window and hop, or the nearest that the rate and the length allow.
pub fn usual_spectrogram(x: &[f64], fs_hz: f64) -> Result<Spectrogram> {
    let size = samples_in(DEFAULT_WINDOW_MS, fs_hz).min(x.len()).max(MIN_SIZE);
    Spectrogram::of(x, fs_hz, size, samples_in(DEFAULT_HOP_MS, fs_hz).max(1))
}

/// The rows up to `top_hz`, in decibels.
pub fn heat_map(spectrogram: &Spectrogram, start_s: f64, top_hz: f64) -> HeatMap {
    let (bins, resolution_hz, frames) = (spectrogram.bins, spectrogram.resolution_hz(), spectrogram.frames().len());
    let rows = ((top_hz / resolution_hz).ceil() as usize).min(bins - 1) + 1;
    let pooled = (frames * rows).div_ceil(MOST_CELLS);
    let largest = |column: &[f64], row: usize| column[row..].iter().step_by(bins).copied().fold(0.0, f64::max);
    let in_decibels = |density: f64| (POWER_DB * density.max(f64::MIN_POSITIVE).log10()) as f32;
    let columns = spectrogram.psd.chunks(pooled * bins);
    let mut values: Vec<f32> =
        columns.flat_map(|column| (0..rows).map(move |row| in_decibels(largest(column, row)))).collect();
    let top_db = values.iter().copied().fold(f32::MIN, f32::max).ceil();
    values.iter_mut().for_each(|value| *value = value.max(top_db - CURVE_DEPTH_DB as f32));
    let hop_s = spectrogram.hop as f64 / spectrogram.fs_hz;
    let left_s = start_s + spectrogram.time_s(0) - hop_s / 2.0;
    HeatMap {
        x: [left_s, left_s + frames.next_multiple_of(pooled) as f64 * hop_s],
        y: [-resolution_hz / 2.0, (rows as f64 - 0.5) * resolution_hz],
        rows,
        values,
        scale: Axis::new("Power density", "dB"),
        range: [f64::from(top_db) - COLOUR_DEPTH_DB, top_db.into()],
    }
}

pub fn heat_panel(name: &str, map: HeatMap, top_hz: f64) -> Panel {
    Panel::new(Axis::frequency()).range(YRange::Fixed([0.0, top_hz])).layer(name, Ink::Blue, Shape::HeatMap(map))
}
