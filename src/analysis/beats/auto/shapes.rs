//! The QRS shapes that recur in a recording, and how well a peak fits one.

use std::ops::Range;

use super::candidates::{Candidate, Fit};
use super::feature::Feature;
use crate::base::order::Order;
use crate::dsp::fast::sliding::{dot, highest, shifted_dots};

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

const RESEMBLANCE: f32 = 0.85;

/// Shifts that are tried at once. They are all there are at most rates.
const SHIFTS: usize = 12;

/// The mean band signal of a group of like beats.
pub struct Shape {
    mean: Vec<f32>,
    energy: f32,
    members: usize,
}

/// The band around one peak, wide enough to be shifted against a shape.
struct Excerpt<'a> {
    at: usize,
    width: usize,
    largest_shift: usize,
    values: &'a [f32],
}

impl Shape {
    fn of(values: &[f32]) -> Self {
        Self { mean: values.to_vec(), energy: dot(values, values), members: 1 }
    }

    /// Whether the two differ only as much as breathing and the place of the samples make like beats differ.
    pub fn resembles(&self, other: &Self) -> bool {
        let at_shift = |a: &Self, b: &Self, shift: usize| dot(&a.mean[shift..], &b.mean[..b.mean.len() - shift]);
        let best =
            (0..3).map(|shift| at_shift(self, other, shift).max(at_shift(other, self, shift))).fold(0.0, f32::max);
        2.0 * best > RESEMBLANCE * (self.energy + other.energy)
    }

    fn add(&mut self, values: &[f32]) {
        self.members += 1;
        let weight = 1.0 / self.members as f32;
        self.mean.iter_mut().zip(values).for_each(|(mean, value)| *mean += weight * (value - *mean));
        self.energy = dot(&self.mean, &self.mean);
    }
}

impl<'a> Excerpt<'a> {
    fn new(feature: &'a Feature, at: usize, spare: &'a mut Vec<f32>) -> Self {
        let (half, largest_shift) = (feature.samples(HALF_WIDTH_S), feature.samples(LARGEST_SHIFT_S));
        let reach = half + largest_shift;
        Self { at, width: 2 * half + 1, largest_shift, values: feature.band_from(at, reach, 2 * reach + SHIFTS, spare) }
    }

    /// The values from the start of a shape at `centre` on, which is within the largest shift of the peak.
    fn onward(&self, centre: usize) -> &'a [f32] {
        &self.values[centre + self.largest_shift - self.at..]
    }

    /// One shape's width of them.
    fn around(&self, centre: usize) -> &'a [f32] {
        &self.onward(centre)[..self.width]
    }

    /// The shape and shift with the greatest likeness, `2·a·b / (a² + b²)`. Shapes come with their energies.
    fn best_fit<'b>(&self, shapes: impl Iterator<Item = (&'b [f32], f32)>) -> Option<Fit> {
        let centres = self.at.saturating_sub(self.largest_shift)..self.at + self.largest_shift + 1;
        let energy = dot(self.around(self.at), self.around(self.at));
        let mut best: Option<Fit> = None;
        for (shape, (mean, own_energy)) in shapes.enumerate() {
            // Sizes alone bound the likeness, which spares most of the products.
            let mean_energy = 0.5 * (energy + own_energy) + f32::MIN_POSITIVE;
            if best.is_some_and(|best| best.likeness >= energy.sqrt() * own_energy.sqrt() / mean_energy) {
                continue;
            }
            for first in centres.clone().step_by(SHIFTS) {
                let products: [f32; SHIFTS] = shifted_dots(mean, self.onward(first));
                let products = &products[..SHIFTS.min(centres.end - first)];
                let top = highest(products);
                if best.is_none_or(|best| top / mean_energy > best.likeness) {
                    let centre = first + products.iter().position(|&product| product == top).unwrap_or(0);
                    best = Some(Fit { shape, centre, likeness: top / mean_energy });
                }
            }
        }
        best
    }

    fn best_of(&self, shapes: &[Shape]) -> Option<Fit> {
        self.best_fit(shapes.iter().map(|shape| (&shape.mean[..], shape.energy)))
    }
}

/// Groups `beats` (indices into `candidates`) by shape, and keeps the groups that are common, commonest first.
pub fn learn(feature: &Feature, candidates: &[Candidate], beats: &[usize]) -> Vec<Shape> {
    let clear: Vec<_> =
        beats.iter().map(|&i| &candidates[i]).filter(|beat| beat.contrast() > EXAMPLE_CONTRAST).collect();
    let count = clear.len().min(MOST_EXAMPLES);
    let mut spare = Vec::new();
    let mut groups: Vec<Shape> = Vec::new();
    // Beats are taken in neighbouring pairs, so that the stride cannot lock onto one half of a bigeminy.
    for example in (0..count).map(|i| i / 2 * 2 * clear.len() / count + i % 2) {
        let excerpt = Excerpt::new(feature, clear[example].at, &mut spare);
        match excerpt.best_of(&groups).filter(|fit| fit.likeness >= SAME_SHAPE) {
            Some(fit) => groups[fit.shape].add(excerpt.around(fit.centre)),
            None => {
                groups.order_by_key(|group| std::cmp::Reverse(group.members));
                groups.truncate(MOST_GROUPS - 1);
                groups.insert(0, Shape::of(excerpt.around(excerpt.at)));
            }
        }
    }
    groups.retain(|group| group.members >= FEWEST_MEMBERS.max((LEAST_SHARE * count as f32) as usize));
    groups.order_by_key(|group| std::cmp::Reverse(group.members));
    groups.truncate(MOST_SHAPES);
    groups
}

/// Finds how closely each large peak repeats its neighbour. This tells a run of fast, wide beats from noise
/// even if their shape is nowhere else in the recording.
pub fn compare_neighbours(feature: &Feature, candidates: &mut [Candidate]) {
    let (mut spare, mut peer_spare) = (Vec::new(), Vec::new());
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
        let shape = Excerpt::new(feature, candidates[peer].at, &mut peer_spare).around(candidates[peer].at);
        let fit = Excerpt::new(feature, peak.at, &mut spare).best_fit(std::iter::once((shape, dot(shape, shape))));
        let likeness = fit.map_or(0.0, |fit| fit.likeness);
        for either in [peer, index] {
            candidates[either].repeat = candidates[either].repeat.max(likeness);
        }
    }
}

pub fn fit_all(shapes: &[Shape], feature: &Feature, candidates: &mut [Candidate]) {
    let mut spare = Vec::new();
    for candidate in candidates {
        candidate.fit = Excerpt::new(feature, candidate.at, &mut spare).best_of(shapes);
    }
}
