//! Rhythms that the classes of the beats spell out: VT, SVT, bigeminy, trigeminy and pacing.

use std::ops::Range;

use super::episode::{Episode, Rhythm, covers};
use crate::analysis::leads::{Lead, Leads};
use crate::analysis::waveform::ReadBeat;
use crate::recording::BeatClass::{self, N, S, V};

/// A run or a pattern has at least this many ectopic beats.
const FEWEST_BEATS: usize = 3;
const TACHYCARDIA_BPM: f64 = 100.0;
/// An interval longer than this (80 bpm) ends a run, so that slow beats after it do not hide it in their mean.
const LONGEST_RR_IN_RUN_S: f64 = 0.75;
/// A Q beat is paced from this chance on, since its family has been found so. Else it is an artefact.
const PACED_CHANCE: f32 = 0.15;
/// A paced rhythm goes on through up to three beats of the heart's own.
const MOST_BEATS_BETWEEN_PACED: usize = 4;
/// An episode holds its first and last beat whole, from the P wave to the T wave, but nothing of their neighbours.
const BEFORE_BEAT_S: f64 = 0.25;
const AFTER_BEAT_S: f64 = 0.45;
/// The names of the evidence that counts beats.
pub const BEATS_IN_A_ROW: &str = "beats in a row";
pub const VENTRICULAR_BEATS: &str = "ventricular beats";

/// `atrial` are the episodes of fibrillation and flutter, in order and apart.
pub fn find(leads: &Leads, classes: &[BeatClass], atrial: &[Episode]) -> Vec<Episode> {
    let lead = &Lead { beats: leads.beats, ..leads.lead(0, classes) };
    let is_early = |beat: usize| lead.classes[beat] == S && !covers(atrial, lead.beats[beat]);
    let vt = fast_runs(lead, |beat| lead.classes[beat] == V).into_iter().map(|run| tachycardia(lead, Rhythm::Vt, run));
    let svt = fast_runs(lead, is_early).into_iter().map(|run| tachycardia(lead, Rhythm::Svt, run));
    vt.chain(svt).chain(repeating(lead, Rhythm::Bigeminy, 2)).chain(repeating(lead, Rhythm::Trigeminy, 3)).collect()
}

/// From the first to the last of at least three paced beats that no long time parts.
pub fn paced(leads: &Leads, classes: &[BeatClass]) -> Vec<Episode> {
    let lead = &Lead { beats: leads.beats, ..leads.lead(0, classes) };
    let is_paced = |&beat: &usize| classes[beat] == BeatClass::Q && leads.chance(beat, ReadBeat::paced) > PACED_CHANCE;
    let paced: Vec<usize> = (0..classes.len()).filter(is_paced).collect();
    let episode = |chain: &[usize]| {
        Episode::new(Rhythm::Paced, samples(lead, &(chain[0]..chain[chain.len() - 1] + 1))).because(
            "paced beats",
            chain.len() as f64,
            "",
        )
    };
    paced
        .chunk_by(|a, b| b - a <= MOST_BEATS_BETWEEN_PACED)
        .filter(|chain| chain.len() >= FEWEST_BEATS)
        .map(episode)
        .collect()
}

/// The longest ranges of beats that all `belong`, and in which each after the first `follows` the one before.
fn runs(count: usize, belongs: impl Fn(usize) -> bool, follows: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for beat in (0..count).filter(|&beat| belongs(beat)) {
        match runs.last_mut() {
            Some(run) if run.end == beat && follows(beat) => run.end += 1,
            _ => runs.push(beat..beat + 1),
        }
    }
    runs
}

fn fast_runs(lead: &Lead, belongs: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut runs = runs(lead.beats.len(), belongs, |beat| lead.rr_s(beat).is_some_and(|it| it < LONGEST_RR_IN_RUN_S));
    runs.retain(|run| run.len() >= FEWEST_BEATS && rate_bpm(lead, run) > TACHYCARDIA_BPM);
    runs
}

fn tachycardia(lead: &Lead, rhythm: Rhythm, run: Range<usize>) -> Episode {
    Episode::new(rhythm, samples(lead, &run)).because("rate", rate_bpm(lead, &run), "bpm").because(
        BEATS_IN_A_ROW,
        run.len() as f64,
        "",
    )
}

/// Where every `period`-th beat is a single V, and those between are conducted from the atria.
fn repeating(lead: &Lead, rhythm: Rhythm, period: usize) -> Vec<Episode> {
    let is_v = |beat: usize| lead.classes.get(beat) == Some(&V);
    let is_single = |&beat: &usize| is_v(beat) && !is_v(beat.wrapping_sub(1)) && !is_v(beat + 1);
    let ectopic: Vec<usize> = (0..lead.beats.len()).filter(is_single).collect();
    let repeats = |&from: &usize, &to: &usize| {
        to - from == period
            && lead.classes[from + 1..to].iter().all(|class| matches!(class, N | S))
            && (from + 1..=to).all(|beat| lead.rr_s(beat).is_some())
    };
    let episode = |chain: &[usize]| {
        let coupling_s = chain[1..].iter().filter_map(|&beat| lead.rr_s(beat)).sum::<f64>() / (chain.len() - 1) as f64;
        Episode::new(rhythm, samples(lead, &(chain[0]..chain[chain.len() - 1] + 1)))
            .because(VENTRICULAR_BEATS, chain.len() as f64, "")
            .because("coupling interval", 1000.0 * coupling_s, "ms")
    };
    ectopic.chunk_by(repeats).filter(|chain| chain.len() >= FEWEST_BEATS).map(episode).collect()
}

fn rate_bpm(lead: &Lead, run: &Range<usize>) -> f64 {
    60.0 * lead.fs_hz * (run.len() - 1) as f64 / (lead.beats[run.end - 1] - lead.beats[run.start]) as f64
}

fn samples(lead: &Lead, run: &Range<usize>) -> Range<usize> {
    let halfway_to = |beat: usize| Some((lead.beats.get(beat.checked_sub(1)?)? + lead.beats.get(beat)?).div_ceil(2));
    let start = lead.beats[run.start].saturating_sub((BEFORE_BEAT_S * lead.fs_hz) as usize);
    let end = lead.beats[run.end - 1] + (AFTER_BEAT_S * lead.fs_hz) as usize + 1;
    start.max(halfway_to(run.start).unwrap_or(0))..end.min(halfway_to(run.end).unwrap_or(lead.x.len()))
}
