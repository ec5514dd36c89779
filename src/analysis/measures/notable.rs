//! The windows of a recording that most deserve a look.

use std::cmp::Reverse;
use std::ops::Range;

use crate::analysis::Timeline;
use crate::analysis::rhythm::{Rhythm, covers};
use crate::base::order::Order;
use crate::recording::BeatClass;

/// A standard strip.
const WINDOW_S: f64 = 10.0;
/// A window begins this long before its subject, to show how that starts.
const LEAD_IN_S: f64 = 2.0;
const MOST_WINDOWS: usize = 6;
/// So that one kind does not crowd out the others.
const MOST_OF_A_KIND: usize = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Episode(Rhythm),
    /// So many of one class.
    Beats(BeatClass, usize),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Notable {
    pub samples: Range<usize>,
    pub subject: Subject,
}

/// Windows that do not overlap, the most severe first: by kind, then the longest episode or the most beats.
pub fn find(timeline: &Timeline) -> Vec<Notable> {
    use Rhythm::*;
    let Timeline { fs_hz, samples: all, .. } = timeline;
    let length = ((WINDOW_S * fs_hz) as usize).min(all.len());
    let window_at = |at: usize| {
        let start = at.saturating_sub((LEAD_IN_S * fs_hz) as usize).clamp(all.start, all.end - length);
        start..start + length
    };
    let episodes = |rhythm: Rhythm| {
        let mut episodes: Vec<_> = timeline.episodes_of(rhythm).collect();
        episodes.order_by_key(|episode| Reverse(episode.samples.len()));
        episodes
            .iter()
            .map(|it| Notable { samples: window_at(it.samples.start), subject: Subject::Episode(rhythm) })
            .collect()
    };
    // The beats of a run have had their turn as an episode.
    let runs = [Vt, Svt].map(|rhythm| timeline.episodes_of(rhythm).cloned().collect::<Vec<_>>());
    let beats = |class: BeatClass| {
        let marks: Vec<usize> = timeline.beats_of(class).map(|beat| timeline.beats[beat]).collect();
        let before = |sample: usize| marks.partition_point(|&at| at < sample);
        let windows =
            marks.iter().copied().filter(|&at| !runs.iter().any(|episodes| covers(episodes, at))).map(window_at);
        let mut counted: Vec<_> =
            windows.map(|samples| (before(samples.end) - before(samples.start), samples)).collect();
        counted.order_by_key(|&(count, _)| Reverse(count));
        counted.into_iter().map(|(count, samples)| Notable { samples, subject: Subject::Beats(class, count) }).collect()
    };
    let grave = [Vf, Vt, AvBlock3, Pause, AvBlock2, Af, Flutter, Svt, Bigeminy, Trigeminy].map(episodes);
    let mild = [beats(BeatClass::V), episodes(Bradycardia), episodes(Tachycardia), beats(BeatClass::S)];
    let mut chosen: Vec<Notable> = Vec::new();
    for kind in grave.into_iter().chain(mild) {
        let (candidates, most): (Vec<Notable>, usize) = (kind, MOST_WINDOWS.min(chosen.len() + MOST_OF_A_KIND));
        for candidate in candidates {
            let overlaps = |other: &Notable| {
                other.samples.start < candidate.samples.end && candidate.samples.start < other.samples.end
            };
            if chosen.len() < most && !chosen.iter().any(overlaps) {
                chosen.push(candidate);
            }
        }
    }
    chosen
}
