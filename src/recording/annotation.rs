//! The reference marks of beats and rhythms that come with a file.

use super::beat_class::BeatClass;

#[derive(Debug, Clone, PartialEq)]
pub struct Annotation {
    pub time_s: f64,
    /// The WFDB mnemonic, such as `N`, `V` or `+`.
    pub symbol: &'static str,
    /// Free text, such as the rhythm `(AFIB`.
    pub note: String,
}

impl Annotation {
    /// The class of the beat that this marks, or `None` if it marks no beat.
    pub fn beat_class(&self) -> Option<BeatClass> {
        match self.symbol {
            "N" | "L" | "R" | "B" | "e" | "j" => Some(BeatClass::N),
            "A" | "a" | "J" | "S" | "n" => Some(BeatClass::S),
            "V" | "E" | "r" => Some(BeatClass::V),
            "F" => Some(BeatClass::F),
            "/" | "f" | "Q" | "?" => Some(BeatClass::Q),
            _ => None,
        }
    }
}
