//! Suggests sizes for the grid's large squares, from the harmonics of the darkness along bands.

use super::series::{best, between, quantile, smoothed, taper};
use crate::dsp::fft;

const CANDIDATES: usize = 6;
/// Large squares from 1.4 to 40 pixels a millimetre.
const ANY_PX: [f64; 2] = [7.0, 200.0];
/// Up to the second harmonic of the small squares.
const HARMONICS: usize = 11;
/// The shortest wave that a picture holds well, in cycles a pixel.
const HIGHEST_FREQUENCY: f64 = 0.47;
/// The small squares show if their harmonic is this much above its neighbours.
const SMALL_SQUARE_GAIN: f64 = 1.08;

pub struct Spectrum {
    /// Amplitudes above the noise around them, from 0 to half a cycle a pixel.
    peaks: Vec<f64>,
    longest_px: f64,
}

impl Spectrum {
    /// Welch's method, in stretches about as long as a panel, since the next panel's grid may be out of step.
    pub fn of(bands: &[Vec<f64>]) -> Self {
        let length = bands[0].len();
        let stretch = (length / 3).clamp(400, 2048).min(length);
        let (padded, window) = ((2 * stretch).next_power_of_two().max(1024), taper(stretch));
        let mut powers = vec![0.0; padded / 2 + 1];
        // Two bands together hold less of the traces than one.
        for pair in bands.chunks_exact(2) {
            for start in (0..=length - stretch).step_by(stretch.div_ceil(2)) {
                let value = |at: usize| pair[0][start + at] + pair[1][start + at];
                let mean = (0..stretch).map(value).sum::<f64>() / stretch as f64;
                let mut input = vec![0.0; padded];
                (0..stretch).for_each(|at| input[at] = (value(at) - mean) * window[at]);
                powers.iter_mut().zip(fft::real(input)).for_each(|(power, wave)| *power += wave.norm_sqr());
            }
        }
        let sizes: Vec<f64> = powers.iter().map(|power| power.sqrt()).collect();
        let reach = sizes.len() / 32;
        let noise = |at: usize| quantile(sizes[at.saturating_sub(reach)..].iter().take(2 * reach).copied(), 0.3);
        let noise: Vec<f64> = (0..sizes.len()).step_by(reach).map(noise).collect();
        let peak = |(at, size): (usize, &f64)| (size - 1.3 * between(&noise, at as f64 / reach as f64)).max(0.0);
        let peaks: Vec<f64> = sizes.iter().enumerate().map(peak).collect();
        Self { peaks: smoothed(&peaks, 2.0), longest_px: stretch as f64 / 2.5 }
    }

    fn harmonic(&self, period_px: f64, order: f64) -> f64 {
        let frequency = order / period_px;
        if frequency > HIGHEST_FREQUENCY {
            0.0
        } else {
            between(&self.peaks, 2.0 * frequency * (self.peaks.len() - 1) as f64)
        }
    }

    /// High if there are peaks at the harmonics and none between. The roots keep the small squares from ruling alone.
    fn comb(&self, period_px: f64) -> f64 {
        let count = ((period_px * HIGHEST_FREQUENCY) as usize).min(HARMONICS);
        let root = |order: f64| self.harmonic(period_px, order).sqrt();
        let tooth = |order: f64| (root(order) - 0.7 * root(order - 0.5)) / order.powf(0.25);
        (1..=count).map(|order| tooth(order as f64)).sum::<f64>()
    }

    /// The periods that fit best, and whole parts of the first: beats and rows often repeat after a few squares.
    pub fn candidates_px(&self) -> Vec<f64> {
        let periods = std::iter::successors(Some(ANY_PX[0]), |period| Some(period * 1.004));
        let periods = periods.take_while(|&period| period <= ANY_PX[1].min(self.longest_px));
        let mut scored: Vec<(f64, f64)> = periods.map(|period| (period, self.comb(period))).collect();
        let mut found = Vec::new();
        while let Some((top, _)) = best(scored.iter().copied(), |entry| entry.1).filter(|_| found.len() < CANDIDATES) {
            found.push(top.0);
            scored.retain(|entry| (entry.0 / top.0 - 1.0).abs() > 0.05);
        }
        let parts = found.first().map(|first| [2.0, 3.0, 4.0, 5.0].map(|parts| first / parts));
        found.extend(parts.into_iter().flatten().filter(|&period| period >= ANY_PX[0]));
        // Where the heavy lines hardly stand out, the strongest short wave is that of the small squares.
        let short = best(self.peaks.len() / 6..self.peaks.len(), |at| self.peaks[at]);
        let large = short.map(|(at, _)| 10.0 * (self.peaks.len() - 1) as f64 / at as f64);
        found.extend(large.filter(|&period| period < self.longest_px));
        found
    }

    pub fn has_small_squares(&self, period_px: f64) -> bool {
        let [first, fourth, fifth, sixth] = [1.0, 4.0, 5.0, 6.0].map(|order| self.harmonic(period_px, order));
        fifth > SMALL_SQUARE_GAIN * fourth.max(sixth) && fifth > 0.05 * first
    }

    /// Whether lines `period_px` apart are the small squares of large ones with so many `parts`.
    pub fn has_large_squares(&self, period_px: f64, parts: f64) -> bool {
        let slower = [1.0, 2.0, 3.0].map(|order| self.harmonic(parts * period_px, order));
        !self.has_small_squares(period_px) && slower.iter().all(|&size| size > 0.04 * self.harmonic(period_px, 1.0))
    }
}
