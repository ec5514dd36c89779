//! The intervals that variability is measured on.

use std::ops::Range;

use crate::analysis::rhythm::Analysis;
use crate::analysis::rhythm::episodes::{Rhythm, covers};
use crate::dsp::fast::sliding::running_quantile;
use crate::recording::BeatClass;

/// An interval this many times its neighbours' median spans a beat that was blocked or not found.
const SKIPPED_BEAT_RATIO: f64 = 1.7;
const NEIGHBOURS: usize = 5;
/// A range may fall this share short of a needed length, as a device's "five minutes" often do.
const LENGTH_SLACK: f64 = 0.01;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Include {
    /// Between two N beats, outside atrial fibrillation and flutter, and with no beat skipped.
    Normal,
    All,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Series {
    /// The time in seconds at which each interval ends, and its length in ms.
    pub points: Vec<[f64; 2]>,
    /// The readable intervals that were not included, likewise.
    pub left_out: Vec<[f64; 2]>,
    /// Lengths in ms of two intervals that share a beat.
    pub pairs: Vec<[f64; 2]>,
    /// Of the range.
    pub duration_s: f64,
}

impl Series {
    /// Of the intervals that lie wholly in `samples`.
    pub fn of(analysis: &Analysis, samples: Range<usize>, fs_hz: f64, include: Include) -> Self {
        let atrial =
            [Rhythm::Af, Rhythm::Flutter].map(|rhythm| analysis.episodes_of(rhythm).cloned().collect::<Vec<_>>());
        let rr_s: Vec<f32> = analysis.intervals.iter().map(|interval| interval.rr_s as f32).collect();
        let usual_rr_s = running_quantile(&rr_s, NEIGHBOURS, 0.5);
        let mut series = Self { duration_s: samples.len() as f64 / fs_hz, ..Self::default() };
        let mut last = None;
        for (interval, usual_rr_s) in analysis.intervals.iter().zip(usual_rr_s) {
            let beat = analysis.beats.partition_point(|&at| at < interval.end);
            if !(samples.contains(&analysis.beats[beat - 1]) && samples.contains(&interval.end)) {
                continue;
            }
            let point = [interval.end as f64 / fs_hz, 1000.0 * interval.rr_s];
            let is_normal = analysis.classes[beat - 1..=beat] == [BeatClass::N; 2]
                && interval.rr_s < SKIPPED_BEAT_RATIO * f64::from(usual_rr_s)
                && !atrial.iter().any(|episodes| covers(episodes, interval.end - 1));
            if include == Include::Normal && !is_normal {
                series.left_out.push(point);
                continue;
            }
            series.pairs.extend(last.filter(|&(index, _)| index + 1 == beat).map(|(_, rr_ms)| [rr_ms, point[1]]));
            series.points.push(point);
            last = Some((beat, point[1]));
        }
        series
    }

    pub fn lasts(&self, needed_s: f64) -> bool {
        self.duration_s >= (1.0 - LENGTH_SLACK) * needed_s
    }
}
