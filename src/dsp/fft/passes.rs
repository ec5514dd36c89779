//! The transform of two complex signals at once, in place: Cooley and Tukey's algorithm, with decimation in frequency.

use std::ops::Range;

use super::point::{Point, Roots, Stored};
use crate::dsp::Complex64;
use crate::dsp::fast::pair::Pair;

/// A pass costs in proportion to its factor. Near this one, the chirp's two long transforms become quicker.
const LARGEST_FACTOR: usize = 61;

/// Parts of up to so many points fit the nearest cache, so each goes through all its passes before the next.
const CACHED_POINTS: usize = 1024;

/// The tiles in which [`Passes::runs`] goes through memory: so many bins in a row, and at least so many points together.
const RUN_BINS: usize = 32;
const TOGETHER_POINTS: usize = 8;

pub struct Passes {
    passes: Vec<Pass>,
    /// Where each bin lies afterwards. The first comes again after the last, as the spectrum repeats.
    pub places: Vec<u32>,
    /// Bins that are multiples of this apart lie together.
    period: usize,
}

/// Splits each block of `factor * stride` points into `factor` parts, whose transforms are those of the block.
struct Pass {
    factor: usize,
    stride: usize,
    /// The roots of unity of the order `factor`.
    roots: Vec<Complex64>,
    /// For each point of a part, what turns it in the second part, the third and so on. Empty in the last pass.
    twiddles: Vec<Complex64>,
}

/// The factors of `len` in the order of the passes, unless one is too large.
pub fn factors(mut len: usize) -> Option<Vec<usize>> {
    let mut factors = Vec::new();
    for factor in [4, 2].into_iter().chain((3..=LARGEST_FACTOR).step_by(2)) {
        while len > 1 && len.is_multiple_of(factor) {
            factors.push(factor);
            len /= factor;
        }
    }
    // The last pass needs no twiddles, which saves most with the largest factor.
    factors.sort_unstable();
    (len == 1).then_some(factors)
}

impl Passes {
    pub fn new(factors: &[usize]) -> Self {
        let len = factors.iter().product();
        let roots = Roots::new(len);
        let (mut passes, mut places, mut stride) = (Vec::new(), Vec::with_capacity(len + 1), len);
        places.push(0);
        for &factor in factors {
            stride /= factor;
            let blocks = places.len();
            let turned = if stride > 1 { stride } else { 0 };
            let mut twiddles = Vec::with_capacity(turned * (factor - 1));
            for point in 0..turned {
                twiddles.extend((1..factor).map(|part| roots.at(point * part * blocks)));
            }
            for bin in blocks..factor * blocks {
                places.push(places[bin - blocks] + stride as u32);
            }
            let roots = (0..factor).map(|k| roots.at(k * (len / factor))).collect();
            passes.push(Pass { factor, stride, roots, twiddles });
        }
        places.push(0);
        let together = passes.iter().map(|pass| pass.stride).rfind(|&stride| stride >= TOGETHER_POINTS);
        Self { passes, places, period: len / together.unwrap_or(1) }
    }

    /// Cuts the first `count` bins into runs, in an order in which the places of each lie next to those of the last.
    /// Read in their own order, the bins of a long signal would each come from far away in memory.
    pub fn runs(&self, count: usize) -> impl Iterator<Item = Range<usize>> {
        let (period, len) = if count > CACHED_POINTS { (self.period, RUN_BINS) } else { (count, count) };
        let (mut column, mut start) = (0, 0);
        std::iter::from_fn(move || {
            if start >= count {
                column += len;
                start = column;
            }
            let run = (column < period.min(count)).then(|| start..count.min(start + len.min(period - column)));
            start += period;
            run
        })
    }

    pub fn run(&self, points: &mut [Stored]) {
        run(&self.passes, points);
    }
}

fn run(passes: &[Pass], points: &mut [Stored]) {
    match passes {
        [first, rest @ ..] if points.len() > CACHED_POINTS => {
            first.run(points);
            points.chunks_exact_mut(first.stride).for_each(|part| run(rest, part));
        }
        _ => passes.iter().for_each(|pass| pass.run(points)),
    }
}

