//! The lead as it is drawn. A long one is read and filtered a part at a time, as the view comes to it.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use crate::analysis::Timeline;
use crate::base::wording;
use crate::dsp::{filter, stats};
use crate::figure::{Extent, Series};
use crate::recording::Channel;
use crate::study::{Excerpt, Study};

/// Long enough to hold a beat at any heart rate.
const BEAT_WINDOW_S: f64 = 2.5;
/// A part is filtered with this much on each side, over which the filter's start dies away.
const SETTLING_S: f64 = 15.0;

pub struct Trace {
    study: Rc<Study>,
    lead: usize,
    is_filtered: bool,
    pub(super) name: String,
    pub(super) series: Rc<Series>,
    usual_range: OnceCell<Extent>,
    /// Rising samples whose values were asked for, and those values. Reading them anew would take the whole lead.
    heights: Vec<(usize, f64)>,
}

impl Trace {
    /// The whole of the excerpt's lead, as recorded or through the ECG band filter if its rate allows that.
    pub fn of(excerpt: &Excerpt, is_filtered: bool) -> Self {
        let (study, lead, channel) = (Rc::clone(&excerpt.study), excerpt.selection.lead, excerpt.channel());
        let filters = is_filtered && filter::ecg_band(&[0.0], channel.fs_hz).is_ok();
        let name = match filter::ecg_band_edges_hz(channel.fs_hz) {
            (low_hz, high_hz) if filters => {
                format!("Filtered {}–{} Hz", wording::brief(low_hz), wording::brief(high_hz))
            }
            _ => "As recorded".into(),
        };
        let source = Rc::clone(&study);
        let read = move |samples| read(&source.recording.channels[lead], samples, filters);
        // A list of intervals is drawn from its timeline.
        let len = if channel.is_list() { 0 } else { channel.samples.len() };
        let series = Rc::new(Series::on_demand(0.0, 1.0 / channel.fs_hz, len, read));
        Self { study, lead, is_filtered, name, series, usual_range: OnceCell::new(), heights: Vec::new() }
    }

    pub fn holds(&self, study: &Rc<Study>) -> bool {
        Rc::ptr_eq(&self.study, study)
    }

    pub fn is_of(&self, excerpt: &Excerpt, is_filtered: bool) -> bool {
        self.holds(&excerpt.study) && self.lead == excerpt.selection.lead && self.is_filtered == is_filtered
    }

    pub(super) fn usual_range(&self) -> Extent {
        *self.usual_range.get_or_init(|| usual_range(&self.series, 1.0 / self.series.step()))
    }

    /// The point of the trace at each beat. Where this lead has no sample, the beat stands at 0.
    pub(super) fn points_at(&mut self, lead: &Excerpt, timeline: &Timeline) -> Vec<[f64; 2]> {
        let mut known = std::mem::take(&mut self.heights).into_iter().peekable();
        let height = |at: usize| {
            while known.next_if(|&(before, _)| before < at).is_some() {}
            known.next_if(|&(same, _)| same == at).unwrap_or_else(|| (at, self.series.value(at)))
        };
        self.heights = lead.beats_of(timeline).into_iter().map(height).collect();
        let point =
            |(&at, &(_, y)): (&usize, &(usize, f64))| [timeline.time_s(at), if y.is_finite() { y } else { 0.0 }];
        timeline.beats.iter().zip(&self.heights).map(point).collect()
    }
}

fn read(channel: &Channel, samples: Range<usize>, filters: bool) -> Vec<f64> {
    let margin = if filters { ((SETTLING_S * channel.fs_hz) as usize).min(samples.len()) } else { 0 };
    let first = samples.start.saturating_sub(margin);
    let x = channel.samples.read(first..samples.end + margin);
    let filtered = filters.then(|| filter::ecg_band(&x, channel.fs_hz).ok()).flatten();
    let mut values = filtered.unwrap_or_else(|| x.into_owned());
    values.truncate(samples.end - first);
    values.drain(..samples.start - first);
    values
}

/// From the trough to the peak of a typical beat, whatever artefacts there are.
pub(in crate::views) fn usual_range(series: &Series, fs_hz: f64) -> Extent {
    const MOST_WINDOWS: usize = 400;
    let (length, window) = (series.len(), (BEAT_WINDOW_S * fs_hz) as usize);
    let starts = (0..length).step_by(window.max(length / MOST_WINDOWS).max(1));
    let extremes = starts.filter_map(|start| series.rough_extremes(start..length.min(start + window.max(2))));
    let live: Vec<Extent> = extremes.filter(|[low, high]| high > low).collect();
    let level = series.extremes(0..length).unwrap_or_default();
    [0, 1].map(|end| stats::median(&live.iter().map(|range| range[end]).collect::<Vec<_>>()).unwrap_or(level[end]))
}
