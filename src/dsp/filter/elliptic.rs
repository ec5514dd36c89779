//! The elliptic filter, the steepest of its order. Jacobi's functions come from Landen's transformation, as in
//! Orfanidis (2006), Lecture Notes on Elliptic Filter Design. Their arguments count in quarter periods.

use std::f64::consts::FRAC_PI_2;
use std::iter::successors;

use super::design::{design, ripple_factor, ripple_trough, with_gain_at_dc};
use super::{Band, Zpk};
use crate::base::error::{Error, Result};
use crate::dsp::Complex64;

/// Even a complement of 1e-300 is down to a modulus of zero after so many steps.
const LANDEN_STEPS: usize = 16;

/// As `scipy.signal.ellip`: the pass band ripples by `ripple_db` and ends at the edges, and the stop band is
/// `attenuation_db` down.
pub fn elliptic(order: usize, ripple_db: f64, attenuation_db: f64, band: Band, fs_hz: f64) -> Result<Zpk> {
    let (pass, stop) = (ripple_factor("ripple", ripple_db)?, ripple_factor("attenuation", attenuation_db)?);
    if stop <= pass {
        return Err(Error::BadOption(format!(
            "An attenuation of {attenuation_db} dB is no more than the ripple. Choose over {ripple_db} dB."
        )));
    }
    design(|order| prototype(order, pass, Modulus::new(pass / stop)), order, band, fs_hz)
}

fn prototype(order: usize, epsilon: f64, discrimination: Modulus) -> Zpk {
    let places = || (0..order / 2).map(|i| (2 * i + 1) as f64 / order as f64);
    // The degree equation gives the ratio of the pass band's edge to the stop band's.
    let dual = discrimination.swapped();
    let product: f64 = places().map(|u| dual.sn(u.into()).re.powi(4)).product();
    let selectivity = Modulus::new(dual.k.powi(order as i32) * product).swapped();

    let offset = Complex64::I * discrimination.inverse_sn_of_imaginary(epsilon.recip()) / order as f64;
    let pair = |root: Complex64| [root, root.conj()];
    let zeros = places().flat_map(|u| pair(Complex64::I / (selectivity.k * selectivity.sn((1.0 - u).into()).re)));
    let complex_poles = places().flat_map(|u| pair(Complex64::I * selectivity.sn(1.0 - u + offset)));
    let real_pole = (!order.is_multiple_of(2)).then(|| Complex64::from(-selectivity.sn(offset).im));
    with_gain_at_dc(zeros.collect(), complex_poles.chain(real_pole).collect(), ripple_trough(order, epsilon))
}

/// Both are kept, since either can be too near 1 to give the other.
#[derive(Clone, Copy)]
struct Modulus {
    k: f64,
    complement: f64,
}

impl Modulus {
    fn new(k: f64) -> Self {
        Self { k, complement: ((1.0 - k) * (1.0 + k)).sqrt() }
    }

    fn swapped(self) -> Self {
        Self { k: self.complement, complement: self.k }
    }

    /// This modulus and the ever smaller ones that follow it, at whose end Jacobi's `sn` is the plain sine.
    fn descent(self) -> Vec<f64> {
        let next = |&Self { k, complement }: &Self| {
            Some(Self { k: (k / (1.0 + complement)).powi(2), complement: 2.0 * complement.sqrt() / (1.0 + complement) })
        };
        successors(Some(self), next).take(LANDEN_STEPS).map(|modulus| modulus.k).collect()
    }

    fn sn(self, u: Complex64) -> Complex64 {
        self.descent()[1..].iter().rfold((FRAC_PI_2 * u).sin(), |w, k| (1.0 + k) * w / (1.0 + k * w * w))
    }

    /// The `v` for which `sn(i·v) = i·t`.
    fn inverse_sn_of_imaginary(self, t: f64) -> f64 {
        let lowered =
            self.descent().windows(2).fold(t, |t, k| 2.0 * t / ((1.0 + k[1]) * (1.0 + (t * k[0]).hypot(1.0))));
        lowered.asinh() / FRAC_PI_2
    }
}
