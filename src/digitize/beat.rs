//! The beats of traced leads, measured without trust in the time scale.

use super::waveform::{activity, smoothed};
use crate::analysis::beats::auto;
use crate::dsp::{correlation, stats};

/// Seen from a beat's mark, its QRS lies within this, also when the paper ran twice as fast as was thought.
const QRS_REACH_S: f64 = 0.2;
/// The QRS is where the slope is over this share of its steepest.
const QRS_SLOPE: f64 = 0.2;
/// Bounds the time on a long strip.
const MOST_COMPARED: usize = 24;

/// Of the median beat.
#[derive(Debug, Clone, Copy)]
pub struct Timing {
    pub rr_s: f64,
    pub qrs_s: f64,
    /// From the middle of the QRS to the top of the T wave.
    pub rt_s: Option<f64>,
}

#[derive(Debug, Clone, Default)]
pub struct Beats {
    pub at: Vec<usize>,
    /// Of those, as the detector judges them.
    pub sure_share: f64,
    /// The median correlation of a beat with the one most like it.
    pub likeness: f64,
    /// The slope at the beats over the median slope. A sine has 1.4.
    pub sharpness: f64,
    pub timing: Option<Timing>,
}

impl Beats {
    pub fn of(x: &[f64], fs_hz: f64) -> Self {
        let found = auto::first_pass(x, fs_hz);
        let (doubtful_share, at) = (found.doubtful_share(), found.beats);
        let count = |time_s: f64| (time_s * fs_hz).round() as usize;
        let (x, reach) = (smoothed(x, count(0.004)), count(QRS_REACH_S));
        let slope = activity(&x, count(0.006));
        let around = |x: &[f64], mark: usize| x.get(mark.checked_sub(reach)?..=mark + reach).map(<[f64]>::to_vec);
        let shapes: Vec<Vec<f64>> = at.iter().filter_map(|&mark| around(&x, mark)).take(MOST_COMPARED).collect();
        let nearest = |index: usize| {
            let others = (0..shapes.len()).filter(|&other| other != index);
            others.filter_map(|other| correlation::pearson(&shapes[index], &shapes[other]).ok()).reduce(f64::max)
        };
        let steepest: Vec<f64> =
            at.iter().filter_map(|&mark| around(&slope, mark)?.into_iter().reduce(f64::max)).collect();
        let usual_slope = stats::percentile(&slope, 60.0).unwrap_or_default();
        Self {
            likeness: stats::median(&(0..shapes.len()).filter_map(nearest).collect::<Vec<_>>()).unwrap_or_default(),
            sharpness: stats::median(&steepest).map_or(0.0, |steep| steep / usual_slope.max(steep / 100.0)),
            timing: timing(&x, &at, fs_hz),
            sure_share: 1.0 - doubtful_share,
            at,
        }
    }
}

fn timing(x: &[f64], beats: &[usize], fs_hz: f64) -> Option<Timing> {
    let rr = stats::median(&beats.windows(2).map(|two| (two[1] - two[0]) as f64).collect::<Vec<_>>())?;
    let count = |time_s: f64| (time_s * fs_hz).round() as usize;
    let (before, after) = (count(QRS_REACH_S).min((0.3 * rr) as usize), (0.7 * rr) as usize);
    let at_lag = |lag: usize| {
        let values = beats.iter().filter_map(|&mark| Some(x.get((mark + lag).checked_sub(before)?)? - x.get(mark)?));
        stats::median(&values.collect::<Vec<_>>())
    };
    let beat: Vec<f64> = (0..before + after).map(at_lag).collect::<Option<_>>()?;
    let slope = activity(&beat, count(0.006));
    let near = slope.get(..(2 * before).min(slope.len()))?;
    let least = QRS_SLOPE * near.iter().copied().reduce(f64::max)?;
    let (onset, end) = (near.iter().position(|&it| it > least)?, near.iter().rposition(|&it| it > least)?);
    let level = stats::median(&[&beat[..onset], &beat[beat.len() * 9 / 10..]].concat())?;
    let calm = smoothed(&beat, count(0.02));
    let height = |at: &usize| (calm[*at] - level).abs();
    let search = end + count(0.07)..beat.len();
    let size = beat.iter().map(|value| (value - level).abs()).fold(0.0, f64::max);
    let top = search.clone().max_by(|a, b| height(a).total_cmp(&height(b)));
    let top = top.filter(|top| *top > search.start && top + 1 < search.end && height(top) > 0.06 * size);
    Some(Timing {
        rr_s: rr / fs_hz,
        qrs_s: (end + 1 - onset) as f64 / fs_hz,
        rt_s: top.map(|top| (top - onset.midpoint(end)) as f64 / fs_hz),
    })
}
