//! Stretches of a signal in which beats cannot be told.

use std::cell::LazyCell;
use std::ops::Range;

use crate::base::order::Order;
use crate::dsp::gaps::all_finite;
use crate::dsp::stats::median;

/// Longer than the still baseline between two beats of a coarsely quantised ECG at 30 bpm.
pub const SHORTEST_FLAT_S: f64 = 1.5;
/// At the rail this is enough: it can hide a beat, and the clipped top of a wave is shorter.
const SHORTEST_RAILED_S: f64 = 0.3;
/// A rail is further than this share of the signal's range from its median. A still baseline is not.
const RAIL_DISTANCE: f64 = 0.25;
/// That median is taken from this many samples.
const PROBES: usize = 1000;
/// Samples that are tested at once for being ordinary.
const SKIP: usize = 64;

/// The first three are in the order of how much signal there is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    Missing,
    /// Constant or at the amplifier's rail, as when a lead is off.
    Flat,
    /// No beats stand out.
    Noise,
    /// The beats are too fast and narrow for the species, or the sampling rate is wrong.
    TooFast,
    /// The ventricles flutter or fibrillate, and so do not beat.
    Fibrillation,
    /// The user left it out.
    Rejected,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Stretch {
    pub samples: Range<usize>,
    pub cause: Cause,
}

impl Stretch {
    /// So many samples later.
    pub fn moved(&self, by: usize) -> Self {
        Self { samples: self.samples.start + by..self.samples.end + by, cause: self.cause }
    }
}

impl Cause {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Missing => "missing samples",
            Self::Flat => "flat signal",
            Self::Noise => "no distinct beats",
            Self::TooFast => "too fast for the species",
            Self::Fibrillation => "fibrillation",
            Self::Rejected => "rejected",
        }
    }
}

/// The missing and the flat stretches, in order. A signal that never changes is flat however short it is.
pub fn without_signal(x: &[f64], fs_hz: f64) -> Vec<Stretch> {
    let shortest_flat = ((SHORTEST_FLAT_S * fs_hz) as usize).max(8).min(x.len());
    let shortest_railed = ((SHORTEST_RAILED_S * fs_hz) as usize).max(8).min(x.len());
    let rails = LazyCell::new(|| rails(x));
    let mut stretches = Vec::new();
    let mut start = 0;
    while let Some(&first) = x.get(start) {
        // Most blocks are finite and end in a change, so they neither hold nor start a stretch.
        if let Some(block @ [.., before, last]) = x.get(start..start + shortest_railed.clamp(2, SKIP))
            && before != last
            && all_finite(block)
        {
            start += block.len() - 1;
            continue;
        }
        let rest = x[start + 1..].iter();
        let (cause, more) = if first.is_finite() {
            (Cause::Flat, rest.take_while(|&&value| value == first).count())
        } else {
            (Cause::Missing, rest.take_while(|value| !value.is_finite()).count())
        };
        let samples = start..start + 1 + more;
        start = samples.end;
        let is_railed = samples.len() >= shortest_railed && rails.contains(&first);
        if cause == Cause::Missing || samples.len() >= shortest_flat || is_railed {
            stretches.push(Stretch { samples, cause });
        }
    }
    stretches
}

/// The least and the greatest value, unless the signal usually lies there.
fn rails(x: &[f64]) -> Vec<f64> {
    let finite = x.iter().copied().filter(|value| value.is_finite());
    let (least, most) = finite.fold((f64::MAX, f64::MIN), |(least, most), value| (least.min(value), most.max(value)));
    let usual = median(&x.iter().copied().step_by(x.len() / PROBES + 1).collect::<Vec<_>>()).unwrap_or(least);
    [least, most].into_iter().filter(|rail| (rail - usual).abs() > RAIL_DISTANCE * (most - least)).collect()
}

/// Whether any of `stretches`, which are in order and apart, has a sample in `samples`.
pub fn touches(stretches: &[Stretch], samples: Range<usize>) -> bool {
    let next = stretches.partition_point(|stretch| stretch.samples.end <= samples.start);
    stretches.get(next).is_some_and(|stretch| stretch.samples.start < samples.end)
}

/// What lies of `stretches` in `samples`, counted from the first of those.
pub fn cut(stretches: &[Stretch], samples: &Range<usize>) -> Vec<Stretch> {
    let later = &stretches[stretches.partition_point(|stretch| stretch.samples.end <= samples.start)..];
    let inside = |at: usize| at.clamp(samples.start, samples.end) - samples.start;
    let part = |it: &Stretch| Stretch { samples: inside(it.samples.start)..inside(it.samples.end), cause: it.cause };
    later.iter().take_while(|stretch| stretch.samples.start < samples.end).map(part).collect()
}

