//! A recording together with what has been worked out about it, each thing once and only when asked for.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use crate::beats::score::{self, Score};
use crate::beats::{DETECTORS, Tuning, find_detector};
use crate::error::Result;
use crate::recording::{Channel, Recording, Selection};
use crate::rhythm::{self, Analysis, Marks};

pub struct Study {
    pub recording: Recording,
    best_lead: OnceCell<usize>,
    analyses: RefCell<Vec<Option<Rc<Analysis>>>>,
}

/// A part of a study: what every view, report and export works on.
#[derive(Clone)]
pub struct Excerpt {
    pub study: Rc<Study>,
    pub selection: Selection,
}

impl Study {
    pub fn new(recording: Recording) -> Rc<Self> {
        let analyses = RefCell::new(vec![None; recording.channels.len()]);
        Rc::new(Self { recording, best_lead: OnceCell::new(), analyses })
    }

    /// Without a `lead` (an index or a label), the best one; without a range, all of it.
    pub fn excerpt(
        self: &Rc<Self>,
        lead: Option<&str>,
        start_s: Option<f64>,
        duration_s: Option<f64>,
    ) -> Result<Excerpt> {
        let lead = match lead {
            Some(wanted) => self.recording.find_lead(wanted)?,
            None => *self.best_lead.get_or_init(|| rhythm::best_lead(&self.recording)),
        };
        Ok(Excerpt { study: Rc::clone(self), selection: self.recording.select(lead, start_s, duration_s)? })
    }
}

impl Excerpt {
    pub fn channel(&self) -> &Channel {
        &self.study.recording.channels[self.selection.lead]
    }

    pub fn fs_hz(&self) -> f64 {
        self.channel().fs_hz
    }

    /// Empty for an uncalibrated signal.
    pub fn unit(&self) -> &str {
        self.channel().unit.as_deref().unwrap_or_default()
    }

    pub fn samples(&self) -> Cow<'_, [f64]> {
        self.channel().samples.read(self.selection.samples.clone())
    }

    /// The time of a sample, counted from the start of the recording.
    pub fn time_s(&self, sample: usize) -> f64 {
        sample as f64 / self.fs_hz()
    }

    /// From the first selected sample to just after the last.
    pub fn span_s(&self) -> [f64; 2] {
        [self.selection.samples.start, self.selection.samples.end].map(|sample| self.time_s(sample))
    }

    /// The same lead from start to end.
    pub fn whole_lead(&self) -> Self {
        self.with_samples(0..self.channel().samples.len())
    }

    /// At most `count` samples, from the same start.
    pub fn first(&self, count: usize) -> Self {
        let selected = &self.selection.samples;
        self.with_samples(selected.start..selected.start + count.min(selected.len()))
    }

    /// Another range of the same lead.
    pub fn with_samples(&self, samples: Range<usize>) -> Self {
        Self { study: Rc::clone(&self.study), selection: Selection { samples, ..self.selection } }
    }

    /// The analysis of the selected samples alone. Its positions count from the first of them.
    pub fn analysis(&self) -> Rc<Analysis> {
        let analyze = || Rc::new(rhythm::analyze(&self.samples(), self.fs_hz()));
        if self.selection.samples.len() < self.channel().samples.len() {
            return analyze();
        }
        Rc::clone(self.study.analyses.borrow_mut()[self.selection.lead].get_or_insert_with(analyze))
    }

    /// As [`Self::analysis`], with the beats of the detector of this name at its defaults.
    pub fn analysis_by(&self, name: &str) -> Result<Rc<Analysis>> {
        let (detector, usual) = (find_detector(name)?, self.analysis());
        if name.eq_ignore_ascii_case(DETECTORS[0].0) {
            return Ok(usual);
        }
        let (x, fs_hz) = (self.samples(), self.fs_hz());
        let mut analysis =
            Analysis::of(&x, fs_hz, Marks::of(&x, fs_hz, detector.detect(&x, fs_hz, &Tuning::default())));
        analysis.warnings.extend(rhythm::doubts_about(&analysis.beats, &usual.beats, &usual.warnings, fs_hz));
        Ok(Rc::new(analysis))
    }

    /// The file's own beat marks in the selection, counted from the start of the recording.
    pub fn reference_beats(&self) -> Vec<usize> {
        let beats = self.study.recording.annotations.iter().filter(|mark| mark.beat_class().is_some());
        let samples = beats.map(|mark| (mark.time_s * self.fs_hz()).round() as usize);
        samples.filter(|sample| self.selection.samples.contains(sample)).collect()
    }

    /// How `beats`, counted from the start of the recording, agree with the reference beats, if there are some.
    pub fn score(&self, beats: &[usize]) -> Option<Score> {
        let reference = self.reference_beats();
        (!reference.is_empty()).then(|| score::at_rate(&reference, beats, self.fs_hz()))
    }
}