impl Pass {
    #[inline(never)]
    fn run(&self, points: &mut [Stored]) {
        let cosine = |k: usize| Pair::both(self.roots[k].re);
        let sine = |k: usize| Pair::both(-self.roots[k].im);
        match self.factor {
            2 => self.butterflies(points, |[a, b]| [a + b, a - b]),
            3 => {
                let (cosine, sine) = (cosine(1), sine(1));
                self.butterflies(points, |[a, b, c]| {
                    let [first, second] = (a + (b + c) * cosine).with_turned((b - c) * sine);
                    [a + (b + c), first, second]
                });
            }
            4 => self.butterflies(points, |[a, b, c, d]| {
                let [first, third] = (a - c).with_turned(b - d);
                [(a + c) + (b + d), first, (a + c) - (b + d), third]
            }),
            5 => {
                let (cos_1, sin_1, cos_2, sin_2) = (self.roots[1].re, sine(1), self.roots[2].re, sine(2));
                let (cos_mean, cos_apart) = (Pair::both((cos_1 + cos_2) / 2.0), Pair::both((cos_1 - cos_2) / 2.0));
                self.butterflies(points, |[a, b, c, d, e]| {
                    let (outer, inner, outer_less, inner_less) = (b + e, c + d, b - e, c - d);
                    let (middle, apart) = (a + (outer + inner) * cos_mean, (outer - inner) * cos_apart);
                    let [first, fourth] = (middle + apart).with_turned(outer_less * sin_1 + inner_less * sin_2);
                    let [second, third] = (middle - apart).with_turned(outer_less * sin_2 - inner_less * sin_1);
                    [a + (outer + inner), first, second, third, fourth]
                });
            }
            _ => self.odd_butterflies(points),
        }
    }

    /// `butterfly` is the transform of `FACTOR` points.
    #[inline(always)]
    fn butterflies<const FACTOR: usize>(
        &self,
        mut points: &mut [Stored],
        butterfly: impl Fn([Point; FACTOR]) -> [Point; FACTOR],
    ) {
        let stride = self.stride;
        if stride == 1 {
            for block in points.as_chunks_mut::<FACTOR>().0 {
                let bins = butterfly(std::array::from_fn(|part| Point::load(&block[part])));
                *block = std::array::from_fn(|part| bins[part].stored());
            }
            return;
        }
        while !points.is_empty() {
            let parts: [&mut [Stored]; FACTOR] = std::array::from_fn(|_| {
                let part;
                (part, points) = std::mem::take(&mut points).split_at_mut(stride);
                part
            });
            for (at, twiddles) in (0..stride).zip(self.twiddles.chunks_exact(FACTOR - 1)) {
                let bins = butterfly(std::array::from_fn(|part| Point::load(&parts[part][at])));
                parts[0][at] = bins[0].stored();
                for part in 1..FACTOR {
                    parts[part][at] = (bins[part] * twiddles[part - 1]).stored();
                }
            }
        }
    }

    /// For any odd factor, from the sums and differences of opposite points.
    fn odd_butterflies(&self, points: &mut [Stored]) {
        let Self { factor, stride, .. } = *self;
        let zero = Point::load(&Stored::default());
        let mut opposites = [[zero; 2]; LARGEST_FACTOR / 2];
        let opposites = &mut opposites[..factor / 2];
        for block in points.chunks_exact_mut(factor * stride) {
            for at in 0..stride {
                let first = Point::load(&block[at]);
                let mut total = first;
                for (part, opposite) in (1..).zip(&mut *opposites) {
                    let (a, b) =
                        (Point::load(&block[at + part * stride]), Point::load(&block[at + (factor - part) * stride]));
                    *opposite = [a + b, b - a];
                    total = total + opposite[0];
                }
                block[at] = total.stored();
                for bin in 1..=factor / 2 {
                    let (mut even, mut odd, mut k) = (first, zero, 0);
                    for &[sum, difference] in &*opposites {
                        k = if k + bin < factor { k + bin } else { k + bin - factor };
                        let root = self.roots[k];
                        (even, odd) = (even + sum * Pair::both(root.re), odd + difference * Pair::both(root.im));
                    }
                    let [lower, upper] = even.with_turned(odd);
                    block[at + bin * stride] = lower.stored();
                    block[at + (factor - bin) * stride] = upper.stored();
                }
            }
            if stride > 1 {
                for (at, twiddles) in self.twiddles.chunks_exact(factor - 1).enumerate() {
                    for (part, &twiddle) in (1..).zip(twiddles) {
                        let point = &mut block[at + part * stride];
                        *point = (Point::load(point) * twiddle).stored();
                    }
                }
            }
        }
    }
}
