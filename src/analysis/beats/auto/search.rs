//! The search of one lead: every peak that could be a beat, what speaks for each, and those that are chosen.

use super::candidates::{self, Candidate};
use super::evidence::{self, Evidence};
use super::feature::Feature;
use super::marks::Marker;
use super::{noise, path, shapes};
use crate::analysis::beats::{Detection, Stage, Threshold, Unit};
use crate::analysis::quality::Quality;
use crate::analysis::quality::unreadable::{self, Stretch};

pub struct Search<'a> {
    pub(super) x: &'a [f64],
    pub(super) feature: Feature,
    pub(super) candidates: Vec<Candidate>,
    /// One for each candidate.
    pub(super) evidence: Vec<Evidence>,
    /// Rising indices into `candidates`.
    pub(super) chosen: Vec<usize>,
    marker: Marker,
}

impl<'a> Search<'a> {
    /// `absent` are the missing and flat stretches of `x`.
    pub(super) fn of(x: &'a [f64], fs_hz: f64, absent: &[Stretch]) -> Self {
        let feature = Feature::new(x, fs_hz, absent);
        let mut candidates = candidates::find(&feature);
        shapes::compare_neighbours(&feature, &mut candidates);
        let by_size = path::best(&candidates, &evidence::by_size(&candidates), feature.rate_hz);
        let evidence = evidence::in_context(&candidates, &by_size, feature.rate_hz);
        let by_rhythm = path::best(&candidates, &evidence, feature.rate_hz);
        let shapes = shapes::learn(&feature, &candidates, &by_rhythm);
        shapes::fit_all(&shapes, &feature, &mut candidates);
        let evidence = evidence::in_context(&candidates, &by_rhythm, feature.rate_hz);
        let chosen = path::best(&candidates, &evidence, feature.rate_hz);
        let marker = Marker::new(x, &feature, chosen.iter().map(|&index| &candidates[index]), shapes.len());
        Self { x, feature, candidates, evidence, chosen, marker }
    }

    /// What this lead shows by itself.
    pub(super) fn detection(&self, absent: &[Stretch]) -> Detection {
        let Self { x, feature, .. } = self;
        let chosen: Vec<Candidate> = self.chosen.iter().map(|&index| self.candidates[index]).collect();
        let to_input = |at: usize| if at < feature.band.len() { at * feature.step } else { x.len() };
        let noisy = noise::ranges(x, feature, &chosen).into_iter().map(|it| to_input(it.start)..to_input(it.end));
        let marks = chosen.iter().filter_map(|beat| Some((self.mark(beat)?, noise::is_doubtful(beat))));
        Detection::of_marks(marks, unreadable::with_noise(absent, noisy))
    }

    /// The sample of the main peak of a candidate's complex.
    pub(super) fn mark(&self, beat: &Candidate) -> Option<usize> {
        self.marker.place(self.x, &self.feature, beat)
    }

    pub fn quality(&self) -> Quality {
        Quality::of_noise(noise::by_second(&self.feature, &self.candidates, &self.chosen).into_iter())
    }

    /// The signals that the decision was made on, over the first `samples` of the input.
    pub(super) fn stages(&self, samples: usize) -> Vec<Stage> {
        let Feature { step, ref band, .. } = self.feature;
        let staged = 0..band.len().min(samples / step);
        let stage = |name, values: &[f32]| {
            Stage::of_blocks(name, Unit::Arbitrary, step, values.iter().map(|&value| value.into()).collect())
        };
        let heights = self.candidates.iter().zip(&self.evidence).map(|(peak, it)| (peak.at, it.threshold.into()));
        let threshold = Threshold::at_blocks(heights, step, staged.end);
        vec![
            stage("QRS band", &band[staged.clone()]),
            stage("Envelope", &self.feature.envelope(staged)).with(threshold),
        ]
    }
}
