//! The inner products of resampling.

use super::pair::Pair;

/// So many cycles of rows are worked out side by side, so that each weight is fetched once for all of them.
pub const CYCLES: usize = 4;

/// Running sums that do not wait for each other.
pub const LANES: usize = 4;

/// The start of each signal times `weights`, whose length is a multiple of [`LANES`].
#[inline(always)]
pub fn dots<const COUNT: usize>(signals: [&[f64]; COUNT], weights: &[f64]) -> [f64; COUNT] {
    let weights = weights.as_chunks::<LANES>().0;
    let signals: [_; COUNT] = std::array::from_fn(|index| &signals[index].as_chunks::<LANES>().0[..weights.len()]);
    let pairs = |[a, b, c, d]: [f64; LANES]| [Pair::new([a, b]), Pair::new([c, d])];
    let mut sums = [[Pair::both(0.0); 2]; COUNT];
    for (at, &weights) in weights.iter().enumerate() {
        let weights = pairs(weights);
        for (sums, signal) in sums.iter_mut().zip(signals) {
            let values = pairs(signal[at]);
            *sums = [sums[0] + values[0] * weights[0], sums[1] + values[1] * weights[1]];
        }
    }
    std::array::from_fn(|index| (sums[index][0] + sums[index][1]).sum())
}

/// Fills [`CYCLES`] cycles of `y`, in each of which `x` moves on by `advance` samples and every row of `taps` weights
/// may come up once. `x` starts with the first sample that they weigh.
#[inline(never)]
pub fn cycles(x: &[f64], y: &mut [f64], weights: &[f64], taps: usize, advance: usize) {
    let phases = y.len() / CYCLES;
    for index in 0..phases {
        let (old, phase) = (index * advance / phases, index * advance % phases);
        let signals = std::array::from_fn(|cycle| &x[old + cycle * advance..]);
        for (cycle, value) in dots::<CYCLES>(signals, &weights[phase * taps..][..taps]).into_iter().enumerate() {
            y[index + cycle * phases] = value;
        }
    }
}
