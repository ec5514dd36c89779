//! Sums over blocks of a few samples: the cheapest way down to a lower rate.

/// Sums held at a time, few enough to stay in the fastest cache.
const CHUNK: usize = 512;

/// The usual lengths are spelled out, since a loop this short costs more than its additions.
#[inline(always)]
pub fn sum(block: &[f64]) -> f64 {
    match *block {
        [a, b, c] => a + b + c,
        [a, b, c, d] => a + b + c + d,
        [a, b] => a + b,
        _ => block.iter().fold(0.0, |sum, value| sum + value),
    }
}

/// Appends the sum of each whole block of `step` samples.
pub fn push_sums(x: &[f64], step: usize, sums: &mut Vec<f64>) {
    fn fixed<const STEP: usize>(x: &[f64], sums: &mut Vec<f64>) {
        sums.extend(x.as_chunks::<STEP>().0.iter().map(|block| sum(block)));
    }
    match step {
        1 => sums.extend_from_slice(x),
        2 => fixed::<2>(x, sums),
        3 => fixed::<3>(x, sums),
        4 => fixed::<4>(x, sums),
        _ => sums.extend(x.chunks_exact(step).map(sum)),
    }
}

/// Appends the change from each block's sum to the next, as `narrow` gives it.
/// Taking the change before narrowing to `f32` removes any offset without loss.
pub fn push_changes(x: &[f64], step: usize, narrow: impl Fn(f64) -> f32, changes: &mut Vec<f32>) {
    let mut sums = Vec::with_capacity(CHUNK + 1);
    for chunk in x.chunks(CHUNK * step) {
        sums.drain(..sums.len().saturating_sub(1));
        push_sums(chunk, step, &mut sums);
        let later = sums.get(1..).unwrap_or_default();
        changes.extend(later.iter().zip(&sums).map(|(later, earlier)| narrow(later - earlier)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changes_equal_their_definition_at_any_step_and_across_chunks() {
        for (step, count) in (1..=6).flat_map(|step| [0, 5, CHUNK * step + 1, 7001].map(|count| (step, count))) {
            let x: Vec<f64> = (0..count).map(|i| (i * i % 101) as f64).collect();
            let sums: Vec<f64> = x.chunks_exact(step).map(|block| block.iter().sum()).collect();
            let mut fast = Vec::new();
            push_changes(&x, step, |change| change as f32, &mut fast);
            assert_eq!(fast, sums.windows(2).map(|two| (two[1] - two[0]) as f32).collect::<Vec<_>>());
        }
    }
}
