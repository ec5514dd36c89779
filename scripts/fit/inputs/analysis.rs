//! Every call that the fits make into the analysis. `tests/rust/models.rs` makes the same ones.

use ecg_lens::analysis::beats::auto;
use ecg_lens::analysis::leads::{Lead, Leads};
use ecg_lens::analysis::quality::unreadable::{Cause, Stretch};
use ecg_lens::analysis::rhythm::atrial::{odds, timing::Timing, window};
use ecg_lens::analysis::{Timeline, analyze, classes, screening, waves};
use ecg_lens::recording::BeatClass;

/// One lead, and what is known of it before a model is asked.
pub struct Signal {
    pub x: Vec<f64>,
    pub fs_hz: f64,
    pub beats: Vec<usize>,
    pub classes: Vec<BeatClass>,
    pub unreadable: Vec<Stretch>,
}

pub struct Table {
    pub columns: usize,
    /// Row by row.
    pub values: Vec<f64>,
}

/// What a model takes in one run, a row a step, and where in the signal it comes from.
pub struct Sequence {
    pub places: Table,
    pub inputs: Table,
}

impl Signal {
    pub fn with_beats(x: Vec<f64>, fs_hz: f64, beats: Vec<usize>) -> Self {
        Self { x, fs_hz, classes: vec![BeatClass::Q; beats.len()], beats, unreadable: Vec::new() }
    }

    /// As the stages before `model` leave it.
    pub fn detected(x: Vec<f64>, fs_hz: f64, model: &str) -> Self {
        if matches!(model, "screening" | "beat_classes") {
            let found = auto::detect(&x, fs_hz);
            return Self { unreadable: found.unreadable, ..Self::with_beats(x, fs_hz, found.beats) };
        }
        // Not the timeline's classes, which the model of atrial fibrillation has had a say in.
        let Timeline { beats, unreadable, .. } = analyze(&x, fs_hz);
        let classes = classes::classify(&Leads::alone(&x, fs_hz, &beats, &unreadable));
        Self { x, fs_hz, beats, classes, unreadable }
    }

    pub fn with_noise_at(mut self, samples: std::ops::Range<usize>) -> Self {
        self.unreadable.push(Stretch { samples, cause: Cause::Noise });
        self
    }
}

/// `None` if there is no such model. The places are
/// - for `beat_classes`, each beat's sample,
/// - for `screening`, each second that can be judged,
/// - for `atrial_fibrillation`, the sample of the first beat that each window speaks for,
/// - for `wave_boundaries`, which has a sequence for each group of like beats, each member's number and anchor.
pub fn inputs(model: &str, signal: &Signal) -> Option<Vec<Sequence>> {
    let &Signal { ref x, fs_hz, ref beats, ref classes, ref unreadable } = signal;
    let lead = Lead { x, fs_hz, beats, classes, unreadable };
    Some(match model {
        "beat_classes" => vec![examples(beats.iter().copied().zip(classes::features(x, fs_hz, beats, unreadable)))],
        "screening" => {
            let screen = screening::Screening::of(x, fs_hz, beats, unreadable);
            let seconds = screen.iter().flat_map(|screen| {
                let measured =
                    |second| Some((second, screen.measures(second)?.inputs.try_into().expect("56 measures")));
                (0..screen.seconds()).filter_map(measured)
            });
            vec![examples::<56>(seconds)]
        }
        "atrial_fibrillation" => {
            let windows = window::measure(&lead, &lead).into_iter().flatten();
            vec![examples(windows.filter_map(|it| Some((beats[it.beats.start], odds::inputs(&it.signs?)))))]
        }
        "wave_boundaries" => {
            let sequence = |group: Vec<_>| {
                let inputs = table(waves::Average::of(&lead, &group).inputs());
                Sequence { inputs, places: table(group.iter().map(|frame| [frame.beat as f64, frame.anchor])) }
            };
            waves::gather(&lead, 0..beats.len()).into_iter().map(sequence).collect()
        }
        _ => return None,
    })
}

/// The place of a window is the number of its middle interval.
pub fn interval_timing(rr_s: &[f64]) -> Sequence {
    let rr_s: Vec<f32> = rr_s.iter().map(|&rr_s| rr_s as f32).collect();
    examples(rr_s.chunks_exact(window::WINDOW - 1).enumerate().filter_map(|(index, rr_s)| {
        Some((index * rr_s.len() + rr_s.len() / 2, odds::timing_inputs(&Timing::of(rr_s, rr_s)?)))
    }))
}

/// Each second's kind, numbered as the model's outputs.
pub fn screening_runs(chances: &[f64]) -> Table {
    let narrow = |four: &[f64; 4]| if four[0].is_nan() { screening::UNJUDGED } else { four.map(|it| it as f32) };
    let seconds: Vec<_> = chances.as_chunks().0.iter().map(narrow).collect();
    let mut kinds = vec![[0]; seconds.len()];
    for (kind, run) in screening::runs(&seconds) {
        kinds[run].fill([kind as u8]);
    }
    table(kinds)
}

fn examples<const N: usize>(rows: impl Iterator<Item = (usize, [f32; N])>) -> Sequence {
    let (places, inputs): (Vec<_>, Vec<_>) = rows.map(|(place, inputs)| ([place as f64], inputs)).unzip();
    Sequence { places: table(places), inputs: table(inputs) }
}

fn table<T: Into<f64>, const N: usize>(rows: impl IntoIterator<Item = [T; N]>) -> Table {
    Table { columns: N, values: rows.into_iter().flatten().map(T::into).collect() }
}
