//! Which peaks are beats: two sets of adaptive thresholds, the search-back and the T-wave test.
//! Each pair holds the value for the integrated signal, then that for the filtered one.

use super::rr::Averages;
use crate::analysis::beats::working::REFRACTORY_S;

/// The paper's values: the threshold lies this far from the noise level to the signal level,
const THRESHOLD_SHARE: f64 = 0.25;
/// and is lowered by this factor in an irregular rhythm, and again for the search-back.
const LOWERED: f64 = 0.5;
/// A peak has this weight in its level,
const WEIGHT: f64 = 0.125;
/// or this if the search-back found it.
const SEARCH_BACK_WEIGHT: f64 = 0.25;
/// A peak within this time of a beat is its T wave,
const T_WAVE_S: f64 = 0.36;
/// if it has less than this share of the beat's slope.
const T_WAVE_SLOPE: f64 = 0.5;
/// Not in the paper: a peak within the same time before another is its P wave if it has less than this share of its
/// height. Chosen on MIT-BIH DS1.
const P_WAVE_HEIGHT: f64 = 0.5;
/// Longer than any interval at 20 bpm or more.
const BLIND_S: f64 = 3.0;

#[derive(Debug, Clone, Copy)]
pub struct Peak {
    pub at: usize,
    pub heights: [f64; 2],
    /// The steepest under the window.
    pub slope: f64,
    /// How many gaps come before it.
    pub stretch: usize,
}

#[derive(Debug, Clone, Copy)]
pub struct Levels {
    pub signal: f64,
    pub noise: f64,
}

pub struct Decider {
    rate_hz: f64,
    levels: [Levels; 2],
    typical: [Levels; 2],
    averages: Averages,
    beats: Vec<usize>,
    /// The latest beat, unless a gap has come since.
    last: Option<Peak>,
    /// The peaks of the last few seconds since that beat which the search-back may yet take.
    passed: Vec<Peak>,
}

impl Decider {
    pub fn new(rate_hz: f64, levels: [Levels; 2], typical: [Levels; 2]) -> Self {
        Self { rate_hz, levels, typical, averages: Averages::default(), beats: vec![], last: None, passed: vec![] }
    }

    /// The positions of the beats, and the thresholds that each peak met.
    pub fn run(mut self, peaks: &[Peak]) -> (Vec<usize>, Vec<[f64; 2]>) {
        let mut thresholds = Vec::with_capacity(peaks.len());
        for stretch in peaks.chunk_by(|a, b| a.stretch == b.stretch) {
            self.last = None;
            self.passed.clear();
            for (index, peak) in stretch.iter().enumerate() {
                if self.seconds(self.beats.last().map_or(0, |&at| at), peak.at) > BLIND_S {
                    self.recover(peak.at);
                }
                self.search_back(peak.at);
                thresholds.push(self.thresholds());
                self.weigh(peak, stretch.get(index + 1));
            }
        }
        (self.beats, thresholds)
    }

    fn seconds(&self, from: usize, to: usize) -> f64 {
        to.saturating_sub(from) as f64 / self.rate_hz
    }

    fn thresholds(&self) -> [f64; 2] {
        let factor = if self.averages.is_regular() { 1.0 } else { LOWERED };
        self.levels.map(|Levels { signal, noise }| factor * (noise + THRESHOLD_SHARE * (signal - noise)))
    }

    fn tops(&self, peak: &Peak, factor: f64) -> bool {
        peak.heights.iter().zip(self.thresholds()).all(|(&height, threshold)| height > factor * threshold)
    }

    fn follows_within(&self, peak: &Peak, time_s: f64) -> Option<Peak> {
        self.last.filter(|last| self.seconds(last.at, peak.at) < time_s)
    }

    fn could_be_beat(&self, peak: &Peak) -> bool {
        self.follows_within(peak, REFRACTORY_S).is_none()
            && self.follows_within(peak, T_WAVE_S).is_none_or(|last| peak.slope >= T_WAVE_SLOPE * last.slope)
    }

