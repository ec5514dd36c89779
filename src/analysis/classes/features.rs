//! The numbers that a beat is judged by. None depends on the signal's unit or polarity.
//!
//! After any change here or in what this reads, fit the weights anew with `scripts/fit/beat_classes.py`.

use super::families::{self, Family};
use super::shape::{Shape, TINY, correlation, squared_difference};
use super::timing::{Timing, beside};
use crate::base::order::Order;
use crate::dsp::fast::sliding::{dot, running_quantile};

const OF_TIMING: usize = 10;
const OF_CONTRAST: usize = 10;
const OF_FAMILY: usize = OF_CONTRAST + 7;
const OF_SETTING: usize = 15;
pub const COUNT: usize = OF_TIMING + OF_CONTRAST + OF_FAMILY + OF_SETTING;
/// A beat is held against the mean of this many normal beats nearby, which follows changes of posture.
const NEIGHBOURS: usize = 16;
/// A family counts as normal too if it is this close to the normal one, no wider and no earlier than this.
const KIN_DISTANCE: f32 = 0.15;
const KIN_WIDTH: f32 = 1.2;
const KIN_EARLINESS: f32 = -0.06;

/// Finite; what is unknown is 0.
pub type Features = [f32; COUNT];

pub fn measure(shapes: &[Shape], timing: &Timing, families: &[Family]) -> Vec<Features> {
    let Some(normal) = families::normal(families) else { return Vec::new() };
    let is_kin = |family: &&Family| {
        let (own, usual) = (&family.shape, &normal.shape);
        own.distance(usual) < KIN_DISTANCE
            && own.width_s < KIN_WIDTH * usual.width_s
            && family.before >= KIN_EARLINESS.min(normal.before)
    };
    let mut kin: Vec<usize> = families.iter().filter(is_kin).flat_map(|it| it.members.iter().copied()).collect();
    kin.order();
    let usual_near = |beat: usize| {
        let middle = kin.partition_point(|&other| other < beat + NEIGHBOURS / 2);
        let start = middle.saturating_sub(NEIGHBOURS / 2).min(kin.len().saturating_sub(NEIGHBOURS));
        Shape::mean(kin[start..].iter().take(NEIGHBOURS).map(|&other| &shapes[other]))
    };
    let usual: Vec<Shape> = (0..shapes.len()).step_by(NEIGHBOURS).map(usual_near).collect();
    let contrasts: Vec<_> = shapes.iter().enumerate().map(|(i, it)| contrast(it, &usual[i / NEIGHBOURS])).collect();
    let column = |index: usize| contrasts.iter().map(|row| row[index]).collect::<Vec<f32>>();
    let distances = column(0);
    // How far the normal beats around stray by noise alone.
    let [scatter, t_scatter, p_scatter, p_likeness] = [0, 6, 7, 8].map(|index| {
        let of_kin: Vec<f32> = kin.iter().map(|&beat| contrasts[beat][index]).collect();
        running_quantile(&of_kin, NEIGHBOURS / 2, 0.5)
    });
    let roughness: Vec<f32> = shapes
        .iter()
        .enumerate()
        .map(|(i, it)| (it.roughness / usual[i / NEIGHBOURS].slope_energy + 1e-4).ln())
        .collect();

    let mut rows = vec![[0.0; COUNT]; shapes.len()];
    for family in families {
        let of_family = of_family(family, normal, shapes);
        for &beat in &family.members {
            let (shape, usual) = (&shapes[beat], &usual[beat / NEIGHBOURS]);
            let near = kin.partition_point(|&other| other < beat).min(kin.len().saturating_sub(1));
            let at_kin = |values: &[f32]| beside(values, near, 0);
            let to_beat = |offset| shapes.get(beat.wrapping_add_signed(offset)).map_or(1.0, |it| it.distance(shape));
            let setting: [f32; OF_SETTING] = [
                at_kin(&scatter),
                at_kin(&t_scatter),
                at_kin(&p_scatter),
                at_kin(&p_likeness),
                beside(&distances, beat, -1) - at_kin(&scatter),
                beside(&distances, beat, 1) - at_kin(&scatter),
                softened(to_beat(-1).min(to_beat(1))),
                softened(shape.distance(&family.shape)),
                roughness[beat],
                beside(&roughness, beat, -1).min(beside(&roughness, beat, 1)),
                shape.width_s.ln(),
                shape.spread_s.ln(),
                0.5 * (shape.energy / shape.slope_energy).ln(),
                (dot(&usual.p, &usual.p) / usual.energy + 1e-4).ln(),
                (shapes.len() as f32).min(100.0).ln(),
            ];
            let parts: [&[f32]; 4] = [&of_timing(timing, beat), &contrasts[beat], &of_family, &setting];
            let mut rest = &mut rows[beat][..];
            for part in parts {
                let own;
                (own, rest) = rest.split_at_mut(part.len());
                own.copy_from_slice(part);
            }
            rows[beat].iter_mut().for_each(|value| *value = if value.is_finite() { *value } else { 0.0 });
        }
    }
    rows
}

