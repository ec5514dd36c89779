//! Sliding-window operations in `f32`, for long signals where speed counts for more than the last digits.

use super::lanes::Lanes;

/// Outputs per pass over a copy of the input, which is small enough to stay in the fastest cache.
const CHUNK: usize = 1024;
/// Outputs summed side by side: as many as keep the processor busy and still fit in its registers.
pub const ABREAST: usize = 16;
/// Up to this many values, comparing all with all is quicker than partitioning, whose branches cannot be foreseen.
const FEW: usize = 20;

/// The weighted sum of the first `N` values of each row, where `N` is a multiple of 4 up to [`ABREAST`].
#[inline(always)]
pub fn weighted_sums<'a, const N: usize>(weights: &[f32], rows: impl Iterator<Item = &'a [f32]>) -> [f32; N] {
    let mut sums = [Lanes::splat(0.0); ABREAST / 4];
    for (&weight, row) in weights.iter().zip(rows) {
        for (sum, &values) in sums.iter_mut().zip(row[..N].as_chunks().0) {
            *sum = *sum + Lanes::splat(weight) * Lanes::new(values);
        }
    }
    let mut all = [0.0; N];
    all.as_chunks_mut().0.iter_mut().zip(sums).for_each(|(four, sum)| *four = sum.values());
    all
}

/// The inner products of `weights` with `x` from each of its first `N` places on, for an `N` as in [`weighted_sums`].
#[inline(always)]
pub fn shifted_dots<const N: usize>(weights: &[f32], x: &[f32]) -> [f32; N] {
    let x = &x[..weights.len() + N - 1];
    weighted_sums(weights, (0..weights.len()).map(|first| &x[first..first + N]))
}

/// Replaces `x[i]` by `Σ kernel[j] · x[i + j - kernel.len() / 2]`, taking `x` as zero beyond its ends.
pub fn correlate_in_place(x: &mut [f32], kernel: &[f32]) {
    let half = kernel.len() / 2;
    let mut input = vec![0.0; half];
    for start in (0..x.len()).step_by(CHUNK) {
        let end = (start + CHUNK).min(x.len());
        input.extend_from_slice(&x[start..(end + half).min(x.len())]);
        input.resize(CHUNK + 2 * half, 0.0);
        let sums = |group: usize| shifted_dots::<ABREAST>(kernel, &input[group * ABREAST..]);
        let (groups, rest) = x[start..end].as_chunks_mut();
        groups.iter_mut().enumerate().for_each(|(group, output)| *output = sums(group));
        if !rest.is_empty() {
            rest.copy_from_slice(&sums(groups.len())[..rest.len()]);
        }
        input.drain(..end - start);
        input.truncate(half);
    }
}

/// The inner product of two slices of one length.
#[inline]
pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    let b = &b[..a.len()];
    let (Some(&a_end), Some(&b_end)) = (a.last_chunk(), b.last_chunk()) else {
        return a.iter().zip(b).map(|(a, b)| a * b).sum();
    };
    // The last four overlap the whole lanes, and count only where they reach past them.
    let mut sums = match a.len() % 4 {
        0 => Lanes::splat(0.0),
        over => Lanes::load(&[0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0][over..]) * Lanes::new(a_end) * Lanes::new(b_end),
    };
    for (&a, &b) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        sums = sums + Lanes::new(a) * Lanes::new(b);
    }
    sums.total()
}

/// Leaves out NaN; NaN if that leaves nothing over −∞.
pub fn highest(x: &[f32]) -> f32 {
    let (fours, rest) = x.as_chunks();
    let most = fours.iter().fold(Lanes::splat(f32::NEG_INFINITY), |most, &four| most.max(Lanes::new(four)));
    let most = rest.iter().fold(most, |most, &value| most.max(Lanes::splat(value))).highest();
    if most == f32::NEG_INFINITY { f32::NAN } else { most }
}

/// How far after one of the [`crests`] the parabola through it and its neighbours has its top.
pub fn top_offset(x: &[f32], crest: usize) -> f32 {
    let [before, top, after] = [x[crest - 1], x[crest], x[crest + 1]];
    0.5 * (before - after) / (before - 2.0 * top + after)
}

