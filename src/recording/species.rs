//! Whose heart was recorded, and what is usual for such a heart.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Species {
    #[default]
    Human,
    Dog,
    Rabbit,
    Rat,
    Mouse,
}

impl Species {
    pub fn name(self) -> &'static str {
        ["human", "dog", "rabbit", "rat", "mouse"][self as usize]
    }

    /// How many times as fast as a person's its waves are. Played that much slower, its QRS complex lasts 70 to 90 ms.
    pub fn pace(self) -> f64 {
        [1.0, 1.4, 2.6, 4.2, 6.5][self as usize]
    }

    /// The usual range of its rate at rest, as handbooks of veterinary and laboratory medicine give it.
    pub fn resting_bpm(self) -> [f64; 2] {
        [[60.0, 100.0], [60.0, 160.0], [130.0, 325.0], [250.0, 490.0], [310.0, 840.0]][self as usize]
    }

    /// A longer interval is a pause: two of the slowest at rest, or three in a dog, whose breathing swings its rate far.
    pub fn pause_s(self) -> f64 {
        (if self == Self::Dog { 3.0 } else { 2.0 }) * 60.0 / self.resting_bpm()[0]
    }
}
