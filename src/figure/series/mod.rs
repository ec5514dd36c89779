//! Evenly spaced samples whose extremes over any range are quick to find.

mod held;
mod tiles;

use std::ops::Range;

use self::held::Held;
use self::tiles::Tiles;
use super::Extent;

#[derive(Debug)]
pub struct Series {
    start: f64,
    step: f64,
    values: Values,
}

#[derive(Debug)]
enum Values {
    Held(Held),
    Tiles(Tiles),
}

impl Series {
    /// A value that is not finite is a gap.
    pub fn new(start: f64, step: f64, values: Vec<f64>) -> Self {
        Self { start, step, values: Values::Held(Held::new(values)) }
    }

    /// `len` values, of which `read` gives any range. Only a few million are held at a time.
    pub fn on_demand(start: f64, step: f64, len: usize, read: impl Fn(Range<usize>) -> Vec<f64> + 'static) -> Self {
        Self { start, step, values: Values::Tiles(Tiles::new(len, Box::new(read))) }
    }

    pub fn len(&self) -> usize {
        match &self.values {
            Values::Held(held) => held.values.len(),
            Values::Tiles(tiles) => tiles.len,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// NaN past the end.
    pub fn value(&self, index: usize) -> f64 {
        match &self.values {
            _ if index >= self.len() => f64::NAN,
            Values::Held(held) => held.values[index],
            Values::Tiles(tiles) => tiles.value(index),
        }
    }

    pub fn step(&self) -> f64 {
        self.step
    }

    pub fn x_at(&self, index: usize) -> f64 {
        self.start + index as f64 * self.step
    }

    fn position(&self, x: f64) -> f64 {
        (x - self.start) / self.step
    }

    /// The index of the first sample at or after `x`; the length if there is none.
    pub fn index_from(&self, x: f64) -> usize {
        // The slack keeps a sample that lies on `x` but for rounding.
        ((self.position(x) - 1e-6).ceil() as usize).min(self.len())
    }

    pub fn nearest(&self, x: f64) -> Option<usize> {
        let position = self.position(x).round();
        (0.0..self.len() as f64).contains(&position).then_some(position as usize)
    }

    /// The samples in `x`.
    pub fn inside(&self, x: Extent) -> Range<usize> {
        self.index_from(x[0])..((self.position(x[1]) + 1.0 + 1e-6) as usize).min(self.len())
    }

    /// The samples in `x` and one more on each side, so that a line runs to the edges.
    pub fn covering(&self, x: Extent) -> Range<usize> {
        self.index_from(x[0] - self.step)..self.index_from(x[1] + self.step)
    }

    /// The lowest and highest value in `range`, unless all are missing.
    pub fn extremes(&self, range: Range<usize>) -> Option<Extent> {
        self.extremes_by(range, Tiles::extremes)
    }

    /// The same for one of many ranges, such as a column of pixels. A long one may reach a little further.
    pub fn rough_extremes(&self, range: Range<usize>) -> Option<Extent> {
        self.extremes_by(range, Tiles::rough_extremes)
    }

    fn extremes_by(&self, range: Range<usize>, of_tiles: fn(&Tiles, Range<usize>) -> Extent) -> Option<Extent> {
        let range = range.start..range.end.min(self.len());
        match &self.values {
            Values::Held(held) => held.extremes(range),
            Values::Tiles(tiles) => Some(of_tiles(tiles, range)).filter(|[low, high]| low <= high),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::extent_of;

    #[test]
    fn pyramid_agrees_with_a_plain_scan() {
        let value = |i: usize| if (900..5000).contains(&i) { f64::NAN } else { (i as f64 * 1.37).sin() * i as f64 };
        let series = Series::new(0.0, 1.0, (0..100_003).map(value).collect());
        for i in 0..300usize {
            let start = i * 7919 % 6000;
            let range = start..(start + i * i * 3).min(100_003);
            assert_eq!(series.extremes(range.clone()), extent_of(range.map(value)));
        }
    }

    #[test]
    fn a_series_on_demand_agrees_with_one_that_is_held() {
        const LEN: usize = 4_000_003;
        let value = |i: usize| if (900..600_000).contains(&i) { f64::NAN } else { (i * 7919 % 1_000_003) as f64 };
        let held = Series::new(0.0, 1.0, (0..LEN).map(value).collect());
        let tiled = Series::on_demand(0.0, 1.0, LEN, move |range| range.map(value).collect());
        for i in 0..60usize {
            let start = i * 1_299_709 % LEN;
            let range = start..(start + i.pow(4) / 3).min(LEN);
            assert_eq!(tiled.value(start).to_bits(), value(start).to_bits());
            assert_eq!(tiled.extremes(range.clone()), held.extremes(range.clone()));
            if let Some([low, high]) = held.extremes(range.clone()) {
                let [rough_low, rough_high] = tiled.rough_extremes(range).unwrap();
                assert!(rough_low <= low && high <= rough_high, "a spike is lost");
            }
        }
    }
}
