//! The leads that a timeline is made from, read at one rate.

use std::borrow::Cow;
use std::ops::Range;

use crate::recording::Channel;

/// `samples` of `channel`, counted at `fs_hz` whatever its own rate. NaN where it has none.
///
/// A slower lead is joined by straight lines and a faster one averaged. Unlike a sharp filter, that leaves a flat
/// stretch flat and a gap as short as it is.
pub fn read(channel: &Channel, fs_hz: f64, samples: Range<usize>) -> Cow<'_, [f64]> {
    if channel.fs_hz == fs_hz {
        let mut x = channel.samples.read(samples.clone());
        if x.len() < samples.len() {
            x.to_mut().resize(samples.len(), f64::NAN);
        }
        return x;
    }
    let step = channel.fs_hz / fs_hz;
    let first = ((samples.start as f64 - 0.5) * step) as usize;
    let own = channel.samples.read(first..((samples.end as f64 + 0.5) * step) as usize + 2);
    let value = |sample: usize| {
        let place = sample as f64 * step - first as f64;
        if step < 2.0 {
            let before = *own.get(place as usize)?;
            return Some(before + place.fract() * (own.get(place as usize + 1).unwrap_or(&before) - before));
        }
        let [from, to] = [-0.5, 0.5].map(|side| ((place + side * step).ceil() as usize).min(own.len()));
        let base = *own[from..to].first()?;
        Some(base + own[from..to].iter().map(|value| value - base).sum::<f64>() / (to - from) as f64)
    };
    samples.map(|sample| value(sample).unwrap_or(f64::NAN)).collect()
}
