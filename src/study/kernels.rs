//! Signal processing for programs: plain arrays in and out, with every argument checked.

use crate::analysis::beats::LOWEST_RATE_HZ;
use crate::analysis::beats::auto;
use crate::base::error::{Error, Result};
use crate::base::{memory, wording};
use crate::dsp::filter::{Section, Sos};
use crate::dsp::gaps::all_finite;
use crate::dsp::spectrogram::Spectrogram;
use crate::dsp::welch::Welch;
use crate::dsp::{self, fft};

/// The detector's windows grow with the rate, whatever the signal's length.
const HIGHEST_ECG_RATE_HZ: f64 = 1e6;

/// For the check on length, which comes before the samples are copied into the module.
#[derive(Debug, Clone, Copy)]
pub enum Kernel {
    Rfft,
    ZeroPhase,
    Welch,
    Spectrogram,
    Resample,
    Beats,
}

impl Kernel {
    pub fn check_len(self, len: usize) -> Result<()> {
        // The bytes for each sample, and those of a result or a segment that has a limit of its own.
        let (bytes_per_sample, other_bytes) = match self {
            Self::Rfft => (fft::BYTES_PER_SAMPLE, 0.0),
            Self::ZeroPhase => (8.0, 0.0),
            Self::Welch | Self::Spectrogram => (8.0, 1.5e9),
            // The signal, and a copy with its gaps bridged.
            Self::Resample => (16.0, 8.0 * dsp::resample::MAX_OUTPUT),
            Self::Beats => (16.0, 0.0),
        };
        let most = memory::most_samples(bytes_per_sample, other_bytes);
        if len <= most {
            return Ok(());
        }
        let [most, len] = [most, len].map(|count| wording::counted(count, "sample"));
        Err(Error::OverLimit(format!("This takes at most {most}, and was given {len}. Give the signal in parts.")))
    }
}

/// The real and imaginary part of each bin, as `scipy.fft.rfft`.
pub fn rfft(x: Vec<f64>) -> Result<Vec<[f64; 2]>> {
    check_finite(&x)?;
    let affordable = fft::affordable_len(x.len());
    if affordable < x.len() {
        return Err(Error::OverLimit(format!(
            "A transform of {} samples would need too much memory. Give the first {affordable}.",
            x.len()
        )));
    }
    Ok(fft::real(x).into_iter().map(|bin| [bin.re, bin.im]).collect())
}

/// As `scipy.signal.sosfiltfilt`. `sections` has six coefficients for each: b0, b1, b2, 1, a1, a2.
pub fn zero_phase(mut x: Vec<f64>, sections: &[f64]) -> Result<Vec<f64>> {
    let (rows, rest) = sections.as_chunks::<6>();
    if rows.is_empty() || !rest.is_empty() || !all_finite(sections) || rows.iter().any(|row| row[3] != 1.0) {
        return Err(Error::BadOption("Give one or more sections of six numbers each: b0, b1, b2, 1, a1, a2.".into()));
    }
    if rows.iter().any(|&[.., a1, a2]| a2 >= 1.0 || a1.abs() >= 1.0 + a2) {
        return Err(Error::BadOption("This filter is unstable. Move every pole inside the unit circle.".into()));
    }
    check_finite(&x)?;
    let sections = rows.iter().map(|&[b0, b1, b2, a0, a1, a2]| Section { b: [b0, b1, b2], a: [a0, a1, a2] }).collect();
    Sos { sections }.zero_phase_in_place(&mut x);
    Ok(x)
}

/// The density in each bin, as `scipy.signal.welch`.
pub fn welch(x: &[f64], fs_hz: f64, segment: f64) -> Result<Vec<f64>> {
    Ok(Welch::of(x, fs_hz, Some(count(segment, "segment")?))?.psd)
}

/// The densities of one frame after another, as `scipy.signal.spectrogram` with a Hann window.
pub fn spectrogram(x: &[f64], fs_hz: f64, size: f64, hop: f64) -> Result<Vec<f64>> {
    Ok(Spectrogram::of(x, fs_hz, count(size, "size")?, count(hop, "hop")?)?.psd)
}

/// NaN marks a missing sample, in and out.
pub fn resample(x: &[f64], from_hz: f64, to_hz: f64) -> Result<Vec<f64>> {
    check_finite_or_missing(x)?;
    dsp::resample::resample(x, from_hz, to_hz, true)
}

/// The sample of each beat's main peak. NaN marks a missing sample.
pub fn beats(x: &[f64], fs_hz: f64) -> Result<Vec<usize>> {
    if !(LOWEST_RATE_HZ..=HIGHEST_ECG_RATE_HZ).contains(&fs_hz) {
        return Err(Error::BadOption(format!(
            "Beats cannot be found at {fs_hz} Hz. Give a sampling rate from {} to {HIGHEST_ECG_RATE_HZ} Hz.",
            LOWEST_RATE_HZ
        )));
    }
    check_finite_or_missing(x)?;
    Ok(auto::detect(x, fs_hz).beats)
}

fn count(samples: f64, name: &str) -> Result<usize> {
    if samples >= 1.0 && samples.fract() == 0.0 {
        return Ok(samples as usize);
    }
    Err(Error::BadOption(format!("{samples} cannot be the {name}. Give a whole number of samples above zero.")))
}

fn check_finite(x: &[f64]) -> Result<()> {
    if all_finite(x) {
        return Ok(());
    }
    Err(Error::UnsuitableSignal("Some samples are missing or infinite. Give a stretch of finite numbers.".into()))
}

fn check_finite_or_missing(x: &[f64]) -> Result<()> {
    if all_finite(x) || !x.iter().any(|value| value.is_infinite()) {
        return Ok(());
    }
    Err(Error::UnsuitableSignal("Some samples are infinite. Give NaN where one is missing.".into()))
}
