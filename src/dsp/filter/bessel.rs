//! Bessel's filter, whose delay is the flattest, so that it keeps the shape of a wave.

use super::design::{design, with_gain_at_dc};
use super::{Band, Zpk};
use crate::base::error::Result;
use crate::dsp::polynomial;

/// Normalised by phase, as `scipy.signal.bessel`: far from its edges it falls as Butterworth's filter does.
pub fn bessel(order: usize, band: Band, fs_hz: f64) -> Result<Zpk> {
    design(prototype, order, band, fs_hz)
}

fn prototype(order: usize) -> Zpk {
    // The reverse Bessel polynomial, with its highest power first.
    let mut coefficients = vec![1.0];
    for k in 1..=order {
        coefficients.push(coefficients[k - 1] * ((order + k) * (order - k + 1)) as f64 / (2 * k) as f64);
    }
    let scale = coefficients[order].powf(1.0 / order as f64);
    with_gain_at_dc(Vec::new(), polynomial::roots(&coefficients).iter().map(|root| root / scale).collect(), 1.0)
}
