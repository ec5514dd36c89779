//! Filters without feedback: their design by the window method, and running them.

use std::f64::consts::{PI, TAU};
use std::iter::repeat_n;

use super::Band;
use crate::base::error::{Error, Result};
use crate::dsp::{Complex64, fft};

/// Enough for an edge at 0.5 Hz at usual rates, and few enough that its zeros are found in about a second.
pub const MAX_FIR_ORDER: usize = 4000;
/// With more taps than this, multiplying spectra is quicker than the plain sum.
const MOST_DIRECT_TAPS: usize = 64;

/// `y[n] = Σ taps[k] · x[n − k]`. There is at least one tap.
#[derive(Debug, Clone, PartialEq)]
pub struct Fir {
    pub taps: Vec<f64>,
}

impl Fir {
    /// The ideal response under a Hamming window, as `scipy.signal.firwin` with `order + 1` taps.
    pub fn windowed(order: usize, band: Band, fs_hz: f64) -> Result<Self> {
        if !(1..=MAX_FIR_ORDER).contains(&order) {
            return Err(Error::BadOption(format!(
                "An FIR filter cannot have order {order}. Choose 1 to {MAX_FIR_ORDER}."
            )));
        }
        band.check(fs_hz)?;
        let share = |hz: f64| 2.0 * hz / fs_hz;
        // The kept ranges, and the frequency whose gain is set to 1, as shares of the Nyquist frequency.
        let (kept, unit) = match band {
            Band::Low(hz) => (vec![[0.0, share(hz)]], 0.0),
            Band::High(hz) => (vec![[share(hz), 1.0]], 1.0),
            Band::Pass(low, high) => (vec![[share(low), share(high)]], share((low + high) / 2.0)),
            Band::Stop(low, high) => (vec![[0.0, share(low)], [share(high), 1.0]], 0.0),
        };
        if band.keeps(fs_hz / 2.0) && !order.is_multiple_of(2) {
            return Err(Error::BadOption(format!(
                "An FIR filter of odd order blocks the Nyquist frequency, which this one must pass. Choose order {}.",
                order + 1
            )));
        }
        let from_middle = |k: usize| k as f64 - order as f64 / 2.0;
        let low_pass = |edge: f64, m: f64| if m == 0.0 { edge } else { (PI * edge * m).sin() / (PI * m) };
        let tap = |k: usize| {
            let ideal: f64 =
                kept.iter().map(|&[from, to]| low_pass(to, from_middle(k)) - low_pass(from, from_middle(k))).sum();
            ideal * (0.54 - 0.46 * (TAU * k as f64 / order as f64).cos())
        };
        let gain: f64 = (0..=order).map(|k| tap(k) * (PI * unit * from_middle(k)).cos()).sum();
        Ok(Self { taps: (0..=order).map(|k| tap(k) / gain).collect() })
    }

    /// How many Hz a windowed filter of this order takes to go from stop band to pass band.
    pub fn transition_hz(order: usize, fs_hz: f64) -> f64 {
        3.3 * fs_hz / order as f64
    }

    /// Filters forward from rest, as `scipy.signal.lfilter`.
    pub fn one_way(&self, x: &[f64]) -> Vec<f64> {
        if self.taps.len() > MOST_DIRECT_TAPS {
            return self.overlap_add(x);
        }
        let sum = |n: usize| self.taps.iter().zip(x[..=n].iter().rev()).map(|(tap, value)| tap * value).sum();
        (0..x.len()).map(sum).collect()
    }

    /// Filters forward and then backward, as `scipy.signal.filtfilt`. Short input gets what padding it can give.
    pub fn zero_phase(&self, x: &[f64]) -> Vec<f64> {
        let Some(last) = x.len().checked_sub(1) else { return Vec::new() };
        let padding = (3 * self.taps.len()).min(last);
        let before = (1..=padding).rev().map(|i| 2.0 * x[0] - x[i]);
        let after = (1..=padding).map(|i| 2.0 * x[last] - x[last - i]);
        let settled_and_reversed = |x: Vec<f64>| -> Vec<f64> {
            let held: Vec<f64> = repeat_n(x[0], self.taps.len()).chain(x).collect();
            let mut y = self.one_way(&held);
            y.reverse();
            y.truncate(y.len() - self.taps.len());
            y
        };
        let padded = before.chain(x.iter().copied()).chain(after).collect();
        let mut y = settled_and_reversed(settled_and_reversed(padded));
        y.truncate(padding + x.len());
        y.drain(..padding);
        y
    }

    fn overlap_add(&self, x: &[f64]) -> Vec<f64> {
        let size = (4 * self.taps.len()).next_power_of_two();
        let response = fft::real(self.taps.iter().copied().chain(repeat_n(0.0, size - self.taps.len())).collect());
        let (mut forward, mut inverse) = (fft::Forward::new(size), fft::Inverse::new(size));
        let (mut padded, mut bins) = (vec![0.0; size], vec![Complex64::ZERO; response.len()]);
        let (mut y, step) = (vec![0.0; x.len()], size - self.taps.len());
        for (index, block) in x.chunks(step).enumerate() {
            padded[..block.len()].copy_from_slice(block);
            padded[block.len()..].fill(0.0);
            forward.run(&mut padded, &mut bins);
            bins.iter_mut().zip(&response).for_each(|(bin, gain)| *bin *= gain);
            inverse.run(&mut bins, &mut padded);
            y[index * step..].iter_mut().zip(&padded).for_each(|(sum, part)| *sum += part);
        }
        y
    }
}
