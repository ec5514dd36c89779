//! The heart rate as the spectrum tells it, without finding a single beat.
//!
//! In the spectrum of the ECG itself the tallest peak is often a harmonic. So each QRS is first turned into one smooth
//! pulse: the harmonics of such a train only fall, which leaves the fundamental the tallest. A heart drifts, so this
//! spectrum is taken over short windows, and the answer is the mean of those with a clear period.
//!
//! Large ectopic beats in a fixed pattern, as in bigeminy, can give the rate of the pattern and not of the beats.
//! The constants were chosen on the DS1 half of MIT-BIH and on white noise.

use std::borrow::Cow;
use std::f64::consts::TAU;
use std::ops::{Range, RangeInclusive};

use crate::dsp::fast::blocks;
use crate::dsp::filter::{Band, butterworth};
use crate::dsp::window::Window;
use crate::dsp::{Complex64, fft, gaps, stats};

/// 27 to 300 beats a minute.
const RATES_HZ: RangeInclusive<f64> = 0.45..=5.0;

/// Where the QRS outweighs P, T and wander, and the lowest sampling rate that carries this band with room to spare.
const QRS_BAND: Band = Band::Pass(8.0, 20.0);
const QRS_FS_HZ: f64 = 90.0;

/// Smoothing that merges the lobes of a QRS, and the lowest sampling rate that carries the resulting pulses.
const PULSE_BAND: Band = Band::Low(3.0);
const PULSE_FS_HZ: f64 = 20.0;
const FILTER_ORDER: usize = 2;

/// Long enough for five of the slowest beats, and short enough for a steady rate.
const WINDOW_S: f64 = 10.0;
const MIN_DURATION_S: f64 = 4.0;

/// Windows overlap by half, so that the beats at their tapered ends count too, until there are this many.
const ENOUGH_WINDOWS: usize = 32;

/// A window further than this share from the median has locked on to a pattern of beats, and is left out of the mean.
const OUTLIER_SHARE: f64 = 0.3;

/// A half of a window bears out its rate if they differ by no more than this share.
const HALF_AGREES: f64 = 0.03;

/// Fewer repeats than this are no evidence of a period.
const MIN_CYCLES: f64 = 3.0;

/// A window is padded to this many times its length, so that a parabola through three bins places a peak well.
const PADDING_FACTOR: usize = 2;

/// Peaks compete by height over frequency to this power, 10 % an octave, because the first harmonics of a slow train
/// are almost equally tall.
const TILT: f64 = 0.15;
/// Over the whole range of rates, that tilt cannot make up for less than this share of the tallest peak's power.
const CONTENDING_POWER: f64 = 0.4;

/// How well a full window must match itself one period later. White noise passes less than once in 1,000 windows.
const MIN_CORRELATION: f64 = 0.6;

/// The least height of the peak over the mean of the train. Beats come near 1; a steady hum leaves only a ripple.
const MIN_DEPTH: f64 = 0.1;

/// Pulses under this share of the signal's size are rounding error.
const ROUNDING_FLOOR: f64 = 1e-11;

/// A longer recording than so many parts, three hours, is judged by them. They are spread evenly over it.
const MOST_PARTS: usize = 180;
const PART_S: f64 = 60.0;

/// The samples of this many blocks stay in the fastest cache.
const BLOCKS_AT_ONCE: usize = 512;

/// The fundamental of the beat train, per minute. `x` may have missing samples.
///
/// `None` unless at least half of the signal, gaps and flat stretches aside, has a clear period. That takes 4 s or
/// more, sampled at over 40 Hz.
pub fn spectral_bpm(x: &[f64], fs_hz: f64) -> Option<f64> {
    spectral_bpm_in_parts(x.len(), fs_hz, |part| x[part].into())
}

