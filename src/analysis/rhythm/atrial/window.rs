//! The evidence of each few beats, measured over a window around them.

use std::ops::Range;

use super::p_wave::{PWave, sum};
use super::sawtooth::{Echo, Sawtooth};
use super::timing::Timing;
use super::trace::{Beat, Shape, Trace};
use crate::analysis::leads::Lead;
use crate::dsp::fast::sliding::dot;
use crate::recording::BeatClass;

/// Beats in a window: about as many as a 10 s strip of fibrillation has.
pub const WINDOW: usize = 17;
/// Beats from one window to the next.
const HOP: usize = 4;
/// Fewer beats than this cannot show that their timing has no pattern.
const FEWEST_BEATS: usize = 7;
/// No window reaches across a longer time without a beat.
const LONGEST_GAP_S: f64 = 8.0;
/// A complex that correlates less with the window's mean is ectopic or noise.
const USUAL_LIKENESS: f32 = 0.75;
/// The beats that close a window's longest intervals count as rested: this many, if the T wave before them has ended.
const RESTED: usize = 4;
const SHORTEST_REST_S: f32 = 0.56;
/// Under this rate P waves are lost.
const LOWEST_RATE_HZ: f64 = 40.0;

#[derive(Debug, Clone)]
pub struct Window {
    /// The beats that it speaks for.
    pub beats: Range<usize>,
    /// `None` if too few beats or intervals are fit to be measured.
    pub signs: Option<Signs>,
}

#[derive(Debug, Clone, Copy)]
pub struct Signs {
    pub timing: Timing,
    pub p_wave: PWave,
    pub sawtooth: Option<Sawtooth>,
    /// The share of beats that have the usual shape and are not ventricular.
    pub usual_share: f32,
    /// The share of beats that are S.
    pub early_share: f32,
    /// The mean correlation of the usual beats with their mean, which noise lowers.
    pub qrs_likeness: f32,
}

/// The windows of each run of beats in `lead`, in order. `timed` has the same beats, where their times are taken.
pub fn measure(lead: &Lead, timed: &Lead) -> Vec<Vec<Window>> {
    if lead.beats.len() < FEWEST_BEATS || !(lead.fs_hz >= LOWEST_RATE_HZ && lead.fs_hz.is_finite()) {
        return Vec::new();
    }
    let trace = Trace::new(lead);
    let echoes = Echo::of_each(&trace);
    let rr_s: Vec<f32> = (0..lead.beats.len()).map(|beat| timed.rr_s(beat).map_or(f32::NAN, |rr| rr as f32)).collect();
    let mut end = 0;
    let runs = timed.beats.chunk_by(|a, b| ((b - a) as f64) < LONGEST_GAP_S * lead.fs_hz).map(|run| {
        end += run.len();
        end - run.len()..end
    });
    let window = |run: &Range<usize>, first: usize| {
        let start = first.saturating_sub((WINDOW - HOP) / 2).min(run.end.saturating_sub(WINDOW)).max(run.start);
        let all = start..(start + WINDOW).min(run.end);
        let signs = Signs::of(&trace.beats[all.clone()], &lead.classes[all.clone()], &rr_s[all.clone()], &echoes[all]);
        Window { beats: first..(first + HOP).min(run.end), signs }
    };
    let runs = runs.filter(|run| run.len() >= FEWEST_BEATS);
    runs.map(|run| run.clone().step_by(HOP).map(|first| window(&run, first)).collect()).collect()
}

impl Signs {
    fn of(beats: &[Beat], classes: &[BeatClass], rr_s: &[f32], echoes: &[Echo]) -> Option<Self> {
        let count = beats.len();
        let is_conducted = |&beat: &usize| !matches!(classes[beat], BeatClass::V | BeatClass::F);
        let mean = Shape::new(sum((0..count).filter(is_conducted).map(|beat| beats[beat].qrs.unit))).unit;
        let mut likeness = [0.0; WINDOW];
        (0..count).filter(is_conducted).for_each(|beat| likeness[beat] = dot(&beats[beat].qrs.unit, &mean));
        let is_usual = |beat: usize| likeness[beat] >= USUAL_LIKENESS;
        let usual = || (0..count).filter(|&beat| is_usual(beat));
        let is_clean = |beat: usize| beat > 0 && beat < count && is_usual(beat - 1) && is_usual(beat);
        let usual_s: [f32; WINDOW] = std::array::from_fn(|beat| if is_clean(beat) { rr_s[beat] } else { f32::NAN });
        let usual_beats: Vec<&Beat> = usual().map(|beat| &beats[beat]).collect();
        let mut by_rest: Vec<usize> = usual().filter(|&beat| rr_s[beat] > SHORTEST_REST_S).collect();
        by_rest.sort_by(|&a, &b| rr_s[b].total_cmp(&rr_s[a]));
        let rested: Vec<&Beat> = by_rest.first_chunk::<RESTED>().into_iter().flatten().map(|&it| &beats[it]).collect();
        Some(Self {
            timing: Timing::of(&rr_s[1..], &usual_s[1..count])?,
            p_wave: PWave::of(&usual_beats, &rested)?,
            sawtooth: Sawtooth::of((0..count).filter(|&beat| !usual_s[beat].is_nan()).map(|beat| &echoes[beat])),
            usual_share: usual_beats.len() as f32 / count as f32,
            early_share: classes.iter().filter(|&&class| class == BeatClass::S).count() as f32 / count as f32,
            qrs_likeness: usual().map(|beat| likeness[beat]).sum::<f32>() / usual_beats.len() as f32,
        })
    }
}
