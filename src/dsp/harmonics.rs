//! The fundamental of a signal and its multiples: distortion and purity.
//!
//! A tone between bins leaks into all of them, so reading the nearest bin is not enough. The leakage of the Hann window
//! is known exactly, and each tone is read from the spectrum with that of the others taken away, in a few rounds
//! (an iterative interpolated DFT). Past the one transform, this costs the same at any length.

use std::f64::consts::TAU;

use serde::Serialize;
use tsify::Tsify;

use super::Complex64;
use super::spectrum::Spectrum;
use super::window::Window;

/// The fundamental is the first.
pub const HARMONIC_COUNT: usize = 5;

/// With fewer cycles in the signal, a tone merges with the mean and with its own harmonics.
pub const MIN_CYCLES: f64 = 2.0;

/// The harmonic-to-noise ratio goes no further either way: beyond lies the error of the fit.
pub const MAX_HNR_DB: f64 = 120.0;

/// A harmonic over this share of the fundamental counts as detected.
const DETECTED_SHARE: f64 = 0.05;

/// Enough at [`MIN_CYCLES`], where the tones overlap most.
const ROUNDS: usize = 12;

const WINDOW: Window = Window::Hann;

#[derive(Debug, Clone, PartialEq)]
pub struct Harmonics {
    pub fundamental_hz: f64,
    /// H1 to H5, or those under the Nyquist frequency, on the scale of [`Spectrum::magnitude`].
    pub amplitudes: Vec<f64>,
    /// Total harmonic distortion: `sqrt(H2² + … + H5²) / H1`.
    pub thd_percent: f64,
    /// The fundamental's share of all power but that of the mean.
    pub purity_percent: f64,
    /// The power of H1 to H5 over all other power but that of the mean.
    pub hnr_db: f64,
}

/// How close a signal is to one sine. A healthy ECG is multi-spectral.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Tsify)]
#[serde(rename_all = "snake_case")]
pub enum SineClass {
    PureSine,
    MostlySine,
    ComplexWithSine,
    MultiSpectral,
}

impl SineClass {
    /// Each class but the last, with the purity it exceeds and the distortion it stays under, in percent.
    const LIMITS: [(Self, f64, f64); 3] =
        [(Self::PureSine, 80.0, 5.0), (Self::MostlySine, 60.0, 15.0), (Self::ComplexWithSine, 40.0, 30.0)];

    pub fn label(self) -> &'static str {
        match self {
            Self::PureSine => "Pure sine",
            Self::MostlySine => "Mostly sine",
            Self::ComplexWithSine => "Complex with sine components",
            Self::MultiSpectral => "Multi-spectral",
        }
    }
}

impl Harmonics {
    /// The fundamental is the tallest peak unless it is given. `None` if the signal has no spectrum, or no fundamental
    /// that is under the Nyquist frequency and completes two cycles.
    pub fn of(x: &[f64], fs_hz: f64, fundamental_hz: Option<f64>) -> Option<Self> {
        let spectrum = Spectrum::of(x, fs_hz, WINDOW).ok()?;
        let tallest = || spectrum.tallest_peak(MIN_CYCLES * spectrum.resolution_hz..=fs_hz / 2.0);
        let cycles = match fundamental_hz {
            Some(hz) => Some(hz / spectrum.resolution_hz).filter(|&cycles| cycles >= MIN_CYCLES)?,
            None => tallest()?.frequency_hz / spectrum.resolution_hz,
        };
        let mut series = Series::new(&spectrum, cycles)?;
        for _ in 0..ROUNDS {
            series.fit_sizes();
            if fundamental_hz.is_none() {
                series.fit_frequency(cycles.round() as usize);
            }
        }
        let amplitudes: Vec<f64> = series.tones[1..].iter().map(|tone| tone.norm()).collect();
        let distortion = amplitudes[1..].iter().fold(0.0, |sum: f64, &amplitude| sum.hypot(amplitude));
        let thd_percent = 100.0 * distortion / amplitudes[0];
        let x = &x[..spectrum.sample_count];
        let purity = 2.0 * amplitudes[0].powi(2) / windowed_variance(x.iter().copied());
        let noise = windowed_variance(x.iter().zip(series.samples()).map(|(value, fitted)| value - fitted));
        let harmonic_power = 2.0 * amplitudes[0].hypot(distortion).powi(2);
        let hnr_db = 10.0 * (harmonic_power / noise.max(f64::MIN_POSITIVE)).log10();
        (thd_percent.is_finite() && purity.is_finite()).then(|| Self {
            fundamental_hz: fundamental_hz.unwrap_or(series.cycles * spectrum.resolution_hz),
            amplitudes,
            thd_percent,
            purity_percent: 100.0 * purity.min(1.0),
            hnr_db: hnr_db.clamp(-MAX_HNR_DB, MAX_HNR_DB),
        })
    }

