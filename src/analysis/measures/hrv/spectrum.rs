//! The power spectral density of the intervals: a cubic spline at 4 Hz, and Welch's mean of Hann segments.

use super::Series;
use crate::dsp::spline;
use crate::dsp::welch::Welch;

const RATE_HZ: f64 = 4.0;
/// The standard length of a short-term recording.
const SEGMENT_S: f64 = 300.0;
/// A segment with less of its time in intervals than this would be mostly guesswork.
const LEAST_COVERED: f64 = 0.75;
/// The hole that one early beat leaves at 45 bpm. Longer ones are crossed by a straight line.
const LONGEST_BEND_S: f64 = 4.0;

pub struct Band {
    pub name: &'static str,
    pub hz: [f64; 2],
    /// The least length of a range in which it can be measured.
    pub shortest_s: f64,
}

pub const BANDS: [Band; 3] = [
    Band { name: "VLF", hz: [0.003, 0.04], shortest_s: 300.0 },
    Band { name: "LF", hz: [0.04, 0.15], shortest_s: 120.0 },
    Band { name: "HF", hz: [0.15, 0.4], shortest_s: 60.0 },
];

#[derive(Debug, Clone, PartialEq)]
pub struct RrSpectrum {
    /// In ms² per Hz; bin `k` lies at `k * resolution_hz`.
    pub psd: Vec<f64>,
    pub resolution_hz: f64,
}

impl RrSpectrum {
    /// `None` if the range is too short for any band, or has no segment that is covered well enough.
    pub fn of(series: &Series) -> Option<Self> {
        let points = &series.points;
        let (first_s, last_s) = (points.first()?[0], points.last()?[0]);
        let segment_s = SEGMENT_S.min(last_s - first_s);
        if !series.lasts(BANDS[2].shortest_s) || segment_s < LEAST_COVERED * SEGMENT_S.min(series.duration_s) {
            return None;
        }
        let even = spline::sample(points, 1.0 / RATE_HZ, ((last_s - first_s) * RATE_HZ) as usize + 1, LONGEST_BEND_S);
        let size = (segment_s * RATE_HZ) as usize;
        // Segments overlap by at least half, and reach both ends.
        let hops = (even.len() - size - 1).div_ceil(size / 2);
        let starts = (0..=hops).map(|hop| (hop as f64 * (even.len() - size) as f64 / hops.max(1) as f64) as usize);
        let is_covered = |&start: &usize| {
            let from_s = first_s + start as f64 / RATE_HZ;
            let [from, to] =
                [from_s, from_s + segment_s].map(|time_s| points.partition_point(|point| point[0] <= time_s));
            points[from..to].iter().map(|point| point[1] / 1000.0).sum::<f64>() >= LEAST_COVERED * segment_s
        };
        let (mut psd, mut count) = (vec![0.0; size / 2 + 1], 0.0);
        for start in starts.filter(is_covered) {
            // A metronome has no spectrum, which is to say no power.
            let part = Welch::of(&even[start..start + size], RATE_HZ, Some(size)).map(|it| it.psd).unwrap_or_default();
            psd.iter_mut().zip(part).for_each(|(sum, density)| *sum += density);
            count += 1.0;
        }
        (count > 0.0)
            .then(|| Self { psd: psd.iter().map(|sum| sum / count).collect(), resolution_hz: RATE_HZ / size as f64 })
    }

    pub fn power_ms2(&self, band: &Band) -> f64 {
        let inside = self
            .psd
            .iter()
            .enumerate()
            .filter(|&(bin, _)| (band.hz[0]..band.hz[1]).contains(&(bin as f64 * self.resolution_hz)));
        inside.map(|(_, density)| density * self.resolution_hz).sum()
    }
}
