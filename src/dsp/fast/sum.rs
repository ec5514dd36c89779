//! The sum of many numbers.

use super::pair::Pair;

/// In eight running sums, none of which waits for another. It is NaN if a value is missing.
pub fn quick_sum(x: &[f64]) -> f64 {
    let (eights, rest) = x.as_chunks::<8>();
    let mut sums = [Pair::both(0.0); 4];
    for eight in eights {
        sums = std::array::from_fn(|index| sums[index] + Pair::new([eight[2 * index], eight[2 * index + 1]]));
    }
    ((sums[0] + sums[1]) + (sums[2] + sums[3])).sum() + rest.iter().sum::<f64>()
}
