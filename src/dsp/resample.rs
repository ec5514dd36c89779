//! Changing the sampling rate, by any ratio and without a shift in time.
//!
//! Each new sample is a weighted sum of the old ones around it. The weights are a sinc under a Kaiser window, and are
//! tabled for each fraction of an old sample at which a new one can fall (a polyphase filter).

use std::borrow::Cow;
use std::f64::consts::PI;

use super::fast::polyphase::{CYCLES, LANES, cycles, dots};
use super::{check_rate, gaps};
use crate::base::error::{Error, Result};

/// The reach of the sinc to each side, in its zero crossings, and the shape of its window. By Kaiser's formulas they
/// give 70 dB over a transition from 0.8 to 1.2 of the cut-off.
const CROSSINGS: f64 = 11.0;
const KAISER_BETA: f64 = 6.76;

/// Rows of the table from one zero crossing to the next, if the ratio needs more. Interpolating between them errs by
/// less than −100 dB.
const ROWS_PER_CROSSING: f64 = 512.0;

/// The filter's length grows with the ratio.
const MAX_REDUCTION: f64 = 20_000.0;
/// 800 MB: a day at over 1 kHz.
pub const MAX_OUTPUT: f64 = 1e8;

/// Sample `k` of the result lies at `k / to_hz`, and there are `ceil(x.len() * to_hz / from_hz)`. Gaps stay gaps.
///
/// Without `anti_alias` the signal is read at the new instants as it is, so that what lies above the new Nyquist
/// frequency folds down. It makes no difference on the way up.
pub fn resample(x: &[f64], from_hz: f64, to_hz: f64, anti_alias: bool) -> Result<Vec<f64>> {
    let len = resampled_len(x.len(), from_hz, to_hz)?;
    if from_hz == to_hz || x.is_empty() {
        return Ok(x.to_vec());
    }
    let step = from_hz / to_hz;
    let table = Table::new(step, if anti_alias { step.max(1.0) } else { 1.0 });
    let bridged = gaps::bridge(x);
    let mut y = table.apply(&bridged, len);
    if matches!(bridged, Cow::Borrowed(_)) {
        return Ok(y);
    }
    for gap in gaps::missing_runs(x) {
        let [from, to] = [gap.start, gap.end].map(|old| (((old as f64 - 0.5) / step).ceil() as usize).min(len));
        y[from..if gap.end == x.len() { len } else { to }].fill(f64::NAN);
    }
    Ok(y)
}

fn resampled_len(len: usize, from_hz: f64, to_hz: f64) -> Result<usize> {
    check_rate(from_hz)?;
    check_rate(to_hz)?;
    if from_hz / to_hz > MAX_REDUCTION {
        return Err(Error::BadOption(format!(
            "The rate can fall at most {MAX_REDUCTION} times in one step. Give at least {} Hz.",
            from_hz / MAX_REDUCTION
        )));
    }
    // A product that rounding has put just over a whole number must not add a sample.
    let new_len = (len as f64 * to_hz / from_hz * (1.0 - 4.0 * f64::EPSILON)).ceil();
    if new_len > MAX_OUTPUT {
        return Err(Error::OverLimit(format!(
            "At {to_hz} Hz this range would have {} million samples, and the limit is {} million. \
             Give a lower rate or select a shorter range.",
            (new_len / 1e6).ceil(),
            MAX_OUTPUT / 1e6
        )));
    }
    Ok(new_len as usize)
}

/// Row `r` weighs `taps` old samples for an instant `r / phases` of a sample after the last of their first half.
struct Table {
    /// `phases + 1` rows.
    weights: Vec<f64>,
    taps: usize,
    phases: usize,
    /// From one new sample to the next, in rows: a whole number if the ratio of the rates is simple.
    advance: f64,
}

