//! What is measured in a window. Nothing here depends on polarity or unit.

use std::ops::{Range, RangeInclusive};

use super::window::{LEN, RATE_HZ, WINDOW_S};
use crate::dsp::fast::lanes::Lanes;
use crate::dsp::fast::sliding::{ABREAST, dot, highest, shifted_dots};
use crate::dsp::fft;

/// The edges of the bands whose shares of the power are measured, in bins of a quarter of a hertz.
const BAND_EDGES: [usize; 12] = [1, 4, 7, 11, 15, 20, 27, 36, 48, 64, 88, 128];
/// The main wave of a tachycardia or of fibrillation lies from 1.5 to 10 Hz.
const MAIN_BINS: Range<usize> = 6..41;
/// Periods from 0.125 to 1.5 s.
const LAGS: RangeInclusive<usize> = 8..=96;
/// A multiple of the period repeats about as well as the period, so the first lag over this share of the best wins.
const NEARLY_BEST: f32 = 0.85;
/// The baseline is the mean over a quarter of a second each way.
const BASELINE_REACH: usize = RATE_HZ / 4;
/// A complex spans an eighth of a second each way.
const COMPLEX_REACH: usize = RATE_HZ / 8;
/// The trace rests while its slope is under this share of the steepest in that second.
const RESTING_SLOPE: f32 = 0.15;
/// Size tells small atrial waves in a pause from fibrillation, and says nothing more outside this range.
const SIZES: RangeInclusive<f32> = 0.005..=0.15;
/// Intervals are told apart from 300 to 80 bpm.
const INTERVALS: RangeInclusive<f32> = 0.2 * RATE_HZ as f32..=0.75 * RATE_HZ as f32;
/// Keeps ratios and logarithms finite.
const TINY: f32 = 1e-12;

pub struct Measures {
    /// All measures, as the model takes them.
    pub inputs: Vec<f32>,
    pub main_frequency_hz: f32,
    /// The share of time in which the trace hardly moves.
    pub resting_share: f32,
    /// The correlation of the trace with itself one period later.
    pub regularity: f32,
    /// The power of the bends over that of the slopes: about 1.5 for narrow complexes, and 0.5 for wide ones.
    pub sharpness: f32,
}

/// `beats` are places in `slopes`, and `noisy_share` is how much of the window the detector gave up. `size` is
/// that of a slope of 1 against the steepest slope of a usual window of the recording.
pub fn measure(slopes: &[f32; LEN], size: f32, beats: &[usize], noisy_share: f32) -> Measures {
    let trace = without_baseline(slopes);
    let bends: [f32; LEN] = std::array::from_fn(|at| slopes[at] - slopes[at.saturating_sub(1)]);
    let mut inputs = Vec::with_capacity(64);
    let main_frequency_hz = spectrum(slopes, &mut inputs);
    let regularity = repetition(&trace, &mut inputs);
    repetition(slopes, &mut inputs);
    for x in [&trace, slopes, &bends] {
        distribution(x, &mut inputs);
    }
    let resting_share = slopes.as_chunks().0.iter().map(resting_share).sum::<f32>() / WINDOW_S as f32;
    let middle = LEN / 2 - 3 * RATE_HZ / 4..LEN / 2 + 3 * RATE_HZ / 4;
    let turns = trace[middle.clone()].windows(2).filter(|two| two[0] * two[1] < 0.0).count();
    let sharpness = |part: Range<usize>| log_ratio(power(&bends[part.clone()]), power(&slopes[part]));
    inputs.extend([resting_share, (turns as f32).sqrt(), sharpness(middle.clone()), noisy_share]);
    inputs.extend([&trace, slopes].map(|x| log_ratio(power(&x[middle.clone()]), power(x))));
    inputs.push((size * power(&slopes[middle.clone()]).sqrt()).clamp(*SIZES.start(), *SIZES.end()).ln());
    inputs.push(fullness(&slopes[middle]));
    train(slopes, beats, &mut inputs);
    Measures { inputs, main_frequency_hz, resting_share, regularity, sharpness: sharpness(0..LEN).exp() }
}

