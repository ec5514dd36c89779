//! The `auto` detector, for any polarity, unit and rate. It looks both back and ahead.
//!
//! Each lead is searched by itself (`search`):
//!
//! 1. `feature`: the QRS band and its envelope, at a reduced rate.
//! 2. `candidates`: every peak of the envelope, with the levels of beats and noise on both sides of it.
//! 3. `path`: the sequence of candidates that is best by size alone, and then by size and the rhythm that this gave.
//! 4. `shapes`: the shapes that recur among those beats, and how well each candidate fits one.
//! 5. `evidence` and `path` again: the sequence that is best by size, shape and rhythm together.
//! 6. `noise`: the seconds that this first pass is unsure of, and the lead's quality.
//! 7. The model `waveform` reads those seconds. Its odds join the `evidence`, and the best `path` is taken once more.
//! 8. `refusal`: what is no ECG is unreadable, and so is a long interval that is no true pause.
//! 9. `marks`: each beat is marked on the main peak of the original signal.
//!
//! `together` then weighs the evidence of several leads by their quality, and takes the best `path` through that.

mod candidates;
mod evidence;
mod feature;
mod marks;
mod noise;
mod path;
mod refusal;
mod search;
mod shapes;
mod together;

pub use search::Search;
pub use together::{SAME_BEAT_S, Witness, together};

use super::{Detection, Detector, Knobs, LOWEST_RATE_HZ, SHORTEST_S, Tuning};
use crate::analysis::quality::unreadable;

/// Searches one lead. NaN marks a missing sample. A signal under [`LOWEST_RATE_HZ`] or [`SHORTEST_S`] is not searched.
pub fn search(x: &[f64], fs_hz: f64) -> (Detection, Option<Search<'_>>) {
    searched(x, fs_hz, Search::second_pass)
}

/// The beats without the network: for a signal whose time scale is not known, and to label what that is fitted on.
/// It marks noise too, though as doubtful.
pub fn first_pass(x: &[f64], fs_hz: f64) -> Detection {
    searched(x, fs_hz, |search| search).0
}

fn searched<'a>(x: &'a [f64], fs_hz: f64, then: fn(Search<'a>) -> Search<'a>) -> (Detection, Option<Search<'a>>) {
    let absent = unreadable::without_signal(x, fs_hz);
    if !(fs_hz >= LOWEST_RATE_HZ && x.len() as f64 >= SHORTEST_S * fs_hz) {
        return (Detection { unreadable: absent, ..Detection::default() }, None);
    }
    let search = then(Search::first_pass(x, fs_hz, absent));
    (search.detection(), Some(search))
}

/// The beats of one lead.
pub fn detect(x: &[f64], fs_hz: f64) -> Detection {
    search(x, fs_hz).0
}

pub struct Auto;

impl Detector for Auto {
    fn summary(&self) -> &'static str {
        "The beats are the peaks that fit best by size, shape and rhythm together, so the threshold is only a guide."
    }

    fn knobs(&self) -> Knobs {
        Knobs::None
    }

    fn detect(&self, x: &[f64], fs_hz: f64, tuning: &Tuning) -> Detection {
        let (detection, search) = search(x, fs_hz);
        Detection { stages: search.map(|it| it.stages(tuning.staged_samples)).unwrap_or_default(), ..detection }
    }
}
