//! The class of each beat, as in ANSI/AAMI EC57, for any polarity, unit and rate.
//!
//! 1. `cutout`, `shape` and `timing`: what each beat looks like and when it comes.
//! 2. `families`: the shapes that recur, and which of them is the normal one.
//! 3. `features` and `network`: the chance of each class, from how a beat and its family differ from the normal.
//! 4. `verdict`: the class that the beat and its family vote for, in each lead with the weight of its quality.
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
use self::verdict::Vote;
use crate::analysis::leads::{Leads, Weighted};
use crate::analysis::quality::unreadable::Stretch;
use crate::recording::BeatClass;

/// A long recording is judged in parts of at most this many beats, since shapes change over hours.
const LONGEST_PART: usize = 4096;
/// A complex's width is judged on the mean of at most this many beats.
const WIDTH_EXAMPLES: usize = 16;
/// A complex recurs where the signal is this close to it: as close as a beat must be to join a family.
const RECURRENCE_DISTANCE: f32 = families::JOINING_DISTANCE;

/// One class for each beat.
pub fn classify(leads: &Leads) -> Vec<BeatClass> {
    parts(leads.beats.len()).flat_map(|part| classify_part(leads, part)).collect()
}

fn classify_part(leads: &Leads, part: Range<usize>) -> Vec<BeatClass> {
    let timing = Timing::of(leads.fs_hz, &leads.beats[part.clone()], leads.unreadable);
    let clearest = leads.clearest(part.clone());
    let mut votes = vec![Vote::default(); part.len()];
    let (mut paced, mut main) = (Vec::new(), None);
    for (index, lead) in leads.each.iter().enumerate() {
        let (marks, weights) = (&lead.marks[part.clone()], &lead.weights[part.clone()]);
        let seen: Vec<usize> = (0..part.len()).filter(|&beat| weights[beat] > 0.0).collect();
        let marks: Vec<usize> = seen.iter().map(|&beat| marks[beat]).collect();
        let Grouped { shapes, families, rows } = Grouped::of(lead.x, leads.fs_hz, &marks, &timing.of_some(&seen));
        for (&beat, own) in seen.iter().zip(verdict::votes(&network::judge(&rows), &shapes, &families)) {
            votes[beat].add(&own, weights[beat]);
        }
        let spiked = pacing::find(lead.x, leads.fs_hz, &marks, &families);
        let counts = |&(_, is_sharp): &(usize, bool)| is_sharp || leads.each.len() <= pacing::MOST_LEADS_FOR_BLUNT;
        paced.extend(spiked.filter(counts).map(|(beat, _)| seen[beat]));
        if index == clearest && seen.len() == part.len() {
            main = Some(shapes);
        }
    }
    let mut classes = verdict::reach(&votes, &timing);
    paced.into_iter().for_each(|beat| classes[beat] = BeatClass::Q);
    let Weighted { x, marks, .. } = &leads.each[clearest];
    runs::mark(&main.unwrap_or_else(|| shapes(x, leads.fs_hz, &marks[part])), &timing, &mut classes);
    classes
}

/// What [`classify`] judges each beat of one lead by, for fitting its weights.
pub fn features(x: &[f64], fs_hz: f64, beats: &[usize], unreadable: &[Stretch]) -> Vec<Features> {
    let rows = |beats: &[usize]| Grouped::of(x, fs_hz, beats, &Timing::of(fs_hz, beats, unreadable)).rows;
    parts(beats.len()).flat_map(|part| rows(&beats[part])).collect()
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

fn parts(count: usize) -> impl Iterator<Item = Range<usize>> {
    let length = count.div_ceil(count.div_ceil(LONGEST_PART).max(1)).max(1);
    (0..count).step_by(length).map(move |first| first..count.min(first + length))
}

fn shapes(x: &[f64], fs_hz: f64, beats: &[usize]) -> Vec<Shape> {
    if beats.is_empty() {
        return Vec::new();
    }
    let mut cutter = Cutter::new(x, fs_hz, beats);
    beats.iter().map(|&at| Shape::of(cutter.cut(at, 0))).collect()
}

/// The beats of one lead, in families, with the features of each.
struct Grouped {
    shapes: Vec<Shape>,
    families: Vec<Family>,
    rows: Vec<Features>,
}

impl Grouped {
    fn of(x: &[f64], fs_hz: f64, beats: &[usize], timing: &Timing) -> Self {
        let shapes = shapes(x, fs_hz, beats);
        let families = families::group(&shapes, timing);
        let rows = features::measure(&shapes, timing, &families);
        Self { shapes, families, rows }
    }
}
