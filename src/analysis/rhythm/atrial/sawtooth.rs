//! Whether the signal between complexes repeats at the rate of atrial flutter.

use super::p_wave::sum;
use super::trace::{RATE_HZ, Trace};
use crate::dsp::fast::sliding::{ABREAST, dot, shifted_dots};

/// Cycles from 140 to 270 ms are tried. A best one at either end is no peak, which leaves 230 to 400 a minute.
const SHORTEST_CYCLE: usize = 14;
const CYCLES: usize = 14;
/// At 2:1 the T wave fills the time between complexes, so the mean slope over about one cycle is taken off to weaken
/// it. In longer intervals that would make up a third wave between T and P.
const LONGEST_TWO_TO_ONE: usize = 44;
const TREND: usize = 19;
/// Slopes are limited to about this share of their mean size, so that a T wave weighs no more than a flutter wave.
const LIMIT_SHARE: f32 = 0.5;
/// Of a long interval, only this much is looked at.
const LONGEST_GAP: usize = 150;
/// The power of about 0.6 s of the limited slope: three flutter waves.
const LEAST_POWER: f32 = 20.0;

/// The sums of a correlation over one interval, for each cycle.
#[derive(Clone, Copy, Default)]
pub struct Echo {
    once: Sums,
    /// Over two cycles.
    twice: Sums,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    products: [f32; CYCLES],
    powers: [f32; CYCLES],
}

#[derive(Debug, Clone, Copy)]
pub struct Sawtooth {
    pub cycle_s: f32,
    /// The correlation of the signal with itself one cycle later.
    pub likeness: f32,
    /// The same two cycles later, where the intervals have room for that. A T and a P wave alone score low.
    pub lasting_likeness: Option<f32>,
}

impl Echo {
    /// One for the interval that each beat closes.
    pub fn of_each(trace: &Trace) -> Vec<Self> {
        let gaps = trace.beats.windows(2).map(|two| trace.between.get(two[0].complex.end..two[1].complex.start));
        std::iter::once(Self::default()).chain(gaps.map(|gap| Self::of(gap.unwrap_or_default()))).collect()
    }

    fn of(gap: &[f32]) -> Self {
        let gap = &gap[gap.len().saturating_sub(LONGEST_GAP)..];
        let (mut echo, mut buffer) = (Self::default(), [0.0; LONGEST_GAP + ABREAST]);
        let count = gap.len();
        if count < TREND {
            return echo;
        }
        let limited = &mut buffer[..count];
        let mean = |slopes: &[f32]| dot(slopes, &[1.0; LONGEST_GAP][..slopes.len()]) / slopes.len() as f32;
        let whole = mean(gap);
        limited.iter_mut().zip(gap).for_each(|(value, slope)| *value = slope - whole);
        if count <= LONGEST_TWO_TO_ONE {
            for (i, value) in limited.iter_mut().enumerate() {
                *value = gap[i] - mean(&gap[i.saturating_sub(TREND / 2).min(count - TREND)..][..TREND]);
            }
        }
        let mut sizes = [0.0; LONGEST_GAP];
        sizes.iter_mut().zip(&*limited).for_each(|(size, value)| *size = value.abs());
        let limit = LIMIT_SHARE * mean(&sizes[..count]) + f32::EPSILON;
        limited.iter_mut().for_each(|value| *value /= value.abs() + limit);
        // Against the power of the whole interval, so that two waves with a still baseline beside them score low.
        let power = dot(limited, limited) / count as f32;
        // The zeros that follow in the buffer end each sum where its overlap does.
        let from = |lag: usize| shifted_dots::<ABREAST>(&buffer[..count.saturating_sub(lag)], &buffer[lag..]);
        let (once, twice) = (from(SHORTEST_CYCLE), [from(2 * SHORTEST_CYCLE), from(2 * SHORTEST_CYCLE + ABREAST)]);
        for (sums, products, cycles) in [(&mut echo.once, &once[..], 1), (&mut echo.twice, twice.as_flattened(), 2)] {
            for index in 0..CYCLES {
                sums.products[index] = products[cycles * index];
                sums.powers[index] = power * count.saturating_sub(cycles * (SHORTEST_CYCLE + index)) as i32 as f32;
            }
        }
        echo
    }
}

impl Sawtooth {
    pub fn of<'a>(echoes: impl Iterator<Item = &'a Echo> + Clone) -> Option<Self> {
        let likeness = correlations(echoes.clone().map(|echo| &echo.once));
        let peaks = likeness.windows(3).enumerate().filter(|(_, near)| near[1] > near[0] && near[1] >= near[2]);
        let (before, near) = peaks.max_by(|a, b| a.1[1].total_cmp(&b.1[1]))?;
        let shift = 0.5 * (near[0] - near[2]) / (near[0] - 2.0 * near[1] + near[2]);
        let lasting = correlations(echoes.map(|echo| &echo.twice))[before + 1];
        Some(Self {
            cycle_s: ((SHORTEST_CYCLE + before + 1) as f32 + shift) / RATE_HZ as f32,
            likeness: near[1].min(1.0),
            lasting_likeness: (!lasting.is_nan()).then_some(lasting),
        })
    }
}

/// NaN for a cycle at which too little overlaps.
fn correlations<'a>(sums: impl Iterator<Item = &'a Sums> + Clone) -> [f32; CYCLES] {
    let (products, powers) = (sum(sums.clone().map(|sums| sums.products)), sum(sums.map(|sums| sums.powers)));
    std::array::from_fn(|i| if powers[i] < LEAST_POWER { f32::NAN } else { products[i] / powers[i] })
}
