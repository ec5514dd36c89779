//! From the chances of each tick to runs of one state: a rhythm lasts, so every change has a price.

use std::array::from_fn;
use std::ops::Range;

use super::TICKS_HZ;
use crate::learn::softmax;

/// No tick counts as surer than this against a state, so that a moment cannot make or break a run.
const LEAST_CHANCE: f32 = 0.01;

/// The runs of the likeliest sequence of states (Viterbi, 1967).
///
/// To go into a state or out of it costs its price, in seconds times the natural logarithm of odds.
pub fn likeliest<const N: usize>(chances: &[[f32; N]], prices: [f32; N]) -> Vec<(usize, Range<usize>)> {
    let prices = prices.map(|price| price * TICKS_HZ as f32);
    let best = |totals: [f32; N]| (0..N).fold(0, |best, state| if totals[state] > totals[best] { state } else { best });
    let mut totals = [0.0; N];
    let mut origins: Vec<[u8; N]> = Vec::with_capacity(chances.len());
    for chances in chances {
        let leader = best(from_fn(|state| totals[state] - prices[state]));
        let behind = totals.map(|total| total - (totals[leader] - prices[leader]));
        origins.push(from_fn(|state| if behind[state] < -prices[state] { leader } else { state } as u8));
        totals = from_fn(|state| behind[state].max(-prices[state]) + log(chances[state]));
    }
    let (mut state, mut runs) = (best(totals), Vec::<(usize, Range<usize>)>::new());
    for (tick, from) in origins.iter().enumerate().rev() {
        match runs.last_mut() {
            Some((later, run)) if *later == state => run.start = tick,
            _ => runs.push((state, tick..tick + 1)),
        }
        state = from[state].into();
    }
    runs.reverse();
    runs
}

/// The weighted geometric mean of several leads' chances, scaled to sum to 1. `None` if no lead has any weight.
pub fn pooled<const N: usize>(leads: impl Iterator<Item = (f32, [f32; N])>) -> Option<[f32; N]> {
    let (mut total, mut logs) = (0.0, [0.0; N]);
    for (weight, chances) in leads {
        (total, logs) = (total + weight, from_fn(|state| logs[state] + weight * log(chances[state])));
    }
    (total > 0.0).then(|| softmax(logs.map(|sum| sum / total)))
}

/// Where nothing was read, all chances are 0 or 1, and this takes no logarithm.
fn log(chance: f32) -> f32 {
    match chance {
        1.0 => 0.0,
        LEAST_CHANCE.. => chance.ln(),
        _ => LEAST_CHANCE.ln(),
    }
}

/// The mean of each state's chance.
pub fn mean<const N: usize>(chances: &[[f32; N]]) -> [f32; N] {
    from_fn(|state| chances.iter().map(|it| it[state]).sum::<f32>() / chances.len().max(1) as f32)
}