/// The rising indices of the values that are over the one before and not under the one after.
pub fn crests(x: &[f32]) -> Vec<usize> {
    let mut found = Vec::new();
    let mut first = 1;
    while let Some(near) = x.get(first - 1..).and_then(<[f32]>::first_chunk::<{ ABREAST + 2 }>) {
        let four =
            |at: usize| Lanes::load(&near[at + 1..]).peak_bits(Lanes::load(&near[at..]), Lanes::load(&near[at + 2..]));
        let mut bits = (0..ABREAST / 4).fold(0, |bits, group| bits | u32::from(four(4 * group)) << (4 * group));
        while bits != 0 {
            found.push(first + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
        first += ABREAST;
    }
    found.extend((first..x.len().saturating_sub(1)).filter(|&at| x[at - 1] < x[at] && x[at] >= x[at + 1]));
    found
}

/// The value that `share` (0 to 1) of the others lie under, by nearest rank. May reorder `values`; NaN if there are none.
pub fn select_quantile(values: &mut [f32], share: f32) -> f32 {
    let Some(rank) = rank(values.len(), share) else { return f32::NAN };
    if values.len() > FEW || values.iter().any(|value| value.is_nan()) {
        return *values.select_nth_unstable_by(rank, f32::total_cmp).1;
    }
    let mut sorted = [Lanes::splat(f32::INFINITY); FEW / 4];
    for &value in &*values {
        let mut before = Lanes::splat(f32::NEG_INFINITY);
        for four in &mut sorted {
            (before, *four) = (*four, with_inserted(before, *four, value));
        }
    }
    sorted.map(Lanes::values).as_flattened()[rank]
}

/// The quantile of the values within `radius` places of each, leaving out NaN; NaN where that leaves none.
pub fn running_quantile(x: &[f32], radius: usize, share: f32) -> Vec<f32> {
    // Rising, and filled up with ∞, which also stands for what is missing.
    let mut sorted = vec![[f32::INFINITY; 4]; (2 * radius + 1).min(x.len()).div_ceil(4) + 1];
    let mut quantiles = Vec::with_capacity(x.len());
    let present = |index: usize| x.get(index).copied().filter(|value| !value.is_nan());
    let mut count = 0;
    for newest in 0..x.len() + radius {
        let (old, new) = (newest.checked_sub(2 * radius + 1).and_then(present), present(newest));
        count = count + usize::from(new.is_some()) - usize::from(old.is_some());
        let (old, new) = (Lanes::splat(old.unwrap_or(f32::INFINITY)), new.unwrap_or(f32::INFINITY));
        let (mut before, mut four) = (Lanes::splat(f32::NEG_INFINITY), Lanes::new(sorted[0]));
        for index in 1..sorted.len() {
            let next = Lanes::new(sorted[index]);
            let without_old = four.if_under(old, four, four.shuffled::<1, 2, 3, 4>(next));
            sorted[index - 1] = with_inserted(before, without_old, new).values();
            (before, four) = (without_old, next);
        }
        if newest >= radius {
            quantiles.push(rank(count, share).map_or(f32::NAN, |rank| sorted.as_flattened()[rank]));
        }
    }
    quantiles
}

/// The nearest rank of a quantile among `count` values, if there are any.
pub fn rank(count: usize, share: f32) -> Option<usize> {
    // Signed conversions are the quick ones in WebAssembly.
    Some((count.checked_sub(1)? as i32 as f32 * share + 0.5) as i32 as usize)
}

/// What `four` values of a rising list, which follow those `before`, become once `value` is put into that list.
fn with_inserted(before: Lanes, four: Lanes, value: f32) -> Lanes {
    four.min(before.shuffled::<3, 4, 5, 6>(four).max(Lanes::splat(value)))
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
    fn weighted_sums_multiply_by_a_matrix() {
        let (weights, matrix) = (scrambled(5), scrambled(60));
        let plain = std::array::from_fn(|i| (0..5).map(|j| weights[j] * matrix[12 * j + 4 + i]).sum::<f32>());
        assert_eq!(weighted_sums::<8>(&weights, matrix[4..].chunks(12)), plain);
    }

    #[test]
    fn dot_highest_and_crests_equal_their_definitions_at_any_length() {
        for count in 0..100 {
            let mut x = scrambled(count);
            assert_eq!(dot(&x, &x), x.iter().map(|value| value * value).sum::<f32>());
            x.iter_mut().step_by(7).for_each(|value| *value = f32::NAN);
            x.iter_mut().for_each(|value| *value = (*value / 20.0).floor());
            assert_eq!(highest(&x).to_string(), x.iter().copied().fold(f32::NAN, f32::max).to_string());
            let plain = (1..count.saturating_sub(1)).filter(|&at| x[at - 1] < x[at] && x[at] >= x[at + 1]);
            assert_eq!(crests(&x), plain.collect::<Vec<_>>());
        }
    }

    #[test]
    fn quantiles_equal_sorting_each_window() {
        let mut x = scrambled(160);
        x[20..30].fill(f32::NAN);
        (x[40], x[44]) = (f32::INFINITY, f32::NEG_INFINITY);
        for (radius, share) in [(0, 0.5), (3, 0.3), (9, 1.0), (16, 0.0), (200, 0.75)] {
            for (i, fast) in running_quantile(&x, radius, share).into_iter().enumerate() {
                let mut window = x[i.saturating_sub(radius)..(i + radius + 1).min(160)].to_vec();
                window.retain(|value| !value.is_nan());
                let selected = select_quantile(&mut window.clone(), share);
                window.sort_by(f32::total_cmp);
                let plain = window.get(((window.len() as f32 - 1.0) * share).round() as usize).unwrap_or(&f32::NAN);
                assert_eq!([fast.to_bits(), selected.to_bits()], [plain.to_bits(); 2]);
            }
        }
    }
}
