//! The all-pole model of a signal, by the Yule-Walker equations.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, DVector};

use super::source::{self, Source};
use super::{Complex64, polynomial};
use crate::base::error::{Error, Result};

/// The solution costs the cube of the order, and an ECG has no use for more poles.
pub const MAX_ORDER: usize = 100;
/// Singular values under this share of the largest are rounding error.
const LEAST_SINGULAR_SHARE: f64 = 1e-12;
/// A decomposition takes two or three steps for each singular value.
const MOST_STEPS: usize = 100 * MAX_ORDER;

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
        Self::fit_source(&x, order)
    }

    /// As [`Self::fit`], holding only a block of the signal at a time.
    pub fn fit_source(x: &dyn Source, order: usize) -> Result<Self> {
        let len = x.sample_count();
        if !(1..=MAX_ORDER).contains(&order) || order >= len {
            return Err(Error::BadOption(format!(
                "The order, {order}, must be from 1 to {MAX_ORDER} and under the number of samples, {len}. \
                 Lower it or select a longer range."
            )));
        }
        let unsuitable = || {
            Error::UnsuitableSignal(
                "An AR model needs a signal that varies and has no gaps. Select another range or lead.".into(),
            )
        };
        let sums = lagged_sums(x, order);
        let energy = sums[0];
        if source::is_constant(x) || !energy.is_normal() {
            return Err(unsuitable());
        }
        let r: Vec<f64> = sums.iter().map(|sum| sum / energy).collect();
        let matrix = DMatrix::from_fn(order, order, |row, column| r[row.abs_diff(column)]);
        let (a, condition_number) = solve_by_svd(matrix, &r[1..]).ok_or_else(unsuitable)?;
        let unexplained_share = (1.0 - dot(&a, &r[1..])).max(f64::EPSILON);
        let denominator: Vec<f64> = [1.0].into_iter().chain(a.iter().map(|a| -a)).collect();
        Ok(Self {
            poles: polynomial::roots(&denominator),
            denominator,
            unexplained_share,
            noise_variance: unexplained_share * energy / len as f64,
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

/// For each lag up to `most_lag`, the sum of the products of the mean-free samples that lie so far apart.
fn lagged_sums(x: &dyn Source, most_lag: usize) -> Vec<f64> {
    let len = x.sample_count();
    let mean = source::blocks(x).map(|block| block.iter().sum::<f64>()).sum::<f64>() / len as f64;
    let mut sums = vec![0.0; most_lag + 1];
    for block in source::block_ranges(len) {
        let centred: Vec<f64> = x.read(block.start..len.min(block.end + most_lag)).iter().map(|u| u - mean).collect();
        for (lag, sum) in sums.iter_mut().enumerate() {
            *sum += dot(&centred[..block.len()], centred.get(lag..).unwrap_or_default());
        }
    }
    sums
}

/// The solution of least norm, and the condition number.
fn solve_by_svd(matrix: DMatrix<f64>, right_side: &[f64]) -> Option<(Vec<f64>, f64)> {
    let svd = matrix.try_svd_unordered(true, true, 5.0 * f64::EPSILON, MOST_STEPS)?;
    let (largest, smallest) = (svd.singular_values.max(), svd.singular_values.min());
    let solution = svd.solve(&DVector::from_column_slice(right_side), LEAST_SINGULAR_SHARE * largest).ok()?;
    Some((solution.as_slice().to_vec(), largest / smallest.max(f64::EPSILON * largest)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_singular_system_gets_its_shortest_solution() {
        let (solution, condition_number) = solve_by_svd(DMatrix::repeat(3, 3, 1.0), &[3.0; 3]).unwrap();
        assert!(solution.iter().all(|value| (value - 1.0).abs() < 1e-12), "{solution:?}");
        assert!(condition_number > 1e15 && condition_number.is_finite());
    }

    #[test]
    fn the_equations_of_every_order_are_solved_to_rounding() {
        for (order, decay) in (1..=MAX_ORDER).step_by(3).flat_map(|order| [0.2, 0.9, 0.999].map(|decay| (order, decay)))
        {
            let r: Vec<f64> =
                (0..=order as i32).map(|lag| f64::powi(decay, lag) * (0.1 * f64::from(lag)).cos()).collect();
            let matrix = DMatrix::from_fn(order, order, |row, column| r[row.abs_diff(column)]);
            let (a, _) = solve_by_svd(matrix.clone(), &r[1..]).unwrap();
            let residue = (matrix * DVector::from_vec(a) - DVector::from_column_slice(&r[1..])).amax();
            assert!(residue < 1e-12, "{residue} at order {order} and decay {decay}");
        }
    }
}
