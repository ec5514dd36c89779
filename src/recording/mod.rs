//! The clean form of any input, which every other part speaks.

use std::borrow::Cow;
use std::ops::Range;

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use crate::base::error::{Error, Notice, Result};

/// Has at least one channel, and each channel at least one sample.
#[derive(Debug, Clone, PartialEq)]
pub struct Recording {
    /// The name of its main file, or of the built-in sample.
    pub name: String,
    /// Such as `wfdb`, `wav`, `text` or `synthetic`.
    pub format: &'static str,
    pub channels: Vec<Channel>,
    /// Marks that came with the file, in order of time. They are shown and scored against, and never feed a result.
    pub annotations: Vec<Annotation>,
    /// What the reader found odd.
    pub warnings: Vec<Notice>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Channel {
    pub label: String,
    /// `None` for an uncalibrated signal.
    pub unit: Option<String>,
    /// Finite and above zero.
    pub fs_hz: f64,
    pub samples: Samples,
}

/// Converter counts stay 16 bits wide until they are read, so that a day's recording fits in memory.
#[derive(Debug, Clone, PartialEq)]
pub enum Samples {
    /// The physical value is `(count - baseline) / gain`; a count equal to `missing` has none.
    Counts { counts: Vec<i16>, gain: f64, baseline: f64, missing: Option<i16> },
    /// Physical values: finite, or NaN where missing.
    Values(Vec<f64>),
    /// A list of RR intervals, as the rising positions of at least two beats, the first at 0. A sample's value is the
    /// length, in samples, of the interval that it lies in. `unknown` are the rising indices of the beats that close
    /// an interval which has no value.
    Intervals { beats: Vec<usize>, unknown: Vec<usize> },
}

#[derive(Debug, Clone, PartialEq)]
pub struct Annotation {
    pub time_s: f64,
    /// The WFDB mnemonic, such as `N`, `V` or `+`.
    pub symbol: &'static str,
    /// Free text, such as the rhythm `(AFIB`.
    pub note: String,
}

/// The beat classes of ANSI/AAMI EC57.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, Tsify)]
pub enum BeatClass {
    /// Normal, bundle branch block included.
    N,
    /// Supraventricular premature.
    S,
    /// Ventricular.
    V,
    /// Fusion of a ventricular and a normal beat.
    F,
    /// Paced or unknown.
    Q,
}

/// One lead over one range of its samples. Never empty.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Selection {
    pub lead: usize,
    pub samples: Range<usize>,
}

impl BeatClass {
    pub const ALL: [Self; 5] = [Self::N, Self::S, Self::V, Self::F, Self::Q];

    /// Also its WFDB mnemonic.
    pub fn letter(self) -> &'static str {
        ["N", "S", "V", "F", "Q"][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["Normal", "Supraventricular", "Ventricular", "Fusion", "Paced or unknown"][self as usize]
    }
}

impl Samples {
    pub fn len(&self) -> usize {
        match self {
            Self::Counts { counts, .. } => counts.len(),
            Self::Values(values) => values.len(),
            Self::Intervals { beats, .. } => beats.last().map_or(0, |last| last + 1),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The physical values over the part of `range` that exists, NaN where missing.
    pub fn read(&self, range: Range<usize>) -> Cow<'_, [f64]> {
        let end = range.end.min(self.len());
        let range = range.start.min(end)..end;
        match self {
            Self::Values(values) => Cow::Borrowed(&values[range]),
            Self::Intervals { beats, unknown } => {
                range
                    .map(|at| beats.partition_point(|&beat| beat < at).max(1))
                    .map(|end| {
                        if unknown.binary_search(&end).is_ok() {
                            f64::NAN
                        } else {
                            (beats[end] - beats[end - 1]) as f64
                        }
                    })
                    .collect()
            }
            Self::Counts { counts, gain, baseline, missing } => {
                let (counts, gain, baseline) = (&counts[range], *gain, *baseline);
                // Missing counts get a pass of their own, which leaves this one to SIMD.
                let mut values: Vec<f64> = counts.iter().map(|&count| (f64::from(count) - baseline) / gain).collect();
                if let Some(missing) = missing.filter(|missing| counts.contains(missing)) {
                    values.iter_mut().zip(counts).filter(|it| *it.1 == missing).for_each(|it| *it.0 = f64::NAN);
                }
                Cow::Owned(values)
            }
        }
    }

    pub fn read_all(&self) -> Cow<'_, [f64]> {
        self.read(0..self.len())
    }
}

