//! Where the chosen peaks are no more than noise. Real beats stand out from the signal between them or,
//! when they are too fast and wide for that, repeat one shape.

use std::ops::Range;

use super::candidates::Candidate;
use super::feature::Feature;
use super::shapes::{Excerpt, Shape};
use crate::dsp::sliding::running_quantile;

/// The tallest peaks of random noise have a contrast of about 2, and seldom this for several in a row.
const DISTINCT_CONTRAST: f32 = 3.0;
/// Successive peaks of random noise have a likeness of about 0.5.
const REPEATING_LIKENESS: f32 = 0.82;
/// A steady tone repeats too, but its envelope is level.
const TONE_CONTRAST: f32 = 1.15;
/// A peak under this, in units of the median slope, is the trace of something outside the band, such as mains.
const LEAST_HEIGHT: f32 = 0.1;
/// Each beat is judged by the majority of this many each way.
const VOTERS: usize = 5;
/// Amid noise, a run of fewer good beats than this is chance.
const FEWEST_IN_A_ROW: usize = 8;

/// Ranges of working samples, in order and apart. With no beats at all, that is the whole signal.
pub fn noisy_ranges(feature: &Feature, beats: &[Candidate]) -> Vec<Range<usize>> {
    let mut excerpt = Excerpt::new(feature);
    let mut repeats = |beat: &Candidate, before: &Candidate| {
        excerpt.move_to(feature, before.at);
        let shape = Shape::of(excerpt.around(before.at));
        excerpt.move_to(feature, beat.at);
        excerpt.best_fit(&[shape]).is_some_and(|fit| fit.likeness > REPEATING_LIKENESS)
    };
    let vote = |(index, beat): (usize, &Candidate)| {
        let mut earlier = beats[index.saturating_sub(2)..index].iter();
        let real = beat.contrast() > DISTINCT_CONTRAST
            || (beat.contrast() > TONE_CONTRAST && earlier.any(|before| repeats(beat, before)));
        f32::from(real && beat.height > LEAST_HEIGHT)
    };
    let votes: Vec<f32> = beats.iter().enumerate().map(vote).collect();
    let majority = running_quantile(&votes, VOTERS, 0.5);

    let boundary = |index: usize| match index {
        0 => 0,
        _ if index == beats.len() => feature.band.len(),
        _ => beats[index - 1].at.midpoint(beats[index].at),
    };
    let mut noisy = Vec::new();
    let (mut noise_start, mut first) = (0, 0);
    for run in majority.chunk_by(|a, b| a == b) {
        if run[0] > 0.0 && run.len() >= FEWEST_IN_A_ROW.min(beats.len()) {
            noisy.push(noise_start..boundary(first));
            noise_start = boundary(first + run.len());
        }
        first += run.len();
    }
    noisy.push(noise_start..feature.band.len());
    noisy.retain(|range| !range.is_empty());
    noisy
}
