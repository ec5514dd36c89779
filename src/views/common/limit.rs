//! How long a range a method takes as data. On screen a method shortens the range itself.

use std::rc::Rc;

use super::input::{Input, Purpose};
use crate::base::error::{Error, Result};
use crate::base::{memory, wording};
use crate::study::Excerpt;

pub const SHORTER: &str = "Select a shorter range.";

/// Checked before the method runs, and so before it reads a sample. `tests/rust/memory.rs` holds each to the truth.
#[derive(Clone, Copy)]
pub enum Limit {
    /// It works on beats, in blocks, or on a part of bounded length.
    None,
    /// What it holds for each selected sample at its peak.
    BytesPerSample(f64),
    /// For a limit that depends on the settings. It refuses through [`require_at_most`].
    Checked(fn(&Input) -> Result<()>),
}

impl Limit {
    pub fn check(self, input: &Input) -> Result<()> {
        match self {
            _ if input.purpose == Purpose::Screen => Ok(()),
            Self::None => Ok(()),
            Self::BytesPerSample(bytes) => require_at_most(input.excerpt, fitting(input, bytes), SHORTER),
            // The controls and warnings are those of the run itself.
            Self::Checked(check) => {
                check(&Input::new(input.excerpt, input.others, input.settings.without_controls(), input.purpose))
            }
        }
    }
}

/// How many samples fit in memory beside the recordings of `input`.
pub fn fitting(input: &Input, bytes_per_sample: f64) -> usize {
    let others = input.others.iter().filter(|other| !Rc::ptr_eq(&other.study, &input.excerpt.study));
    let channels = others.chain([input.excerpt]).flat_map(|excerpt| &excerpt.study.recording.channels);
    memory::most_samples(bytes_per_sample, channels.map(|channel| channel.samples.stored_bytes() as f64).sum())
}

/// Names the limit in whole seconds, which can be given as the duration.
pub fn require_at_most(excerpt: &Excerpt, most_samples: usize, remedy: &str) -> Result<()> {
    let selected = excerpt.selection.samples.len();
    if selected <= most_samples {
        return Ok(());
    }
    let most_s = excerpt.time_s(most_samples);
    let most_s = if most_s >= 1.0 { most_s.floor() } else { (1000.0 * most_s).floor() / 1000.0 };
    Err(Error::OverLimit(format!(
        "This method takes at most {most_s} s ({}) of {}, and the range has {}. {remedy}",
        wording::counted(most_samples, "sample"),
        excerpt.study.recording.name,
        wording::counted(selected, "sample")
    )))
}
