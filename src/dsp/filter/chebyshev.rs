//! Chebyshev's filters, which buy a steeper edge with ripple in one band.

use std::f64::consts::PI;

use super::design::{design, ripple_factor, ripple_trough, with_gain_at_dc};
use super::{Band, Zpk};
use crate::base::error::Result;
use crate::dsp::Complex64;

/// Type I, as `scipy.signal.cheby1`: the pass band ripples by `ripple_db`, and ends at the edges.
pub fn chebyshev1(order: usize, ripple_db: f64, band: Band, fs_hz: f64) -> Result<Zpk> {
    let epsilon = ripple_factor("ripple", ripple_db)?;
    let gain_at_dc = ripple_trough(order, epsilon);
    design(|order| with_gain_at_dc(Vec::new(), on_ellipse(order, epsilon), gain_at_dc), order, band, fs_hz)
}

/// Type II, as `scipy.signal.cheby2`: the stop band is `attenuation_db` down, and begins at the edges.
pub fn chebyshev2(order: usize, attenuation_db: f64, band: Band, fs_hz: f64) -> Result<Zpk> {
    let epsilon = 1.0 / ripple_factor("attenuation", attenuation_db)?;
    let prototype = |order| {
        let zeros = angles(order).filter(|&angle| angle != 0.0).map(|angle| Complex64::I / angle.sin());
        with_gain_at_dc(zeros.collect(), on_ellipse(order, epsilon).iter().map(Complex64::inv).collect(), 1.0)
    };
    design(prototype, order, band, fs_hz)
}

fn angles(order: usize) -> impl Iterator<Item = f64> {
    (0..order).map(move |k| PI * (2.0 * k as f64 + 1.0 - order as f64) / (2.0 * order as f64))
}

fn on_ellipse(order: usize, epsilon: f64) -> Vec<Complex64> {
    let spread = epsilon.recip().asinh() / order as f64;
    angles(order).map(|angle| -Complex64::new(spread, angle).sinh()).collect()
}
