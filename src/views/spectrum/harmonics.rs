//! What the spectrum view says of a fundamental and its multiples.

use crate::base::error::{Error, Result};
use crate::base::wording::{brief, fixed, significant, with_unit};
use crate::dsp::harmonics::{Harmonics, MAX_HNR_DB, MIN_CYCLES, SineClass};
use crate::views::{Output, Stat};

/// An error only if the user's own fundamental cannot be measured.
pub fn measure(x: &[f64], fs_hz: f64, fundamental_hz: Option<f64>) -> Result<Option<Harmonics>> {
    match (Harmonics::of(x, fs_hz, fundamental_hz), fundamental_hz) {
        (None, Some(hz)) => Err(Error::BadOption(format!(
            "A fundamental of {} Hz cannot be measured here. Give one that completes {MIN_CYCLES} cycles in the \
             selection and lies clearly under the Nyquist frequency, {} Hz.",
            brief(hz),
            brief(fs_hz / 2.0)
        ))),
        (found, _) => Ok(found),
    }
}

/// Frequency and name of each harmonic that is detected.
pub fn labels(harmonics: &Harmonics) -> impl Iterator<Item = (f64, String)> {
    (1..=harmonics.amplitudes.len())
        .filter(|&multiple| harmonics.is_detected(multiple))
        .map(|multiple| (multiple as f64 * harmonics.fundamental_hz, format!("H{multiple}")))
}

pub fn report(mut output: Output, harmonics: Option<&Harmonics>, unit: &str) -> Output {
    let Some(harmonics) = harmonics else {
        output.details.stats.push(Stat::measured("Harmonic distortion", None, "No peak to measure"));
        return output;
    };
    let percent = |value: f64| format!("{} %", fixed(value, 1));
    let class = harmonics.sine_class();
    let over = if harmonics.hnr_db >= MAX_HNR_DB { "Over " } else { "" };
    output.details.stats.extend([
        Stat::new("Harmonic distortion", percent(harmonics.thd_percent))
            .detail(format!("Of the tone at {} Hz", fixed(harmonics.fundamental_hz, 2))),
        Stat::new("Spectral purity", percent(harmonics.purity_percent)).detail("That tone's share of the power"),
        Stat::new("Harmonic-to-noise ratio", format!("{over}{} dB", fixed(harmonics.hnr_db, 1)))
            .detail("H1 to H5 against all else"),
        Stat::new("Sine class", class.label()).detail(match class {
            SineClass::MultiSpectral => "Any healthy ECG is; many others are too",
            SineClass::ComplexWithSine => "One tone holds much of the power",
            SineClass::PureSine | SineClass::MostlySine => "No sign of health: think of flutter, VT or interference",
        }),
    ]);
    let row = |(multiple, &amplitude): (usize, &f64)| {
        vec![
            format!("H{multiple}"),
            format!("{} Hz", fixed(multiple as f64 * harmonics.fundamental_hz, 2)),
            with_unit(significant(amplitude, 3), unit),
            percent(100.0 * amplitude / harmonics.amplitudes[0]),
            if harmonics.is_detected(multiple) { "Yes" } else { "No" }.into(),
        ]
    };
    let rows = (1..).zip(&harmonics.amplitudes).map(row).collect();
    output.with_table("Harmonics", &["Harmonic", "Frequency", "Amplitude", "Of H1", "Detected"], rows)
}
