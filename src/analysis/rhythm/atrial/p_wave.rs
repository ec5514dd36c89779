//! Whether the same wave comes before each of a few successive beats.

use super::timing::quantile;
use super::trace::{BEFORE, Beat, Shape};
use crate::dsp::fast::sliding::dot;

/// The last 160 ms of the stretch before a beat, which the T wave before it reaches only at high rates.
const LATE: usize = 16;

#[derive(Debug, Clone, Copy)]
pub struct PWave {
    /// The mean correlation between the stretches before two beats.
    pub likeness: f32,
    /// The same for their last part.
    pub late_likeness: f32,
    /// The upper quartile of the correlation of one stretch with the sum of the others: high if some beats have a P.
    pub best_likeness: f32,
    /// The mean correlation among the beats that close the longest intervals. Amid early atrial beats these are the
    /// sinus beats, and no T wave reaches them.
    pub rested_likeness: f32,
    /// The size of what repeats, over that of the QRS complex.
    pub size: f32,
    /// The size of the median stretch, over that of the QRS complex.
    pub activity: f32,
}

impl PWave {
    /// `None` for fewer than three beats. `rested` are those among them that close the longest intervals.
    pub fn of(beats: &[&Beat], rested: &[&Beat]) -> Option<Self> {
        if beats.len() < 3 {
            return None;
        }
        let whole = sum(beats.iter().map(|beat| beat.before.unit));
        let late = |beat: &&Beat| Shape::<LATE>::new(std::array::from_fn(|i| beat.before.unit[BEFORE - LATE + i])).unit;
        let power = dot(&whole, &whole);
        let with_others = beats.iter().map(|beat| {
            let along = dot(&beat.before.unit, &whole);
            (along - 1.0) / (power - 2.0 * along + 1.0).max(1.0).sqrt()
        });
        let mut scratch = Vec::with_capacity(beats.len());
        let qrs = quantile(&mut scratch, beats.iter().map(|beat| beat.qrs.size), 0.5).max(f32::EPSILON);
        let activity = quantile(&mut scratch, beats.iter().map(|beat| beat.before.size), 0.5) / qrs;
        let likeness = among_pairs(&whole, beats.len());
        Some(Self {
            likeness,
            late_likeness: among_pairs(&sum(beats.iter().map(late)), beats.len()),
            rested_likeness: among_pairs(&sum(rested.iter().map(|beat| beat.before.unit)), rested.len()),
            best_likeness: quantile(&mut scratch, with_others, 0.75),
            size: activity * likeness.max(0.0).sqrt(),
            activity,
        })
    }
}

/// The mean correlation of `count` shapes of length 1, from their sum. 0 if there is no pair.
fn among_pairs(sum: &[f32], count: usize) -> f32 {
    if count < 2 { 0.0 } else { (dot(sum, sum) - count as f32) / (count * (count - 1)) as f32 }
}

pub fn sum<const N: usize>(shapes: impl Iterator<Item = [f32; N]>) -> [f32; N] {
    shapes.fold([0.0; N], |sum, shape| std::array::from_fn(|i| sum[i] + shape[i]))
}
