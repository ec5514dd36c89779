//! How far a lead can be relied on at each time.

pub mod clipping;
pub mod filler;
pub mod unreadable;

use self::unreadable::{Stretch, touches};

/// At this size of the noise, as a share of the beats' size, a lead's quality is one half.
const HALF_QUALITY_NOISE: f32 = 0.25;
/// Keeps the worst lead's weight over zero, so that it counts where it is the only one.
const LEAST_WEIGHT: f32 = 1e-6;

/// For each second of one lead: from 0 where there is only noise to 1 where there is nothing but beats.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Quality {
    pub seconds: Vec<f32>,
}

impl Quality {
    /// From the size of the noise in each second, as a share of the beats' size.
    pub fn of_noise(shares: impl Iterator<Item = f32>) -> Self {
        let quality = |share: f32| 1.0 / (1.0 + (share / HALF_QUALITY_NOISE).powi(2));
        Self { seconds: shares.map(|share| quality(share).max(0.0)).collect() }
    }

    /// Sets the seconds whose middle is unreadable to 0.
    pub fn blank(&mut self, unreadable: &[Stretch], fs_hz: f64) {
        for (second, quality) in self.seconds.iter_mut().enumerate() {
            let middle = ((second as f64 + 0.5) * fs_hz) as usize;
            *quality = if touches(unreadable, middle..middle + 1) { 0.0 } else { *quality };
        }
    }

    /// How much the lead counts beside others at a time. A noisy lead hardly counts beside a clean one.
    pub fn weight(&self, time_s: f64) -> f32 {
        let quality = self.seconds.get(time_s as usize).or(self.seconds.last());
        quality.map_or(0.0, |quality| quality.powi(2)).max(LEAST_WEIGHT)
    }

    /// Of the signal played `pace` times as fast.
    pub fn sped_up(self, pace: f64) -> Self {
        let index = |second: usize| (((second as f64 + 0.5) * pace) as usize).min(self.seconds.len() - 1);
        let count = (self.seconds.len() as f64 / pace).ceil() as usize;
        Self { seconds: (0..count).map(|second| self.seconds[index(second)]).collect() }
    }

    pub fn mean(&self) -> f32 {
        self.seconds.iter().sum::<f32>() / self.seconds.len().max(1) as f32
    }
}
