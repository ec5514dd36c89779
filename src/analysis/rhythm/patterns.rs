//! Rhythms that the classes of the beats spell out: VT, SVT, bigeminy and trigeminy.

use std::ops::Range;

use super::episode::{Episode, Rhythm, covers};
use crate::analysis::classes::{are_narrow, recurrence};
use crate::analysis::leads::{Lead, Leads};
use crate::analysis::waves::Waves;
use crate::recording::BeatClass::{self, N, S, V};

/// A run or a pattern has at least this many ectopic beats.
const FEWEST_BEATS: usize = 3;
const TACHYCARDIA_BPM: f64 = 100.0;
/// An interval longer than this (80 bpm) ends a run, so that slow beats after it do not hide it in their mean.
const LONGEST_RR_IN_RUN_S: f64 = 0.75;
/// A complex without a mark is looked for only in salvos with intervals like these: 120 to 240 bpm.
const SALVO_RR_S: [f64; 2] = [0.25, 0.5];
/// The longer of the two intervals is at most this many times the shorter.
const SALVO_UNEVENNESS: f64 = 1.3;
/// A narrow and regular rhythm over this rate is SVT if it starts suddenly or lacks P waves. Else it is a runner's or a
/// newborn's sinus rhythm.
const REGULAR_SVT_BPM: f64 = 150.0;
/// Regular means this many beats, with no interval differing from the one before by more than this share.
const FEWEST_REGULAR_BEATS: usize = 10;
const REGULAR_CHANGE: f64 = 0.15;
/// The sinus node cannot shorten its interval to this share from one beat to the next.
const SUDDEN_SHARE: f64 = 0.75;
/// An episode holds its first and last beat whole, from the P wave to the T wave, but nothing of their neighbours.
const BEFORE_BEAT_S: f64 = 0.25;
const AFTER_BEAT_S: f64 = 0.45;
/// The names of the evidence that counts beats.
pub const BEATS_IN_A_ROW: &str = "beats in a row";
pub const VENTRICULAR_BEATS: &str = "ventricular beats";

/// `atrial` are the episodes of fibrillation and flutter, in order and apart.
pub fn find(leads: &Leads, classes: &[BeatClass], waves: &[Waves], atrial: &[Episode]) -> Vec<Episode> {
    let lead = &Lead { beats: leads.beats, ..leads.lead(0, classes) };
    let clearest_for = |beats: &Range<usize>| leads.lead(leads.clearest(beats.clone()), classes);
    let is_narrow = |run: &Range<usize>| {
        let Lead { x, fs_hz, beats, .. } = clearest_for(run);
        are_narrow(x, fs_hz, &beats[run.clone()])
    };
    let is_svt = |run: &Range<usize>| {
        let [before_s, first_s] = [run.start, run.start + 1].map(|beat| lead.rr_s(beat));
        let is_sudden = before_s.zip(first_s).is_some_and(|(before_s, first_s)| first_s < SUDDEN_SHARE * before_s);
        let lacks_p = 2 * waves[run.clone()].iter().filter(|it| it.p_onset.is_some()).count() < run.len();
        (is_sudden || lacks_p) && is_narrow(run)
    };
    let vt = fast_runs(lead, |beat| lead.classes[beat] == V).into_iter().map(|run| tachycardia(lead, Rhythm::Vt, run));
    let svt = supraventricular(lead, atrial, is_svt).into_iter().map(|run| tachycardia(lead, Rhythm::Svt, run));
    let couplets = runs(lead.beats.len(), |beat| lead.classes[beat] == V, |beat| lead.rr_s(beat).is_some());
    let vt =
        vt.chain(couplets.into_iter().filter(|run| run.len() == 2).filter_map(|run| triplet(&clearest_for(&run), run)));
    vt.chain(svt).chain(repeating(lead, Rhythm::Bigeminy, 2)).chain(repeating(lead, Rhythm::Trigeminy, 3)).collect()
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

/// In a fast salvo the complexes merge with the T waves, and the detector can miss one. Two V beats are VT if the
/// shape of one of them recurs without a mark before, between or after them.
fn triplet(lead: &Lead, couplet: Range<usize>) -> Option<Episode> {
    let [nearest, farthest] = SALVO_RR_S.map(|rr_s| (rr_s * lead.fs_hz) as usize);
    let [first, second] = [lead.beats[couplet.start], lead.beats[couplet.start + 1]];
    let around =
        |beat: usize| lead.rr_s(beat).map(|_| lead.beats[beat - 1] + nearest..lead.beats[beat].saturating_sub(nearest));
    let reach = second.saturating_sub(2 * farthest)..first + 2 * farthest;
    let gaps =
        (couplet.start..=couplet.end).filter_map(around).map(|it| it.start.max(reach.start)..it.end.min(reach.end));
    let unmarked = gaps.filter(|gap| !gap.is_empty()).find_map(|gap| {
        [first, second].into_iter().find_map(|beat| recurrence(lead.x, lead.fs_hz, beat, gap.clone()))
    })?;
    let mut three = [first, second, unmarked];
    three.sort();
    let marked = samples(lead, &couplet);
    let span = marked.start.min(unmarked - nearest / 2)..marked.end.max(unmarked + nearest / 2);
    let [one, other] = [three[1] - three[0], three[2] - three[1]];
    // A T wave can look like the complex, but is seldom halfway between two.
    (one.max(other) <= farthest && one.max(other) as f64 <= SALVO_UNEVENNESS * one.min(other) as f64).then(|| {
        Episode::new(Rhythm::Vt, span)
            .because("rate", 120.0 * lead.fs_hz / (three[2] - three[0]) as f64, "bpm")
            .because(BEATS_IN_A_ROW, 3.0, "")
            .because("beats without a mark", 1.0, "")
    })
}

/// Runs of S beats, and the fast regular runs that are `is_svt`, joined where they overlap.
fn supraventricular(lead: &Lead, atrial: &[Episode], is_svt: impl Fn(&Range<usize>) -> bool) -> Vec<Range<usize>> {
    let is_free = |beat: usize| !covers(atrial, lead.beats[beat]);
    let keeps_pace = |beat: usize| {
        let is_fast = |rr_s: &f64| *rr_s < (1.0 + REGULAR_CHANGE) * 60.0 / REGULAR_SVT_BPM;
        let before_s = lead.rr_s(beat - 1).filter(is_fast);
        lead.rr_s(beat).filter(is_fast).is_some_and(|it| before_s.is_none_or(|s| (it - s).abs() <= REGULAR_CHANGE * s))
    };
    let mut found = runs(lead.beats.len(), |beat| matches!(lead.classes[beat], N | S) && is_free(beat), keeps_pace);
    found.retain(|run| run.len() >= FEWEST_REGULAR_BEATS && rate_bpm(lead, run) > REGULAR_SVT_BPM && is_svt(run));
    found.extend(fast_runs(lead, |beat| lead.classes[beat] == S && is_free(beat)));
    found.sort_by_key(|run| run.start);
    found.dedup_by(|later, earlier| {
        let overlaps = later.start < earlier.end;
        if overlaps {
            earlier.end = earlier.end.max(later.end);
        }
        overlaps
    });
    found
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
