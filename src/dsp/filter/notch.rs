//! A notch of order 2: zeros on the unit circle, with poles just inside them.

use std::f64::consts::{PI, TAU};

use super::{Band, Zpk};
use crate::base::error::{Error, Result};
use crate::dsp::{Complex64, polynomial};

/// As `scipy.signal.iirnotch`. Between its 3 dB points it is `center_hz / q` wide.
pub fn notch(center_hz: f64, q: f64, fs_hz: f64) -> Result<Zpk> {
    Band::Low(center_hz).check(fs_hz)?;
    let center = TAU * center_hz / fs_hz;
    let width = center / q;
    if !(width > 0.0 && width < PI) {
        return Err(Error::BadOption(format!(
            "With a Q of {q} the notch would be wider than the whole spectrum. Choose a higher Q."
        )));
    }
    let gain = 1.0 / (1.0 + (width / 2.0).tan());
    let poles = polynomial::roots(&[1.0, -2.0 * gain * center.cos(), 2.0 * gain - 1.0]);
    Ok(Zpk { zeros: vec![Complex64::cis(center), Complex64::cis(-center)], poles, gain })
}