    /// The fundamental is multiple 1.
    pub fn is_detected(&self, multiple: usize) -> bool {
        self.amplitudes[multiple - 1] > DETECTED_SHARE * self.amplitudes[0]
    }

    pub fn sine_class(&self) -> SineClass {
        let fits = |&(_, purity, thd): &(SineClass, f64, f64)| self.purity_percent > purity && self.thd_percent < thd;
        SineClass::LIMITS.into_iter().find(fits).map_or(SineClass::MultiSpectral, |limits| limits.0)
    }
}

/// A Fourier series on its way to matching a spectrum.
struct Series<'a> {
    spectrum: &'a Spectrum,
    /// The frequency of the fundamental, in bins.
    cycles: f64,
    /// Size and phase at each multiple of the fundamental, from zero. Each has a mirror image at minus its frequency.
    tones: Vec<Complex64>,
}

impl<'a> Series<'a> {
    fn new(spectrum: &'a Spectrum, cycles: f64) -> Option<Self> {
        // Within a bin of the Nyquist frequency, a tone cannot be told from its mirror image.
        let top_bin = (spectrum.bins.len() - 2) as f64;
        let count = ((top_bin / cycles) as usize).min(HARMONIC_COUNT);
        (count > 0).then(|| Self { spectrum, cycles, tones: vec![Complex64::ZERO; count + 1] })
    }

    /// The series in time, without its mean.
    fn samples(&self) -> impl ExactSizeIterator<Item = f64> {
        let turn = Complex64::cis(TAU * self.cycles / self.spectrum.sample_count as f64);
        let mut phasor = turn.conj();
        (0..self.spectrum.sample_count).map(move |_| {
            phasor *= turn;
            2.0 * self.tones[1..].iter().rfold(Complex64::ZERO, |sum, tone| (sum + tone) * phasor).re
        })
    }

    fn leakage(&self, from_cycles: f64, bin: usize) -> Complex64 {
        WINDOW.leakage(bin as f64 - from_cycles, self.spectrum.sample_count)
    }

    /// What the series leaves unexplained in a bin.
    fn residue(&self, bin: usize) -> Complex64 {
        let explained = self.tones.iter().enumerate().map(|(multiple, tone)| {
            let cycles = multiple as f64 * self.cycles;
            tone * self.leakage(cycles, bin) + tone.conj() * self.leakage(-cycles, bin)
        });
        self.spectrum.bins[bin] - explained.sum::<Complex64>()
    }

    fn fit_sizes(&mut self) {
        for multiple in 1..self.tones.len() {
            let cycles = multiple as f64 * self.cycles;
            let bin = (cycles.round() as usize).min(self.spectrum.bins.len() - 1);
            let correction = self.residue(bin) / self.leakage(cycles, bin);
            self.tones[multiple] += correction;
        }
        // The mean is its own mirror image, so it counts twice.
        let correction = self.residue(0) / 2.0;
        self.tones[0] += correction;
    }

    /// Places the fundamental by its own part of three bins. For the Hann window this formula is exact.
    fn fit_frequency(&mut self, peak_bin: usize) {
        let own = |bin: usize| (self.residue(bin) + self.tones[1] * self.leakage(self.cycles, bin)).norm();
        let [below, centre, above] = [peak_bin - 1, peak_bin, peak_bin + 1].map(own);
        let offset_bins = 2.0 * (above - below) / (below + 2.0 * centre + above);
        self.cycles = peak_bin as f64 + offset_bins.clamp(-1.0, 1.0);
    }
}

/// The power as the window sees it. The plain variance of a tone depends on where its last cycle is cut.
fn windowed_variance(x: impl ExactSizeIterator<Item = f64>) -> f64 {
    let (len, mut x) = (x.len(), x.peekable());
    let (mut weights, mut sum, mut squares) = (0.0, 0.0, 0.0);
    // Measured from a sample of the signal, so that a large offset costs no precision.
    let origin = x.peek().copied().unwrap_or_default();
    for (value, weight) in x.map(|value| value - origin).zip(WINDOW.weights(len)) {
        weights += weight;
        sum += weight * value;
        squares += weight * value * value;
    }
    squares / weights - (sum / weights).powi(2)
}
