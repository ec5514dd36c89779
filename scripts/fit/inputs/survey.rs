//! Lends the product's own survey to `scripts/fit/survey.py`. Input and output are little-endian doubles.
//!
//! - `survey measures` reads a sampling rate and then samples. It writes a row for each second that can be judged:
//!   the second, and then the model's inputs.
//! - `survey runs` reads the four chances of each second, NaN if it is not judged. It writes each second's kind.

use std::io::{Read, Result, Write, stdin, stdout};

use ecg_lens::analysis::beats::auto::detect;
use ecg_lens::analysis::screening::{Survey, UNJUDGED, runs};

fn main() -> Result<()> {
    let mut bytes = Vec::new();
    stdin().read_to_end(&mut bytes)?;
    let input: Vec<f64> = bytes.as_chunks().0.iter().map(|&number| f64::from_le_bytes(number)).collect();
    let wants_runs = std::env::args().nth(1).is_some_and(|word| word == "runs");
    let output = if wants_runs { kinds(&input) } else { measures(&input[1..], input[0]) };
    stdout().write_all(&output.into_iter().flat_map(f64::to_le_bytes).collect::<Vec<u8>>())
}

fn measures(x: &[f64], fs_hz: f64) -> Vec<f64> {
    let found = detect(x, fs_hz);
    let Some(survey) = Survey::of(x, fs_hz, &found.beats, &found.unreadable) else { return Vec::new() };
    let row = |second| Some([vec![second as f32], survey.measures(second)?.inputs].concat());
    (0..survey.seconds()).filter_map(row).flatten().map(f64::from).collect()
}

fn kinds(chances: &[f64]) -> Vec<f64> {
    let narrow = |four: &[f64; 4]| if four[0].is_nan() { UNJUDGED } else { four.map(|chance| chance as f32) };
    let seconds: Vec<_> = chances.as_chunks().0.iter().map(narrow).collect();
    let mut kinds = vec![0.0; seconds.len()];
    for (kind, run) in runs(&seconds) {
        kinds[run].fill(f64::from(kind as u8));
    }
    kinds
}
