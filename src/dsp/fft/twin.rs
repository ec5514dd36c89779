//! The transforms of two real signals at once. The two never mix, so neither gets the other's rounding errors.

use super::chirp::Chirp;
use super::passes::{self, Passes};
use super::point::{Point, Roots, Stored};
use crate::dsp::Complex64;
use crate::dsp::fast::pair::Pair;

pub struct Twin {
    way: Way,
    bins: usize,
}

enum Way {
    /// Each two samples make one complex number, and the twiddles part the bins of that shorter signal again.
    Halved(Passes, Vec<Complex64>),
    /// For an odd length.
    Whole(Passes),
    Chirp(Chirp),
}

impl Twin {
    /// For bins 0 to `len / 2`.
    pub fn new(len: usize) -> Self {
        let way = match passes::factors(if len.is_multiple_of(2) { len / 2 } else { len }) {
            Some(factors) if len.is_multiple_of(2) => {
                let roots = Roots::new(len);
                Way::Halved(Passes::new(&factors), (0..=len / 4).map(|k| roots.at(k) * 0.5).collect())
            }
            Some(factors) => Way::Whole(Passes::new(&factors)),
            None => Way::Chirp(Chirp::new(len, len / 2 + 1, 1, len)),
        };
        Self { way, bins: len / 2 + 1 }
    }

    /// For the shares of the even and the odd samples in bins 0 to `len / 2` of a signal of odd length.
    pub fn of_odd_halves(len: usize) -> Self {
        let half = len.div_ceil(2);
        Self { way: Way::Chirp(Chirp::new(half, half, 2, len)), bins: half }
    }

    /// Gives each bin to `take` once: in runs, each with the number of its first bin, that come in no special order.
    /// `samples` and `work` serve as working memory.
    pub fn run(&self, samples: &mut [[f64; 2]], work: &mut Vec<Stored>, take: &mut dyn FnMut(usize, &[Stored])) {
        match &self.way {
            Way::Halved(passes, twiddles) => {
                let points = samples.as_chunks_mut().0;
                passes.run(points);
                for run in passes.runs(twiddles.len()) {
                    let mirrored = self.bins - run.end..self.bins - run.start;
                    work.resize(work.len().max(2 * run.len()), Stored::default());
                    let (lower, upper) = work[..2 * run.len()].split_at_mut(run.len());
                    let places = [&passes.places[run.clone()], &passes.places[mirrored.clone()]];
                    part(points, places, &twiddles[run.clone()], lower, upper);
                    // The middle bin is its own mirror image.
                    let shared = run.end.saturating_sub(mirrored.start);
                    take(run.start, lower);
                    take(mirrored.start + shared, &upper[shared..]);
                }
            }
            Way::Whole(passes) => {
                work.clear();
                work.extend(samples.iter().map(|&sample| [sample, [0.0; 2]]));
                passes.run(work);
                work.resize(samples.len() + self.bins, Stored::default());
                let (points, bins) = work.split_at_mut(samples.len());
                bins.iter_mut().zip(&passes.places).for_each(|(bin, &place)| *bin = points[place as usize]);
                take(0, bins);
            }
            Way::Chirp(chirp) => {
                chirp.run(samples, work);
                take(0, &work[..self.bins]);
            }
        }
    }
}

/// A run of the real signals' bins and its mirror image, from the same bins of the halved signals, which lie at `places`.
#[inline(never)]
fn part(points: &[Stored], places: [&[u32]; 2], twiddles: &[Complex64], lower: &mut [Stored], upper: &mut [Stored]) {
    let (len, half) = (twiddles.len(), Pair::constant([0.5; 2]));
    let (low, high, lower, upper) = (&places[0][..len], &places[1][..len], &mut lower[..len], &mut upper[..len]);
    for (at, mirrored) in (0..len).map(|at| (at, len - 1 - at)) {
        let (a, b) = (Point::load(&points[low[at] as usize]), Point::load(&points[high[mirrored] as usize]));
        let even = Point { re: a.re + b.re, im: a.im - b.im } * half;
        let odd = Point { re: a.im + b.im, im: b.re - a.re } * twiddles[at];
        lower[at] = (even + odd).stored();
        upper[mirrored] = Point { re: even.re - odd.re, im: odd.im - even.im }.stored();
    }
}
