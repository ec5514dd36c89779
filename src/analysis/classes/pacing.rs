//! Paced beats: a spike out of a quiet baseline, and a wide complex straight after it.

use super::cutout::height;
use super::families::Family;

/// Under this rate a spike is no sharper than an R wave.
const LOWEST_RATE_HZ: f64 = 240.0;
/// A family is paced if most of up to this many of its beats are, and it has at least this many.
const EXAMPLES: usize = 12;
const FEWEST_BEATS: usize = 3;
/// Spikes keep their time to within this, and muscle noise does not.
const SAME_TIME_S: f64 = 0.006;
/// The time over which a bend is measured, about the length of a recorded spike.
const LAG_S: f64 = 0.003;
/// A spike bends by this share of the beat's height, and this many times more than anything in the ST segment.
const LEAST_BEND: f64 = 0.12;
const LEAST_CONTRAST: f64 = 4.0;
/// As shares of the beat's height: the most that the signal moves before a spike, and the least that it moves both
/// soon after it and from 80 ms on, when a normal complex would be over.
const MOST_BEFORE: f64 = 0.15;
const LEAST_AFTER: f64 = 0.25;
/// A true spike bends by over this share of what it does over three times the lag. A sharp R wave bends by a third.
const SHARP_SHARE: f64 = 0.5;
/// A spike that the recorder has blunted looks like the R wave of a bundle branch block. Among more leads than this,
/// such an R wave is the likelier.
pub const MOST_LEADS_FOR_BLUNT: usize = 2;

/// The indices of those `beats` that start with a spike, each with whether that is sharp.
pub fn find(x: &[f64], fs_hz: f64, beats: &[usize], families: &[Family]) -> impl Iterator<Item = (usize, bool)> {
    let sharpness = move |Family { members, .. }: &Family| {
        let examples = members.iter().step_by(members.len().div_ceil(EXAMPLES));
        let count = examples.len();
        let spikes: Vec<(f64, bool)> = examples.filter_map(|&beat| spike(x, fs_hz, beats[beat])).collect();
        let agreeing = |one: f64| spikes.iter().filter(|other| (one - other.0).abs() <= SAME_TIME_S).count();
        let is_sharp = 2 * spikes.iter().filter(|spike| spike.1).count() > count;
        spikes.iter().any(|one| 2 * agreeing(one.0) > count).then_some(is_sharp)
    };
    let common = families.iter().filter(|family| family.members.len() >= FEWEST_BEATS);
    let spiked = common.filter_map(move |family| Some((&family.members, sharpness(family)?)));
    spiked.flat_map(|(members, is_sharp)| members.iter().map(move |&beat| (beat, is_sharp)))
}

/// The time of the spike in seconds from the mark, if there is one, and whether it is sharp.
fn spike(x: &[f64], fs_hz: f64, at: usize) -> Option<(f64, bool)> {
    let samples = |time_s: f64| (time_s * fs_hz).round() as isize;
    let span = |origin: usize, from_s: f64, to_s: f64| {
        x.get(origin.checked_add_signed(samples(from_s))?..origin.checked_add_signed(samples(to_s))?)
    };
    let lag = (fs_hz >= LOWEST_RATE_HZ).then_some(samples(LAG_S) as usize)?;
    let sharpest = |x: &[f64]| {
        let bends = x.windows(2 * lag + 1).map(|it| (it[0] - 2.0 * it[lag] + it[2 * lag]).abs());
        bends.enumerate().max_by(|a, b| a.1.total_cmp(&b.1))
    };
    let (offset, bend) = sharpest(span(at, -0.16, 0.03)?)?;
    let spike = at.checked_add_signed(samples(-0.16))? + offset + lag;
    let size = height(span(spike, -0.02, 0.16)?);
    let stands_out = bend > LEAST_BEND * size && bend > LEAST_CONTRAST * sharpest(span(spike, 0.18, 0.26)?)?.1;
    let (before, after) = (height(span(spike, -0.05, -0.015)?), height(span(spike, 0.08, 0.16)?));
    let is_wide = after > LEAST_AFTER * height(span(spike, 0.015, 0.16)?)
        && (bend > size || height(span(spike, 0.03, 0.11)?) > LEAST_AFTER * size);
    let is_sharp = bend > SHARP_SHARE * (x[spike - 3 * lag] - 2.0 * x[spike] + x[spike + 3 * lag]).abs();
    (stands_out && before < MOST_BEFORE * size && is_wide).then_some(((spike as f64 - at as f64) / fs_hz, is_sharp))
}
