//! The sequence of candidates with the most points, by dynamic programming.

use super::candidates::Candidate;
use super::evidence::Evidence;

/// No two beats are closer: 300 bpm.
const REFRACTORY_S: f32 = 0.2;
/// Beats closer than this are rare, and the closer the rarer:
const CLOSE_S: f32 = 0.3;
/// at the refractory time they lose this many points,
const CLOSE_POINTS: f32 = 3.0;
/// unless both repeat a neighbour this closely, as in a tachycardia.
const RUN_LIKENESS: f32 = 0.88;
/// A smaller peak up to this long after a beat may be its T wave,
const T_WAVE_S: f32 = 0.4;
/// and up to this long before a beat its P wave.
const P_WAVE_S: f32 = 0.3;
/// Such a peak is suspect under this share of the beat's height.
const WAVE_HEIGHT: f32 = 0.6;
/// A peak up to this long after a beat may be its U wave or a blocked P wave,
const LATE_WAVE_S: f32 = 0.7;
/// if it is under this share of the beat's height.
const LATE_WAVE_HEIGHT: f32 = 0.25;
/// A suspect peak loses this many points per factor of e under its share.
const WAVE_POINTS: f32 = 5.5;
/// An interval over this many times the usual one is a pause, and costs the same however long it is,
/// so that nothing is gained by filling it with noise.
const PAUSE_RATIO: f32 = 2.5;
/// Bounds the search; a longer interval is a pause at any rate.
const LONGEST_RR_S: f32 = 3.0;
/// No rhythm makes up for evidence under this.
pub const HOPELESS_POINTS: f32 = -3.0;

/// The best sequence that ends in one candidate.
#[derive(Clone, Copy)]
struct Ending {
    candidate: usize,
    /// In `f64`, as a day's total would swamp one beat's points in `f32`.
    total: f64,
    previous: Option<usize>,
}

/// Rising indices into `candidates`.
pub fn best(candidates: &[Candidate], evidence: &[Evidence], rate_hz: f32) -> Vec<usize> {
    let mut endings: Vec<Ending> = Vec::new();
    // The endings before `recent` lie a pause back, so only the best of them matters.
    let mut recent = 0;
    let mut best_old = (0.0, None);
    for (candidate, (peak, weighed)) in candidates.iter().zip(evidence).enumerate() {
        if weighed.points < HOPELESS_POINTS {
            continue;
        }
        let rr_s = |ending: &Ending| (peak.at - candidates[ending.candidate].at) as f32 / rate_hz;
        while let Some(old) = endings.get(recent).filter(|ending| rr_s(ending) > LONGEST_RR_S) {
            if old.total > best_old.0 {
                best_old = (old.total, Some(recent));
            }
            recent += 1;
        }
        let pause_cost = if best_old.1.is_some() { weighed.rhythm_points * PAUSE_RATIO.ln() } else { 0.0 };
        let mut best = (best_old.0 - f64::from(pause_cost), best_old.1);
        for (index, ending) in endings.iter().enumerate().skip(recent).rev() {
            if ending.total > best.0 && rr_s(ending) >= REFRACTORY_S {
                let total = ending.total - f64::from(cost(&candidates[ending.candidate], peak, weighed, rr_s(ending)));
                if total > best.0 {
                    best = (total, Some(index));
                }
            }
        }
        endings.push(Ending { candidate, total: best.0 + f64::from(weighed.points), previous: best.1 });
    }

    let last = endings.iter().filter(|ending| ending.total > 0.0).max_by(|a, b| a.total.total_cmp(&b.total));
    let backwards = std::iter::successors(last, |ending| ending.previous.map(|index| &endings[index]));
    let mut beats: Vec<usize> = backwards.map(|ending| ending.candidate).collect();
    beats.reverse();
    beats
}

/// The points lost when `second` is the next beat after `first`.
fn cost(first: &Candidate, second: &Candidate, weighed: &Evidence, rr_s: f32) -> f32 {
    let rhythm = weighed.rhythm_points * (rr_s / weighed.usual_rr_s).min(PAUSE_RATIO).ln().abs();
    let in_run = first.repeat.min(second.repeat) > RUN_LIKENESS;
    let close = if in_run { 0.0 } else { CLOSE_POINTS * ((CLOSE_S - rr_s) / (CLOSE_S - REFRACTORY_S)).max(0.0) };
    let as_wave = |within_s: f32, shortfall: f32| {
        if rr_s < within_s && shortfall > 1.0 { WAVE_POINTS * shortfall.ln() } else { 0.0 }
    };
    let fall = first.height / second.height;
    let after = as_wave(T_WAVE_S, WAVE_HEIGHT * fall).max(as_wave(LATE_WAVE_S, LATE_WAVE_HEIGHT * fall));
    // The network tells P and T waves by itself.
    rhythm + close + if weighed.odds.is_some() { 0.0 } else { after + as_wave(P_WAVE_S, WAVE_HEIGHT / fall) }
}
