//! Waves that go on regardless of beats: those of fibrillation and flutter.

use std::f64::consts::TAU;

use super::arrhythmia::FLUTTER_PERIOD_S;
use super::{Random, Recipe, Rhythm};

/// A sawtooth whose rate and size drift, as Stridh and Sörnmo (2001) model the atria in fibrillation.
struct Undulation {
    hz: f64,
    size_mv: f64,
    /// The sizes of its first harmonics.
    harmonics: [f64; 3],
    /// How far rate and size stray, as a share of each.
    unrest: f64,
    from_s: f64,
}

/// The rates at which it drifts. They share no short period.
const DRIFTS_HZ: [f64; 4] = [0.17, 0.43, 0.79, 1.31];
/// The time that it takes to reach its size.
const ONSET_S: f64 = 0.1;

pub fn add(recipe: &Recipe, signal: &mut [f64], random: &mut Random) {
    let sawtooth = [1.0, 0.4, 0.15];
    let Undulation { hz, size_mv, harmonics, unrest, from_s } = match recipe.rhythm {
        Rhythm::Fibrillation => Undulation { hz: 6.5, size_mv: 0.035, harmonics: sawtooth, unrest: 0.12, from_s: -1.0 },
        Rhythm::Flutter => {
            Undulation { hz: 1.0 / FLUTTER_PERIOD_S, size_mv: 0.11, harmonics: sawtooth, unrest: 0.0, from_s: -1.0 }
        }
        Rhythm::VentricularFibrillation { from_s } => {
            Undulation { hz: 5.0, size_mv: 0.45, harmonics: [1.0, 0.16, 0.04], unrest: 0.12, from_s }
        }
        _ => return,
    };
    let phases = [(); 2].map(|()| DRIFTS_HZ.map(|_| random.phase()));
    let mut angle = 0.0;
    for (index, value) in signal.iter_mut().enumerate() {
        let time_s = index as f64 / recipe.fs_hz;
        let drift = |phases: [f64; 4]| {
            DRIFTS_HZ.iter().zip(phases).map(|(hz, phase)| (TAU * hz * time_s + phase).sin()).sum::<f64>()
        };
        let [rate, size] = phases.map(|phases| unrest * drift(phases));
        angle += TAU * hz * (1.0 + 0.7 * rate) / recipe.fs_hz;
        let wave: f64 = (1..).zip(harmonics).map(|(multiple, size)| size * (f64::from(multiple) * angle).sin()).sum();
        *value += ((time_s - from_s) / ONSET_S).clamp(0.0, 1.0) * size_mv * (1.0 + 1.8 * size) * wave;
    }
}
