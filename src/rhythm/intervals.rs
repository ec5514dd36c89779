//! RR intervals and heart rate.

use crate::beats::unreadable::{Stretch, touches};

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

pub fn between(beats: &[usize], unreadable: &[Stretch], fs_hz: f64) -> Vec<Interval> {
    let whole = beats.windows(2).filter(|two| !touches(unreadable, two[0]..two[1]));
    whole.map(|two| Interval { end: two[1], rr_s: (two[1] - two[0]) as f64 / fs_hz }).collect()
}

impl HeartRate {
    pub fn of(intervals: &[Interval]) -> Option<Self> {
        let mut rr_s: Vec<f64> = intervals.iter().map(|interval| interval.rr_s).collect();
        rr_s.sort_unstable_by(f64::total_cmp);
        let (shortest, longest, count) = (rr_s.first()?, rr_s.last()?, rr_s.len());
        Some(Self {
            median_bpm: 60.0 / rr_s[(count - 1) / 2].midpoint(rr_s[count / 2]),
            mean_bpm: 60.0 * count as f64 / rr_s.iter().sum::<f64>(),
            min_bpm: 60.0 / longest,
            max_bpm: 60.0 / shortest,
        })
    }
}
