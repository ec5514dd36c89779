//! Gathers beats that look alike and lie near each other in time, and lines them up.

use super::window::{BEFORE, Frame, RATE_HZ, smoothed};
use crate::analysis::leads::Lead;
use crate::dsp::fast::sliding::{dot, shifted_dots};
use crate::recording::BeatClass;

/// The points compared: 160 ms around the mark.
const SHAPE: usize = 40;
/// A mark may be this many points off its place in the group's shape.
const SLACK: usize = 4;
/// With two points at each end for the smoothing.
const READ: usize = SHAPE + 2 * SLACK + 4;
/// The least correlation of the slopes of like complexes, and that at which no better group is looked for.
const LIKENESS: f32 = 0.8;
const SAMENESS: f32 = 0.95;
/// A group ends at this size or this age, so that slow changes of shape are followed.
const MOST_MEMBERS: usize = 64;
const LONGEST_S: f64 = 300.0;
/// Shapes kept in mind at once. The one unseen for longest makes room.
const MOST_OPEN: usize = 10;

struct Open {
    /// The sum of the members' shapes.
    shape: [f32; SHAPE],
    norm: f32,
    is_ventricular: bool,
    members: Vec<Frame>,
}

impl Open {
    /// At each shift, the correlation with `slopes` times their norm.
    fn fits(&self, slopes: &[f32; READ]) -> [f32; 2 * SLACK + 1] {
        let sums: [f32; 2 * SLACK + 4] = shifted_dots(&self.shape, &slopes[1..]);
        std::array::from_fn(|shift| sums[1 + shift] / self.norm)
    }
}

/// Each of `beats`, which are rising indices, that has a shape is in one group. No group is empty.
pub fn gather(lead: &Lead, beats: impl Iterator<Item = usize>) -> Vec<Vec<Frame>> {
    let mut closed = Vec::new();
    // The most recently seen comes first.
    let mut open: Vec<Open> = Vec::new();
    for mut frame in beats.filter_map(|beat| Frame::of(lead, beat)) {
        let is_over = |group: &mut Open| {
            group.members.len() == MOST_MEMBERS || frame.anchor - group.members[0].anchor > LONGEST_S * lead.fs_hz
        };
        closed.extend(open.extract_if(.., is_over).map(|group| group.members));
        let slopes = slopes(lead, &frame);
        let shape = |shift: usize| &slopes[2 + shift..][..SHAPE];
        let norm = dot(shape(SLACK), shape(SLACK)).sqrt();
        let is_ventricular = lead.classes[frame.beat] == BeatClass::V;
        let (mut best, mut best_fit) = (None, LIKENESS * norm);
        for (index, group) in open.iter().enumerate().filter(|(_, group)| group.is_ventricular == is_ventricular) {
            for (shift, fit) in group.fits(&slopes).into_iter().enumerate() {
                if fit > best_fit {
                    (best, best_fit) = (Some((index, shift)), fit);
                }
            }
            if best_fit > SAMENESS * norm {
                break;
            }
        }
        let (mut group, shift) = match best {
            Some((index, shift)) => (open.remove(index), shift),
            None => (Open { shape: [0.0; SHAPE], norm: 0.0, is_ventricular, members: Vec::new() }, SLACK),
        };
        group.shape.iter_mut().zip(shape(shift)).for_each(|(sum, slope)| *sum += slope);
        group.norm = dot(&group.shape, &group.shape).sqrt();
        frame.anchor += (shift as f64 - SLACK as f64) * lead.fs_hz / RATE_HZ;
        group.members.push(frame);
        open.insert(0, group);
        closed.extend(open.drain(MOST_OPEN.min(open.len())..).map(|group| group.members));
    }
    closed.extend(open.into_iter().map(|group| group.members));
    closed
}

fn slopes(lead: &Lead, frame: &Frame) -> [f32; READ] {
    let mut points = [0.0; READ + 1];
    frame.read(lead, BEFORE - READ / 2, &mut points);
    smoothed(&std::array::from_fn(|i| points[i + 1] - points[i]).map(|slope| if slope.is_nan() { 0.0 } else { slope }))
}
