//! What the model `waveform` reads in one lead: where QRS complexes and P waves are, what kind of signal it is, and
//! what the atria do.
//!
//! The network is the slow part of the analysis. So it reads only the seconds that the detector's first pass was unsure
//! of, a few others as probes, and on from those for as long as it finds anything but sinus rhythm.

mod chances;
pub mod runs;
pub mod trace;

use std::ops::Range;

pub use chances::{Atrial, Kind, STEPS_HZ, Step, TICKS_HZ, Tick};

use super::quality::unreadable::Stretch;
use crate::dsp::fast::sliding::{crests, top_offset};

/// A stretch is read with this much of the signal on each side of it.
const MARGIN_S: usize = 3;
/// What lies between the network's layers stays in the cache for this long a stretch.
const LONGEST_S: usize = 90;
/// So many seconds are read this often, since a pacemaker, flutter or a signal generator is as steady as a calm heart.
const PROBE_S: usize = 6;
const PROBE_EVERY_S: usize = 300;
/// From a finding, reading goes on by this much at first, and then by twice as much each time.
const ONWARD_S: usize = 8;
/// That is so if the finding is this near the edge of what was read.
const EDGE_S: usize = 2;
/// A second has a finding unless ordinary beats, sinus rhythm and a heart that is not paced each have this chance.
const SURELY_PLAIN: f32 = 0.7;
/// A wide complex can have its main peak this many steps from its middle.
pub const COMPLEX_STEPS: usize = 2;
/// The P wave of a beat lies within this many steps before it: 440 ms.
const P_WAVE_STEPS: usize = 11;

/// Both are `None` where the network did not read.
#[derive(Debug, Clone, Default)]
pub struct Reading {
    fs_hz: f64,
    steps: Vec<Option<Step>>,
    pub ticks: Vec<Option<Tick>>,
}

/// What was read of one beat.
#[derive(Debug, Clone, Copy)]
pub struct ReadBeat {
    pub at: usize,
    /// Its chances as N, S, V and paced.
    pub classes: [f32; 4],
    /// The best log odds of a P wave before it.
    pub p_wave: f32,
    /// The chance that it is one of several atrial beats in a row.
    pub in_run: f32,
}

impl ReadBeat {
    pub fn paced(&self) -> f32 {
        self.classes[3]
    }
}

impl Reading {
    /// `x` has no signal in its `absent` stretches. `is_unsure` has an entry for each second of it that has begun.
    pub fn of(x: &[f64], fs_hz: f64, absent: &[Stretch], is_unsure: &[bool]) -> Self {
        let count = is_unsure.len();
        let mut reading = Self { fs_hz, steps: vec![None; count * STEPS_HZ], ticks: vec![None; count * TICKS_HZ] };
        let mut open: Vec<Range<usize>> = Vec::new();
        for second in (0..count).filter(|&second| is_unsure[second] || second % PROBE_EVERY_S < PROBE_S) {
            match open.last_mut() {
                Some(last) if second - last.end <= 2 * MARGIN_S && last.len() < LONGEST_S => last.end = second + 1,
                _ => open.push(second..second + 1),
            }
        }
        // What the margins would hold anyway is not left out at the end.
        open.last_mut().filter(|last| count - last.end <= 2 * MARGIN_S).into_iter().for_each(|last| last.end = count);
        open.iter().for_each(|seconds| reading.read(x, absent, seconds.clone()));
        while let Some(Range { start, end }) = open.pop() {
            let reach = (2 * (end - start)).clamp(ONWARD_S, LONGEST_S);
            let is_unread = |second: &usize| reading.ticks[second * TICKS_HZ].is_none();
            let before = start - (0..start).rev().take(reach).take_while(is_unread).count()..start;
            let after = end..end + (end..count).take(reach).take_while(is_unread).count();
            for (edge, seconds) in [(start, before), (end - 1, after)] {
                if !seconds.is_empty() && reading.has_finding(edge) {
                    reading.read(x, absent, seconds.clone());
                    open.push(seconds);
                }
            }
        }
        reading
    }

