//! The all-pole model of a signal, by the Yule-Walker equations.

use std::f64::consts::TAU;

use super::{Complex64, polynomial, stats};
use crate::base::error::{Error, Result};

/// The solution costs the cube of the order, and an ECG has no use for more poles.
pub const MAX_ORDER: usize = 100;
/// Singular values under this share of the largest are rounding error.
const LEAST_SINGULAR_SHARE: f64 = 1e-12;
/// Jacobi's method converges quadratically, in about ten sweeps.
const MAX_SWEEPS: usize = 50;

#[derive(Debug, Clone)]
pub struct ArModel {
    /// `[1, -a1, …, -ap]`, where `x[n] ≈ a1·x[n-1] + … + ap·x[n-p]`.
    pub denominator: Vec<f64>,
    pub poles: Vec<Complex64>,
    /// The share of the signal's variance that the model cannot predict.
    pub unexplained_share: f64,
    /// The variance of the white noise that drives the model.
    pub noise_variance: f64,
    /// Of the autocorrelation matrix.
    pub condition_number: f64,
}

impl ArModel {
    pub fn default_order(len: usize) -> usize {
        (len / 4).clamp(1, 10)
    }

    /// Fits the biased autocorrelation of the mean-free signal.
    pub fn fit(x: &[f64], order: usize) -> Result<Self> {
        if !(1..=MAX_ORDER).contains(&order) || order >= x.len() {
            return Err(Error::BadOption(format!(
                "The order, {order}, must be from 1 to {MAX_ORDER} and under the number of samples, {}. \
                 Lower it or select a longer range.",
                x.len()
            )));
        }
        let mean = stats::mean(x).unwrap_or_default();
        let lagged_sum = |lag: usize| x[lag..].iter().zip(x).map(|(u, v)| (u - mean) * (v - mean)).sum::<f64>();
        let energy = lagged_sum(0);
        if stats::is_constant(x) || !energy.is_normal() {
            return Err(Error::UnsuitableSignal(
                "An AR model needs a signal that varies and has no gaps. Select another range or lead.".into(),
            ));
        }
        let r: Vec<f64> = (0..=order).map(|lag| lagged_sum(lag) / energy).collect();
        let matrix = (0..order).map(|row| (0..order).map(|column| r[row.abs_diff(column)]).collect()).collect();
        let (a, condition_number) = solve_by_svd(matrix, &r[1..]);
        let unexplained_share = (1.0 - dot(&a, &r[1..])).max(f64::EPSILON);
        let denominator: Vec<f64> = [1.0].into_iter().chain(a.iter().map(|a| -a)).collect();
        Ok(Self {
            poles: polynomial::roots(&denominator),
            denominator,
            unexplained_share,
            noise_variance: unexplained_share * energy / x.len() as f64,
            condition_number,
        })
    }

    pub fn largest_pole_radius(&self) -> f64 {
        self.poles.iter().map(|pole| pole.norm()).fold(0.0, f64::max)
    }

    pub fn is_stable(&self) -> bool {
        self.largest_pole_radius() < 1.0
    }

    /// The one-sided power density at `hz`, on the scale of a Welch PSD.
    pub fn psd(&self, hz: f64, fs_hz: f64) -> f64 {
        let z = Complex64::cis(TAU * hz / fs_hz);
        let response = self.denominator.iter().fold(Complex64::ZERO, |sum, coefficient| sum * z + coefficient);
        2.0 * self.noise_variance / fs_hz / response.norm_sqr()
    }
}

fn dot(u: &[f64], v: &[f64]) -> f64 {
    u.iter().zip(v).map(|(u, v)| u * v).sum()
}

/// The solution of least norm and the condition number, by one-sided Jacobi rotations (Hestenes, 1958). They make the
/// columns orthogonal, which leaves `U·S` in their place and gathers `V`.
fn solve_by_svd(mut columns: Vec<Vec<f64>>, right_side: &[f64]) -> (Vec<f64>, f64) {
    let size = columns.len();
    let mut v: Vec<Vec<f64>> = (0..size).map(|i| (0..size).map(|j| f64::from(i == j)).collect()).collect();
    for _ in 0..MAX_SWEEPS {
        let mut settled = true;
        for (i, j) in (0..size).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let [first, second, cross] = [(i, i), (j, j), (i, j)].map(|(p, q)| dot(&columns[p], &columns[q]));
            if cross.abs() > size as f64 * f64::EPSILON * (first * second).sqrt() {
                let angle = 0.5 * (2.0 * cross).atan2(first - second);
                rotate(&mut columns, i, j, angle);
                rotate(&mut v, i, j, angle);
                settled = false;
            }
        }
        if settled {
            break;
        }
    }
    let singular: Vec<f64> = columns.iter().map(|column| dot(column, column).sqrt()).collect();
    let largest = singular.iter().copied().fold(0.0, f64::max);
    let smallest = singular.iter().copied().fold(largest, f64::min);
    let mut solution = vec![0.0; size];
    for kept in (0..size).filter(|&k| singular[k] >= LEAST_SINGULAR_SHARE * largest) {
        let weight = dot(&columns[kept], right_side) / singular[kept].powi(2);
        solution.iter_mut().zip(&v[kept]).for_each(|(sum, v)| *sum += weight * v);
    }
    (solution, largest / smallest.max(f64::EPSILON * largest))
}

/// For `i < j`.
fn rotate(columns: &mut [Vec<f64>], i: usize, j: usize, angle: f64) {
    let (sin, cos) = angle.sin_cos();
    let (before, after) = columns.split_at_mut(j);
    for (p, q) in before[i].iter_mut().zip(&mut after[0]) {
        (*p, *q) = (cos * *p + sin * *q, cos * *q - sin * *p);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_singular_system_gets_its_shortest_solution() {
        let (solution, condition_number) = solve_by_svd(vec![vec![1.0; 3]; 3], &[3.0; 3]);
        assert!(solution.iter().all(|value| (value - 1.0).abs() < 1e-12), "{solution:?}");
        assert!(condition_number > 1e15 && condition_number.is_finite());
    }
}
