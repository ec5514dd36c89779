//! How our beats and their classes agree with a file's reference annotations, as in ANSI/AAMI EC57.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::excerpt::Excerpt;
use crate::analysis::Timeline;
use crate::base::error::{Error, Result};
use crate::recording::BeatClass;

/// The row and column that stand for no beat.
const NO_BEAT: usize = BeatClass::ALL.len();

/// Counts of beats by reference class (rows) and by ours (columns): N, S, V, F, Q and no beat.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, Tsify)]
pub struct Confusion(#[tsify(type = "number[][]")] pub [[usize; NO_BEAT + 1]; NO_BEAT + 1]);

/// Positions are samples from the start of the recording.
pub struct Agreement {
    pub confusion: Confusion,
    pub missed: Vec<usize>,
    pub extra: Vec<usize>,
    /// Beats that both have, in different classes.
    pub misclassed: Vec<usize>,
}

impl Agreement {
    /// `timeline` is that of `excerpt`.
    pub fn of(excerpt: &Excerpt, timeline: &Timeline) -> Result<Self> {
        let found: Vec<usize> = excerpt.beats_of(timeline);
        let score = excerpt.score(&found).ok_or_else(|| {
            let name = &excerpt.study.recording.name;
            Error::NoReference(format!("{name} has no reference beats in this range. Give its .atr file with it."))
        })?;
        let (reference, classes): (Vec<usize>, Vec<BeatClass>) = excerpt.reference_classes().unzip();
        let mut confusion = Confusion::default();
        score.pairs.iter().for_each(|&(i, j)| confusion.0[classes[i] as usize][timeline.classes[j] as usize] += 1);
        score.missed.iter().for_each(|&i| confusion.0[classes[i] as usize][NO_BEAT] += 1);
        score.extra.iter().for_each(|&j| confusion.0[NO_BEAT][timeline.classes[j] as usize] += 1);
        let differing = score.pairs.iter().filter(|&&(i, j)| classes[i] != timeline.classes[j]);
        Ok(Self {
            confusion,
            missed: score.missed.iter().map(|&i| reference[i]).collect(),
            extra: score.extra.iter().map(|&j| found[j]).collect(),
            misclassed: differing.map(|&(_, j)| found[j]).collect(),
        })
    }
}

fn percent(part: usize, whole: usize) -> Option<f64> {
    (whole > 0).then(|| 100.0 * part as f64 / whole as f64)
}

impl Confusion {
    pub fn sum(parts: &[Self]) -> Self {
        Self(std::array::from_fn(|row| std::array::from_fn(|column| parts.iter().map(|it| it.0[row][column]).sum())))
    }

    /// Beats that both have, that only the reference has, and that only we have.
    pub fn counts(&self) -> [usize; 3] {
        let beats = &self.0[..NO_BEAT];
        let both = beats.iter().flat_map(|row| &row[..NO_BEAT]).sum();
        [both, beats.iter().map(|row| row[NO_BEAT]).sum(), self.0[NO_BEAT].iter().sum()]
    }

    /// Sensitivity, positive predictivity and F1, in percent.
    pub fn detection(&self) -> [Option<f64>; 3] {
        let [both, missed, extra] = self.counts();
        [percent(both, both + missed), percent(both, both + extra), percent(2 * both, 2 * both + missed + extra)]
    }

    /// Sensitivity and positive predictivity. Fusion and unknown beats do not count against the other classes.
    pub fn of_class(&self, class: BeatClass) -> [Option<f64>; 2] {
        let own = class as usize;
        let counts = |&row: &usize| row == own || ![BeatClass::F as usize, BeatClass::Q as usize].contains(&row);
        let given = (0..=NO_BEAT).filter(counts).map(|row| self.0[row][own]).sum();
        [percent(self.0[own][own], self.0[own].iter().sum()), percent(self.0[own][own], given)]
    }
}
