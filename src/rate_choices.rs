//! Help for the question that a file without a sampling rate raises.

use serde::Serialize;
use tsify::Tsify;

use crate::error::Result;
use crate::formats::{self, InputFile, ReadOptions};
use crate::rhythm;

const COMMON_RATES_HZ: [f64; 8] = [100.0, 125.0, 200.0, 250.0, 360.0, 500.0, 1000.0, 2000.0];
const TRIAL_S: f64 = 60.0;

#[derive(Debug, Serialize, Tsify)]
pub struct RateChoice {
    pub fs_hz: f64,
    pub duration_s: f64,
    /// The heart rate that this sampling rate would imply.
    pub bpm: Option<f64>,
}

pub fn rate_choices(files: &[InputFile]) -> Result<Vec<RateChoice>> {
    let recording = formats::read(files, &ReadOptions { fs_hz: Some(360.0) })?;
    let samples = &recording.channels[rhythm::best_lead(&recording)].samples;
    // The beats are the same samples at any rate, but a detector finds them only near the true one.
    // So each rate gives its opinion of the samples per beat, and the one that most rates share counts.
    let samples_per_beat = |fs_hz: f64| {
        let analysis = rhythm::analyze(&samples.read(0..(TRIAL_S * fs_hz) as usize), fs_hz);
        analysis.heart_rate.map(|rate| 60.0 * fs_hz / rate.median_bpm)
    };
    let opinions: Vec<f64> = COMMON_RATES_HZ.into_iter().filter_map(samples_per_beat).collect();
    let support = |&period: &f64| opinions.iter().filter(|&other| (other / period - 1.0).abs() < 0.08).count();
    let agreed = opinions.iter().copied().filter(|period| support(period) > 1).max_by_key(support);
    let choice = |fs_hz: f64| RateChoice {
        fs_hz,
        duration_s: samples.len() as f64 / fs_hz,
        bpm: agreed.map(|period| 60.0 * fs_hz / period),
    };
    Ok(COMMON_RATES_HZ.map(choice).into())
}
