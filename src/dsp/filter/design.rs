//! The classic route to a digital filter: an analog low-pass prototype with its edge at 1 rad/s, moved to the wanted
//! band, then mapped by the bilinear transform (Oppenheim and Schafer, Discrete-Time Signal Processing, chapter 7).
//! A family of filters is one prototype.

use std::f64::consts::PI;
use std::iter::repeat_n;

use super::{Band, Zpk};
use crate::base::error::{Error, Result};
use crate::dsp::Complex64;

/// Far past any use on an ECG, and low enough that the gain of a narrow band stays within the range of `f64`.
pub const MAX_ORDER: usize = 20;
/// Past what `f64` can resolve.
const MOST_DB: f64 = 300.0;
/// A pole nearer the unit circle than this could be rounded onto it in its section.
const LEAST_MARGIN: f64 = 1e-11;

/// The filter with the flattest pass band, 3 dB down at its edges. With two edges it has `2 * order` poles.
pub fn butterworth(order: usize, band: Band, fs_hz: f64) -> Result<Zpk> {
    design(butterworth_prototype, order, band, fs_hz)
}

/// Poles spread evenly over the left half of the unit circle.
fn butterworth_prototype(order: usize) -> Zpk {
    let pole = |k: usize| -Complex64::cis(PI * (2.0 * k as f64 + 1.0 - order as f64) / (2.0 * order as f64));
    Zpk { zeros: Vec::new(), poles: (0..order).map(pole).collect(), gain: 1.0 }
}

pub(super) fn design(prototype: impl FnOnce(usize) -> Zpk, order: usize, band: Band, fs_hz: f64) -> Result<Zpk> {
    if !(1..=MAX_ORDER).contains(&order) {
        return Err(Error::BadOption(format!("A filter cannot have order {order}. Choose 1 to {MAX_ORDER}.")));
    }
    band.check(fs_hz)?;
    // The analog frequency that the bilinear transform brings to `hz`.
    let warp = |hz: f64| (PI * hz / fs_hz).tan();
    let prototype = prototype(order);
    let digital = bilinear(match band {
        Band::Low(hz) => scale(prototype, warp(hz)),
        Band::High(hz) => scale(invert(prototype), warp(hz)),
        Band::Pass(low_hz, high_hz) => centre(prototype, warp(low_hz), warp(high_hz)),
        Band::Stop(low_hz, high_hz) => centre(invert(prototype), warp(low_hz), warp(high_hz)),
    });
    if digital.gain.is_normal() && digital.poles.iter().all(|pole| pole.norm() < 1.0 - LEAST_MARGIN) {
        return Ok(digital);
    }
    Err(Error::BadOption(
        "This filter is too sharp to compute. Choose a lower order, a wider band or less ripple.".into(),
    ))
}

/// The ε for which `1 + ε²` is `level_db` as a ratio of powers.
pub(super) fn ripple_factor(what: &str, level_db: f64) -> Result<f64> {
    if level_db > 0.0 && level_db <= MOST_DB {
        return Ok((level_db / 10.0 * 10f64.ln()).exp_m1().sqrt());
    }
    Err(Error::BadOption(format!("A filter's {what} cannot be {level_db} dB. Choose above 0 and up to {MOST_DB} dB.")))
}

/// The gain at 0 Hz of a pass band that ripples: an even order starts in a trough.
pub(super) fn ripple_trough(order: usize, epsilon: f64) -> f64 {
    if order.is_multiple_of(2) { 1.0 / epsilon.hypot(1.0) } else { 1.0 }
}

pub(super) fn with_gain_at_dc(zeros: Vec<Complex64>, poles: Vec<Complex64>, gain_at_dc: f64) -> Zpk {
    let unscaled = Zpk { zeros, poles, gain: 1.0 };
    Zpk { gain: gain_at_dc / unscaled.at(Complex64::ZERO).re, ..unscaled }
}

/// Substitutes `s / edge` for `s`.
fn scale(analog: Zpk, edge: f64) -> Zpk {
    let gain = analog.gain * edge.powi(zeros_at_infinity(&analog) as i32);
    let moved = |roots: &[Complex64]| roots.iter().map(|root| root * edge).collect();
    Zpk { zeros: moved(&analog.zeros), poles: moved(&analog.poles), gain }
}

/// Substitutes `1 / s` for `s`, which turns a low-pass into a high-pass.
fn invert(analog: Zpk) -> Zpk {
    let mut zeros: Vec<_> = analog.zeros.iter().map(Complex64::inv).collect();
    zeros.extend(repeat_n(Complex64::ZERO, zeros_at_infinity(&analog)));
    Zpk { zeros, poles: analog.poles.iter().map(Complex64::inv).collect(), gain: analog.at(Complex64::ZERO).re }
}

/// Substitutes `(s² + low·high) / (s·(high − low))` for `s`, which splits each root in two.
fn centre(analog: Zpk, low: f64, high: f64) -> Zpk {
    let wide = scale(analog, high - low);
    let split = |root: &Complex64| {
        let half = root / 2.0;
        let offset = (half * half - low * high).sqrt();
        [half + offset, half - offset]
    };
    let at_origin = repeat_n(Complex64::ZERO, zeros_at_infinity(&wide));
    Zpk {
        zeros: wide.zeros.iter().flat_map(split).chain(at_origin).collect(),
        poles: wide.poles.iter().flat_map(split).collect(),
        gain: wide.gain,
    }
}

/// Substitutes `(z − 1) / (z + 1)` for `s`.
fn bilinear(analog: Zpk) -> Zpk {
    let mapped = |root: &Complex64| (1.0 + root) / (1.0 - root);
    let at_nyquist = repeat_n(-Complex64::ONE, zeros_at_infinity(&analog));
    Zpk {
        zeros: analog.zeros.iter().map(mapped).chain(at_nyquist).collect(),
        poles: analog.poles.iter().map(mapped).collect(),
        gain: analog.at(Complex64::ONE).re,
    }
}

fn zeros_at_infinity(analog: &Zpk) -> usize {
    analog.poles.len() - analog.zeros.len()
}
