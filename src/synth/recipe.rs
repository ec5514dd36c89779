//! What to generate.

use crate::recording::BeatClass;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Rhythm {
    Sinus,
    /// Sinus rhythm in which one beat in `every` comes early, from the atria (S) or the ventricles (V).
    Ectopic {
        class: BeatClass,
        every: usize,
    },
    /// Of the atria.
    Fibrillation,
    /// Of the atria. The heart rate is rounded to a whole fraction of 300 a minute.
    Flutter,
    /// A run of S or V beats at the recipe's rate, amid a resting sinus rhythm.
    Attack {
        class: BeatClass,
        during_s: [f64; 2],
    },
    /// After a resting sinus rhythm.
    VentricularFibrillation {
        from_s: f64,
    },
}

/// The default is ten clean seconds of a resting heart.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Recipe {
    pub rhythm: Rhythm,
    /// The mean heart rate, held within 10 to 400.
    pub bpm: f64,
    pub fs_hz: f64,
    pub duration_s: f64,
    /// The standard deviation of white noise.
    pub noise_mv: f64,
    /// The furthest that the baseline wanders from zero.
    pub wander_mv: f64,
    /// The amplitude of mains hum.
    pub mains_mv: f64,
    pub mains_hz: f64,
    /// The standard deviation of the RR intervals as a share of their mean, held within 0 (a metronome) to 0.25.
    pub variability: f64,
    pub seed: u64,
}

impl Recipe {
    pub(super) const DEFAULT: Self = Self {
        rhythm: Rhythm::Sinus,
        bpm: 72.0,
        fs_hz: 360.0,
        duration_s: 10.0,
        noise_mv: 0.0,
        wander_mv: 0.0,
        mains_mv: 0.0,
        mains_hz: 50.0,
        variability: 0.035,
        seed: 1,
    };

    pub(super) fn mean_rr_s(&self) -> f64 {
        60.0 / self.bpm.clamp(10.0, 400.0)
    }
}

impl Default for Recipe {
    fn default() -> Self {
        Self::DEFAULT
    }
}