/// The mean magnitude over the root mean square: 0.9 for a sine, 0.8 for noise and about 0.5 for narrow beats.
pub fn fullness(x: &[f32]) -> f32 {
    let (fours, rest) = x.as_chunks();
    let sizes = fours.iter().fold(Lanes::splat(0.0), |sum, four: &[f32; 4]| sum + Lanes::new(four.map(f32::abs)));
    (sizes.total() + rest.iter().map(|value| value.abs()).sum::<f32>()) / x.len() as f32 / (power(x) + TINY).sqrt()
}

fn power(x: &[f32]) -> f32 {
    dot(x, x) / x.len() as f32
}

fn log_ratio(part: f32, whole: f32) -> f32 {
    (part / (whole + TINY) + 1e-3).ln()
}

fn correlation(a: &[f32], b: &[f32]) -> f32 {
    dot(a, b) / (dot(a, a) * dot(b, b) + TINY).sqrt()
}

/// The sum of all that come before each place, to one place past the end.
fn running_sum(x: &[f32]) -> Vec<f32> {
    let (mut sums, mut sum) = (vec![0.0; x.len() + 1], 0.0);
    for (out, value) in sums[1..].iter_mut().zip(x) {
        sum += value;
        *out = sum;
    }
    sums
}

fn without_baseline(slopes: &[f32; LEN]) -> [f32; LEN] {
    let trace = running_sum(slopes);
    let sums = running_sum(&trace);
    std::array::from_fn(|at| {
        let reach = BASELINE_REACH.min(at).min(LEN - at);
        trace[at] - (sums[at + reach + 1] - sums[at - reach]) / (2 * reach + 1) as f32
    })
}

fn resting_share(slopes: &[f32; RATE_HZ]) -> f32 {
    let limit = RESTING_SLOPE * highest(&slopes.map(f32::abs));
    slopes.iter().filter(|slope| slope.abs() <= limit).count() as f32 / slopes.len() as f32
}

/// How the slopes' power is spread over frequency, and how much lies in the main wave and in its second harmonic.
fn spectrum(slopes: &[f32; LEN], inputs: &mut Vec<f32>) -> f32 {
    let taper = |at: usize| (1.0 - (2.0 * at as f64 / LEN as f64 - 1.0).powi(2)).powi(2);
    let bins = fft::real(slopes.iter().enumerate().map(|(at, &slope)| f64::from(slope) * taper(at)).collect());
    let powers: Vec<f32> = bins.iter().map(|bin| bin.norm_sqr() as f32).collect();
    let sum = |bins: Range<usize>| powers[bins].iter().sum::<f32>();
    let total = sum(1..LEN / 2) + TINY;
    inputs.extend(BAND_EDGES.windows(2).map(|edges| log_ratio(sum(edges[0]..edges[1]), total)));
    let height = |bin: usize| powers[bin] / bin as f32;
    let main = MAIN_BINS.max_by(|&a, &b| height(a).total_cmp(&height(b))).unwrap_or(MAIN_BINS.start);
    let in_main = sum(main - 2..main + 3);
    let beside = sum(main / 2..main - 2) + sum(main + 3..main + 1 + main / 2);
    inputs.extend([(main as f32).ln(), in_main / total, log_ratio(total - in_main, total)]);
    inputs.extend([log_ratio(beside, total), log_ratio(sum(2 * main - 2..2 * main + 3), total)]);
    main as f32 / WINDOW_S as f32
}

