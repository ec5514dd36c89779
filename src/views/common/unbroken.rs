//! The selected samples with their few gaps bridged, read a part at a time.

use std::borrow::Cow;
use std::ops::Range;

use crate::base::error::{Error, Result};
use crate::base::wording;
use crate::dsp::gaps::{self, Bridge};
use crate::dsp::source::{Source, block_ranges};
use crate::study::Excerpt;

/// Up to this share of missing samples is bridged; more would show in the result.
const MOST_BRIDGED: f64 = 0.01;

pub struct Unbroken<'a> {
    excerpt: &'a Excerpt,
    selected: Range<usize>,
    /// In order, and counted from the first selected sample.
    bridges: Vec<Bridge>,
}

impl<'a> Unbroken<'a> {
    /// The first `len` samples of `excerpt`; an error if many are missing.
    pub fn of(excerpt: &'a Excerpt, len: usize) -> Result<Self> {
        let first = excerpt.selection.samples.start;
        let raw = Self { excerpt, selected: first..first + len, bridges: Vec::new() };
        let is_few = |missing: usize| missing as f64 <= MOST_BRIDGED * len as f64;
        let (mut found, mut missing) = (Vec::<Range<usize>>::new(), 0);
        let (mut longest_run, mut run_start) = (0..0, 0);
        let mut end_run = |end: usize, next_start: usize| {
            if end - run_start >= longest_run.len() {
                longest_run = run_start..end;
            }
            run_start = next_start;
        };
        for block in block_ranges(len) {
            let x = raw.read(block.clone());
            if !gaps::any_missing(&x) {
                continue;
            }
            for gap in gaps::missing_runs(&x).map(|gap| block.start + gap.start..block.start + gap.end) {
                missing += gap.len();
                end_run(gap.start, gap.end);
                match found.last_mut() {
                    Some(last) if last.end == gap.start => last.end = gap.end,
                    _ if is_few(missing) => found.push(gap),
                    _ => {}
                }
            }
        }
        end_run(len, len);
        if !is_few(missing) {
            return Err(raw.too_gapped(missing, longest_run));
        }
        let value = |at: usize| (at < len).then(|| raw.read(at..at + 1)[0]);
        let bridge = |gap: Range<usize>| Bridge::new(gap.start.checked_sub(1).and_then(value), value(gap.end), gap);
        Ok(Self { bridges: found.into_iter().map(bridge).collect(), ..raw })
    }

    fn too_gapped(&self, missing: usize, longest_run: Range<usize>) -> Error {
        let [from, to] = [longest_run.start, longest_run.end]
            .map(|at| wording::fixed(self.excerpt.time_s(self.selected.start + at), 2));
        let example = if longest_run.is_empty() { String::new() } else { format!(", such as {from} to {to} s") };
        let lacking = wording::counted(missing, "missing sample");
        Error::UnsuitableSignal(format!("The selection has {lacking}. Select a range without gaps{example}."))
    }

    pub fn bridged_count(&self) -> usize {
        self.bridges.iter().map(|bridge| bridge.gap.len()).sum()
    }

    pub fn read_all(&self) -> Cow<'a, [f64]> {
        self.part(0..self.selected.len())
    }

    fn part(&self, range: Range<usize>) -> Cow<'a, [f64]> {
        let first = self.selected.start;
        let mut x = self.excerpt.channel().samples.read(first + range.start..first + range.end);
        let later = &self.bridges[self.bridges.partition_point(|bridge| bridge.gap.end <= range.start)..];
        for bridge in later.iter().take_while(|bridge| bridge.gap.start < range.end) {
            bridge.fill(x.to_mut(), range.start);
        }
        x
    }
}

impl Source for Unbroken<'_> {
    fn sample_count(&self) -> usize {
        self.selected.len()
    }

    fn read(&self, range: Range<usize>) -> Cow<'_, [f64]> {
        self.part(range)
    }
}
