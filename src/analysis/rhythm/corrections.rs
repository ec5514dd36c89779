//! What the user says of the beats, laid over what was found.
//!
//! A correction states what is true at a time, and not what to do to a certain mark. So it holds for every lead and
//! range of its recording, and also where a later detector marks the beats a little differently.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Deserializer, Serialize, de};
use tsify::Tsify;

use super::Marks;
use super::episodes::{Episode, Rhythm};
use crate::analysis::beats::unreadable::{self, Cause, Stretch};
use crate::dsp::stats;
use crate::recording::BeatClass;

/// Marks this near each other are of one beat: under half the least time between two.
const SAME_BEAT_S: f64 = 0.08;
/// An added beat goes to the largest swing within this time of where it was put,
const SNAP_S: f64 = 0.05;
/// measured from the median over this time each way.
const BASELINE_S: f64 = 0.15;
/// A beat that the user sees makes the noise readable for this time each way: enough to join it to its neighbours at
/// usual rates, and too little to pass for a pause.
const VOUCHED_S: f64 = 0.75;

/// Times are seconds from the start of the recording.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Tsify)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Correction {
    Add { time_s: f64 },
    Delete { time_s: f64 },
    Move { from_s: f64, to_s: f64 },
    Relabel { time_s: f64, class: BeatClass },
    Reject { from_s: f64, to_s: f64 },
}

/// By hand, since the derived code for a tagged enum is a fiftieth of the whole module.
impl<'de> Deserialize<'de> for Correction {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Fields {
            r#type: String,
            time_s: Option<f64>,
            from_s: Option<f64>,
            to_s: Option<f64>,
            class: Option<BeatClass>,
        }
        let Fields { r#type, time_s, from_s, to_s, class } = Fields::deserialize(deserializer)?;
        match (r#type.as_str(), time_s, from_s.zip(to_s), class) {
            ("add", Some(time_s), ..) => Ok(Self::Add { time_s }),
            ("delete", Some(time_s), ..) => Ok(Self::Delete { time_s }),
            ("relabel", Some(time_s), _, Some(class)) => Ok(Self::Relabel { time_s, class }),
            ("move", _, Some((from_s, to_s)), _) => Ok(Self::Move { from_s, to_s }),
            ("reject", _, Some((from_s, to_s)), _) => Ok(Self::Reject { from_s, to_s }),
            _ => Err(de::Error::custom("a correction is of an unknown type, or lacks a field")),
        }
    }
}

impl Correction {
    /// With every time multiplied by `factor`.
    pub fn stretched(mut self, factor: f64) -> Self {
        match &mut self {
            Self::Add { time_s } | Self::Delete { time_s } | Self::Relabel { time_s, .. } => *time_s *= factor,
            Self::Move { from_s, to_s } | Self::Reject { from_s, to_s } => {
                (*from_s, *to_s) = (*from_s * factor, *to_s * factor)
            }
        }
        self
    }
}

struct Draft<'a> {
    x: &'a [f64],
    fs_hz: f64,
    /// Each with the class that the user gave it, if any.
    beats: BTreeMap<usize, Option<BeatClass>>,
    unreadable: Vec<Stretch>,
    /// How many beats could not be put where the user asked.
    refused: usize,
}

impl Marks {
    /// `x` is the signal that these marks are of, and begins at `start_s`. Corrections outside it are passed over.
    pub fn corrected(&self, x: &[f64], fs_hz: f64, start_s: f64, corrections: &[Correction]) -> Self {
        let beats = self.beats.iter().map(|&at| (at, None)).collect();
        let mut draft = Draft { x, fs_hz, beats, unreadable: self.unreadable.clone(), refused: 0 };
        let position = |time_s: f64| ((time_s - start_s) * fs_hz).round();
        let inside =
            |time_s| Some(position(time_s)).filter(|at| (0.0..x.len() as f64).contains(at)).map(|at| at as usize);
        for &correction in corrections {
            match correction {
                Correction::Add { time_s } => inside(time_s).into_iter().for_each(|at| draft.affirm(at, None)),
                Correction::Relabel { time_s, class } => {
                    inside(time_s).into_iter().for_each(|at| draft.affirm(at, Some(class)))
                }
                Correction::Delete { time_s } => drop(inside(time_s).and_then(|at| draft.take(at))),
                Correction::Move { from_s, to_s } => {
                    let class = inside(from_s).and_then(|at| draft.take(at)).and_then(|(_, class)| class);
                    inside(to_s).into_iter().for_each(|at| draft.put(at, class));
                }
                Correction::Reject { from_s, to_s } => {
                    let [from, to] = [from_s, to_s].map(|time_s| (position(time_s) as usize).min(x.len()));
                    draft.reject(from..to);
                }
            }
        }
        self.redone(draft)
    }

