//! RR intervals and heart rate.

use crate::analysis::quality::unreadable::{Stretch, touches};
use crate::dsp::stats::{mean, median};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Interval {
    /// The sample of the beat that closes it.
    pub end: usize,
    pub rr_s: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct HeartRate {
    /// From the median interval.
    pub median_bpm: f64,
    /// From the mean interval, so beats per minute of readable time.
    pub mean_bpm: f64,
    /// From the longest single interval.
    pub min_bpm: f64,
    /// From the shortest single interval.
    pub max_bpm: f64,
}

impl Interval {
    /// The sample of the beat that opens it.
    pub fn start(&self, fs_hz: f64) -> usize {
        self.end - (self.rr_s * fs_hz).round() as usize
    }
}

pub fn between(beats: &[usize], unreadable: &[Stretch], fs_hz: f64) -> Vec<Interval> {
    let whole = beats.windows(2).filter(|two| !touches(unreadable, two[0]..two[1]));
    whole.map(|two| Interval { end: two[1], rr_s: (two[1] - two[0]) as f64 / fs_hz }).collect()
}

impl HeartRate {
    pub fn of(intervals: &[Interval]) -> Option<Self> {
        let rr_s: Vec<f64> = intervals.iter().map(|interval| interval.rr_s).collect();
        Some(Self {
            median_bpm: 60.0 / median(&rr_s)?,
            mean_bpm: 60.0 / mean(&rr_s)?,
            min_bpm: 60.0 / rr_s.iter().copied().reduce(f64::max)?,
            max_bpm: 60.0 / rr_s.iter().copied().reduce(f64::min)?,
        })
    }
}
