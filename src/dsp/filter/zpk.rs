//! A filter as zeros, poles and gain, and its split into second-order sections.

use super::{Section, Sos};
use crate::base::order::Order;
use crate::dsp::Complex64;

/// A root whose imaginary part is under this share of its size is real but for rounding. SciPy's tolerance.
const REAL_TOLERANCE: f64 = 100.0 * f64::EPSILON;

/// `H(z) = gain · Π(z − zero) / Π(z − pole)`. Complex roots come in conjugate pairs.
#[derive(Debug, Clone, PartialEq)]
pub struct Zpk {
    pub zeros: Vec<Complex64>,
    pub poles: Vec<Complex64>,
    pub gain: f64,
}

impl Zpk {
    /// The value of the transfer function at a point of the complex plane.
    pub fn at(&self, point: Complex64) -> Complex64 {
        let product = |roots: &[Complex64]| roots.iter().map(|root| point - root).product::<Complex64>();
        self.gain * product(&self.zeros).fdiv(product(&self.poles))
    }

    /// The filter is stable if this is under 1.
    pub fn largest_pole_radius(&self) -> f64 {
        self.poles.iter().map(|pole| pole.norm()).fold(0.0, f64::max)
    }

    /// Pairs as `scipy.signal.zpk2sos` does: the poles nearest the unit circle get the zeros nearest to them and run
    /// last, which keeps the signal between sections small. Missing zeros or poles are taken to lie at the origin.
    pub fn sections(&self) -> Sos {
        let count = self.zeros.len().max(self.poles.len()).div_ceil(2).max(1);
        let mut zeros = one_of_each_pair(&self.zeros, 2 * count);
        let mut poles = one_of_each_pair(&self.poles, 2 * count);
        let mut sections: Vec<Section> = (0..count)
            .map(|_| {
                let pole_pair = take_pair(&mut poles, |pole| (1.0 - pole.norm()).abs());
                let zero_pair = take_pair(&mut zeros, |zero| (zero - pole_pair[0]).norm());
                Section { b: polynomial(zero_pair), a: polynomial(pole_pair) }
            })
            .collect();
        sections.reverse();
        sections[0].b = sections[0].b.map(|coefficient| coefficient * self.gain);
        Sos { sections }
    }
}

/// The real roots and those above the real axis, after filling up to `total` with roots at the origin.
fn one_of_each_pair(roots: &[Complex64], total: usize) -> Vec<Complex64> {
    let snapped = |root: &Complex64| if root.im.abs() <= REAL_TOLERANCE * root.norm() { root.re.into() } else { *root };
    let filled = roots.iter().map(snapped).chain(std::iter::repeat(Complex64::ZERO)).take(total);
    let mut kept: Vec<Complex64> = filled.filter(|root| root.im >= 0.0).collect();
    kept.order_by(|a, b| (a.im == 0.0).cmp(&(b.im == 0.0)).then(a.re.total_cmp(&b.re)));
    kept
}

/// Takes the root of least `distance` with its conjugate or, if it is real, with the next nearest real root.
fn take_pair(roots: &mut Vec<Complex64>, distance: impl Fn(Complex64) -> f64) -> [Complex64; 2] {
    let mut take = |only_real: bool| {
        (0..roots.len())
            .filter(|&i| !only_real || roots[i].im == 0.0)
            .min_by(|&i, &j| distance(roots[i]).total_cmp(&distance(roots[j])))
            .map_or(Complex64::ZERO, |i| roots.remove(i))
    };
    let first = take(false);
    [first, if first.im == 0.0 { take(true) } else { first.conj() }]
}

fn polynomial([first, second]: [Complex64; 2]) -> [f64; 3] {
    [1.0, -(first + second).re, (first * second).re]
}
