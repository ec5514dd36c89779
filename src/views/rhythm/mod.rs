//! The Rhythm view: variability of the intervals, and the shapes of the beats.

mod figures;
pub mod hrv;
pub mod shapes;

use std::ops::Range;
use std::rc::Rc;

use crate::analysis::rhythm::Analysis;
use crate::base::error::{Error, Result};
use crate::study::Excerpt;
use crate::views::common::input::{Input, Purpose};
use crate::views::common::settings::Choice;

/// `true` stands for the whole recording.
const fn range_setting(name: &'static str) -> Choice<bool> {
    Choice {
        name,
        label: "Measure",
        help: "The selected range, or the whole recording, which is what the page starts with",
        choices: &[("selection", "Selection", false), ("recording", "Recording", true)],
    }
}

/// An analysis, and the part of it to measure.
struct Scope {
    /// What was analyzed.
    excerpt: Excerpt,
    analysis: Rc<Analysis>,
    /// Counted from the start of `excerpt`.
    samples: Range<usize>,
    is_whole: bool,
}

impl Scope {
    /// The page cuts a selection out of the analysis that its paper shows. As data, a selection is analyzed alone.
    fn read(input: &Input, setting: &Choice<bool>) -> Result<Self> {
        let on_screen = input.purpose == Purpose::Screen;
        let is_whole = setting.read_or(&input.settings, if on_screen { "recording" } else { "selection" })?;
        let excerpt = if on_screen || is_whole { input.excerpt.whole_lead() } else { input.excerpt.clone() };
        let samples = if on_screen && !is_whole {
            input.excerpt.selection.samples.clone()
        } else {
            0..excerpt.selection.samples.len()
        };
        let analysis = excerpt.analysis();
        input.warn_of_doubts(&analysis);
        Ok(Self { excerpt, analysis, samples, is_whole })
    }

    /// From the start of the recording.
    fn span_s(&self) -> [f64; 2] {
        [self.samples.start, self.samples.end].map(|at| self.excerpt.time_s(self.excerpt.selection.samples.start + at))
    }
}

fn too_few_beats(what: &str) -> Error {
    Error::UnsuitableSignal(format!("{what}, and there are none here. Try a longer range or another lead."))
}
