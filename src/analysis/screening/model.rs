//! A network with one hidden layer, from the measures of a window to what it shows. `scripts/fit/survey.py` fits it.

use std::sync::LazyLock;

use crate::dsp::fast::sliding::dot;

/// A line for each hidden unit: its weight in each output, its bias, and its weight for each input.
static UNITS: LazyLock<Vec<Vec<f32>>> = LazyLock::new(|| {
    let numbers = |line: &str| line.split(' ').map(|word| word.parse().expect("the script writes numbers")).collect();
    include_str!("weights.txt").lines().map(numbers).collect()
});

/// The probabilities of ordinary beats, of fibrillation, of ventricular tachycardia and of no ECG.
pub type Chances = [f32; 4];

pub fn chances(inputs: &[f32]) -> Chances {
    let mut scores = [0.0; 4];
    for unit in UNITS.iter() {
        let (outputs, rest) = unit.split_at(scores.len());
        let activity = (rest[0] + dot(&rest[1..], inputs)).max(0.0);
        scores = std::array::from_fn(|kind| scores[kind] + activity * outputs[kind]);
    }
    let highest = scores.into_iter().fold(f32::MIN, f32::max);
    let odds = scores.map(|score| (score - highest).exp());
    odds.map(|odd| odd / odds.iter().sum::<f32>())
}
