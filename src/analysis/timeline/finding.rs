//! What is found in the signals of one block before anything is classed, and so what the user can correct.

use std::borrow::Cow;

use crate::analysis::beats::auto::{self, SAME_BEAT_S, Search, Witness};
use crate::analysis::beats::{Detection, Detector, Tuning, score};
use crate::analysis::leads::{Leads, Weighted};
use crate::analysis::quality::Quality;
use crate::analysis::quality::unreadable::{self, Cause, Stretch, touches};
use crate::analysis::rhythm::{Episode, Rhythm, ventricular};
use crate::analysis::screening::{self, Chances, Kind, Run, Screening};

/// A second that has this chance of fibrillation or tachycardia in one lead is looked at in all.
const SUSPECT_CHANCE: f32 = 0.2;

/// Positions count from the block's first sample.
#[derive(Debug, Clone)]
pub struct Finding {
    /// Of all leads together.
    pub detection: Detection,
    /// Fibrillation and sustained tachycardia, in order and apart.
    pub ventricular: Vec<Episode>,
    pub leads: Vec<LeadFinding>,
}

#[derive(Debug, Clone)]
pub struct LeadFinding {
    /// What the lead shows by itself.
    alone: Detection,
    pub quality: Quality,
    /// By how many samples its main peaks usually come after those of the first lead.
    lag: isize,
}

impl Finding {
    /// `signals` have one rate and length. A `textbook` detector takes the place of `auto`, in the first lead.
    pub fn of(signals: &[Cow<[f64]>], fs_hz: f64, textbook: Option<&dyn Detector>) -> Self {
        let (detections, searches): (Vec<Detection>, Vec<Option<Search>>) = match textbook {
            Some(detector) => (vec![detector.detect(&signals[0], fs_hz, &Tuning::default())], vec![None]),
            None => signals.iter().map(|x| auto::search(x, fs_hz)).unzip(),
        };
        let screenings: Vec<Screening> = signals
            .iter()
            .map(|x| &x[..])
            .zip(&detections)
            .map_while(|(x, found): (&[f64], &Detection)| Screening::of(x, fs_hz, &found.beats, &found.unreadable))
            .collect();
        let chances: Vec<_> = screenings.iter().map(Screening::chances).collect();

        let lead = |(index, search): (usize, &Option<Search>)| {
            let mut alone = detections[index].clone();
            let runs = screenings.get(index).map(|screening| screening.runs(&chances[index])).unwrap_or_default();
            let no_ecg = runs.into_iter().filter(|run| run.kind == Kind::NoEcg).map(|run| run.samples);
            alone.set_unreadable(unreadable::with_more_noise(&alone.unreadable, no_ecg));
            let mut quality = search.as_ref().map(Search::quality).unwrap_or_default();
            quality.blank(&alone.unreadable, fs_hz);
            LeadFinding { lag: lag(&detections[0].beats, &alone.beats, fs_hz), alone, quality }
        };
        let leads: Vec<LeadFinding> = searches.iter().enumerate().map(lead).collect();
        let witnesses = leads.iter().zip(&searches).map(|(LeadFinding { alone, quality, lag }, search)| {
            Some(Witness { search: search.as_ref()?, alone, quality, lag: *lag })
        });
        let mut detection = match witnesses.collect::<Option<Vec<Witness>>>() {
            Some(witnesses) if witnesses.len() > 1 => auto::together(&witnesses, fs_hz),
            _ => leads[0].alone.clone(),
        };

        let ventricular = ventricular_episodes(&screenings, &chances, &detection.beats, fs_hz);
        let chaotic = ventricular.iter().filter(|it| it.rhythm == Rhythm::Vf).map(|it| it.samples.clone());
        detection.set_unreadable(unreadable::overlaid(&detection.unreadable, Cause::Fibrillation, chaotic));
        Self { detection, ventricular, leads }
    }