fn of_timing(timing: &Timing, beat: usize) -> [f32; OF_TIMING] {
    let relative = |offset| timing.relative(beat, offset).clamp(-0.9, 0.6);
    [
        relative(-1),
        relative(0),
        relative(1),
        relative(2),
        (timing.rr[beat] - timing.slow_pace[beat]).clamp(-1.1, 0.5),
        (timing.rr[beat] - beside(&timing.rr, beat, -1)).clamp(-0.3, 0.1),
        (timing.rr[beat] - beside(&timing.rr, beat, 1)).clamp(-0.3, 0.1),
        timing.pace[beat].clamp(-1.2, 0.4),
        softened(timing.unrest[beat]),
        softened(timing.least_unrest[beat]),
    ]
}

/// How `shape` differs from `usual`.
fn contrast(shape: &Shape, usual: &Shape) -> [f32; OF_CONTRAST] {
    let ratio = |own: f32, usual: f32| (own / usual).ln().clamp(-3.0, 3.0);
    [
        softened(shape.distance(usual)),
        softened(1.0 - shape.likeness(usual)),
        ratio(shape.energy, usual.energy),
        ratio(shape.slope_energy, usual.slope_energy),
        ratio(shape.width_s, usual.width_s),
        ratio(shape.spread_s, usual.spread_s),
        softened(squared_difference(&shape.t, &usual.t) / usual.energy).min(3.0),
        (squared_difference(&shape.p, &usual.p) / (dot(&usual.p, &usual.p) + 1e-3 * usual.energy) + 0.03).ln().min(5.0),
        correlation(&shape.p, &usual.p),
        correlation(&shape.t, &usual.t),
    ]
}

fn of_family(family: &Family, normal: &Family, shapes: &[Shape]) -> [f32; OF_FAMILY] {
    let Family { members, shape, before, after } = family;
    let count = members.len() as f32;
    // Near 1 if the same wave comes before each beat, as a P wave that is conducted does.
    let p_energy = members.iter().map(|&beat| dot(&shapes[beat].p, &shapes[beat].p)).sum::<f32>() + TINY;
    let steadiness = (count * count * dot(&shape.p, &shape.p) / p_energy - 1.0) / count;
    let in_runs = members.windows(2).filter(|two| two[1] == two[0] + 1).count() as f32 / count;
    let share = (count / shapes.len() as f32).max(0.01).ln();
    let own = [*before, *after, normal.before, steadiness, in_runs, share, count.min(20.0).ln()];
    let contrast = contrast(shape, &normal.shape);
    std::array::from_fn(|i| if i < OF_CONTRAST { contrast[i] } else { own[i - OF_CONTRAST] })
}

/// A logarithm that levels off where differences stop mattering.
fn softened(value: f32) -> f32 {
    (value + 0.01).ln()
}