/// How well `x` repeats, after what time, and how well it mirrors itself as a sine does.
fn repetition(x: &[f32; LEN], inputs: &mut Vec<f32>) -> f32 {
    let energy = running_sum(&x.map(|value| value * value));
    let mut padded = [0.0; LEN + ABREAST];
    padded[..LEN].copy_from_slice(x);
    let mut likeness = [0.0; *LAGS.end() + 2];
    let (groups, rest) = likeness.as_chunks_mut::<ABREAST>();
    for (lag, products) in (0..).step_by(ABREAST).zip(&mut *groups) {
        *products = shifted_dots(&x[..LEN - lag], &padded[lag..]);
    }
    for (lag, product) in (groups.len() * ABREAST..).zip(rest) {
        *product = dot(&x[lag..], &x[..LEN - lag]);
    }
    for (lag, product) in likeness.iter_mut().enumerate() {
        *product /= 0.5 * (energy[LEN] - energy[lag] + energy[LEN - lag]) + TINY;
    }
    let peaks = LAGS.filter(|&lag| likeness[lag] > likeness[lag - 1] && likeness[lag] >= likeness[lag + 1]);
    let best = peaks.clone().map(|lag| likeness[lag]).fold(0.0, f32::max);
    let period = peaks.clone().find(|&lag| likeness[lag] >= NEARLY_BEST * best).unwrap_or(*LAGS.end());
    let late = peaks.filter(|&lag| 2 * lag >= *LAGS.end()).map(|lag| likeness[lag]).fold(0.0, f32::max);
    let mirrored = likeness[..RATE_HZ / 2].iter().copied().fold(0.0, f32::min);
    inputs.extend([log_ratio(1.0 - best.min(1.0), 1.0), late, (period as f32).ln(), mirrored]);
    best
}

/// How spiky and how lopsided `x` is, and how much that and its size change from second to second.
fn distribution(x: &[f32; LEN], inputs: &mut Vec<f32>) {
    let (squares, variance) = (x.map(|value| value * value), power(x) + TINY);
    let skew = (dot(&squares, x) / LEN as f32 / (variance * variance.sqrt())).abs();
    let span = |of: fn(&[f32]) -> f32| {
        x.chunks(RATE_HZ).map(of).fold((f32::MAX, 0.0), |(least, most), value| (value.min(least), value.max(most)))
    };
    let ((emptiest, fullest), (weakest, strongest)) = (span(fullness), span(power));
    inputs.extend([fullness(x), log_ratio(power(&squares), variance * variance), skew.sqrt()]);
    inputs.extend([emptiest, fullest, log_ratio(weakest, strongest)]);
}

/// How many beats the detector marked, how evenly, how like each other they are, and how narrow.
fn train(slopes: &[f32; LEN], beats: &[usize], inputs: &mut Vec<f32>) {
    let mean = |values: Vec<f32>, of_none: f32| match values.len() {
        0 => of_none,
        count => values.iter().sum::<f32>() / count as f32,
    };
    let rr: Vec<f32> = beats.windows(2).map(|two| (two[1] - two[0]) as f32).collect();
    let unevenness = rr.windows(2).map(|two| (two[1] - two[0]).abs() / (two[0] + two[1] + TINY));
    let complex = |centre: usize| slopes.get(centre.checked_sub(COMPLEX_REACH)?..=centre + COMPLEX_REACH);
    let likeness = |a: usize, b: usize| {
        (b.saturating_sub(1)..=b + 1).filter_map(|b| Some(correlation(complex(a)?, complex(b)?))).reduce(f32::max)
    };
    let to_next = |(index, &at): (usize, &usize)| {
        beats[index + 1..].iter().take(2).filter_map(|&later| likeness(at, later)).reduce(f32::max)
    };
    let core = COMPLEX_REACH - 2..COMPLEX_REACH + 4;
    let narrowness = beats
        .iter()
        .filter_map(|&at| complex(at))
        .map(|x| dot(&x[core.clone()], &x[core.clone()]) / (dot(x, x) + TINY));
    let alike = mean(beats.iter().enumerate().filter_map(to_next).collect(), 0.5);
    inputs.extend([(beats.len() as f32).sqrt(), mean(unevenness.collect(), 0.2).sqrt()]);
    let middle = beats.partition_point(|&at| at < LEN / 2).checked_sub(1).and_then(|index| rr.get(index).copied());
    let intervals = [middle.unwrap_or(f32::MAX), mean(rr, f32::MAX)];
    inputs.extend(intervals.map(|interval| RATE_HZ as f32 / interval.clamp(*INTERVALS.start(), *INTERVALS.end())));
    inputs.extend([(1.01 - alike).ln(), mean(narrowness.collect(), 0.4)]);
}
