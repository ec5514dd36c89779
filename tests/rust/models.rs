//! Each fitted model against its specimen: the inputs that its fit got for a synthetic signal, and the scores that the
//! fit's own code gave for them.

#[allow(dead_code, reason = "the fits use the rest")]
#[path = "../../scripts/fit/inputs/analysis.rs"]
mod analysis;
#[path = "../../scripts/fit/inputs/specimen.rs"]
mod specimen;

use ecg_lens::learn::{Network, models};
use serde::Deserialize;

/// Rounding moves a value by less than this share of its size, or of 1 if it is smaller.
const TOLERANCE: f64 = 1e-3;

type Rows = Vec<Vec<f64>>;

#[derive(Deserialize)]
struct Stored {
    inputs: Rows,
    scores: Rows,
}

fn stored(model: &str) -> Vec<Stored> {
    let path = format!("{}/src/learn/models/{model}/specimen.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

fn difference(stored: &Rows, now: &[f64]) -> Option<String> {
    let (columns, stored) = (stored[0].len(), stored.concat());
    if stored.len() != now.len() {
        return Some(format!("{} values were {}", now.len(), stored.len()));
    }
    let is_near = |at: usize| (stored[at] - now[at]).abs() <= TOLERANCE * stored[at].abs().max(1.0);
    let at = (0..now.len()).find(|&at| !is_near(at))?;
    Some(format!("row {}, column {} is {} and was {}", at / columns, at % columns, now[at], stored[at]))
}

fn change_of_inputs(model: &str, signal: &analysis::Signal) -> Option<String> {
    let (stored, now) = (stored(model), analysis::inputs(model, signal).unwrap());
    if stored.len() != now.len() {
        return Some(format!("{} sequences were {}", now.len(), stored.len()));
    }
    stored.iter().zip(now).find_map(|(stored, now)| difference(&stored.inputs, &now.inputs.values))
}

fn hold<const IN: usize, const OUT: usize>(model: &str, network: &Network<IN, OUT>) {
    for Stored { inputs, scores } in stored(model) {
        let inputs: Vec<f32> = inputs.concat().into_iter().map(|input| input as f32).collect();
        let mut now = vec![[0.0; OUT]; scores.len()];
        network.run(inputs.as_chunks().0, &mut now);
        let now: Vec<f64> = now.as_flattened().iter().copied().map(f64::from).collect();
        assert_eq!(difference(&scores, &now), None, "the runtime's scores are not those of the fit");
    }
    let mut signal = specimen::signal();
    let remedy = format!("the inputs have changed since the fit: run scripts/fit/{model}.py (docs/models.md)");
    assert_eq!(change_of_inputs(model, &signal), None, "{remedy}");

    // A change as small as 5 % more height of the upward waves must show.
    signal.x.iter_mut().filter(|mv| **mv > 0.0).for_each(|mv| *mv *= 1.05);
    assert!(change_of_inputs(model, &signal).is_some(), "the specimen is blind to a small change");
}

#[test]
fn beat_classes_are_scored_as_in_their_fit() {
    hold("beat_classes", &models::BEAT_CLASSES);
}

#[test]
fn wave_boundaries_are_scored_as_in_their_fit() {
    hold("wave_boundaries", &models::WAVE_BOUNDARIES);
}

#[test]
fn screening_is_scored_as_in_its_fit() {
    hold("screening", &models::SCREENING);
}

#[test]
fn atrial_fibrillation_is_scored_as_in_its_fit() {
    hold("atrial_fibrillation", &models::ATRIAL_FIBRILLATION);
}
