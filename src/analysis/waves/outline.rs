//! The boundaries of an average beat, and how they move in each of its members.

use std::ops::Range;

use super::average::{Average, STEPS};
use super::network;
use super::window::POINTS;
use crate::dsp::fast::sliding::dot;

/// For P onset, QRS onset, QRS end and T end: the steps of 8 ms to each side within which a boundary is one answer,
/// and the least chance that it must have of lying there.
const SURENESS: [(usize, f32); 4] = [(4, 0.65), (4, 0.4), (4, 0.4), (6, 0.57)];
/// The points after its onset that hold a P wave (120 ms), and those before its end that hold a T wave (180 ms).
const P_POINTS: usize = 30;
const T_POINTS: usize = 45;
/// Points taken in outside the boundary.
const MARGIN: usize = 4;
/// Points kept clear of the QRS complex, which the smoothing spreads.
const CLEARANCE: usize = 3;
/// A wave that correlates this well where the average has it is not searched for elsewhere.
const IN_PLACE: f32 = 0.9;
/// Otherwise it is searched for in steps of 8 ms: a few to each side if it correlates this well, else up to 120 ms.
const NEARBY: f32 = 0.4;
const NEAR_STEPS: isize = 4;
const FAR_STEPS: isize = 15;
/// Where it has moved to, it must correlate this well and have about the average's size.
const MOVED: f32 = 0.85;
const SIZES: Range<f32> = 0.5..2.5;
/// A wave is drowned in a member that has this many times its power there.
const DROWNED: f32 = 12.0;
/// A P wave is missing from a member if it correlates less than this and is under this share of the average's size.
const P_MISSING: f32 = 0.25;

/// P onset, QRS onset, QRS end and T end, in points of the window.
#[derive(Clone, Copy)]
pub struct Outline(pub [Option<f32>; 4]);

impl Outline {
    pub fn of(average: &Average) -> Self {
        let chances = network::chances(&average.inputs());
        Self(std::array::from_fn(|boundary| likeliest(&chances[boundary], SURENESS[boundary])))
    }

    /// The points from the P onset to just short of the QRS complex.
    pub fn pr(self) -> Option<Range<usize>> {
        Some(self.0[0]? as usize..(self.0[1]? as usize).checked_sub(CLEARANCE)?)
    }

    /// With P and T moved to where one member has them, so that changes of PR and QT from beat to beat show.
    pub fn fitted(self, average: &[f32; POINTS], member: &[f32; POINTS]) -> Self {
        let Self([p_onset, Some(onset), Some(end), t_end]) = self else { return self };
        let p_onset = p_onset.and_then(|at| {
            let room = 0..(onset as usize).saturating_sub(CLEARANCE);
            let wave = (at as usize).saturating_sub(MARGIN)..at as usize + P_POINTS;
            let Some(fit) = Fit::find(average, member, wave, room) else { return Some(at) };
            fit.moved(at).filter(|_| fit.correlation.max(fit.size) > P_MISSING)
        });
        let t_end = t_end.and_then(|at| {
            let wave = (at as usize).saturating_sub(T_POINTS)..at as usize + MARGIN;
            Fit::find(average, member, wave, end as usize + CLEARANCE..POINTS).map_or(Some(at), |fit| fit.moved(at))
        });
        Self([p_onset, Some(onset), Some(end), t_end])
    }
}

/// The mean of the likeliest stretch, in points.
fn likeliest(chances: &[f32; STEPS], (reach, least): (usize, f32)) -> Option<f32> {
    let stretches = chances.windows(2 * reach + 1).map(|near| near.iter().sum::<f32>()).enumerate();
    let (first, total) = stretches.max_by(|a, b| a.1.total_cmp(&b.1))?;
    let moment: f32 = (first..=first + 2 * reach).map(|step| step as f32 * chances[step]).sum();
    (total >= least).then(|| 2.0 * moment / total)
}

/// How a wave of the average shows in one member.
struct Fit {
    shift: isize,
    correlation: f32,
    /// As a share of its size in the average.
    size: f32,
    /// Of all that the member has there, as a multiple of the wave's in the average.
    power: f32,
}

impl Fit {
    fn moved(&self, boundary: f32) -> Option<f32> {
        (self.power < DROWNED).then_some(boundary + self.shift as f32)
    }

    /// The best clear fit within `room`, or else the fit in place. `None` if there is no wave to look for.
    fn find(average: &[f32], member: &[f32], wave: Range<usize>, room: Range<usize>) -> Option<Self> {
        let start = wave.start.max(room.start);
        let wave = average.get(start..wave.end.min(room.end))?;
        let energy = Some(dot(wave, wave)).filter(|energy| energy.is_normal())?;
        let fit = |shift: isize| {
            let start = start.checked_add_signed(shift).filter(|&start| start >= room.start)?;
            let own = member.get(..room.end)?.get(start..start + wave.len())?;
            Some((shift, own, dot(wave, own) / energy))
        };
        let judged = |(shift, own, size): (isize, &[f32], f32)| {
            let power = dot(own, own) / energy;
            Self { shift, size, power, correlation: size / (power + f32::MIN_POSITIVE).sqrt() }
        };
        let in_place = judged(fit(0)?);
        if in_place.correlation >= IN_PLACE {
            return Some(in_place);
        }
        // What is there in part has not gone far.
        let reach = if in_place.correlation >= NEARBY { NEAR_STEPS } else { FAR_STEPS };
        let moved = (-reach..reach + 1).filter_map(|step| fit(2 * step)).filter(|fit| SIZES.contains(&fit.2));
        let clear = moved.map(judged).filter(|fit| fit.correlation >= MOVED);
        clear.max_by(|a, b| a.correlation.total_cmp(&b.correlation)).or(Some(in_place))
    }
}