    /// Beats are classed again, since a beat that was added or deleted changes which of its neighbours are early.
    fn redone(&self, Draft { x, fs_hz, beats, unreadable, refused }: Draft) -> Self {
        let rejected: Vec<Stretch> =
            unreadable.iter().filter(|stretch| stretch.cause == Cause::Rejected).cloned().collect();
        let is_overruled = |episode: &&Episode| {
            episode.rhythm == Rhythm::Vt
                && beats
                    .range(episode.samples.clone())
                    .any(|(_, class)| class.is_some_and(|class| class != BeatClass::V))
        };
        let kept = self.ventricular.iter().filter(|episode| !is_overruled(episode)).flat_map(|episode| {
            unreadable::parts_outside(&rejected, episode.samples.clone())
                .map(|samples| Episode { samples, ..episode.clone() })
        });
        let ventricular: Vec<Episode> = kept.collect();
        let at: Vec<usize> = beats.keys().copied().collect();
        let found = Self::classes_of(x, fs_hz, &at, &unreadable, &ventricular);
        Self {
            classes: beats.values().zip(found).map(|(given, found)| given.unwrap_or(found)).collect(),
            relabelled: beats.iter().filter_map(|(&at, class)| class.map(|_| at)).collect(),
            refused_corrections: refused,
            beats: at,
            unreadable,
            ventricular,
            ..self.clone()
        }
    }
}

impl Draft<'_> {
    fn around(&self, at: usize, reach_s: f64) -> Range<usize> {
        let reach = (reach_s * self.fs_hz) as usize;
        at.saturating_sub(reach)..(at + reach + 1).min(self.x.len())
    }

    /// Removes the mark of the beat at `at`, if there is one.
    fn take(&mut self, at: usize) -> Option<(usize, Option<BeatClass>)> {
        let marks = self.beats.range(self.around(at, SAME_BEAT_S)).map(|(&mark, _)| mark);
        self.beats.remove_entry(&marks.min_by_key(|mark| mark.abs_diff(at))?)
    }

    /// There is a beat here: the one that is marked, or else a new one.
    fn affirm(&mut self, at: usize, class: Option<BeatClass>) {
        let (at, before) = self.take(at).unwrap_or_else(|| (self.peak_near(at), None));
        self.put(at, class.or(before));
    }

    fn peak_near(&self, at: usize) -> usize {
        let baseline = stats::median(&self.x[self.around(at, BASELINE_S)]).unwrap_or_default();
        let swing = |i: usize| (self.x[i] - baseline).abs().max(0.0);
        self.around(at, SNAP_S).chain([at]).max_by(|&a, &b| swing(a).total_cmp(&swing(b))).unwrap_or(at)
    }

    fn put(&mut self, at: usize, class: Option<BeatClass>) {
        if self.unreadable.iter().any(|stretch| stretch.cause != Cause::Noise && stretch.samples.contains(&at)) {
            self.refused += 1;
            return;
        }
        if unreadable::touches(&self.unreadable, at..at + 1) {
            let vouched = [Stretch { samples: self.around(at, VOUCHED_S), cause: Cause::Noise }];
            let rest = |Stretch { samples, cause }: Stretch| {
                let holes = if cause == Cause::Noise { &vouched[..] } else { &[] };
                unreadable::parts_outside(holes, samples).map(move |samples| Stretch { samples, cause })
            };
            self.unreadable = std::mem::take(&mut self.unreadable).into_iter().flat_map(rest).collect();
        }
        self.take(at);
        self.beats.insert(at, class);
    }

    fn reject(&mut self, samples: Range<usize>) {
        if samples.is_empty() {
            return;
        }
        while let Some((&at, _)) = self.beats.range(samples.clone()).next() {
            self.beats.remove(&at);
        }
        self.unreadable = unreadable::overlaid(&self.unreadable, Cause::Rejected, std::iter::once(samples));
    }
}
