//! Which lead to show first.

use super::intervals;
use crate::analysis::beats::auto;
use crate::recording::{Channel, ChannelKind, LeadName, Recording};

/// A lead is tried on this many excerpts, spread over its length,
const EXCERPTS: usize = 3;
/// each as long as a standard ECG strip.
const EXCERPT_S: f64 = 10.0;
/// A lead with beats over this share of its excerpts is good enough: one bad excerpt does not rule it out.
const GOOD_SHARE: f64 = 0.55;
/// Bounds the time on a recording with hundreds of channels.
const MOST_TRIED: usize = 32;

/// What label and unit say of a channel, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// The usual rhythm lead of a standard ECG.
    LeadTwo,
    Ecg,
    Unknown,
    Other,
}

/// The first channel with readable beats, those named as ECG before the rest and lead II first of a standard set.
/// If none is good, the one with the most; a channel named as another signal only if there is nothing else.
pub fn best_lead(recording: &Recording) -> usize {
    let channels = &recording.channels;
    let mut order: Vec<(Kind, usize)> = channels.iter().map(|channel| kind(channel, channels.len())).zip(0..).collect();
    order.sort();
    if order.first().is_some_and(|&(kind, _)| kind != Kind::Other) {
        order.retain(|&(kind, _)| kind != Kind::Other);
    }
    if let [(_, only)] = order[..] {
        return only;
    }
    let mut best = (f64::NEG_INFINITY, 0);
    for &(_, lead) in order.iter().take(MOST_TRIED) {
        let share = readable_share(&channels[lead]);
        if share >= GOOD_SHARE {
            return lead;
        }
        if share > best.0 {
            best = (share, lead);
        }
    }
    best.1
}

fn kind(channel: &Channel, channel_count: usize) -> Kind {
    match channel.kind {
        ChannelKind::Ecg(Some(LeadName::II)) if channel_count > 2 => Kind::LeadTwo,
        ChannelKind::Ecg(_) => Kind::Ecg,
        ChannelKind::Unknown => Kind::Unknown,
        ChannelKind::Other => Kind::Other,
    }
}

/// The share of the excerpts' time that lies in RR intervals; -1 if they hold no signal at all.
fn readable_share(channel: &Channel) -> f64 {
    let total = channel.samples.len();
    let length = ((EXCERPT_S * channel.fs_hz) as usize).clamp(1, total.max(1));
    let count = (total / length).clamp(1, EXCERPTS);
    let (mut readable_s, mut varies) = (0.0, false);
    for excerpt in 0..count {
        let start = total / count * excerpt + (total / count).saturating_sub(length) / 2;
        let x = channel.samples.read(start..start + length);
        varies |= x.windows(2).any(|two| (two[1] - two[0]).abs() > 0.0);
        let found = auto::detect(&x, channel.fs_hz);
        readable_s += intervals::between(&found.beats, &found.unreadable, channel.fs_hz)
            .iter()
            .map(|interval| interval.rr_s)
            .sum::<f64>();
    }
    if varies { readable_s * channel.fs_hz / (count * length) as f64 } else { -1.0 }
}
