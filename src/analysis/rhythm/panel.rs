//! What the network read in several leads, taken together.

use std::ops::Range;

use crate::analysis::quality::Quality;
use crate::analysis::quality::unreadable::{Stretch, touches};
use crate::analysis::waveform::{Reading, Tick, runs, sample_of};

/// Leads of one rate and length.
pub struct Panel<'a> {
    pub fs_hz: f64,
    pub len: usize,
    /// At least one.
    pub leads: Vec<Member<'a>>,
}

pub struct Member<'a> {
    pub x: &'a [f64],
    pub reading: &'a Reading,
    /// Where it has no signal or no human ECG, and so no say.
    pub refused: &'a [Stretch],
    pub quality: &'a Quality,
}

impl Panel<'_> {
    /// For each tick, the chances of some `states` over the leads, each with its `weight` at that time.
    /// Where no lead was read, or none has a say, the first state is certain.
    pub fn pooled<const N: usize>(
        &self,
        weight: impl Fn(&Member, f64) -> f32,
        states: impl Fn(Option<Tick>) -> Option<[f32; N]>,
    ) -> Vec<[f32; N]> {
        let at_tick = |tick: usize| {
            self.leads.iter().find_map(|lead| lead.reading.ticks[tick])?;
            let at = sample_of(tick, self.fs_hz);
            let heard = self.leads.iter().filter(|lead| !touches(lead.refused, at..at + 1));
            runs::pooled(
                heard.filter_map(|it| Some((weight(it, at as f64 / self.fs_hz), states(it.reading.ticks[tick])?))),
            )
        };
        let plain = std::array::from_fn(|state| f32::from(state == 0));
        (0..self.leads[0].reading.ticks.len()).map(|tick| at_tick(tick).unwrap_or(plain)).collect()
    }

    /// The index of the lead in which a `chance` is greatest over some `ticks`.
    pub fn best_lead(&self, ticks: &Range<usize>, chance: impl Fn(&Tick) -> f32) -> usize {
        let total =
            |lead: usize| self.leads[lead].reading.ticks[ticks.clone()].iter().flatten().map(&chance).sum::<f32>();
        (0..self.leads.len()).rev().max_by(|&a, &b| total(a).total_cmp(&total(b))).unwrap_or(0)
    }

    pub fn samples(&self, ticks: &Range<usize>) -> Range<usize> {
        sample_of(ticks.start, self.fs_hz).min(self.len)..sample_of(ticks.end, self.fs_hz).min(self.len)
    }
}
