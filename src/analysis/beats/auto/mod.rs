//! The `auto` detector, for any polarity, unit and rate. It sees the whole recording, and uses that.
//!
//! 1. `feature`: the QRS band and its envelope, at a reduced rate.
//! 2. `candidates`: every peak of the envelope, with the levels of beats and noise on both sides of it.
//! 3. `path`: the sequence of candidates that is best by size alone, and then by size and the rhythm that this gave.
//! 4. `shapes`: the shapes that recur among those beats, and how well each candidate fits one.
//! 5. `evidence` and `path` again: the sequence that is best by size, shape and rhythm together.
//! 6. `quality`: stretches where the chosen peaks are no more than noise are given up.
//! 7. `marks`: each beat is marked on the main peak of the original signal.

mod candidates;
mod evidence;
mod feature;
mod marks;
mod path;
mod quality;
mod shapes;

use super::unreadable::{self, Stretch};
use super::{Detector, Found, Knobs, Stage, Threshold, Tuning, Unit};
use feature::Feature;

/// Under this rate most of the QRS band lies past the Nyquist frequency.
pub const LOWEST_RATE_HZ: f64 = 50.0;
/// Room for a QRS complex and some baseline to tell it from.
pub const SHORTEST_S: f64 = 0.5;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Detection {
    /// Rising sample indices, each on the main peak of a QRS complex.
    pub beats: Vec<usize>,
    /// In order and apart. No beat lies in one.
    pub unreadable: Vec<Stretch>,
    /// The share of beats, from 0 to 1, that neither stand far clear of the noise nor have a shape that recurs.
    pub doubtful_share: f64,
    pub stages: Stages,
}

/// The signals that the decision was made on, in an arbitrary unit. Empty if the input was not searched.
/// They cover as many samples as were asked for.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Stages {
    /// Value `i` of `band` and `envelope` stands for input samples `i * step..(i + 1) * step`.
    /// 0 if the input was not searched.
    pub step: usize,
    pub band: Vec<f32>,
    /// NaN where there is no signal.
    pub envelope: Vec<f32>,
    /// For each peak weighed, its index in `envelope` and the height from which its size speaks for a beat.
    /// Shape and rhythm can overrule it.
    pub threshold: Vec<(usize, f32)>,
}

/// Finds the beats of one lead. NaN marks a missing sample.
/// A signal under [`LOWEST_RATE_HZ`] or [`SHORTEST_S`] has none.
pub fn detect(x: &[f64], fs_hz: f64) -> Detection {
    detect_with_stages(x, fs_hz, 0)
}

/// The same, with the stages of the first `staged_samples`.
pub fn detect_with_stages(x: &[f64], fs_hz: f64, staged_samples: usize) -> Detection {
    let absent = unreadable::without_signal(x, fs_hz);
    if !(fs_hz >= LOWEST_RATE_HZ && x.len() as f64 >= SHORTEST_S * fs_hz) {
        return Detection { unreadable: absent, ..Detection::default() };
    }
    let feature = Feature::new(x, fs_hz, &absent);
    let mut candidates = candidates::find(&feature);
    shapes::compare_neighbours(&feature, &mut candidates);
    let by_size = path::best(&candidates, &evidence::by_size(&candidates), feature.rate_hz);
    let evidence = evidence::in_context(&candidates, &by_size, feature.rate_hz);
    let by_rhythm = path::best(&candidates, &evidence, feature.rate_hz);
    let shapes = shapes::learn(&feature, &candidates, &by_rhythm);
    shapes::fit_all(&shapes, &feature, &mut candidates);
    let evidence = evidence::in_context(&candidates, &by_rhythm, feature.rate_hz);
    let mut chosen: Vec<_> =
        path::best(&candidates, &evidence, feature.rate_hz).iter().map(|&i| candidates[i]).collect();

    let noisy = quality::noisy_ranges(x, &feature, &chosen);
    let to_input = |at: usize| if at < feature.band.len() { at * feature.step } else { x.len() };
    let unreadable =
        unreadable::with_noise(&absent, noisy.iter().map(|range| to_input(range.start)..to_input(range.end)));
    chosen.retain(|beat| {
        noisy.get(noisy.partition_point(|range| range.end <= beat.at)).is_none_or(|range| beat.at < range.start)
    });
    let doubtful_share = quality::doubtful_share(&chosen);
    let mut beats = marks::place(x, &feature, &chosen, shapes.len());
    beats.retain(|&at| !unreadable::touches(&unreadable, at..at + 1));

    let threshold = candidates.iter().zip(&evidence).map(|(peak, weighed)| (peak.at, weighed.threshold)).collect();
    let (step, staged) = (feature.step, 0..feature.band.len().min(staged_samples / feature.step));
    let (band, envelope) = (feature.band[staged.clone()].to_vec(), feature.envelope(staged));
    Detection { beats, unreadable, doubtful_share, stages: Stages { step, band, envelope, threshold } }
}

pub struct Auto;

impl Detector for Auto {
    fn summary(&self) -> &'static str {
        "The beats are the peaks that fit best by size, shape and rhythm together, so the threshold is only a guide."
    }

    fn knobs(&self) -> Knobs {
        Knobs::None
    }

    fn detect(&self, x: &[f64], fs_hz: f64, tuning: &Tuning) -> Found {
        let Detection { beats, unreadable, stages: Stages { step, band, envelope, threshold }, doubtful_share } =
            detect_with_stages(x, fs_hz, tuning.staged_samples);
        if step == 0 {
            return Found { beats, unreadable, ..Found::default() };
        }
        let staged = tuning.staged_samples / step;
        let stage = |name, values: &[f32]| {
            Stage::of_blocks(name, Unit::Arbitrary, step, values.iter().map(|&v| v.into()).collect())
        };
        let threshold = Threshold::at_blocks(threshold.iter().map(|&(at, height)| (at, height.into())), step, staged);
        let stages = vec![stage("QRS band", &band), stage("Envelope", &envelope).with(threshold)];
        Found { beats, unreadable, stages, example: None, doubtful_share }
    }
}
