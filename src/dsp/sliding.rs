//! Sliding-window operations in `f32`, for long signals where speed counts for more than the last digits.

/// Outputs per pass over a copy of the input, which is small enough to stay in the fastest cache.
const CHUNK: usize = 1024;
/// Outputs summed side by side, in SIMD registers.
const LANES: usize = 16;

/// Replaces `x[i]` by `Σ kernel[j] · x[i + j - kernel.len() / 2]`, taking `x` as zero beyond its ends.
pub fn correlate_in_place(x: &mut [f32], kernel: &[f32]) {
    let half = kernel.len() / 2;
    let mut input = vec![0.0; half];
    for start in (0..x.len()).step_by(CHUNK) {
        let end = (start + CHUNK).min(x.len());
        input.extend_from_slice(&x[start..(end + half).min(x.len())]);
        input.resize(CHUNK + 2 * half, 0.0);
        for (group, output) in x[start..end].chunks_mut(LANES).enumerate() {
            let mut sums = [0.0; LANES];
            for (tap, values) in kernel.iter().zip(input[group * LANES..].windows(LANES)) {
                sums = std::array::from_fn(|lane| sums[lane] + tap * values[lane]);
            }
            output.copy_from_slice(&sums[..output.len()]);
        }
        input.drain(..end - start);
        input.truncate(half);
    }
}

/// The inner product of two slices of one length, summed in lanes so that it compiles to SIMD.
pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    let ((a_lanes, a_rest), (b_lanes, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a_lanes.iter().zip(b_lanes) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.iter().sum::<f32>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f32>()
}

/// The value that `share` (0 to 1) of the others lie under, by nearest rank. Reorders `values`; NaN if there are none.
pub fn select_quantile(values: &mut [f32], share: f32) -> f32 {
    let Some(last) = values.len().checked_sub(1) else { return f32::NAN };
    *values.select_nth_unstable_by((last as f32 * share + 0.5) as usize, f32::total_cmp).1
}

/// The quantile of the values within `radius` places of each, leaving out NaN; NaN where that leaves none.
pub fn running_quantile(x: &[f32], radius: usize, share: f32) -> Vec<f32> {
    let mut sorted: Vec<f32> = Vec::new();
    let mut quantiles = Vec::with_capacity(x.len());
    let present = |index: usize| x.get(index).copied().filter(|value| !value.is_nan());
    for newest in 0..x.len() + radius {
        let place = |value: f32| sorted.iter().map(|&other| u32::from(other < value)).sum::<u32>() as usize;
        let leaving = newest.checked_sub(2 * radius + 1).and_then(present).map(place);
        match (leaving, present(newest).map(|value| (place(value), value))) {
            (Some(old), Some((new, value))) if new > old => {
                sorted.copy_within(old + 1..new, old);
                sorted[new - 1] = value;
            }
            (Some(old), Some((new, value))) => {
                sorted.copy_within(new..old, new + 1);
                sorted[new] = value;
            }
            (None, Some((new, value))) => sorted.insert(new, value),
            (Some(old), None) => _ = sorted.remove(old),
            (None, None) => {}
        }
        if newest >= radius {
            let rank = sorted.len().checked_sub(1).map(|last| (last as f32 * share + 0.5) as usize);
            quantiles.push(rank.map_or(f32::NAN, |rank| sorted[rank]));
        }
    }
    quantiles
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scrambled(count: usize) -> Vec<f32> {
        (0..count).map(|i| (i * i * 31 % 101) as f32 - 50.0).collect()
    }

    #[test]
    fn correlation_equals_its_definition_across_chunks() {
        let kernel = [1.0, -2.0, 3.0, 5.0, -7.0];
        for count in [0, 1, 3, CHUNK, 2 * CHUNK + 1] {
            let x = scrambled(count);
            let at = |i: usize| i.checked_sub(2).and_then(|i| x.get(i)).unwrap_or(&0.0);
            let plain: Vec<f32> = (0..count).map(|i| (0..5).map(|j| kernel[j] * at(i + j)).sum()).collect();
            let mut fast = x.clone();
            correlate_in_place(&mut fast, &kernel);
            assert_eq!(fast, plain);
        }
    }

    #[test]
    fn dot_takes_in_the_values_past_the_last_whole_lane() {
        let x = scrambled(11);
        assert_eq!(dot(&x, &x), x.iter().map(|value| value * value).sum::<f32>());
    }

    #[test]
    fn running_quantile_equals_selection_in_each_window() {
        let mut x = scrambled(60);
        x[20..30].fill(f32::NAN);
        for (i, fast) in running_quantile(&x, 3, 0.3).into_iter().enumerate() {
            let mut window = x[i.saturating_sub(3)..(i + 4).min(60)].to_vec();
            window.retain(|value| !value.is_nan());
            assert_eq!(fast.to_bits(), select_quantile(&mut window, 0.3).to_bits());
        }
    }
}
