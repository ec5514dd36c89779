//! Filters, spectra and peaks against SciPy. `scripts/reference_values.py` writes the values.

use ecg_lens::dsp::filter::{Band, butterworth};
use ecg_lens::dsp::peaks::{Criteria, find_peaks};
use ecg_lens::dsp::spectrum::Spectrum;
use ecg_lens::dsp::window::Window;
use serde::Deserialize;

use crate::seeded::{assert_close, probe};

#[derive(Deserialize)]
struct FilterCase {
    order: usize,
    kind: String,
    edges_hz: Vec<f64>,
    fs_hz: f64,
    sections: Vec<f64>,
    input_len: usize,
    stride: usize,
    one_way: Vec<f64>,
    zero_phase: Vec<f64>,
}

#[derive(Deserialize)]
struct SpectrumCase {
    window: Window,
    input_len: usize,
    real: Vec<f64>,
    imaginary: Vec<f64>,
}

#[test]
fn butterworth_filters_equal_scipy() {
    let cases: Vec<FilterCase> = serde_json::from_str(include_str!("../reference/butterworth.json")).unwrap();
    for case in cases {
        let band = match (case.kind.as_str(), &case.edges_hz[..]) {
            ("lowpass", &[hz]) => Band::Low(hz),
            ("highpass", &[hz]) => Band::High(hz),
            ("bandpass", &[low_hz, high_hz]) => Band::Pass(low_hz, high_hz),
            ("bandstop", &[low_hz, high_hz]) => Band::Stop(low_hz, high_hz),
            unknown => panic!("unknown band {unknown:?}"),
        };
        let what = format!("order {} {band:?} at {} Hz", case.order, case.fs_hz);
        let sos = butterworth(case.order, band, case.fs_hz).unwrap().sections();
        let x = probe(case.input_len);
        let coefficients = sos.sections.iter().flat_map(|section| section.b.into_iter().chain(section.a));
        assert_close(coefficients, &case.sections, 1e-11, &what);
        assert_close(sos.one_way(&x).into_iter().step_by(case.stride), &case.one_way, 1e-8, &what);
        assert_close(sos.zero_phase(&x).into_iter().step_by(case.stride), &case.zero_phase, 1e-8, &what);
    }
}

#[test]
fn spectra_equal_scipy() {
    let cases: Vec<SpectrumCase> = serde_json::from_str(include_str!("../reference/spectrum.json")).unwrap();
    for case in cases {
        let what = format!("{:?} on {} samples", case.window, case.input_len);
        let spectrum = Spectrum::of(&probe(case.input_len), 100.0, case.window).unwrap();
        let magnitude: Vec<f64> = case.real.iter().zip(&case.imaginary).map(|(re, im)| re.hypot(*im)).collect();
        assert_close(spectrum.bins.iter().map(|bin| bin.re), &case.real, 1e-12, &what);
        assert_close(spectrum.bins.iter().map(|bin| bin.im), &case.imaginary, 1e-12, &what);
        assert_close(spectrum.magnitude, &magnitude, 1e-12, &what);
        assert_eq!(spectrum.resolution_hz, 100.0 / case.input_len as f64);
    }
}

#[derive(Deserialize)]
struct PeaksCase {
    input_len: usize,
    /// The input is rounded down to this many steps in 1.
    steps: Option<f64>,
    height: Option<f64>,
    prominence: Option<f64>,
    distance: usize,
    peaks: Vec<usize>,
}

#[test]
fn peaks_equal_scipy() {
    let cases: Vec<PeaksCase> = serde_json::from_str(include_str!("../reference/peaks.json")).unwrap();
    for PeaksCase { input_len, steps, height, prominence, distance, peaks } in cases {
        let stepped = |value: f64| steps.map_or(value, |steps| (value * steps).floor() / steps);
        let x: Vec<f64> = probe(input_len).into_iter().map(stepped).collect();
        let criteria = Criteria { height, prominence, distance_samples: distance };
        assert_eq!(find_peaks(&x, criteria), peaks, "{criteria:?} in {steps:?} steps");
    }
}
