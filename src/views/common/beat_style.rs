//! Classes and rhythms, drawn and named alike in every view.

use crate::analysis::rhythm::Rhythm;
use crate::figure::{Ink, Symbol};
use crate::recording::BeatClass;

pub fn of_class(class: BeatClass) -> (Ink, Symbol) {
    match class {
        BeatClass::N => (Ink::Blue, Symbol::Ring),
        BeatClass::S => (Ink::Purple, Symbol::Diamond),
        BeatClass::V => (Ink::Orange, Symbol::Square),
        BeatClass::F => (Ink::Gold, Symbol::Triangle),
        BeatClass::Q => (Ink::Muted, Symbol::Dot),
    }
}

/// "V: ventricular".
pub fn class_label(class: BeatClass) -> String {
    format!("{}: {}", class.letter(), class.name().to_lowercase())
}

pub struct RhythmStyle {
    pub name: &'static str,
    /// For a figure.
    pub short: &'static str,
    pub ink: Ink,
    /// What it is, for someone who has not met the name.
    pub meaning: &'static str,
}

pub fn of_rhythm(rhythm: Rhythm) -> RhythmStyle {
    let (name, short, ink, meaning) = match rhythm {
        Rhythm::Vf => (
            "Ventricular fibrillation or flutter",
            "VF",
            Ink::Orange,
            "Fast waves with no distinct beats. Strong movement, or a signal that is no ECG, can look the same.",
        ),
        Rhythm::Vt => {
            ("Ventricular tachycardia", "VT", Ink::Orange, "Three or more ventricular beats in a row, over 100 bpm.")
        }
        Rhythm::AvBlock3 => {
            ("Third-degree AV block", "AV block III", Ink::Orange, "P waves and beats each keep a pace of their own.")
        }
        Rhythm::Pause => {
            ("Pause", "Pause", Ink::Strong, "No beat for over two of the slowest resting intervals: 2 s in a person.")
        }
        Rhythm::AvBlock2 => (
            "Second-degree AV block",
            "AV block II",
            Ink::Gold,
            "Regular P waves, of which some are followed by no beat.",
        ),
        Rhythm::Paced => ("Paced rhythm", "Paced", Ink::Green, "Wide complexes as a pacemaker gives them."),
        Rhythm::Af => ("Atrial fibrillation", "AF", Ink::Purple, "Irregular beats with no repeating P wave."),
        Rhythm::Flutter => ("Atrial flutter", "Flutter", Ink::Green, "Fast, regular atrial waves between the beats."),
        Rhythm::Svt => ("Supraventricular tachycardia", "SVT", Ink::Purple, "A run of fast beats of the usual shape."),
        Rhythm::Bigeminy => ("Bigeminy", "Bigeminy", Ink::Gold, "Every second beat is ventricular."),
        Rhythm::Trigeminy => ("Trigeminy", "Trigeminy", Ink::Gold, "Every third beat is ventricular."),
        Rhythm::Bradycardia => (
            "Bradycardia",
            "Slow",
            Ink::Blue,
            "Under the resting range (60 bpm in a person), as is common in sleep and in the trained.",
        ),
        Rhythm::Tachycardia => {
            ("Tachycardia", "Fast", Ink::Blue, "Over the resting range (100 bpm in a person), as is usual in exercise.")
        }
        Rhythm::Noise => ("Noise", "Noise", Ink::Muted, "No beats could be told here."),
    };
    RhythmStyle { name, short, ink, meaning }
}
