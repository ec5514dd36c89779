//! The class of each beat, as in ANSI/AAMI EC57, for any polarity, unit and rate.
//!
//! 1. `cutout`, `shape` and `timing`: what each beat looks like and when it comes.
//! 2. `families`: the shapes that recur, and which of them is the normal one.
//! 3. `features` and `network`: the chance of each class, from how a beat and its family differ from the normal.
//! 4. `verdict`: the class that the beat and its family vote for.
//! 5. `pacing`: families that start with a pacemaker's spike are Q.
//! 6. `runs`: supraventricular beats in a row, which are not early against each other, are S.

mod cutout;
mod families;
mod features;
mod network;
mod pacing;
mod runs;
mod shape;
mod timing;
mod verdict;

pub use features::{COUNT as FEATURE_COUNT, Features};

use std::ops::Range;

use self::cutout::Cutter;
use self::families::Family;
use self::shape::Shape;
use self::timing::Timing;
use crate::analysis::beats::unreadable::Stretch;
use crate::recording::BeatClass;

/// A long recording is judged in parts of at most this many beats, since shapes change over hours.
const LONGEST_PART: usize = 4096;
/// A complex's width is judged on the mean of at most this many beats.
const WIDTH_EXAMPLES: usize = 16;
/// A complex recurs where the signal is this close to it: as close as a beat must be to join a family.
const RECURRENCE_DISTANCE: f32 = families::JOINING_DISTANCE;

/// One class for each of `beats`, which are rising indices into `x`.
pub fn classify(x: &[f64], fs_hz: f64, beats: &[usize], unreadable: &[Stretch]) -> Vec<BeatClass> {
    let classify_part = |beats: &[usize]| {
        let Survey { shapes, timing, families, rows } = Survey::of(x, fs_hz, beats, unreadable);
        let mut classes = verdict::reach(&network::judge(&rows), &shapes, &families, &timing);
        pacing::mark(x, fs_hz, beats, &families, &mut classes);
        runs::mark(&shapes, &timing, &mut classes);
        classes
    };
    parts(beats).flat_map(classify_part).collect()
}

/// What [`classify`] judges each beat by, for fitting its weights.
pub fn features(x: &[f64], fs_hz: f64, beats: &[usize], unreadable: &[Stretch]) -> Vec<Features> {
    parts(beats).flat_map(|beats| Survey::of(x, fs_hz, beats, unreadable).rows).collect()
}

/// Whether the first of `beats` have, in the mean, a narrow QRS complex.
pub fn are_narrow(x: &[f64], fs_hz: f64, beats: &[usize]) -> bool {
    !beats.is_empty() && Shape::mean(shapes(x, fs_hz, &beats[..beats.len().min(WIDTH_EXAMPLES)]).iter()).is_narrow()
}

/// The place in `samples` where the complex at `beat` recurs most closely, if it does.
pub fn recurrence(x: &[f64], fs_hz: f64, beat: usize, samples: Range<usize>) -> Option<usize> {
    let step = (fs_hz / f64::from(cutout::RATE_HZ)).ceil() as usize;
    let mut places: Vec<usize> = samples.step_by(step.max(1)).collect();
    let own = places.partition_point(|&at| at < beat);
    places.insert(own, beat);
    let mut cutter = Cutter::new(x, fs_hz, &places);
    let complex = shape::complex(&mut cutter, places.remove(own));
    let others = places.into_iter().map(|at| (at, shape::distance(&shape::complex(&mut cutter, at), &complex)));
    others.filter(|it| it.1 < RECURRENCE_DISTANCE).min_by(|a, b| a.1.total_cmp(&b.1)).map(|it| it.0)
}

fn parts(beats: &[usize]) -> impl Iterator<Item = &[usize]> {
    let count = beats.len().div_ceil(LONGEST_PART).max(1);
    beats.chunks(beats.len().div_ceil(count).max(1))
}

fn shapes(x: &[f64], fs_hz: f64, beats: &[usize]) -> Vec<Shape> {
    if beats.is_empty() {
        return Vec::new();
    }
    let mut cutter = Cutter::new(x, fs_hz, beats);
    beats.iter().map(|&at| Shape::of(cutter.cut(at, 0))).collect()
}

struct Survey {
    shapes: Vec<Shape>,
    timing: Timing,
    families: Vec<Family>,
    rows: Vec<Features>,
}

impl Survey {
    fn of(x: &[f64], fs_hz: f64, beats: &[usize], unreadable: &[Stretch]) -> Self {
        let (shapes, timing) = (shapes(x, fs_hz, beats), Timing::of(fs_hz, beats, unreadable));
        let families = families::group(&shapes, &timing);
        let rows = features::measure(&shapes, &timing, &families);
        Self { shapes, timing, families, rows }
    }
}
