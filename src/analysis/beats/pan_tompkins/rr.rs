//! The paper's two averages of the RR interval, in any one unit of time.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

/// The paper's values: each average is of this many intervals,
const AVERAGED: usize = 8;
/// the second only of those within these shares of it,
const USUAL_SHARES: RangeInclusive<f64> = 0.92..=1.16;
/// and a beat is overdue at this multiple of the second.
const MISSED_FACTOR: f64 = 1.66;

#[derive(Default)]
pub struct Averages {
    recent: VecDeque<f64>,
    usual: VecDeque<f64>,
    unusual_in_a_row: usize,
}

impl Averages {
    pub fn add(&mut self, interval: f64) {
        push(&mut self.recent, interval);
        if self.usual_average().is_none_or(|average| USUAL_SHARES.contains(&(interval / average))) {
            push(&mut self.usual, interval);
            self.unusual_in_a_row = 0;
        } else {
            self.unusual_in_a_row += 1;
            if self.unusual_in_a_row.is_multiple_of(AVERAGED) {
                self.usual.clone_from(&self.recent);
            }
        }
    }

    /// Whether each recent interval lies within the limits.
    pub fn is_regular(&self) -> bool {
        self.usual_average()
            .is_none_or(|average| self.recent.iter().all(|interval| USUAL_SHARES.contains(&(interval / average))))
    }

    /// Whether a beat should have come in `waited`.
    pub fn is_overdue(&self, waited: f64) -> bool {
        self.usual_average().is_some_and(|average| waited > MISSED_FACTOR * average)
    }

    fn usual_average(&self) -> Option<f64> {
        (!self.usual.is_empty()).then(|| self.usual.iter().sum::<f64>() / self.usual.len() as f64)
    }
}

fn push(intervals: &mut VecDeque<f64>, interval: f64) {
    if intervals.len() == AVERAGED {
        intervals.pop_front();
    }
    intervals.push_back(interval);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_early_beat_does_not_move_the_limit_but_a_new_rate_does() {
        let mut averages = Averages::default();
        [1.0, 1.0, 1.0].into_iter().for_each(|interval| averages.add(interval));
        assert!(averages.is_regular());
        averages.add(0.5);
        assert!(!averages.is_regular() && !averages.is_overdue(1.65) && averages.is_overdue(1.67));
        (1..AVERAGED).for_each(|_| averages.add(0.5));
        assert!(averages.is_regular() && averages.is_overdue(0.84));
    }
}
