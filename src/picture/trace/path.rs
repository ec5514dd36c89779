//! The best chain of runs across the page, near one level.
//!
//! A column of clear trace earns 1, so that every cost is a length of trace.

use super::runs::{Run, Runs};

/// How far a trace strays from its level: 5 mV at the usual gain.
const REACH_MM: f32 = 50.0;
/// At this distance from its level, a trace earns nothing.
const PULL_MM: f32 = 30.0;
/// Wider than a letter.
pub const WIDE_BLOT_MM: f32 = 6.0;
/// The longest break that is stepped over.
const STEP_MM: f32 = 1.0;
/// The cost of taking the trace up again after a longer break.
const RESTART_MM: f32 = 3.0;
/// The cost of jumping up or down over blank paper, per pixel.
const JUMP: f32 = 0.5;

/// Places in `runs.all`, with rising x. Those that are `taken` belong to another line, which may be crossed.
pub fn best_path(runs: &Runs, level: f32, taken: &[bool]) -> Vec<usize> {
    let mm = runs.px_per_mm;
    // The score of the best chain that ends in a run, and the run before.
    let mut chains: Vec<(f32, Option<usize>)> = vec![(f32::MIN, None); runs.all.len()];
    let mut best = (0.0, None);
    for x in 0..runs.width() {
        let before = best;
        for i in runs.within(x, level - REACH_MM * mm, level + REACH_MM * mm) {
            let run = &runs.all[i];
            let away = run.distance(level);
            let mut from = (before.0 - RESTART_MM * mm - JUMP * away, before.1);
            if from.0 < -JUMP * away {
                from = (-JUMP * away, None);
            }
            for back in 1..=runs.px(STEP_MM).min(x) {
                for j in runs.within(x - back, run.top - 4.0 * mm, run.bottom + 4.0 * mm) {
                    let score = chains[j].0 - JUMP * run.gap(&runs.all[j]) - 0.3 * (back - 1) as f32;
                    if score > from.0 {
                        from = (score, Some(j));
                    }
                }
                // What is left of the columns further back has come through this one.
                if back == 1 && from.1.is_some_and(|j| from.1 == before.1 && run.gap(&runs.all[j]) == 0.0) {
                    break;
                }
            }
            let earned = if taken[i] && run.height() < 2.0 * mm { -0.2 } else { worth(run, mm) };
            chains[i] = (from.0 + earned - away / (PULL_MM * mm), from.1);
            if chains[i].0 > best.0 {
                best = (chains[i].0, Some(i));
            }
        }
    }
    let mut path: Vec<usize> = std::iter::successors(best.1, |&i| chains[i].1).collect();
    path.reverse();
    path
}

/// From 0 to 1: how much a run looks like part of a trace.
pub fn worth(run: &Run, px_per_mm: f32) -> f32 {
    (run.blot_px / (WIDE_BLOT_MM * px_per_mm)).clamp(0.3, 1.0) * (run.strength / 0.7).min(1.0)
}
