//! From the measures of a window to what it shows, by the model `screening`.

use crate::learn::models::SCREENING;
use crate::learn::softmax;

/// The probabilities of ordinary beats, of fibrillation, of ventricular tachycardia and of no ECG.
pub type Chances = [f32; 4];

pub fn chances(inputs: &[f32]) -> Chances {
    softmax(SCREENING.scores(inputs.try_into().expect("every window has the same measures")))
}
