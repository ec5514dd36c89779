//! Real polynomials. Roots come from the Aberth-Ehrlich iteration as in Bini (1996), Numerical Algorithms 13, 179-200.
//!
//! The eigenvalues of a companion matrix would cost the cube of the degree, which is 4000 for the longest FIR filter.

use std::f64::consts::TAU;

use super::Complex64;
use crate::base::order::Order;

/// Convergence is cubic for simple roots and linear for repeated ones; both need far fewer sweeps than this.
const MAX_SWEEPS: usize = 200;

/// Turns the first guesses off the real axis, along which the iteration could never reach a complex root.
const START_ANGLE_RAD: f64 = 0.7;

/// All roots of a polynomial given with its highest power first, as `numpy.roots`. Complex roots come as exact
/// conjugate pairs, the upper one first, and the rest are exactly real. Coefficients that are not finite give none.
pub fn roots(coefficients: &[f64]) -> Vec<Complex64> {
    let largest = coefficients.iter().fold(0.0, |largest, c| c.abs().max(largest));
    let scaled: Vec<f64> = coefficients.iter().map(|c| c / largest).collect();
    let (Some(first), Some(last)) =
        (scaled.iter().position(|c| c.is_normal()), scaled.iter().rposition(|c| c.is_normal()))
    else {
        return Vec::new();
    };
    if scaled.iter().any(|c| c.is_nan()) {
        return Vec::new();
    }
    let mut found = pair_conjugates(refine(&scaled[first..=last]));
    found.resize(scaled.len() - 1 - first, Complex64::ZERO);
    found
}

pub fn product(u: &[f64], v: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; (u.len() + v.len()).saturating_sub(1)];
    for (shift, factor) in v.iter().enumerate() {
        product[shift..].iter_mut().zip(u).for_each(|(sum, value)| *sum += factor * value);
    }
    product
}

fn refine(polynomial: &[f64]) -> Vec<Complex64> {
    let mut guesses = first_guesses(polynomial);
    let mut moving: Vec<usize> = (0..guesses.len()).collect();
    for _ in 0..MAX_SWEEPS {
        moving.retain(|&index| {
            let z = guesses[index];
            let Some(attraction) = logarithmic_derivative(polynomial, z) else { return false };
            let repulsion: Complex64 = guesses.iter().filter(|&&other| other != z).map(|other| (z - other).inv()).sum();
            let step = (attraction - repulsion).finv();
            if step.is_finite() {
                guesses[index] -= step;
            }
            true
        });
    }
    guesses
}

/// Points on circles whose radii come from the upper hull of `log |coefficient|` over the power (the Newton polygon),
/// so that roots of very different sizes each have a guess nearby.
fn first_guesses(polynomial: &[f64]) -> Vec<Complex64> {
    let slope = |from: (usize, f64), to: (usize, f64)| (to.1 - from.1) / (to.0 - from.0) as f64;
    let mut hull: Vec<(usize, f64)> = Vec::new();
    for (power, coefficient) in polynomial.iter().rev().enumerate().filter(|(_, c)| c.is_normal()) {
        let point = (power, coefficient.abs().ln());
        // The margin merges edges of nearly one slope, whose guesses would otherwise crowd each other.
        while matches!(hull[..], [.., before, last] if slope(before, last) <= slope(last, point) + 1e-6) {
            hull.pop();
        }
        hull.push(point);
    }
    let mut guesses = Vec::with_capacity(polynomial.len());
    for edge in hull.windows(2) {
        let (count, radius) = (edge[1].0 - edge[0].0, (-slope(edge[0], edge[1])).exp());
        let offset = START_ANGLE_RAD + TAU * edge[0].0 as f64 / (polynomial.len() - 1) as f64;
        guesses.extend((0..count).map(|k| Complex64::from_polar(radius, offset + TAU * k as f64 / count as f64)));
    }
    guesses
}

/// `p'(z) / p(z)`, or nothing once `p(z)` is lost in its own rounding error.
fn logarithmic_derivative(polynomial: &[f64], z: Complex64) -> Option<Complex64> {
    if z.norm_sqr() <= 1.0 {
        return horner_ratio(polynomial.iter(), z);
    }
    // Powers of a large z overflow, so the reversed polynomial is evaluated at 1/z.
    let inverse = z.finv();
    let degree = (polynomial.len() - 1) as f64;
    horner_ratio(polynomial.iter().rev(), inverse).map(|ratio| inverse * (degree - inverse * ratio))
}

fn horner_ratio<'a>(coefficients: impl Iterator<Item = &'a f64>, z: Complex64) -> Option<Complex64> {
    let radius = z.norm();
    let (mut value, mut derivative, mut size) = (Complex64::ZERO, Complex64::ZERO, 0.0);
    for coefficient in coefficients {
        derivative = derivative * z + value;
        value = value * z + coefficient;
        size = size * radius + value.l1_norm();
    }
    (value.norm() > 2.0 * f64::EPSILON * size).then(|| derivative * value.finv())
}

/// Joins each root with the one nearest to its mirror image. A root that is itself the nearest is real.
fn pair_conjugates(mut loose: Vec<Complex64>) -> Vec<Complex64> {
    loose.order_by(|a, b| a.im.abs().total_cmp(&b.im.abs()));
    let mut paired = Vec::with_capacity(loose.len());
    while let Some(root) = loose.pop() {
        let distances = loose.iter().map(|other| (other - root.conj()).l1_norm()).enumerate();
        match distances.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, distance)) if distance < 2.0 * root.im.abs() => {
                let mean = (root + loose.remove(index).conj()) / 2.0;
                paired.extend([Complex64::new(mean.re, mean.im.abs()), Complex64::new(mean.re, -mean.im.abs())]);
            }
            _ => paired.push(root.re.into()),
        }
    }
    paired
}
