//! The outputs of the model `waveform`.

use std::array::from_fn;

use super::trace::Point;
use crate::learn::models::{WAVEFORM_BEATS, WAVEFORM_RHYTHMS, WAVEFORM_TRUNK};
use crate::learn::softmax;

/// Waves are told at each step, and rhythms at each tick.
pub const STEPS_HZ: usize = 25;
pub const TICKS_HZ: usize = 5;

#[derive(Debug, Clone, Copy)]
pub struct Step {
    /// The log odds that it lies in a QRS complex, and in a P wave.
    pub qrs: f32,
    pub p_wave: f32,
    class_scores: [f32; 4],
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Ordinary,
    Fibrillation,
    Tachycardia,
    NoEcg,
    /// Too fast and narrow for a human heart.
    Animal,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Atrial {
    /// Or any rhythm that is none of the others, such as one with early beats.
    Sinus,
    Fibrillation,
    Flutter,
    Tachycardia,
    SecondDegreeBlock,
    ThirdDegreeBlock,
}

#[derive(Debug, Clone, Copy)]
pub struct Tick {
    /// The chance of each [`Kind`], and of each [`Atrial`] rhythm.
    pub kinds: [f32; 5],
    pub atrial: [f32; 6],
    /// The chance that the ventricles truly stand still for over 2 s, and are not merely hidden.
    pub pause: f32,
}

impl Step {
    /// If it lies in a QRS complex, the chances that this is N, S, V and paced.
    pub fn classes(&self) -> [f32; 4] {
        softmax(self.class_scores)
    }
}

impl Tick {
    /// What the first pass stands for where it was sure.
    pub const PLAIN: Self =
        Self { kinds: [1.0, 0.0, 0.0, 0.0, 0.0], atrial: [1.0, 0.0, 0.0, 0.0, 0.0, 0.0], pause: 0.0 };

    pub fn kind(&self, kind: Kind) -> f32 {
        self.kinds[kind as usize]
    }

    pub fn atrial(&self, rhythm: Atrial) -> f32 {
        self.atrial[rhythm as usize]
    }
}

/// At least one of each.
pub fn of(points: &[Point]) -> (Vec<Step>, Vec<Tick>) {
    let shared = WAVEFORM_TRUNK.outputs(if points.is_empty() { &[[0.0; 3]] } else { points });
    let step = |[qrs, p_wave, class_scores @ ..]: [f32; 6]| Step { qrs, p_wave, class_scores };
    let tick = |scores: [f32; 12]| Tick {
        kinds: softmax(from_fn(|kind| scores[kind])),
        atrial: softmax(from_fn(|rhythm| scores[5 + rhythm])),
        pause: softmax([scores[11], 0.0])[0],
    };
    let steps = WAVEFORM_BEATS.outputs(&shared).into_iter().map(step).collect();
    (steps, WAVEFORM_RHYTHMS.outputs(&shared).into_iter().map(tick).collect())
}
