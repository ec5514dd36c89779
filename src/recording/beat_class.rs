//! What kind of beat it is.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

/// The beat classes of ANSI/AAMI EC57.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, Tsify)]
pub enum BeatClass {
    /// Normal, bundle branch block included.
    N,
    /// Supraventricular premature.
    S,
    /// Ventricular.
    V,
    /// Fusion of a ventricular and a normal beat.
    F,
    /// Paced or unknown.
    Q,
}

impl BeatClass {
    pub const ALL: [Self; 5] = [Self::N, Self::S, Self::V, Self::F, Self::Q];

    /// Also its WFDB mnemonic.
    pub fn letter(self) -> &'static str {
        ["N", "S", "V", "F", "Q"][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["Normal", "Supraventricular", "Ventricular", "Fusion", "Paced or unknown"][self as usize]
    }
}
