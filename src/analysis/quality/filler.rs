//! Lost samples that a logger has written as one value, most often 0.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use super::unreadable::SHORTEST_FLAT_S;
use crate::dsp::fast::lanes::extremes;

/// A shorter run of one value is chance, or the top of a pacemaker's spike.
const SHORTEST_S: f64 = 0.015;
const FEWEST_SAMPLES: usize = 4;
/// The step onto a filler is this many times those before it. The step onto a rail or a still baseline is like them.
const JUMP: f64 = 4.0;
/// The converter's step is the smallest among this many,
const PROBES: usize = 2000;
/// and an ECG spans at least this many, of which a jump takes one or more. So a square wave or a train of trigger pulses
/// is all jumps, and no signal.
const FEWEST_STEPS: f64 = 20.0;
/// A filler on the baseline makes no jump. It is known by a run this long,
const STILL_S: f64 = 0.3;
/// and this many times the longest of any other value,
const STILL_RATIO: usize = 10;
/// that comes less often than once in this time. The baseline of a drawn signal is still between all beats.
const STILL_EVERY_S: f64 = 4.0;

/// `x` with NaN for the runs of any value that the signal mostly jumps to and from, or oddly stands still at.
pub fn as_missing(mut x: Cow<'_, [f64]>, fs_hz: f64) -> Cow<'_, [f64]> {
    let runs = runs(&x, ((SHORTEST_S * fs_hz).ceil() as usize).max(FEWEST_SAMPLES));
    if runs.is_empty() {
        return x;
    }
    let step = |at: usize| Some((x.get(at)? - x.get(at.wrapping_sub(1))?).abs());
    let probed = (1..x.len()).step_by(x.len() / PROBES + 1).filter_map(step);
    let (low, high) = extremes(&x);
    let least_jump = (high - low) / FEWEST_STEPS;
    let least = probed.filter(|&step| step > 0.0).fold(least_jump, f64::min);
    let jumps = |at: usize, outward: isize| {
        let beside = [outward, 2 * outward].map(|by| step(at.wrapping_add_signed(by)).unwrap_or(0.0));
        step(at).is_some_and(|step| step > least_jump.max(JUMP * least.max(beside[0]).max(beside[1])))
    };
    let mut votes = BTreeMap::<u64, isize>::new();
    for run in &runs {
        *votes.entry(x[run.start].to_bits()).or_default() +=
            if jumps(run.start, -1) && jumps(run.end, 1) { 1 } else { -1 };
    }
    let still = still_value(&x, &runs, fs_hz);
    // A long one is flat, as when a lead is off, and is told as that.
    for run in runs.into_iter().filter(|run| (run.len() as f64) < SHORTEST_FLAT_S * fs_hz) {
        if votes[&x[run.start].to_bits()] > 0 || Some(x[run.start]) == still {
            x.to_mut()[run].fill(f64::NAN);
        }
    }
    x
}

fn still_value(x: &[f64], runs: &[Range<usize>], fs_hz: f64) -> Option<f64> {
    let longest = runs.iter().max_by_key(|run| run.len())?;
    let (own, others): (Vec<_>, Vec<_>) = runs.iter().partition(|run| x[run.start] == x[longest.start]);
    let is_odd = longest.len() as f64 >= STILL_S * fs_hz
        && others.iter().all(|run| STILL_RATIO * run.len() <= longest.len())
        && own.len() as f64 * STILL_EVERY_S * fs_hz < x.len() as f64;
    is_odd.then(|| x[longest.start])
}

/// Of at least `shortest` equal samples. Each holds two that are `shortest / 2` apart, so few are looked at.
fn runs(x: &[f64], shortest: usize) -> Vec<Range<usize>> {
    let (mut runs, stride, mut at) = (Vec::new(), shortest / 2, 0);
    while let Some(&value) = x.get(at + stride) {
        if x[at] != value {
            at += stride;
            continue;
        }
        let start = at - x[..at].iter().rev().take_while(|&&it| it == value).count();
        let end = at + x[at..].iter().take_while(|&&it| it == value).count();
        if end - start >= shortest {
            runs.push(start..end);
        }
        at = end;
    }
    runs
}