    fn read(&mut self, x: &[f64], absent: &[Stretch], seconds: Range<usize>) {
        let sample = |second: usize| ((second as f64 * self.fs_hz).round() as usize).min(x.len());
        let first = seconds.start.saturating_sub(MARGIN_S);
        let points = trace::points_in(x, self.fs_hz, absent, sample(first)..sample(seconds.end + MARGIN_S));
        let (steps, ticks) = chances::of(&points);
        keep(&mut self.steps, STEPS_HZ, &seconds, &steps[((seconds.start - first) * STEPS_HZ).min(steps.len() - 1)..]);
        keep(&mut self.ticks, TICKS_HZ, &seconds, &ticks[((seconds.start - first) * TICKS_HZ).min(ticks.len() - 1)..]);
    }

    fn has_finding(&self, second: usize) -> bool {
        let is_odd = |tick: &Tick| tick.kind(Kind::Ordinary).min(tick.atrial(Atrial::Sinus)) < SURELY_PLAIN;
        let is_paced = |step: &Step| step.qrs > 0.0 && 1.0 - step.classes()[3] < SURELY_PLAIN;
        let near = |per_s: usize| {
            second.saturating_sub(EDGE_S) * per_s
                ..((second + EDGE_S + 1) * per_s).min(self.ticks.len() / TICKS_HZ * per_s)
        };
        self.ticks[near(TICKS_HZ)].iter().flatten().any(is_odd)
            || self.steps[near(STEPS_HZ)].iter().flatten().any(is_paced)
    }

    /// The step with the best score as a QRS complex, of the two around a sample and `more` on each side.
    /// `None` unless those two were read.
    pub fn step_at(&self, sample: usize, more: usize) -> Option<Step> {
        let before = self.step_before(sample);
        self.steps.iter().skip(before).take(2).try_for_each(|step| step.map(drop))?;
        let near = self.steps.iter().take(before + 2 + more).skip(before.saturating_sub(more));
        near.flatten().copied().max_by(|a, b| a.qrs.total_cmp(&b.qrs))
    }

    /// The beat at a sample, whose complex comes `lag` samples later in this lead.
    pub fn beat(&self, at: usize, lag: isize) -> Option<ReadBeat> {
        let own = at.saturating_add_signed(lag);
        let classes = self.step_at(own, COMPLEX_STEPS)?.classes();
        let in_run = (*self.ticks.get((self.step_before(own) + 2) * TICKS_HZ / STEPS_HZ).or(self.ticks.last())?)?
            .atrial(Atrial::Tachycardia);
        let before = self.steps[..self.step_before(own)].iter().rev().take(P_WAVE_STEPS).skip(1).flatten();
        Some(ReadBeat { at, classes, in_run, p_wave: before.map(|step| step.p_wave).fold(f32::MIN, f32::max) })
    }

    fn step_before(&self, sample: usize) -> usize {
        ((sample as f64 / self.fs_hz * STEPS_HZ as f64) as usize).min(self.steps.len())
    }

    /// The rising samples in `samples` at which a score has a crest over `least`.
    pub fn crests(&self, samples: Range<usize>, score: fn(&Step) -> f32, least: f32) -> Vec<usize> {
        let mut first = self.step_before(samples.start);
        let mut found = Vec::new();
        for part in self.steps[first..self.step_before(samples.end)].chunk_by(|a, b| a.is_some() == b.is_some()) {
            let scores: Vec<f32> = part.iter().flatten().map(score).collect();
            for crest in crests(&scores).into_iter().filter(|&crest| scores[crest] > least) {
                let step = (first + crest) as f64 + f64::from(top_offset(&scores, crest));
                found.push((step / STEPS_HZ as f64 * self.fs_hz) as usize);
            }
            first += part.len();
        }
        found
    }
}

/// The sample that a tick lies on.
pub fn sample_of(tick: usize, fs_hz: f64) -> usize {
    (tick as f64 / TICKS_HZ as f64 * fs_hz) as usize
}

/// The ticks from the first in `samples` to the last.
pub fn ticks_in(samples: &Range<usize>, fs_hz: f64) -> Range<usize> {
    let tick = |sample: usize| (sample as f64 / fs_hz * TICKS_HZ as f64).ceil() as usize;
    tick(samples.start)..tick(samples.end)
}

/// The last of `given` also stands for what is left of the last second.
fn keep<T: Copy>(all: &mut [Option<T>], per_s: usize, seconds: &Range<usize>, given: &[T]) {
    for (index, kept) in all[seconds.start * per_s..seconds.end * per_s].iter_mut().enumerate() {
        *kept = given.get(index).or(given.last()).copied();
    }
}