/// Adds `noisy` ranges, which are in order and apart, wherever `known` has no stretch already. They are joined with
/// the noise that they touch.
pub fn with_more_noise(known: &[Stretch], noisy: impl Iterator<Item = Range<usize>>) -> Vec<Stretch> {
    let mut all = stacked(known, noisy.map(|samples| Stretch { samples, cause: Cause::Noise }));
    all.dedup_by(|later, earlier| {
        let joined = [later.cause, earlier.cause] == [Cause::Noise; 2] && later.samples.start == earlier.samples.end;
        if joined {
            earlier.samples.end = later.samples.end;
        }
        joined
    });
    all
}

/// Lays `ranges`, which are in order and apart, over `known`.
pub fn overlaid(known: &[Stretch], cause: Cause, ranges: impl Iterator<Item = Range<usize>>) -> Vec<Stretch> {
    stacked(&ranges.map(|samples| Stretch { samples, cause }).collect::<Vec<_>>(), known.iter().cloned())
}

/// `upper`, and what shows of `lower` beside it.
pub fn stacked(upper: &[Stretch], lower: impl Iterator<Item = Stretch>) -> Vec<Stretch> {
    let mut all = upper.to_vec();
    for Stretch { samples, cause } in lower {
        all.extend(parts_outside(upper, samples).map(|samples| Stretch { samples, cause }));
    }
    all.order_by_key(|stretch| stretch.samples.start);
    all
}

/// What is left of `samples` without `stretches`, which are in order and apart.
pub fn parts_outside(stretches: &[Stretch], samples: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let Range { mut start, end } = samples;
    let next = stretches.partition_point(|stretch| stretch.samples.end <= start);
    let holes =
        stretches[next..].iter().map(|stretch| stretch.samples.clone()).take_while(move |hole| hole.start < end);
    let parts =
        holes.chain(std::iter::once(end..end)).map(move |hole| std::mem::replace(&mut start, hole.end)..hole.start);
    parts.filter(|part| !part.is_empty())
}

/// Where none of several leads of `len` samples can be read. The cause is that of the lead with the most signal.
///
/// Where one lead ends and another begins with less than `overlap` samples in common, as the panels of a printout do,
/// nothing shows that no time passed between them, so that place is unreadable too.
pub fn in_all(leads: &[&[Stretch]], len: usize, overlap: usize) -> Vec<Stretch> {
    let mut edges: Vec<usize> =
        leads.iter().copied().flatten().flat_map(|stretch| [stretch.samples.start, stretch.samples.end]).collect();
    edges.extend([0, len]);
    edges.order();
    edges.dedup();
    let cause_at = |lead: &[Stretch], at: usize| {
        let stretch = lead.get(lead.partition_point(|stretch| stretch.samples.end <= at))?;
        stretch.samples.contains(&at).then_some(stretch.cause)
    };
    let is_handover = |at: usize| {
        let around = at.saturating_sub(overlap)..at + overlap;
        let is_absent = |lead: &&[Stretch]| {
            let near = lead[lead.partition_point(|stretch| stretch.samples.end <= around.start)..].iter();
            near.take_while(|it| it.samples.start < around.end).any(|it| it.cause == Cause::Missing)
        };
        let begins = |lead: &&[Stretch]| at > 0 && cause_at(lead, at).is_none() && cause_at(lead, at - 1).is_some();
        leads.iter().all(is_absent) && leads.iter().any(begins)
    };
    let mut all: Vec<Stretch> = Vec::new();
    for (&start, &end) in edges.iter().zip(&edges[1..]) {
        let causes: Option<Vec<Cause>> = leads.iter().map(|lead| cause_at(lead, start)).collect();
        let is_broken = all.last().is_some_and(|last| last.samples.end + overlap >= start);
        let stretch = match causes.and_then(|causes| causes.into_iter().max()) {
            Some(cause) => Stretch { samples: start..end, cause },
            None if !is_broken && is_handover(start) => Stretch { samples: start..start + 1, cause: Cause::Missing },
            None => continue,
        };
        push_joined(&mut all, stretch);
    }
    all
}

/// Adds a stretch after `stretches`, as part of the last if it goes on from that with the same cause.
pub fn push_joined(stretches: &mut Vec<Stretch>, next: Stretch) {
    match stretches.last_mut() {
        Some(last) if last.cause == next.cause && last.samples.end == next.samples.start => {
            last.samples.end = next.samples.end
        }
        _ => stretches.push(next),
    }
}
