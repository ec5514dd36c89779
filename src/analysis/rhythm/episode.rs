//! A stretch of one rhythm, with the numbers that triggered it.

use std::ops::Range;

use serde::Serialize;
use tsify::Tsify;

/// From the most to the least severe.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Rhythm {
    /// Ventricular fibrillation or flutter.
    Vf,
    Vt,
    Pause,
    Af,
    Flutter,
    Svt,
    Bigeminy,
    Trigeminy,
    Bradycardia,
    Tachycardia,
    Noise,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Episode {
    pub rhythm: Rhythm,
    pub samples: Range<usize>,
    pub evidence: Vec<Evidence>,
}

/// Reads as "name: value unit", such as "rate: 152 bpm". Programs match on the name.
#[derive(Debug, Clone, PartialEq, Serialize, Tsify)]
pub struct Evidence {
    pub name: &'static str,
    /// Finite.
    pub value: f64,
    pub unit: &'static str,
}

impl Rhythm {
    pub const ALL: [Self; 11] = {
        use Rhythm::*;
        [Vf, Vt, Pause, Af, Flutter, Svt, Bigeminy, Trigeminy, Bradycardia, Tachycardia, Noise]
    };
}

impl Episode {
    pub fn new(rhythm: Rhythm, samples: Range<usize>) -> Self {
        Self { rhythm, samples, evidence: Vec::new() }
    }

    /// Adds a number, if it is finite.
    pub fn because(mut self, name: &'static str, value: f64, unit: &'static str) -> Self {
        self.evidence.extend(value.is_finite().then_some(Evidence { name, value, unit }));
        self
    }
}

/// Whether one of `episodes`, which are in order and apart, holds the sample.
pub fn covers(episodes: &[Episode], sample: usize) -> bool {
    let next = episodes.partition_point(|episode| episode.samples.end <= sample);
    episodes.get(next).is_some_and(|episode| episode.samples.start <= sample)
}

/// Episodes of one rhythm that overlap become one, with the evidence of the longer. In order of their starts.
pub fn joined(mut episodes: Vec<Episode>) -> Vec<Episode> {
    episodes.sort_by_key(|episode| (episode.rhythm, episode.samples.start));
    episodes.dedup_by(|later, earlier| {
        let overlaps = later.rhythm == earlier.rhythm && later.samples.start < earlier.samples.end;
        if overlaps {
            if later.samples.len() > earlier.samples.len() {
                earlier.evidence = std::mem::take(&mut later.evidence);
            }
            earlier.samples.end = earlier.samples.end.max(later.samples.end);
        }
        overlaps
    });
    episodes.sort_by_key(|episode| episode.samples.start);
    episodes
}
