//! What each second of a lead shows: ordinary beats, ventricular fibrillation, ventricular tachycardia, or no ECG.
//!
//! 1. `window`: the four seconds around it, at a fixed rate.
//! 2. `measures`: their spectrum, repetition and spikiness, and the beats that the detector marked in them.
//! 3. `model`: the chance of each kind.
//! 4. `pooling`: the chances over several leads.
//! 5. `runs`: the likeliest sequence of kinds.

mod measures;
mod model;
mod pooling;
mod runs;
mod window;

use std::ops::Range;

pub use measures::Measures;
pub use model::Chances;
pub use pooling::pooled;
pub use runs::{Kind, UNJUDGED, runs};

use crate::analysis::beats::LOWEST_RATE_HZ;
use crate::analysis::quality::unreadable::{Cause, Stretch};
use crate::dsp::stats::median;
use window::{RATE_HZ, Resampler, WINDOW_S};

/// Most of a recording is plainly ordinary, so the model is asked only this often,
const PROBE_EVERY_S: usize = 16;
/// and where the slopes of two seconds in a row are fuller than those of narrow beats,
const SUSPECT_FULLNESS: f32 = 0.7;
/// and from there on to each side until ordinary beats have this chance.
const SURELY_ORDINARY: f32 = 0.97;
/// Slopes for that first look are taken this often, which hides mains at 50 Hz.
const GLANCES_PER_S: usize = 50;
/// The usual size is a median over this many windows.
const SIZE_PROBES: usize = 15;
/// A window with more than this share flat or missing is not judged.
const MOST_ABSENT: f32 = 0.6;
const ORDINARY: Chances = [1.0, 0.0, 0.0, 0.0];

pub struct Screening<'a> {
    x: &'a [f64],
    fs_hz: f64,
    beats: &'a [usize],
    unreadable: &'a [Stretch],
    resampler: Resampler<'a>,
    /// The steepest slope of a usual window with beats.
    usual_slope: Option<f64>,
}

/// Seconds of one kind.
#[derive(Debug, Clone, PartialEq)]
pub struct Run {
    pub kind: Kind,
    pub seconds: Range<usize>,
    pub samples: Range<usize>,
}

impl<'a> Screening<'a> {
    /// `beats` and `unreadable` are as the detector gave them. `None` if the signal is too short or slow to judge.
    pub fn of(x: &'a [f64], fs_hz: f64, beats: &'a [usize], unreadable: &'a [Stretch]) -> Option<Self> {
        if !(fs_hz >= LOWEST_RATE_HZ && x.len() as f64 >= WINDOW_S as f64 * fs_hz) {
            return None;
        }
        let resampler = Resampler::new(x, fs_hz);
        let steepest = |&at: &usize| Some(resampler.slopes(resampler.around((at as f64 / fs_hz) as usize).start)?.1);
        let slopes: Vec<f64> = beats.iter().step_by(beats.len() / SIZE_PROBES + 1).filter_map(steepest).collect();
        Some(Self { x, fs_hz, beats, unreadable, resampler, usual_slope: median(&slopes) })
    }

    /// Whole seconds; what is left over goes with the last.
    pub fn seconds(&self) -> usize {
        (self.x.len() as f64 / self.fs_hz) as usize
    }

    /// For each second; `None` where the model was not asked, as all around it is plainly ordinary.
    pub fn chances(&self) -> Vec<Option<Chances>> {
        let count = self.seconds();
        let is_full = |second: usize| second < count && self.glance(second) > SUSPECT_FULLNESS;
        let is_suspect =
            |second: usize| second % 2 == 1 && is_full(second) && (is_full(second - 1) || is_full(second + 1));
        let mut open: Vec<usize> = (0..count).filter(|&at| at % PROBE_EVERY_S == 2 || is_suspect(at)).collect();
        let mut chances: Vec<Option<Chances>> = vec![None; count];
        while let Some(second) = open.pop() {
            let Some(unknown @ None) = chances.get_mut(second) else { continue };
            if unknown.insert(self.chances_at(second))[0] < SURELY_ORDINARY {
                open.extend([second.saturating_sub(1), second + 1]);
            }
        }
        chances
    }

    pub fn chances_at(&self, second: usize) -> Chances {
        self.measures(second).map_or(UNJUDGED, |it| model::chances(&it.inputs))
    }

    /// All that is not ordinary beats by `chances`, in order and apart.
    pub fn runs(&self, chances: &[Option<Chances>]) -> Vec<Run> {
        let count = self.seconds();
        let chances: Vec<Chances> = chances.iter().map(|found| found.unwrap_or(ORDINARY)).collect();
        let sample = |second: usize| if second < count { (second as f64 * self.fs_hz) as usize } else { self.x.len() };
        let run = |(kind, seconds): (Kind, Range<usize>)| Run {
            kind,
            samples: sample(seconds.start)..sample(seconds.end),
            seconds,
        };
        runs(&chances).into_iter().map(run).collect()
    }

    /// Of the window around a second. `None` if too little of it is signal.
    pub fn measures(&self, second: usize) -> Option<Measures> {
        let Range { start, end } = self.resampler.around(second);
        let from = self.unreadable.partition_point(|stretch| stretch.samples.end <= start);
        let share = |is_noise: bool| {
            let near = self.unreadable[from..].iter().take_while(|stretch| stretch.samples.start < end);
            let wanted = near.filter(|stretch| (stretch.cause == Cause::Noise) == is_noise);
            let count: usize = wanted.map(|it| it.samples.end.min(end) - it.samples.start.max(start)).sum();
            count as f32 / (end - start) as f32
        };
        if share(false) > MOST_ABSENT {
            return None;
        }
        let inside = self.beats[self.beats.partition_point(|&at| at < start)..].iter().take_while(|&&at| at < end);
        let beats: Vec<usize> =
            inside.map(|at| ((at - start) as f64 / self.fs_hz * RATE_HZ as f64).round() as usize).collect();
        let (slopes, steepest) = self.resampler.slopes(start)?;
        let size = self.usual_slope.map_or(1.0, |usual| (steepest / usual).min(f32::MAX.into()) as f32);
        Some(measures::measure(&slopes, size, &beats, share(true)))
    }

    /// The fullness of a second's slopes, from a few samples.
    fn glance(&self, second: usize) -> f32 {
        let (start, step) = (second as f64 * self.fs_hz, self.fs_hz / GLANCES_PER_S as f64);
        let value = |index: usize| self.x[((start + index as f64 * step) as i64 as usize).min(self.x.len() - 1)];
        let mut last = value(0);
        let slopes: [f64; GLANCES_PER_S] = std::array::from_fn(|index| {
            let value = value(index + 1);
            Some((value - std::mem::replace(&mut last, value)).abs()).filter(|size| !size.is_nan()).unwrap_or(0.0)
        });
        let scale = 1.0 / slopes.iter().sum::<f64>();
        measures::fullness(&slopes.map(|slope| (slope * scale) as f32))
    }
}
