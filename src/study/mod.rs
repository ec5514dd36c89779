//! A recording together with what has been worked out about it, each thing once and only when asked for.

pub mod agreement;
pub mod kernels;
pub mod preview;
pub mod report;

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use crate::analysis::beats::auto::Auto;
use crate::analysis::beats::score::{self, Score};
use crate::analysis::beats::{DETECTORS, Detector, Tuning, find_detector};
use crate::analysis::rhythm::{self, Analysis, Correction, Marks};
use crate::base::error::{Notice, Result};
use crate::digitize::Scan;
use crate::formats::{self, InputFile, ReadOptions};
use crate::recording::{BeatClass, Channel, Recording, Samples, Selection};

pub struct Study {
    pub recording: Recording,
    /// How it was read, if it came from a picture.
    pub scan: Option<Scan>,
    best_lead: OnceCell<usize>,
    leads: RefCell<Vec<Option<AnalyzedLead>>>,
}

/// A whole lead as it was found, and as it stands with the corrections that were last asked for.
#[derive(Clone)]
struct AnalyzedLead {
    marks: Marks,
    corrections: Rc<[Correction]>,
    analysis: Rc<Analysis>,
}

/// A part of a study: what every view, report and export works on.
#[derive(Clone)]
pub struct Excerpt {
    pub study: Rc<Study>,
    pub selection: Selection,
    /// Every analysis of it includes these.
    pub corrections: Rc<[Correction]>,
}

impl Study {
    pub fn new(recording: Recording) -> Rc<Self> {
        Self::with_scan(recording, None)
    }

    /// Reads the files of one recording, which may be a picture.
    pub fn open(files: &[InputFile], options: &ReadOptions) -> Result<Rc<Self>> {
        let Some(file) = formats::picture::picture_in(files) else {
            return formats::read(files, options).map(Self::new);
        };
        formats::check(files, options)?;
        formats::need_rare_readers()?;
        let scan = Scan::of_file(file, &options.picture)?;
        Ok(Self::with_scan(scan.recording(&file.name), Some(scan)))
    }

    fn with_scan(recording: Recording, scan: Option<Scan>) -> Rc<Self> {
        let leads = RefCell::new(vec![None; recording.channels.len()]);
        let best_lead = scan.as_ref().map_or_else(OnceCell::new, |scan| scan.best_lead.into());
        Rc::new(Self { recording, scan, best_lead, leads })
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
        Ok(Excerpt {
            study: Rc::clone(self),
            selection: self.recording.select(lead, start_s, duration_s)?,
            corrections: Rc::new([]),
        })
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

    /// What the reader found odd about the recording, or about this lead.
    pub fn warnings(&self) -> Vec<Notice> {
        let of_lead = self.study.scan.as_ref().and_then(|scan| scan.doubt_about(self.selection.lead));
        self.study.recording.warnings.iter().cloned().chain(of_lead).collect()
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
        Self { selection: Selection { samples, ..self.selection }, ..self.clone() }
    }

    /// The analysis of the selected samples alone. Its positions count from the first of them.
    pub fn analysis(&self) -> Rc<Analysis> {
        if let Samples::Intervals { beats, unknown } = &self.channel().samples {
            return Rc::new(rhythm::listed::analyze(beats, unknown, self.selection.samples.clone(), self.fs_hz()));
        }
        let detect = |x: &[f64]| Marks::of(x, self.fs_hz(), Auto.detect(x, self.fs_hz(), &Tuning::default()));
        if self.selection.samples.len() < self.channel().samples.len() {
            let x = self.samples();
            return Rc::new(self.interpret(&x, &detect(&x)));
        }
        let kept = &mut self.study.leads.borrow_mut()[self.selection.lead];
        if let Some(lead) = kept.as_ref().filter(|lead| lead.corrections == self.corrections) {
            return Rc::clone(&lead.analysis);
        }
        let x = self.samples();
        let marks = kept.take().map_or_else(|| detect(&x), |lead| lead.marks);
        let analysis = Rc::new(self.interpret(&x, &marks));
        Rc::clone(&kept.insert(AnalyzedLead { marks, corrections: Rc::clone(&self.corrections), analysis }).analysis)
    }

    /// `x` is the selected samples, and `marks` what was found in them.
    fn interpret(&self, x: &[f64], marks: &Marks) -> Analysis {
        let marks = match &*self.corrections {
            [] => marks.clone(),
            corrections => marks.corrected(x, self.fs_hz(), self.span_s()[0], corrections),
        };
        Analysis::of(x, self.fs_hz(), marks)
    }

    /// As [`Self::analysis`], with the beats of the detector of this name at its defaults.
    pub fn analysis_by(&self, name: &str) -> Result<Rc<Analysis>> {
        let (detector, usual) = (find_detector(name)?, self.analysis());
        if name.eq_ignore_ascii_case(DETECTORS[0].0) || self.channel().is_list() {
            return Ok(usual);
        }
        let (x, fs_hz) = (self.samples(), self.fs_hz());
        let mut analysis = self.interpret(&x, &Marks::of(&x, fs_hz, detector.detect(&x, fs_hz, &Tuning::default())));
        analysis.warnings.extend(rhythm::doubts_about(&analysis.beats, &usual.beats, &usual.warnings, fs_hz));
        Ok(Rc::new(analysis))
    }

    /// The file's own beat marks in the selection, counted from the start of the recording, with their classes.
    pub fn reference_classes(&self) -> impl Iterator<Item = (usize, BeatClass)> {
        let beats = self
            .study
            .recording
            .annotations
            .iter()
            .filter_map(|mark| Some((self.sample_at(mark.time_s), mark.beat_class()?)));
        beats.filter(|(sample, _)| self.selection.samples.contains(sample))
    }

    pub fn reference_beats(&self) -> Vec<usize> {
        self.reference_classes().map(|(sample, _)| sample).collect()
    }

    fn sample_at(&self, time_s: f64) -> usize {
        (time_s * self.fs_hz()).round() as usize
    }

    /// How `beats`, counted from the start of the recording, agree with the reference beats, if there are some.
    /// Where the reference says that the ventricles flutter, no beat is missed or extra.
    pub fn score(&self, beats: &[usize]) -> Option<Score> {
        let reference = self.reference_beats();
        reference.first()?;
        let brackets = self.study.recording.annotations.iter().filter(|mark| matches!(mark.symbol, "[" | "]"));
        let brackets: Vec<(usize, bool)> =
            brackets.map(|mark| (self.sample_at(mark.time_s), mark.symbol == "[")).collect();
        let flutters =
            |at: usize| brackets[..brackets.partition_point(|mark| mark.0 <= at)].last().is_some_and(|mark| mark.1);
        let mut score = score::at_rate(&reference, beats, self.fs_hz());
        score.missed.retain(|&index| !flutters(reference[index]));
        score.extra.retain(|&index| !flutters(beats[index]));
        Some(score)
    }
}
