//! Sorting through one copy of the standard library's sort.
//!
//! `sort_by` is compiled anew wherever it is called, and forty copies are a twentieth of the first load. These are
//! stable too, and slower by a small factor, so the kernels in `dsp` keep the library's own.

use std::cmp::Ordering;

pub trait Order<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let mut sources = ordered_indices(self.len(), &|a, b| compare(&self[a], &self[b]));
        // Each cycle of the permutation is followed once. A place that has its item becomes its own source.
        for start in 0..self.len() {
            let mut place = start;
            loop {
                let source = std::mem::replace(&mut sources[place], place);
                if source == start {
                    break;
                }
                self.swap(place, source);
                place = source;
            }
        }
    }
}

#[inline(never)]
fn ordered_indices(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..len).collect();
    indices.sort_by(|&a, &b| compare(a, b));
    indices
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_a_stable_sort() {
        for len in 0..60 {
            let mut items: Vec<(usize, usize)> = (0..len).map(|at| ((at * at * 7 + len) % 13, at)).collect();
            let mut sorted = items.clone();
            sorted.sort_by_key(|item| item.0);
            items.order_by_key(|item| item.0);
            assert_eq!(items, sorted);
        }
    }
}
