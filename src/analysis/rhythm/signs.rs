//! The numbers by which a reader can check a rhythm that the network has named. They are measured on a few seconds
//! from the middle of its episode.

use std::ops::{Range, RangeInclusive};

use crate::analysis::waveform::trace::{self, RATE_HZ};
use crate::dsp::fast::sliding::{dot, highest, top_offset};

const LONGEST_S: f64 = 12.0;
/// The trace rests while its slope is under this share of the steepest in that second.
const RESTING_SLOPE: f32 = 0.25;
/// In points: a P wave lies from 290 to 50 ms before the beat, and the QRS complex within 70 ms of it.
const P_WAVE: Range<usize> = 5..29;
const QRS_REACH: usize = 7;
/// A multiple of the period repeats about as well as the period, so the first lag over this share of the best wins.
const NEARLY_BEST: f32 = 0.85;
const TINY: f32 = 1e-12;

pub struct Signs {
    slopes: Vec<f32>,
    /// Places in `slopes`.
    beats: Vec<usize>,
}

pub struct Repetition {
    pub per_minute: f64,
    /// The correlation of the trace with itself one period later.
    pub percent: f64,
}

impl Signs {
    pub fn of(x: &[f64], fs_hz: f64, samples: &Range<usize>, beats: &[usize]) -> Self {
        let spare = samples.len().saturating_sub((LONGEST_S * fs_hz) as usize) / 2;
        let part = samples.start + spare..samples.end - spare;
        let points = trace::points(&x[part.clone()], fs_hz, &[]);
        let later = &beats[beats.partition_point(|&at| at < part.start)..];
        let place = |at: &usize| ((at - part.start) as f64 / fs_hz * RATE_HZ as f64) as usize;
        let beats = later.iter().map(place).take_while(|&at| at < points.len()).collect();
        Self { slopes: points.iter().map(|point| point[1]).collect(), beats }
    }

    /// The share of time in which the trace hardly moves.
    pub fn resting_percent(&self) -> f64 {
        let resting = |second: &[f32]| {
            let limit = RESTING_SLOPE * highest(&second.iter().map(|slope| slope.abs()).collect::<Vec<_>>());
            second.iter().filter(|slope| slope.abs() <= limit).count()
        };
        100.0 * self.slopes.chunks(RATE_HZ).map(resting).sum::<usize>() as f64 / self.slopes.len() as f64
    }

    /// Of the main wave of fibrillation or a ventricular tachycardia: 100 to 600 a minute.
    pub fn main_wave(&self) -> Option<Repetition> {
        repetition(&self.slopes, 10..=60)
    }

    /// Of the waves between the complexes: 200 to 400 a minute.
    pub fn flutter_wave(&self) -> Option<Repetition> {
        let mut between = self.slopes.clone();
        for at in &self.beats {
            between[at.saturating_sub(QRS_REACH)..(at + QRS_REACH).min(self.slopes.len())].fill(0.0);
        }
        repetition(&between, 15..=30)
    }

    /// The mean correlation between the stretches before two successive beats.
    pub fn p_wave_percent(&self) -> f64 {
        let before = |at: usize| self.slopes.get(at.checked_sub(P_WAVE.end)?..at - P_WAVE.start);
        let alike = self.beats.windows(2).filter_map(|two| Some(correlation(before(two[0])?, before(two[1])?)));
        100.0 * f64::from(alike.clone().sum::<f32>().max(0.0)) / alike.count() as f64
    }
}

fn correlation(a: &[f32], b: &[f32]) -> f32 {
    dot(a, b) / (dot(a, a) * dot(b, b) + TINY).sqrt()
}

fn repetition(x: &[f32], lags: RangeInclusive<usize>) -> Option<Repetition> {
    let at_lag = |lag: usize| x.get(lag..).map_or(0.0, |later| correlation(later, &x[..later.len()]));
    let likeness: Vec<f32> = (0..lags.end() + 2).map(at_lag).collect();
    let mut crests = lags.filter(|&lag| likeness[lag] > likeness[lag - 1] && likeness[lag] >= likeness[lag + 1]);
    let best = crests.clone().map(|lag| likeness[lag]).fold(0.0, f32::max);
    let lag = crests.find(|&lag| likeness[lag] >= NEARLY_BEST * best)?;
    let period = lag as f32 + top_offset(&likeness, lag);
    Some(Repetition {
        per_minute: 60.0 * RATE_HZ as f64 / f64::from(period),
        percent: 100.0 * f64::from(likeness[lag]),
    })
}