impl Channel {
    pub fn duration_s(&self) -> f64 {
        self.samples.len() as f64 / self.fs_hz
    }

    /// Whether it is a list of RR intervals, and so no signal.
    pub fn is_list(&self) -> bool {
        matches!(self.samples, Samples::Intervals { .. })
    }

    /// How many of the channel's units make a millivolt, if it is a voltage.
    pub fn units_per_mv(&self) -> Option<f64> {
        match self.unit.as_deref()?.to_lowercase().as_str() {
            "v" => Some(1e-3),
            "mv" => Some(1.0),
            "uv" | "µv" | "μv" => Some(1e3),
            "nv" => Some(1e6),
            _ => None,
        }
    }
}

impl Annotation {
    /// The class of the beat that this marks, or `None` if it marks no beat.
    pub fn beat_class(&self) -> Option<BeatClass> {
        match self.symbol {
            "N" | "L" | "R" | "B" | "e" | "j" => Some(BeatClass::N),
            "A" | "a" | "J" | "S" | "n" => Some(BeatClass::S),
            "V" | "E" | "r" => Some(BeatClass::V),
            "F" => Some(BeatClass::F),
            "/" | "f" | "Q" | "?" => Some(BeatClass::Q),
            _ => None,
        }
    }
}

impl Recording {
    /// Whether it is a built-in sample, or was derived from one and so carries its name.
    pub fn is_synthetic(&self) -> bool {
        self.format == "synthetic" || (self.format == "derived" && self.name.contains("(synthetic)"))
    }

    /// Finds a lead by its index from 0, or else by its label in any letter case.
    pub fn find_lead(&self, wanted: &str) -> Result<usize> {
        let wanted = wanted.trim();
        let labels = || self.channels.iter().map(|channel| channel.label.as_str());
        let by_index = wanted.parse().ok().filter(|&index| index < self.channels.len());
        by_index
            .or_else(|| labels().position(|label| label == wanted))
            .or_else(|| labels().position(|label| label.to_lowercase() == wanted.to_lowercase()))
            .ok_or_else(|| {
                let choices: Vec<String> = labels().enumerate().map(|(i, label)| format!("{i} ({label})")).collect();
                Error::BadOption(format!("{} has no lead \"{wanted}\". Choose {}.", self.name, choices.join(", ")))
            })
    }

    /// The samples of `lead` from `start_s` (default 0) for `duration_s` (default, and at most, to the end).
    pub fn select(&self, lead: usize, start_s: Option<f64>, duration_s: Option<f64>) -> Result<Selection> {
        let channel = &self.channels[lead];
        let start_s = start_s.unwrap_or(0.0);
        let first = (start_s * channel.fs_hz).round();
        if !(0.0..channel.samples.len() as f64).contains(&first) {
            return Err(Error::BadOption(format!(
                "The start, {start_s} s, is outside {}. Choose a start from 0 to under {:.3} s.",
                self.name,
                channel.duration_s()
            )));
        }
        let count = duration_s.map_or(f64::INFINITY, |duration_s| (duration_s * channel.fs_hz).round());
        if count.is_nan() || count < 1.0 {
            return Err(Error::BadOption(format!(
                "The duration holds no sample. Choose at least {:.4} s.",
                1.0 / channel.fs_hz
            )));
        }
        let end = (first + count).min(channel.samples.len() as f64);
        Ok(Selection { lead, samples: first as usize..end as usize })
    }
}