/// The same for `len` samples that `read` gives a part at a time, so that they need never all be in memory.
pub fn spectral_bpm_in_parts<'a>(len: usize, fs_hz: f64, read: impl Fn(Range<usize>) -> Cow<'a, [f64]>) -> Option<f64> {
    if len as f64 / fs_hz < MIN_DURATION_S {
        return None;
    }
    let part_len = (PART_S * fs_hz) as usize;
    let (parts, part_len) = if len / MOST_PARTS > part_len { (MOST_PARTS, part_len) } else { (1, len) };
    let mut fundamentals_hz = Vec::new();
    for first in (0..parts).map(|part| part * (len / parts)) {
        let train = PulseTrain::of(part_len, fs_hz, &|range| read(first + range.start..first + range.end));
        fundamentals_hz.extend(train.iter().flat_map(fundamentals_of_windows));
    }
    let mut clear_hz: Vec<f64> = fundamentals_hz.iter().flatten().copied().collect();
    let median_hz = stats::median(&clear_hz)?;
    clear_hz.retain(|hz| (hz / median_hz - 1.0).abs() <= OUTLIER_SHARE);
    stats::mean(&clear_hz).filter(|_| 2 * clear_hz.len() >= fundamentals_hz.len()).map(|hz| 60.0 * hz)
}

/// In Hz, for each window that is not flat.
fn fundamentals_of_windows(train: &PulseTrain) -> Vec<Option<f64>> {
    let window_len = ((WINDOW_S * train.fs_hz).ceil() as usize).min(train.pulses.len());
    let weights: Vec<f64> = Window::Hann.weights(window_len).collect();
    let abutting = train.pulses.len().div_ceil(window_len);
    let count = (2 * abutting - 1).min(ENOUGH_WINDOWS).max(abutting);
    let hop = (train.pulses.len() - window_len) as f64 / (count - 1).max(1) as f64;
    (0..count)
        .map(|i| &train.pulses[(i as f64 * hop) as usize..][..window_len])
        .filter(|pulses| 2 * pulses.iter().filter(|level| level.abs() > train.floor).count() > window_len)
        .map(|pulses| fundamental_hz(pulses, &weights, train.fs_hz))
        .collect()
}

struct PulseTrain {
    pulses: Vec<f64>,
    fs_hz: f64,
    /// The level under which there is no signal.
    floor: f64,
}

impl PulseTrain {
    fn of<'a>(len: usize, fs_hz: f64, read: &dyn Fn(Range<usize>) -> Cow<'a, [f64]>) -> Option<Self> {
        let block_len = ((fs_hz / QRS_FS_HZ) as usize).max(1);
        let qrs_fs_hz = fs_hz / block_len as f64;
        let qrs_filter = butterworth(FILTER_ORDER, QRS_BAND, qrs_fs_hz).ok()?.sections();
        let pulse_filter = butterworth(FILTER_ORDER, PULSE_BAND, qrs_fs_hz).ok()?.sections();

        let mut y = Vec::with_capacity(len / block_len);
        let part_len = BLOCKS_AT_ONCE.saturating_mul(block_len);
        for start in (0..len).step_by(part_len) {
            blocks::push_sums(&read(start..start + part_len.min(len - start)), block_len, &mut y);
        }
        if gaps::any_missing(&y) {
            y = gaps::bridge(&y).into_owned();
        }
        let start = *y.first()?;
        let floor = ROUNDING_FLOOR * y.iter().step_by(QRS_FS_HZ as usize).fold(0.0, |max: f64, v| max.max(v.abs()));
        y.iter_mut().for_each(|value| *value -= start);
        qrs_filter.one_way_in_place(&mut y);
        // One sign only: the absolute value would give a sine-like wave, such as flutter, two pulses a cycle.
        y.iter_mut().for_each(|value| *value = if *value > 0.0 { *value } else { 0.0 });
        pulse_filter.one_way_in_place(&mut y);

        let step = (qrs_fs_hz / PULSE_FS_HZ) as usize;
        Some(Self { pulses: y.iter().step_by(step).copied().collect(), fs_hz: qrs_fs_hz / step as f64, floor })
    }
}