impl Table {
    /// `step` old samples lie between two new ones, and `spacing` between two zero crossings.
    fn new(step: f64, spacing: f64) -> Self {
        let most_phases = (ROWS_PER_CROSSING / spacing).ceil() as usize;
        let is_whole = |rows: f64| (rows - rows.round()).abs() <= 4.0 * f64::EPSILON * rows;
        let (phases, advance) = match (1..=most_phases).find(|&phases| is_whole(step * phases as f64)) {
            Some(phases) => (phases, (step * phases as f64).round()),
            None => (most_phases, step * most_phases as f64),
        };
        let taps = ((2.0 * CROSSINGS * spacing).ceil() as usize).next_multiple_of(LANES);
        let mut weights = Vec::with_capacity((phases + 1) * taps);
        for row in 0..=phases {
            let centre = (taps / 2 - 1) as f64 + row as f64 / phases as f64;
            weights.extend((0..taps).map(|tap| windowed_sinc((tap as f64 - centre) / spacing)));
            // Rows that sum to one keep an offset from turning into a ripple.
            let sum: f64 = weights[row * taps..].iter().sum();
            weights[row * taps..].iter_mut().for_each(|weight| *weight /= sum);
        }
        Self { weights, taps, phases, advance }
    }

    fn apply(&self, x: &[f64], len: usize) -> Vec<f64> {
        let mut y = vec![0.0; len];
        if self.advance.fract() > 0.0 {
            self.apply_singly(x, &mut y, 0);
            return y;
        }
        // The rows repeat in cycles of `phases` new samples and `advance` old ones.
        let (advance, before) = (self.advance as usize, self.taps / 2 - 1);
        for (index, new) in y.chunks_mut(CYCLES * self.phases).enumerate() {
            let first = (index * CYCLES * advance).checked_sub(before);
            match first.and_then(|first| x.get(first..first + CYCLES * advance + self.taps)) {
                Some(old) if new.len() == CYCLES * self.phases => cycles(old, new, &self.weights, self.taps, advance),
                _ => self.apply_singly(x, new, index * CYCLES * self.phases),
            }
        }
        y
    }

    fn row(&self, index: usize) -> &[f64] {
        &self.weights[index * self.taps..][..self.taps]
    }

    /// Fills `y`, which starts at the new sample `first`.
    fn apply_singly(&self, x: &[f64], y: &mut [f64], first: usize) {
        let (phases, before) = (self.phases as u64, self.taps / 2 - 1);
        let mut edge = Vec::new();
        for (index, new) in (first..).zip(y) {
            let position = index as f64 * self.advance;
            let rows = position as u64;
            let (old, phase, rest) = ((rows / phases) as usize, (rows % phases) as usize, position - rows as f64);
            let inside = old.checked_sub(before).and_then(|first| x.get(first..first + self.taps));
            let around = inside.unwrap_or_else(|| {
                edge.clear();
                edge.extend((0..self.taps).map(|tap| continued(x, (old + tap) as isize - before as isize)));
                &edge
            });
            let [value] = dots([around], self.row(phase));
            *new = if rest == 0.0 { value } else { value + rest * (dots([around], self.row(phase + 1))[0] - value) };
        }
    }
}

/// Past its ends the signal goes on as if turned half a circle about them, which keeps its level and slope.
fn continued(x: &[f64], index: isize) -> f64 {
    let at = |index: isize| x[index.clamp(0, x.len() as isize - 1) as usize];
    let end = index.clamp(0, x.len() as isize - 1);
    2.0 * at(end) - at(2 * end - index)
}

fn windowed_sinc(crossings: f64) -> f64 {
    let inside = 1.0 - (crossings / CROSSINGS).powi(2);
    if inside <= 0.0 {
        return 0.0;
    }
    let sinc = if crossings == 0.0 { 1.0 } else { (PI * crossings).sin() / (PI * crossings) };
    sinc * bessel_i0(KAISER_BETA * inside.sqrt())
}

/// The power series, whose later terms are under 1e-15 of the sum up to [`KAISER_BETA`].
fn bessel_i0(x: f64) -> f64 {
    (1..=20).rev().fold(1.0, |sum, k| 1.0 + sum * (x * x / f64::from(4 * k * k)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cycles_side_by_side_give_what_single_samples_do() {
        for (from_hz, to_hz) in [(360.0, 250.0), (250.0, 360.0), (1000.0, 125.0), (100.0, 400.0), (257.0, 360.0)] {
            for len in [1, 40, 700, 3001] {
                let x: Vec<f64> = (0..len).map(|at| f64::from(at * at).sin()).collect();
                let table = Table::new(from_hz / to_hz, f64::max(from_hz / to_hz, 1.0));
                let mut singly = vec![0.0; resampled_len(x.len(), from_hz, to_hz).unwrap()];
                table.apply_singly(&x, &mut singly, 0);
                assert_eq!(table.apply(&x, singly.len()), singly, "{len} samples from {from_hz} to {to_hz} Hz");
            }
        }
    }
}
