//! Groups the beats into families of one QRS shape, and picks the family that is conducted normally.

use super::shape::{QRS_LENGTH, Shape, TINY};
use super::timing::Timing;
use crate::dsp::fast::sliding::dot;

/// Bounds the time per beat. When there are more, the smallest family makes room.
const MOST_FOUNDERS: usize = 24;
/// A beat founds a family if it is this far from all others: a correlation of 0.94, or 1.4 times the size.
const FOUNDING_DISTANCE: f32 = 0.06;
/// In the second pass a beat joins the nearest family up to this distance, and otherwise stays alone.
pub const JOINING_DISTANCE: f32 = 0.12;
/// Against the logarithm of a family's size: coming a fifth early costs as much as being five times rarer, and so
/// does being half again as wide.
const EARLINESS_COST: f32 = 7.0;
const WIDTH_COST: f32 = 4.0;

pub struct Family {
    /// Rising, and never empty.
    pub members: Vec<usize>,
    pub shape: Shape,
    /// The means of [`Timing::relative`] for the intervals before and after its beats.
    pub before: f32,
    pub after: f32,
}

pub fn group(shapes: &[Shape], timing: &Timing) -> Vec<Family> {
    let founders = founders(shapes);
    let mut groups = vec![Vec::new(); founders.len()];
    for (beat, shape) in shapes.iter().enumerate() {
        match nearest(&founders, shape, JOINING_DISTANCE) {
            Some(family) => groups[family].push(beat),
            None => groups.push(vec![beat]),
        }
    }
    let family = |members: Vec<usize>| {
        let mean = |offset: isize| {
            let known = members.iter().map(|&beat| timing.relative(beat, offset)).filter(|it| !it.is_nan());
            known.clone().map(|it| it.clamp(-0.6, 0.4)).sum::<f32>() / known.count().max(1) as f32
        };
        let shape = Shape::mean(members.iter().map(|&beat| &shapes[beat]));
        Family { shape, before: mean(0), after: mean(1), members }
    };
    groups.into_iter().filter(|members| !members.is_empty()).map(family).collect()
}

/// The family that is common, narrow and on time. It need not be the largest, as in bigeminy.
pub fn normal(families: &[Family]) -> Option<&Family> {
    let largest = families.iter().map(|family| family.members.len()).max()?;
    let merit = |family: &Family| {
        let width = 0.5 * (family.shape.width_s * family.shape.spread_s).ln();
        (family.members.len() as f32 - 0.7).ln() + EARLINESS_COST * family.before.min(0.05) - WIDTH_COST * width
    };
    families.iter().filter(|family| 12 * family.members.len() >= largest).max_by(|a, b| merit(a).total_cmp(&merit(b)))
}

struct Founder {
    qrs: [f32; QRS_LENGTH],
    energy: f32,
    count: usize,
}

/// Each beat moves the mean of the family that it fits, or founds one.
fn founders(shapes: &[Shape]) -> Vec<Founder> {
    let mut founders: Vec<Founder> = Vec::new();
    for shape in shapes {
        if let Some(index) = nearest(&founders, shape, FOUNDING_DISTANCE) {
            let Founder { qrs, energy, count } = &mut founders[index];
            *count += 1;
            qrs.iter_mut().zip(shape.qrs).for_each(|(mean, value)| *mean += (value - *mean) / *count as f32);
            *energy = dot(qrs, qrs) + TINY;
            continue;
        }
        if founders.len() == MOST_FOUNDERS {
            founders.remove((0..MOST_FOUNDERS).min_by_key(|&index| founders[index].count).unwrap_or(0));
        }
        founders.push(Founder { qrs: shape.qrs, energy: shape.energy, count: 1 });
    }
    founders
}

fn nearest(founders: &[Founder], shape: &Shape, mut within: f32) -> Option<usize> {
    let mut nearest = None;
    for (index, founder) in founders.iter().enumerate() {
        let distance = 1.0 - 2.0 * dot(&founder.qrs, &shape.qrs) / (founder.energy + shape.energy);
        if distance < within {
            (nearest, within) = (Some(index), distance);
        }
    }
    nearest
}
