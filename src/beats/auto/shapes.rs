//! The QRS shapes that recur in a recording, and how well a peak fits one.

use std::ops::Range;

use super::candidates::Candidate;
use super::feature::Feature;
use crate::dsp::sliding::dot;

/// A shape spans this time each way: a wide complex, with some of the quiet beside it that noise lacks.
const HALF_WIDTH_S: f32 = 0.13;
/// How far noise may move an envelope's peak from the centre of its complex.
const LARGEST_SHIFT_S: f32 = 0.028;
/// Shapes are learned from at most this many beats, spread over the recording, which bounds the time.
const MOST_EXAMPLES: usize = 400;
/// Bounds the groups that are open while learning; noise would open one per peak.
const MOST_GROUPS: usize = 24;
/// Enough for the normal beat and several ectopic ones.
const MOST_SHAPES: usize = 5;
/// A beat joins a group from this likeness on.
const SAME_SHAPE: f32 = 0.88;
/// Fewer beats than this can be alike by chance.
const FEWEST_MEMBERS: usize = 3;
/// The same, as a share of the examples.
const LEAST_SHARE: f32 = 0.02;
/// Only beats that stand out this far are examples, as noise has recurring shapes too.
const EXAMPLE_CONTRAST: f32 = 7.0;

/// A peak over this share of the beat level is compared with the last one of its size,
const REPEAT_HEIGHT: f32 = 0.45;
/// which is one over this share of its own height,
const PEER_HEIGHT: f32 = 0.75;
/// and this far back: as far as one beat is from the last at 300 to 30 bpm.
const PEER_DISTANCE_S: Range<f32> = 0.2..2.0;

/// The mean band signal of a group of like beats.
pub struct Shape {
    mean: Vec<f32>,
    energy: f32,
    members: usize,
}

#[derive(Debug, Clone, Copy)]
pub struct Fit {
    /// Which shape; 0 is the commonest.
    pub shape: usize,
    /// The working sample that the shape's centre falls on.
    pub centre: usize,
    /// 1 for the same form and size, 0 for nothing in common.
    pub likeness: f32,
}

/// The band around one peak, wide enough to be shifted against a shape.
struct Excerpt {
    at: usize,
    width: usize,
    values: Vec<f32>,
}

impl Shape {
    fn of(values: &[f32]) -> Self {
        Self { mean: values.to_vec(), energy: dot(values, values), members: 1 }
    }

    fn add(&mut self, values: &[f32]) {
        self.members += 1;
        let weight = 1.0 / self.members as f32;
        self.mean.iter_mut().zip(values).for_each(|(mean, value)| *mean += weight * (value - *mean));
        self.energy = dot(&self.mean, &self.mean);
    }
}

impl Excerpt {
    fn new(feature: &Feature) -> Self {
        let width = 2 * feature.samples(HALF_WIDTH_S) + 1;
        Self { at: 0, width, values: vec![0.0; width + 2 * feature.samples(LARGEST_SHIFT_S)] }
    }

    fn move_to(&mut self, feature: &Feature, at: usize) {
        self.at = at;
        feature.copy_band(at, &mut self.values);
    }

    fn largest_shift(&self) -> usize {
        (self.values.len() - self.width) / 2
    }

    /// One shape's width of values around `centre`, which is within the largest shift of the peak.
    fn around(&self, centre: usize) -> &[f32] {
        &self.values[centre + self.largest_shift() - self.at..][..self.width]
    }

    /// The shape and shift with the greatest likeness, `2·a·b / (a² + b²)`.
    fn best_fit(&self, shapes: &[Shape]) -> Option<Fit> {
        let centres = self.at.saturating_sub(self.largest_shift())..=self.at + self.largest_shift();
        let energy = dot(self.around(self.at), self.around(self.at));
        let mut best: Option<Fit> = None;
        for (index, shape) in shapes.iter().enumerate() {
            // Sizes alone bound the likeness, which spares most of the products.
            let mean_energy = 0.5 * (energy + shape.energy) + f32::MIN_POSITIVE;
            if best.is_some_and(|best| best.likeness >= energy.sqrt() * shape.energy.sqrt() / mean_energy) {
                continue;
            }
            for centre in centres.clone() {
                let likeness = dot(self.around(centre), &shape.mean) / mean_energy;
                if best.is_none_or(|best| likeness > best.likeness) {
                    best = Some(Fit { shape: index, centre, likeness });
                }
            }
        }
        best
    }
}

/// Groups `beats` (indices into `candidates`) by shape, and keeps the groups that are common, commonest first.
pub fn learn(feature: &Feature, candidates: &[Candidate], beats: &[usize]) -> Vec<Shape> {
    let clear: Vec<_> =
        beats.iter().map(|&i| &candidates[i]).filter(|beat| beat.contrast() > EXAMPLE_CONTRAST).collect();
    let count = clear.len().min(MOST_EXAMPLES);
    let mut excerpt = Excerpt::new(feature);
    let mut groups: Vec<Shape> = Vec::new();
    // Beats are taken in neighbouring pairs, so that the stride cannot lock onto one half of a bigeminy.
    for example in (0..count).map(|i| i / 2 * 2 * clear.len() / count + i % 2) {
        excerpt.move_to(feature, clear[example].at);
        match excerpt.best_fit(&groups).filter(|fit| fit.likeness >= SAME_SHAPE) {
            Some(fit) => groups[fit.shape].add(excerpt.around(fit.centre)),
            None => {
                groups.sort_by_key(|group| std::cmp::Reverse(group.members));
                groups.truncate(MOST_GROUPS - 1);
                groups.insert(0, Shape::of(excerpt.around(excerpt.at)));
            }
        }
    }
    groups.retain(|group| group.members >= FEWEST_MEMBERS.max((LEAST_SHARE * count as f32) as usize));
    groups.sort_by_key(|group| std::cmp::Reverse(group.members));
    groups.truncate(MOST_SHAPES);
    groups
}

/// Finds how closely each large peak repeats its neighbour. This tells a run of fast, wide beats from noise
/// even if their shape is nowhere else in the recording.
pub fn compare_neighbours(feature: &Feature, candidates: &mut [Candidate]) {
    let mut excerpt = Excerpt::new(feature);
    for index in 0..candidates.len() {
        let peak = candidates[index];
        if peak.height < REPEAT_HEIGHT * peak.beat_level {
            continue;
        }
        let distance_s = |other: usize| (peak.at - candidates[other].at) as f32 / feature.rate_hz;
        let mut earlier = (0..index).rev().take_while(|&other| distance_s(other) < PEER_DISTANCE_S.end);
        let is_peer = |&other: &usize| {
            distance_s(other) >= PEER_DISTANCE_S.start && candidates[other].height > PEER_HEIGHT * peak.height
        };
        let Some(peer) = earlier.find(is_peer) else { continue };
        excerpt.move_to(feature, candidates[peer].at);
        let shape = Shape::of(excerpt.around(excerpt.at));
        excerpt.move_to(feature, peak.at);
        let likeness = excerpt.best_fit(&[shape]).map_or(0.0, |fit| fit.likeness);
        for either in [peer, index] {
            candidates[either].repeat = candidates[either].repeat.max(likeness);
        }
    }
}

pub fn fit_all(shapes: &[Shape], feature: &Feature, candidates: &mut [Candidate]) {
    let mut excerpt = Excerpt::new(feature);
    for candidate in candidates {
        excerpt.move_to(feature, candidate.at);
        candidate.fit = excerpt.best_fit(shapes);
    }
}
