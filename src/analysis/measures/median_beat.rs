//! The typical beat of a class: at each time from the mark, the median over its beats.

use std::ops::RangeInclusive;

use super::durations::usual;
use crate::analysis::Timeline;
use crate::analysis::waves::Waves;
use crate::dsp::stats;
use crate::recording::Channel;

/// Holds a long PR interval and a long QT.
pub const SPAN_MS: [f64; 2] = [-350.0, 600.0];
/// Each beat's own level is its mean here, before the QRS. A tenth of a second holds whole periods of either mains.
const LEVEL_MS: [f64; 2] = [-160.0, -60.0];
/// Enough to bring noise down tenfold. They are spread evenly over all.
const MOST_BEATS: usize = 200;
/// Faster signals are averaged down to about this.
const HIGHEST_RATE_HZ: f64 = 500.0;

/// The teaching rule for the width of a QRS: within this time of the mark,
const TEACHING_REACH_MS: f64 = 100.0;
/// from the first to the last slope over this share of the steepest,
const TEACHING_SLOPE_SHARE: f64 = 0.3;
/// which is valid within this range.
pub const TEACHING_VALID_MS: RangeInclusive<f64> = 40.0..=200.0;

pub struct MedianBeat {
    /// Of the first value, from the mark.
    pub start_ms: f64,
    pub step_ms: f64,
    /// NaN where no beat has a sample.
    pub values: Vec<f64>,
    /// P onset, QRS onset, QRS end and T end, from the mark.
    pub boundaries_ms: [Option<f64>; 4],
}

impl MedianBeat {
    /// `members` are indices of beats in `timeline`, and `channel` is any of its recording.
    pub fn of(channel: &Channel, timeline: &Timeline, members: &[usize]) -> Self {
        let block = ((channel.fs_hz / HIGHEST_RATE_HZ) as usize).max(1);
        let step_ms = 1000.0 * block as f64 / channel.fs_hz;
        let [before, after] = SPAN_MS.map(|ms| (ms.abs() / step_ms) as usize);
        let row = |&beat: &usize| {
            let mark = timeline.at_rate(timeline.beats[beat], channel.fs_hz);
            let value = |k: usize| {
                let start = (mark + k * block).checked_sub(before * block + block / 2)?;
                stats::mean(&channel.samples.read(start..start + block))
            };
            let row: Vec<f64> = (0..=before + after).map(|k| value(k).unwrap_or(f64::NAN)).collect();
            let [from, to] = LEVEL_MS.map(|ms| before - (ms.abs() / step_ms) as usize);
            let level = stats::mean(&row[from..to]).or_else(|| stats::median(&row)).unwrap_or_default();
            row.iter().map(|value| value - level).collect::<Vec<_>>()
        };
        let rows: Vec<Vec<f64>> = members.iter().step_by(members.len().div_ceil(MOST_BEATS).max(1)).map(row).collect();
        let median = |k: usize| stats::median(&rows.iter().map(|row| row[k]).collect::<Vec<_>>()).unwrap_or(f64::NAN);
        let boundaries: [fn(&Waves) -> Option<usize>; 4] =
            [|it| it.p_onset, |it| it.qrs_onset, |it| it.qrs_offset, |it| it.t_offset];
        let from_mark_ms = |beat: usize, at: usize| 1000.0 * (at as f64 - timeline.beats[beat] as f64) / timeline.fs_hz;
        Self {
            start_ms: -(before as f64) * step_ms,
            step_ms,
            values: (0..=before + after).map(median).collect(),
            boundaries_ms: boundaries
                .map(|of| usual(members.iter().map(|&beat| Some(from_mark_ms(beat, of(&timeline.waves[beat])?))))),
        }
    }

    /// The width by the teaching rule, valid or not. It reads short, since a complex begins and ends gently.
    pub fn teaching_qrs_ms(&self) -> Option<f64> {
        let [from, to] =
            [-TEACHING_REACH_MS, TEACHING_REACH_MS].map(|ms| ((ms - self.start_ms) / self.step_ms).round() as usize);
        let slopes: Vec<f64> = self.values.get(from..=to)?.windows(2).map(|two| (two[1] - two[0]).abs()).collect();
        let threshold = TEACHING_SLOPE_SHARE * slopes.iter().copied().fold(0.0, f64::max);
        let is_steep = |&slope: &f64| slope > threshold;
        let width_ms = (slopes.iter().rposition(is_steep)? - slopes.iter().position(is_steep)?) as f64 * self.step_ms;
        Some(width_ms)
    }
}
