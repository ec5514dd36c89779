//! Rhythms that the intervals alone tell: bradycardia, tachycardia and pauses.

use super::episode::{Episode, Rhythm, covers};
use super::intervals::Interval;
use crate::dsp::fast::sliding::running_quantile;
use crate::recording::Species;

/// The rate at an interval is the median over this many each way, which outlasts a breath and an early beat.
const NEIGHBOURS: usize = 5;
/// A rate must hold this long, or for this share of a short strip.
const SHORTEST_S: f64 = 10.0;
const LEAST_SHARE: f64 = 0.7;
const FEWEST_INTERVALS: usize = 3;

/// `runs` are the episodes of VT and SVT, each list in order and apart. Their time is not also called tachycardia.
pub fn find(intervals: &[Interval], fs_hz: f64, runs: &[Vec<Episode>], species: Species) -> Vec<Episode> {
    let shortest_s = SHORTEST_S.min(LEAST_SHARE * total_s(intervals));
    let unbroken = intervals.chunk_by(|before, after| after.start(fs_hz) == before.end);
    let mut episodes: Vec<Episode> =
        unbroken.flat_map(|part| sustained(part, fs_hz, shortest_s, runs, species)).collect();
    episodes.extend(intervals.iter().filter(|interval| interval.rr_s > species.pause_s()).map(|interval| {
        Episode::new(Rhythm::Pause, interval.start(fs_hz)..interval.end).because("interval", interval.rr_s, "s")
    }));
    episodes
}

fn total_s(intervals: &[Interval]) -> f64 {
    intervals.iter().map(|interval| interval.rr_s).sum()
}

fn sustained(
    intervals: &[Interval],
    fs_hz: f64,
    shortest_s: f64,
    runs: &[Vec<Episode>],
    species: Species,
) -> Vec<Episode> {
    let [slow_bpm, fast_bpm] = species.resting_bpm();
    // Rounded as it is shown, so that "60 bpm" is never called slow.
    let rhythm_at = |bpm: f64| {
        (bpm.round() < slow_bpm)
            .then_some(Rhythm::Bradycardia)
            .or((bpm.round() > fast_bpm).then_some(Rhythm::Tachycardia))
    };
    // Means of two, or the median of a bigeminy would be one of its two lengths.
    let paired =
        |i: usize| intervals[i].rr_s.midpoint(intervals[if i == 0 { 1 % intervals.len() } else { i - 1 }].rr_s) as f32;
    let usual_rr_s = running_quantile(&(0..intervals.len()).map(paired).collect::<Vec<_>>(), NEIGHBOURS, 0.5);
    let verdict = |(interval, rr_s): (&Interval, f32)| {
        rhythm_at(60.0 / f64::from(rr_s)).filter(|_| !runs.iter().any(|episodes| covers(episodes, interval.end - 1)))
    };
    let verdicts: Vec<Option<Rhythm>> = intervals.iter().zip(usual_rr_s).map(verdict).collect();
    let mut rest = intervals;
    let episode = |alike: &[Option<Rhythm>]| {
        let part = rest.split_off(..alike.len())?;
        let bpm = 60.0 * part.len() as f64 / total_s(part);
        let holds = rhythm_at(bpm) == alike[0] && part.len() >= FEWEST_INTERVALS && total_s(part) >= shortest_s;
        let samples = part[0].start(fs_hz)..part[part.len() - 1].end;
        Some(Episode::new(alike[0].filter(|_| holds)?, samples).because("rate", bpm, "bpm"))
    };
    verdicts.chunk_by(|a, b| a == b).filter_map(episode).collect()
}
