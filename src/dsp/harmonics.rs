//! The fundamental of a signal and its multiples: distortion and purity.
//!
//! A tone between bins leaks into all of them, so reading the nearest bin is not enough. The leakage of the Hann window
//! is known exactly, and each tone is read from the spectrum with that of the others taken away, in a few rounds
//! (an iterative interpolated DFT). Past the one transform, this costs the same at any length.

use super::Complex64;
use super::spectrum::Spectrum;
use super::window::Window;

/// The fundamental is the first.
pub const HARMONIC_COUNT: usize = 5;

/// With fewer cycles in the signal, a tone merges with the mean and with its own harmonics.
const MIN_CYCLES: f64 = 2.0;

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
        let purity = 2.0 * amplitudes[0].powi(2) / windowed_variance(&x[..spectrum.sample_count]);
        (thd_percent.is_finite() && purity.is_finite()).then(|| Self {
            fundamental_hz: fundamental_hz.unwrap_or(series.cycles * spectrum.resolution_hz),
            amplitudes,
            thd_percent,
            purity_percent: 100.0 * purity.min(1.0),
        })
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
fn windowed_variance(x: &[f64]) -> f64 {
    let (mut weights, mut sum, mut squares) = (0.0, 0.0, 0.0);
    // Measured from a sample of the signal, so that a large offset costs no precision.
    let origin = x[x.len() / 2];
    for (value, weight) in x.iter().map(|value| value - origin).zip(WINDOW.weights(x.len())) {
        weights += weight;
        sum += weight * value;
        squares += weight * value * value;
    }
    squares / weights - (sum / weights).powi(2)
}