/// The tallest peak in the spectrum of one window, if the pulses do repeat at that rate. One early beat in the middle
/// shifts the phase of all that follow, so a half of the window that repeats at that rate will do.
fn fundamental_hz(pulses: &[f64], weights: &[f64], fs_hz: f64) -> Option<f64> {
    let (hz, repeats) = tallest_peak_hz(pulses, weights, fs_hz)?;
    let agrees = |half: &[f64]| {
        let weights: Vec<f64> = Window::Hann.weights(half.len()).collect();
        tallest_peak_hz(half, &weights, fs_hz)
            .is_some_and(|(own_hz, repeats)| repeats && (own_hz / hz - 1.0).abs() <= HALF_AGREES)
    };
    (repeats || pulses.chunks_exact(pulses.len() / 2).any(agrees)).then_some(hz)
}

/// With whether the pulses repeat at that rate.
fn tallest_peak_hz(pulses: &[f64], weights: &[f64], fs_hz: f64) -> Option<(f64, bool)> {
    let mean = stats::mean(pulses)?;
    let padded_len = (PADDING_FACTOR * pulses.len()).next_power_of_two();
    let mut padded: Vec<f64> = pulses.iter().zip(weights).map(|(value, weight)| (value - mean) * weight).collect();
    padded.resize(padded_len, 0.0);
    let power: Vec<f64> = fft::real(padded).iter().map(Complex64::norm_sqr).collect();

    let bin_hz = fs_hz / padded_len as f64;
    let peaks: Vec<usize> = ((RATES_HZ.start() / bin_hz) as usize..(RATES_HZ.end() / bin_hz).ceil() as usize + 1)
        .filter(|&bin| power[bin] > power[bin - 1] && power[bin] >= power[bin + 1])
        .collect();
    let least = CONTENDING_POWER * peaks.iter().map(|&bin| power[bin]).max_by(f64::total_cmp)?;
    let (peak, _) = (peaks.into_iter().filter(|&bin| power[bin] >= least))
        .map(|bin| (bin, power[bin].sqrt() / (bin as f64).powf(TILT)))
        .max_by(|a, b| a.1.total_cmp(&b.1))?;
    let [below, top, above] = [peak - 1, peak, peak + 1].map(|bin| power[bin]);
    let hz = (peak as f64 + 0.5 * (above - below) / (2.0 * top - below - above)) * bin_hz;

    let duration_s = pulses.len() as f64 / fs_hz;
    let cycles = hz * duration_s;
    let depth = top.sqrt() / (mean * weights.iter().sum::<f64>());
    let correlation = correlation_after_one_period(&power, bin_hz, hz) / hann_correlation(1.0 / cycles);
    // Chance correlation grows as the window shrinks.
    let needed = MIN_CORRELATION * (WINDOW_S / duration_s).sqrt();
    Some((hz, cycles >= MIN_CYCLES && depth >= MIN_DEPTH && correlation >= needed))
}

/// The autocorrelation is the cosine transform of the power. Swings far slower than any heart are left out of it.
fn correlation_after_one_period(power: &[f64], bin_hz: f64, hz: f64) -> f64 {
    let first = (2.0 / 3.0 * RATES_HZ.start() / bin_hz).ceil() as usize;
    let turn = Complex64::cis(TAU * bin_hz / hz);
    let transform = power[first..].iter().rfold(Complex64::ZERO, |sum, power| sum * turn + power);
    (transform * turn.powu(first as u32)).re / power[first..].iter().sum::<f64>()
}

/// What the Hann window alone leaves of a perfect correlation, at a lag given as a share of its length (Boersma, 1993).
fn hann_correlation(lag: f64) -> f64 {
    (1.0 - lag) * (2.0 + (TAU * lag).cos()) / 3.0 + (TAU * lag).sin() / TAU
}
