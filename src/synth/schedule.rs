//! When the heart beats in sinus rhythm.

use std::f64::consts::{SQRT_2, TAU};

use super::{Random, Recipe};
use crate::recording::BeatClass;

/// Fifteen breaths a minute.
pub const BREATHING_HZ: f64 = 0.25;

/// The slower swings of the rate, each with its share of the variance of RR: Mayer waves of blood pressure, on either
/// side of 0.1 Hz so that they wax and wane, and a drift.
const SLOW_SWINGS: [(f64, f64); 3] = [(0.093, 0.25), (0.112, 0.1), (0.023, 0.2)];
const BREATHING_SHARE: f64 = 0.4;
const JITTER_SHARE: f64 = 0.05;

/// How much breathing changes the size of a beat, as it turns the heart's axis.
const BREATHING_DEPTH: f64 = 0.05;

/// How much of each new interval enters the one that QT follows, since QT adapts over many beats.
const ADAPTATION_PER_BEAT: f64 = 0.1;

#[derive(Debug, Clone, Copy)]
pub struct Beat {
    /// Of the R peak.
    pub time_s: f64,
    pub class: BeatClass,
    /// The recent RR interval, to which PR and QT have adapted.
    pub adapted_rr_s: f64,
    /// Relative to the usual beat.
    pub size: f64,
    pub has_p_wave: bool,
}

/// Sinus rhythm. The first beat comes half an interval in.
pub fn sinus(recipe: &Recipe, random: &mut Random) -> Vec<Beat> {
    let mean_rr_s = recipe.mean_rr_s();
    let variability = recipe.variability.clamp(0.0, 0.25);
    let breathing_phase = random.phase();
    let slow_swings = SLOW_SWINGS.map(|(hz, share)| (hz, share, random.phase()));

    let mut beats = Vec::new();
    let (mut time_s, mut adapted_rr_s) = (mean_rr_s / 2.0, mean_rr_s);
    while time_s < recipe.duration_s {
        let swing = |hz: f64, phase: f64| (TAU * hz * time_s + phase).sin();
        let breath = swing(BREATHING_HZ, breathing_phase);
        beats.push(Beat {
            time_s,
            class: BeatClass::N,
            adapted_rr_s,
            size: 1.0 + BREATHING_DEPTH * breath,
            has_p_wave: true,
        });

        let slow: f64 = slow_swings.iter().map(|&(hz, share, phase)| share.sqrt() * swing(hz, phase)).sum();
        let deviation = SQRT_2 * (BREATHING_SHARE.sqrt() * breath + slow) + JITTER_SHARE.sqrt() * random.normal();
        let rr_s = mean_rr_s * (variability * deviation).exp();
        adapted_rr_s += ADAPTATION_PER_BEAT * (rr_s - adapted_rr_s);
        time_s += rr_s;
    }
    beats
}