    /// Lays `beats` on the block's `signals`. They need not be the beats that were found.
    pub fn leads<'a>(
        &self,
        signals: &'a [Cow<[f64]>],
        fs_hz: f64,
        beats: &'a [usize],
        unreadable: &'a [Stretch],
    ) -> Leads<'a> {
        let weights_in = |lead: &LeadFinding| {
            let is_readable = |at: usize| !touches(&lead.alone.unreadable, at..at + 1);
            let weight = |&at: &usize| if is_readable(at) { lead.quality.weight(at as f64 / fs_hz) } else { 0.0 };
            beats.iter().map(weight).collect()
        };
        let lead = |(index, (x, lead)): (usize, (&'a Cow<[f64]>, &LeadFinding))| Weighted {
            x,
            marks: if index == 0 { beats.into() } else { lead.marks(beats, x.len(), fs_hz).into() },
            weights: weights_in(lead),
        };
        let mut each: Vec<Weighted> = signals.iter().zip(&self.leads).enumerate().map(lead).collect();
        for beat in 0..beats.len() {
            match each.iter().map(|lead| lead.weights[beat]).sum() {
                // The user sees a beat where no lead could be read.
                0.0 => each[0].weights[beat] = 1.0,
                total => each.iter_mut().for_each(|lead| lead.weights[beat] /= total),
            }
        }
        Leads { fs_hz, beats, unreadable, each }
    }
}

impl LeadFinding {
    /// For each of `beats`, this lead's own mark if it has one, and else where that would be.
    fn marks(&self, beats: &[usize], len: usize, fs_hz: f64) -> Vec<usize> {
        let mut marks: Vec<usize> = beats.iter().map(|at| at.saturating_add_signed(self.lag).min(len - 1)).collect();
        for (beat, own) in score::compare(beats, &self.alone.beats, (SAME_BEAT_S * fs_hz) as usize).pairs {
            marks[beat] = self.alone.beats[own];
        }
        if marks.is_sorted_by(|a, b| a < b) { marks } else { beats.into() }
    }
}

/// The median of how much later than in `first` the same beats are marked in `other`.
fn lag(first: &[usize], other: &[usize], fs_hz: f64) -> isize {
    let pairs = score::compare(first, other, (SAME_BEAT_S * fs_hz) as usize).pairs;
    let mut lags: Vec<isize> = pairs.iter().map(|&(i, j)| other[j] as isize - first[i] as isize).collect();
    if lags.is_empty() { 0 } else { *lags.select_nth_unstable(pairs.len() / 2).1 }
}

/// By the chances of all leads together, in order and apart.
fn ventricular_episodes(
    screenings: &[Screening],
    chances: &[Vec<Option<Chances>>],
    beats: &[usize],
    fs_hz: f64,
) -> Vec<Episode> {
    let Some(first) = screenings.first() else { return Vec::new() };
    let ventricular_chance = |own: Option<Chances>| own.map_or(0.0, |[_, vf, vt, _]| vf + vt);
    let pooled = |second: usize| {
        let is_suspect = chances.iter().any(|lead| ventricular_chance(lead[second]) >= SUSPECT_CHANCE);
        if !is_suspect || chances.len() == 1 {
            return chances[0][second];
        }
        let each = screenings.iter().zip(chances).map(|(it, own)| own[second].unwrap_or_else(|| it.chances_at(second)));
        Some(screening::pooled(&each.collect::<Vec<_>>()))
    };
    let episode = |run: &Run| {
        let shows = |lead: usize| chances[lead][run.seconds.clone()].iter().copied().map(ventricular_chance).sum();
        let best = (0..screenings.len()).max_by(|&a, &b| f32::total_cmp(&shows(a), &shows(b)))?;
        ventricular::episode(&screenings[best], run, beats, fs_hz)
    };
    first.runs(&(0..first.seconds()).map(pooled).collect::<Vec<_>>()).iter().filter_map(episode).collect()
}
