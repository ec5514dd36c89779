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
/// The cost of stepping over a column.
const SKIP: f32 = 0.4;
/// What a run earns that another line has: a low one is that line's, but a tall one may be both strokes in one.
const BORROWED: f32 = -0.2;
const MERGED: f32 = 0.4;
/// What a millimetre of height adds, so that no wave is cut short.
const TALL: f32 = 0.15;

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
                    let score = chains[j].0 - JUMP * run.gap(&runs.all[j]) - SKIP * (back - 1) as f32;
                    if score > from.0 {
                        from = (score, Some(j));
                    }
                }
                // Only the first run after a break looks further back.
                if !runs.within(x - 1, run.top, run.bottom).is_empty() {
                    break;
                }
            }
            let earned = match (taken[i], (run.height() / mm - 1.0).clamp(0.0, 4.0)) {
                (true, 0.0) => BORROWED,
                (true, _) => MERGED,
                (false, excess_mm) => worth(run, mm) + TALL * excess_mm,
            };
            chains[i] = (from.0 + earned - away / (PULL_MM * mm), from.1);
            if chains[i].0 > best.0 {
                best = (chains[i].0, Some(i));
            }
        }
    }
    let mut path: Vec<usize> = std::iter::successors(best.1, |&i| chains[i].1).collect();
    path.reverse();
    completed(&path, runs, level)
}

/// A trace may begin or end in the middle of a wave, far from its level, where the chain gave it up.
fn completed(path: &[usize], runs: &Runs, level: f32) -> Vec<usize> {
    let onward = |from: usize, way: isize, stop: Option<usize>| {
        let next = move |&i: &usize| {
            let run = &runs.all[i];
            let x = run.x.checked_add_signed(way).filter(|&x| Some(x) != stop)?;
            let away = |&j: &usize| runs.all[j].distance(level);
            runs.within(x, run.top, run.bottom).min_by(|a, b| away(a).total_cmp(&away(b)))
        };
        std::iter::successors(Some(from), next).skip(1).take(runs.px(WIDE_BLOT_MM)).collect::<Vec<_>>()
    };
    let stretches: Vec<&[usize]> = path.chunk_by(|&a, &b| runs.all[b].x - runs.all[a].x <= runs.px(STEP_MM)).collect();
    let mut whole: Vec<usize> = Vec::with_capacity(path.len());
    for (i, stretch) in stretches.iter().enumerate() {
        whole.extend(onward(stretch[0], -1, whole.last().map(|&i| runs.all[i].x)).iter().rev());
        whole.extend(*stretch);
        whole.extend(onward(stretch[stretch.len() - 1], 1, stretches.get(i + 1).map(|next| runs.all[next[0]].x)));
    }
    whole
}

/// From 0 to 1: how much a run looks like part of a trace.
pub fn worth(run: &Run, px_per_mm: f32) -> f32 {
    (run.blot_px / (WIDE_BLOT_MM * px_per_mm)).clamp(0.3, 1.0) * ((run.strength - 0.25) / 0.45).min(1.0)
}
