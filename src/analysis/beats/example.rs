//! Chooses the one QRS complex that a fixed threshold is a share of.

use std::ops::{Range, RangeInclusive};

use super::working::{Working, tallest};
use super::{Example, Tuning};

/// From the narrowest R wave to a whole beat.
pub const EXAMPLE_LENGTHS_S: RangeInclusive<f64> = 0.02..=0.6;
/// Holds a beat at any rate from 30 bpm, so its tallest value is a beat's.
const BEAT_BLOCK_S: f64 = 2.0;
/// Half of the widest normal complex.
const QRS_REACH_S: f64 = 0.06;

impl Example {
    /// The given one if it can serve, or else a complex of typical height in `band`, the QRS band.
    pub(super) fn choose(working: &Working, band: &[f64], tuning: &Tuning) -> Option<Self> {
        let given = tuning.example.clone().map(|samples| Self { samples, is_given: true });
        given.filter(|example| example.can_serve(working)).or_else(|| {
            let blocks = working.around(typical_peak(working, band)?, QRS_REACH_S);
            Some(Self { samples: blocks.start * working.step..blocks.end * working.step, is_given: false })
        })
    }

    /// Its working samples.
    pub(super) fn blocks(&self, working: &Working) -> Range<usize> {
        self.samples.start / working.step..self.samples.end / working.step
    }

    /// The largest magnitude that `feature` has in it.
    pub(super) fn height_in(&self, working: &Working, feature: &[f64]) -> Option<f64> {
        tallest(feature, self.blocks(working)).map(|at| feature[at].abs())
    }

    fn can_serve(&self, working: &Working) -> bool {
        let blocks = self.blocks(working);
        let lengths = working.samples(*EXAMPLE_LENGTHS_S.start())..=working.samples(*EXAMPLE_LENGTHS_S.end());
        lengths.contains(&blocks.len())
            && working.values.get(blocks.clone()).is_some_and(|qrs| qrs.iter().any(|&value| value != qrs[0]))
            && !working.holes.iter().any(|hole| hole.start < blocks.end && blocks.start < hole.end)
    }
}

/// Of the tallest magnitudes in each block of the signal, where the median one is. Artefacts do not move it.
pub(super) fn typical_peak(working: &Working, feature: &[f64]) -> Option<usize> {
    let ends = working.holes.iter().map(|hole| hole.start).chain([feature.len()]);
    let starts = std::iter::once(0).chain(working.holes.iter().map(|hole| hole.end));
    let runs: Vec<Range<usize>> = starts.zip(ends).map(|(start, end)| start..end).collect();
    // A piece shorter than a block may hold no beat, so it is left out unless there are only such.
    let block = working.samples(BEAT_BLOCK_S).min(runs.iter().map(Range::len).max()?).max(1);
    let starts = runs.iter().flat_map(|run| (0..run.len() / block).map(move |index| run.start + index * block));
    let mut peaks: Vec<usize> = starts.filter_map(|start| tallest(feature, start..start + block)).collect();
    let middle = peaks.len().checked_sub(1)? / 2;
    Some(*peaks.select_nth_unstable_by(middle, |&a, &b| feature[a].abs().total_cmp(&feature[b].abs())).1)
}
