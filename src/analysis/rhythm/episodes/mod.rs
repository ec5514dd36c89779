//! Named rhythms, and where they are.

mod episode;
pub mod patterns;
pub mod rate;
pub mod ventricular;

pub use episode::{Episode, Evidence, Rhythm, covers};

use super::{Cause, Interval};
use crate::analysis::beats::Marked;

/// Adds the rhythms that follow from beats and intervals to those found in the signal. In order of their starts.
pub(super) fn all(
    lead: &Marked,
    intervals: &[Interval],
    atrial: Vec<Episode>,
    ventricular: Vec<Episode>,
) -> Vec<Episode> {
    let mut episodes = joined([patterns::find(lead, &atrial), atrial, ventricular].concat());
    let runs =
        [Rhythm::Vt, Rhythm::Svt].map(|rhythm| episodes.iter().filter(|it| it.rhythm == rhythm).cloned().collect());
    episodes.extend(rate::find(intervals, lead.fs_hz, &runs));
    episodes.extend(lead.unreadable.iter().filter(|stretch| stretch.cause == Cause::Noise).map(|stretch| {
        Episode::new(Rhythm::Noise, stretch.samples.clone()).because(
            "duration",
            stretch.samples.len() as f64 / lead.fs_hz,
            "s",
        )
    }));
    episodes.sort_by_key(|episode| episode.samples.start);
    episodes
}

/// Overlapping episodes of one rhythm become one, with the evidence of the longer.
fn joined(mut episodes: Vec<Episode>) -> Vec<Episode> {
    episodes.sort_by_key(|episode| (episode.rhythm, episode.samples.start));
    episodes.dedup_by(|later, earlier| {
        let overlaps = later.rhythm == earlier.rhythm && later.samples.start < earlier.samples.end;
        if overlaps {
            if later.samples.len() > earlier.samples.len() {
                earlier.evidence = std::mem::take(&mut later.evidence);
            }
            earlier.samples.end = earlier.samples.end.max(later.samples.end);
        }
        overlaps
    });
    episodes
}
