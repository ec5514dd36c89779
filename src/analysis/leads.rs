//! Signals with the beats laid on them: what classes, waves and rhythms are read from.

use std::borrow::Cow;
use std::ops::Range;

use super::quality::unreadable::{Stretch, touches};
use crate::recording::BeatClass;

/// The first lead serves while it has this share of the clearest one's weight, so that measures seldom change leads.
const SERVING_SHARE: f32 = 0.25;

/// Leads of one rate and length, and the beats that they have in common.
pub struct Leads<'a> {
    pub fs_hz: f64,
    /// Rising sample indices.
    pub beats: &'a [usize],
    /// Where no lead can be read. In order and apart; no beat lies in one.
    pub unreadable: &'a [Stretch],
    /// At least one. The first is the clearest over the whole recording.
    pub each: Vec<Weighted<'a>>,
}

/// One of [`Leads`], with an entry for each beat in `marks` and `weights`.
pub struct Weighted<'a> {
    /// In any unit; NaN where missing.
    pub x: &'a [f64],
    /// Where the beat has its main peak in this lead.
    pub marks: Cow<'a, [usize]>,
    /// This lead's share in what is said of the beat: 0 where it cannot be read, and 1 over all leads.
    pub weights: Vec<f32>,
}

/// One lead, with beats that are classed.
#[derive(Debug, Clone, Copy)]
pub struct Lead<'a> {
    /// In any unit; NaN where missing.
    pub x: &'a [f64],
    pub fs_hz: f64,
    /// Rising indices into `x`, each on or near the main peak of a QRS complex.
    pub beats: &'a [usize],
    /// One for each beat.
    pub classes: &'a [BeatClass],
    /// In order and apart.
    pub unreadable: &'a [Stretch],
}

impl<'a> Leads<'a> {
    pub fn alone(x: &'a [f64], fs_hz: f64, beats: &'a [usize], unreadable: &'a [Stretch]) -> Self {
        let only = Weighted { x, marks: beats.into(), weights: vec![1.0; beats.len()] };
        Self { fs_hz, beats, unreadable, each: vec![only] }
    }

    pub fn lead(&'a self, index: usize, classes: &'a [BeatClass]) -> Lead<'a> {
        let Weighted { x, marks, .. } = &self.each[index];
        Lead { x, fs_hz: self.fs_hz, beats: marks, classes, unreadable: self.unreadable }
    }

    /// The index of the lead to measure some beats in.
    pub fn clearest(&self, beats: Range<usize>) -> usize {
        let weight = |lead: usize| self.each[lead].weight(beats.clone());
        let best = (0..self.each.len()).rev().max_by(|&a, &b| weight(a).total_cmp(&weight(b))).unwrap_or(0);
        if weight(0) >= SERVING_SHARE * weight(best) { 0 } else { best }
    }
}

impl Weighted<'_> {
    /// The mean over some beats.
    pub fn weight(&self, beats: Range<usize>) -> f32 {
        self.weights[beats.clone()].iter().sum::<f32>() / beats.len().max(1) as f32
    }
}

impl Lead<'_> {
    /// The interval that beat `index` closes, unless there is none or something unreadable lies in it.
    pub fn rr_s(&self, index: usize) -> Option<f64> {
        let (from, to) = (*self.beats.get(index.checked_sub(1)?)?, *self.beats.get(index)?);
        (!touches(self.unreadable, from..to)).then(|| (to - from) as f64 / self.fs_hz)
    }
}
