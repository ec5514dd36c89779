//! Where the network finds no human ECG, or no true pause between two beats that lie far apart.

use std::ops::Range;

use crate::analysis::beats::Detection;
use crate::analysis::quality::unreadable::{self, Cause, Stretch, touches};
use crate::analysis::waveform::{Kind, Tick, runs, sample_of, ticks_in};

/// From this length on an interval is a pause, and must be shown to be one.
const PAUSE_S: f64 = 2.0;
/// That takes this mean chance.
const SURE_OF_PAUSE: f32 = 0.75;
/// Of a change between ECG and no ECG, as in [`runs::likeliest`]: about a second that is surely the other.
const CHANGE_PRICE: f32 = 4.0;
/// Where most of a signal is no ECG, a few seconds of it can look like one by chance.
const PRICE_AMID_NO_ECG: f32 = 20.0;
/// The time on each side of a beat that belongs to its complex.
const BEAT_MARGIN_S: f64 = 0.15;

/// `absent`, and beside it the stretches of `len` samples that are no ECG or that of no human heart.
pub fn with_no_ecg(absent: &[Stretch], ticks: &[Option<Tick>], fs_hz: f64, len: usize) -> Vec<Stretch> {
    let states = |(index, tick): (usize, &Option<Tick>)| {
        let (at, [.., no_ecg, animal]) = (sample_of(index, fs_hz), tick.unwrap_or(Tick::PLAIN).kinds);
        if touches(absent, at..at + 1) { [1.0; 2] } else { [1.0 - no_ecg - animal, no_ecg + animal] }
    };
    let chances: Vec<[f32; 2]> = ticks.iter().enumerate().map(states).collect();
    let [ecg, no_ecg] = runs::mean(&chances);
    let price = if no_ecg > ecg { PRICE_AMID_NO_ECG } else { CHANGE_PRICE };
    let found = runs::likeliest(&chances, [price, 0.0]).into_iter().filter(|run| run.0 == 1).map(|(_, run)| {
        let total = |kind: Kind| ticks[run.clone()].iter().flatten().map(|tick| tick.kind(kind)).sum::<f32>();
        let cause = if total(Kind::Animal) > total(Kind::NoEcg) { Cause::TooFast } else { Cause::Noise };
        Stretch { samples: sample_of(run.start, fs_hz).min(len)..sample_of(run.end, fs_hz).min(len), cause }
    });
    unreadable::stacked(absent, found)
}

/// Long times without a beat become noise unless the chance of a `pause` at their ticks bears them out.
pub fn without_false_pauses(mut found: Detection, fs_hz: f64, len: usize, pause: impl Fn(usize) -> f32) -> Detection {
    let (margin, beats) = ((BEAT_MARGIN_S * fs_hz) as usize, &found.beats);
    let between = |next: usize| {
        let (from, to) = (beats[..next].last().copied(), beats.get(next).copied());
        let inner = from.map_or(0, |at| at + margin)..to.map_or(len, |at| at.saturating_sub(margin));
        (to.unwrap_or(len) - from.unwrap_or(0) > (PAUSE_S * fs_hz) as usize || beats.is_empty()).then_some(inner)
    };
    let is_hidden = |part: &Range<usize>| {
        let ticks = ticks_in(part, fs_hz);
        (beats.is_empty() || part.len() + 2 * margin > (PAUSE_S * fs_hz) as usize)
            && ticks.clone().map(&pause).sum::<f32>() < SURE_OF_PAUSE * ticks.len() as f32
    };
    let long = (0..=beats.len()).filter_map(between);
    let hidden = long.flat_map(|inner| unreadable::parts_outside(&found.unreadable, inner)).filter(is_hidden);
    found.unreadable = unreadable::with_more_noise(&found.unreadable, hidden);
    found
}
