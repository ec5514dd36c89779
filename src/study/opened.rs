//! An open recording, with the timelines that have been made of it.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use crate::analysis::timeline::choice;
use crate::analysis::{Analyzer, Correction, Timeline};
use crate::base::error::Result;
use crate::digitize::{LEAST_CONFIDENCE, Scan};
use crate::formats::{self, InputFile, ReadOptions};
use crate::recording::{Channel, ChannelKind, Recording};

pub struct Study {
    pub recording: Recording,
    /// How it was read, if it came from a picture.
    pub scan: Option<Scan>,
    leads: OnceCell<Vec<usize>>,
    together: RefCell<Option<Analyzer>>,
    /// That of the lead which was last analyzed by itself.
    alone: RefCell<Option<(usize, Analyzer)>>,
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
        Rc::new(Self {
            recording,
            scan,
            leads: OnceCell::new(),
            together: RefCell::default(),
            alone: RefCell::default(),
        })
    }

    /// The channels that its timeline is made from, the clearest first. Of a picture, a lead that was traced badly is none.
    pub fn leads(&self) -> &[usize] {
        self.leads.get_or_init(|| match &self.scan {
            None => choice::leads(&self.recording.channels),
            Some(Scan { leads, best_lead, .. }) => {
                let clear = (0..leads.len()).filter(|&lead| leads[lead].confidence >= LEAST_CONFIDENCE);
                choice::leads_beside(&self.recording.channels, *best_lead, clear)
            }
        })
    }

    /// Of the whole recording: from all its leads, or from one `alone`.
    pub fn timeline(&self, alone: Option<usize>, corrections: &[Correction]) -> Rc<Timeline> {
        let channels = &self.recording.channels;
        let is_other = |lead: usize| channels[lead].kind == ChannelKind::Other && !channels[lead].is_list();
        let is_all = |lead: usize| self.leads.get().is_some_and(|leads| leads == &[lead]) && !is_other(lead);
        let Some(lead) = alone.filter(|&lead| !is_all(lead)) else {
            if is_other(self.leads()[0]) {
                let Channel { fs_hz, samples, .. } = &channels[self.leads()[0]];
                let samples = 0..samples.len();
                return Rc::new(Timeline { fs_hz: *fs_hz, samples, has_no_lead: true, ..Timeline::default() });
            }
            let analyze = || Analyzer::new(channels, self.leads().into(), None);
            return self.together.borrow_mut().get_or_insert_with(analyze).timeline(channels, corrections);
        };
        let mut kept = self.alone.borrow_mut();
        kept.take_if(|(other, _)| *other != lead);
        let (_, analyzer) = kept.get_or_insert_with(|| (lead, Analyzer::new(channels, vec![lead], None)));
        analyzer.timeline(channels, corrections)
    }
}