    fn weigh(&mut self, peak: &Peak, next: Option<&Peak>) {
        let is_p_wave = next.is_some_and(|next| {
            self.seconds(peak.at, next.at) < T_WAVE_S && peak.heights[0] < P_WAVE_HEIGHT * next.heights[0]
        });
        if !is_p_wave && self.could_be_beat(peak) && self.tops(peak, 1.0) {
            self.accept(*peak, WEIGHT);
        } else if self.follows_within(peak, REFRACTORY_S).is_none() {
            for (levels, height) in self.levels.iter_mut().zip(peak.heights) {
                levels.noise += WEIGHT * (height - levels.noise);
            }
            self.passed.extend((!is_p_wave).then_some(*peak));
        }
    }

    fn accept(&mut self, peak: Peak, weight: f64) {
        for (levels, height) in self.levels.iter_mut().zip(peak.heights) {
            levels.signal += weight * (height - levels.signal);
        }
        if let Some(last) = self.last.replace(peak) {
            self.averages.add(self.seconds(last.at, peak.at));
        }
        self.beats.push(peak.at);
        self.passed.retain(|passed| passed.at > peak.at);
    }

    fn search_back(&mut self, now: usize) {
        while self.last.is_some_and(|last| self.averages.is_overdue(self.seconds(last.at, now))) {
            let fit = self.passed.iter().filter(|peak| self.could_be_beat(peak) && self.tops(peak, LOWERED));
            let Some(&best) = fit.max_by(|a, b| a.heights[0].total_cmp(&b.heights[0])) else { return };
            self.accept(best, SEARCH_BACK_WEIGHT);
        }
    }

    fn recover(&mut self, now: usize) {
        for (levels, typical) in self.levels.iter_mut().zip(self.typical) {
            *levels = Levels { signal: levels.signal.min(typical.signal), noise: levels.noise.min(typical.noise) };
        }
        let stale = self.passed.partition_point(|peak| self.seconds(peak.at, now) > BLIND_S);
        self.passed.drain(..stale);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The beats among ten of height 1 and slope 1, a second apart, and `more`: each a time in ms, height and slope.
    fn beats_after_ten(more: &[(usize, f64, f64)]) -> Vec<usize> {
        let all = (0..10).map(|second| (1000 * second, 1.0, 1.0)).chain(more.iter().copied());
        let peaks: Vec<Peak> =
            all.map(|(at, height, slope)| Peak { at, heights: [height; 2], slope, stretch: 0 }).collect();
        let levels = [Levels { signal: 1.0, noise: 0.0 }; 2];
        Decider::new(1000.0, levels, levels).run(&peaks).0.split_off(10)
    }

    #[test]
    fn a_small_peak_is_a_beat_only_if_one_is_overdue() {
        assert_eq!(beats_after_ten(&[(10_000, 0.2, 1.0), (11_000, 1.0, 1.0)]), [10_000, 11_000]);
        assert_eq!(beats_after_ten(&[(9_500, 0.2, 1.0), (10_000, 1.0, 1.0)]), [10_000]);
        assert_eq!(beats_after_ten(&[(10_000, 0.1, 1.0), (11_000, 1.0, 1.0)]), [11_000]);
    }

    #[test]
    fn a_smaller_peak_just_before_a_beat_is_its_p_wave() {
        assert_eq!(beats_after_ten(&[(9_750, 0.4, 1.0), (10_000, 1.0, 1.0)]), [10_000]);
        assert_eq!(beats_after_ten(&[(9_750, 0.6, 1.0), (10_000, 1.0, 1.0)]), [9_750, 10_000]);
    }

    #[test]
    fn an_early_peak_must_be_steep_and_past_the_refractory_time() {
        let is_beat = |at: usize, slope: f64| beats_after_ten(&[(at, 1.0, slope)]) == [at];
        assert!(!is_beat(9_190, 1.0) && !is_beat(9_350, 0.4));
        assert!(is_beat(9_350, 0.6) && is_beat(9_370, 0.4));
    }
}
