//! Atrial fibrillation and flutter: each few beats are judged by their timing and by what lies between them, and the
//! judgements are joined into episodes.

mod flutter;
pub mod odds;
mod p_wave;
mod sawtooth;
pub mod timing;
mod trace;
pub mod window;

use std::ops::Range;

use self::timing::quantile;
use self::window::{Signs, Window};
use super::episode::{Episode, Rhythm};
use crate::analysis::leads::{Lead, Leads};
use crate::analysis::quality::unreadable::parts_outside;
use crate::recording::BeatClass;

/// Scores and costs are log odds. No window counts for more than this, since neighbours share most of their beats.
const STRONGEST: f32 = 4.0;
/// A change of rhythm costs this, so an episode amid another rhythm needs over three sure windows: 13 beats.
const CHANGE_COST: f32 = 6.0;
/// The score of a window that could not be measured: an episode bridges a few.
const UNMEASURED: f32 = -1.0;
/// An episode that holds the first or last beat of a run reaches this far past it.
const MARGIN_S: f64 = 1.0;
/// A part of an episode between two unreadable stretches needs this many beats.
const FEWEST_BEATS: usize = 3;
const STATES: [Option<Rhythm>; 3] = [None, Some(Rhythm::Af), Some(Rhythm::Flutter)];

/// In order and apart.
pub fn find(leads: &Leads, classes: &[BeatClass]) -> Vec<Episode> {
    let lead = &Lead { beats: leads.beats, ..leads.lead(0, classes) };
    let mut each: Vec<_> =
        (0..leads.each.len()).map(|index| window::measure(&leads.lead(index, classes), lead).into_iter()).collect();
    let mut episodes = Vec::new();
    while let Some(runs) = each.iter_mut().map(Iterator::next).collect::<Option<Vec<Vec<Window>>>>() {
        let (scores, run): (Vec<_>, Vec<_>) = (0..runs[0].len()).map(|at| pooled(leads, &runs, at)).unzip();
        let mut end = 0;
        for states in likeliest_states(&scores).chunk_by(|a, b| a == b) {
            let start = end;
            end += states.len();
            let Some(rhythm) = STATES[states[0]] else { continue };
            let windows = &run[start..end];
            for part in parts_outside(lead.unreadable, extent(lead, windows, start == 0, end == run.len())) {
                episodes.extend(explained(lead, rhythm, part, windows));
            }
        }
    }
    episodes
}

/// The score of each of `STATES` in window `at` of each lead's run, and the window that speaks most for them.
/// Flutter conducted unevenly also looks like fibrillation, so a sawtooth overrules. It shows in only some leads, so
/// the lead that shows it best has half the say.
fn pooled(leads: &Leads, runs: &[Vec<Window>], at: usize) -> ([f32; 3], Window) {
    let (mut af, mut flutter, mut total) = (0.0, 0.0, 0.0);
    let (mut telling, mut most_telling) = (&runs[0][at], (false, 0.0));
    let mut best_flutter = -STRONGEST;
    for (lead, window) in leads.each.iter().zip(runs.iter().map(|run| &run[at])) {
        let weight = lead.weight(window.beats.clone());
        let Some(signs) = window.signs.as_ref().filter(|_| weight > 0.0) else { continue };
        let own = [odds::of_fibrillation(signs), flutter::score(signs)].map(|it| it.clamp(-STRONGEST, STRONGEST));
        (af, flutter, total) = (af + weight * own[0], flutter + weight * own[1], total + weight);
        best_flutter = best_flutter.max(own[1]);
        if (own[1] > 0.0, weight) > most_telling {
            (telling, most_telling) = (window, (own[1] > 0.0, weight));
        }
    }
    let scores = match [af / total, best_flutter.midpoint(flutter / total)] {
        [af, flutter] if total > 0.0 => [0.0, af, flutter + af.max(0.0)],
        _ => [0.0, UNMEASURED, UNMEASURED],
    };
    (scores, telling.clone())
}

/// The path through `STATES` with the highest score (Viterbi).
fn likeliest_states(windows: &[[f32; 3]]) -> Vec<usize> {
    let best =
        |totals: &[f32; 3]| (0..3).fold(0, |best, state| if totals[state] > totals[best] { state } else { best });
    let mut totals = [0.0; 3];
    let mut origins = Vec::with_capacity(windows.len());
    for scores in windows {
        let leader = best(&totals);
        let behind = totals.map(|total| total - totals[leader]);
        origins.push([0, 1, 2].map(|state| if behind[state] < -CHANGE_COST { leader } else { state }));
        totals = std::array::from_fn(|state| behind[state].max(-CHANGE_COST) + scores[state]);
    }
    let mut state = best(&totals);
    let mut path: Vec<usize> = origins.iter().rev().map(|from| (state, state = from[state]).0).collect();
    path.reverse();
    path
}

/// From halfway between two beats to halfway between two others.
fn extent(lead: &Lead, windows: &[Window], opens_run: bool, closes_run: bool) -> Range<usize> {
    let margin = (MARGIN_S * lead.fs_hz) as usize;
    let before = |beat: usize| lead.beats[beat - 1].midpoint(lead.beats[beat] + 1);
    let (first, end) = (windows[0].beats.start, windows[windows.len() - 1].beats.end);
    let from = if opens_run { lead.beats[first].saturating_sub(margin) } else { before(first) };
    from..if closes_run { (lead.beats[end - 1] + margin).min(lead.x.len()) } else { before(end) }
}

/// The episode with the medians of its windows' signs, unless it has too few beats or no signs.
fn explained(lead: &Lead, rhythm: Rhythm, samples: Range<usize>, windows: &[Window]) -> Option<Episode> {
    let [first, end] = [samples.start, samples.end].map(|sample| lead.beats.partition_point(|&at| at < sample));
    let windows = &windows[windows.partition_point(|window| window.beats.end <= first)..];
    let windows = &windows[..windows.partition_point(|window| window.beats.start < end)];
    if end - first < FEWEST_BEATS || windows.iter().all(|window| window.signs.is_none()) {
        return None;
    }
    let median = |of: &dyn Fn(&Signs) -> Option<f32>| {
        f64::from(quantile(&mut Vec::new(), windows.iter().filter_map(|window| of(window.signs.as_ref()?)), 0.5))
    };
    let rate_bpm = 60.0 * lead.fs_hz * (end - first - 1) as f64 / (lead.beats[end - 1] - lead.beats[first]) as f64;
    let episode = Episode::new(rhythm, samples).because("rate", rate_bpm, "bpm");
    Some(if rhythm == Rhythm::Af {
        episode.because("beat-to-beat change in RR", 100.0 * median(&|signs| Some(signs.timing.step)), "%").because(
            "P wave repetition",
            100.0 * median(&|signs| Some(signs.p_wave.likeness.max(0.0))),
            "%",
        )
    } else {
        let waves_bpm = 60.0 / median(&flutter::cycle_s);
        episode
            .because("flutter wave rate", waves_bpm, "per minute")
            .because("flutter waves per beat", waves_bpm / rate_bpm, "")
            .because("flutter wave repetition", 100.0 * median(&|signs| Some(signs.sawtooth?.likeness)), "%")
    })
}
