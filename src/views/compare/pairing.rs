//! Brings two excerpts to one rate, one length and one unit.

use crate::base::error::Result;
use crate::base::wording;
use crate::dsp::resample::resample;
use crate::dsp::{correlation, gaps, stats};
use crate::study::Excerpt;
use crate::views::common::input::Input;

/// `a` and `b` are equally long. Missing samples keep their place.
pub struct Pairing {
    pub a: Vec<f64>,
    pub b: Vec<f64>,
    pub fs_hz: f64,
    /// Whether `b` could be given in the unit of `a`.
    pub has_one_unit: bool,
    /// What `b` was multiplied by for that.
    pub b_scale: f64,
}

impl Pairing {
    pub fn of(input: &Input, sides: &[Excerpt; 2], stretch: bool) -> Result<Self> {
        let fs_hz = sides[0].fs_hz().min(sides[1].fs_hz());
        if sides[0].fs_hz() != sides[1].fs_hz() {
            input.warn("resampled", format!("The rates differ, so both are compared at {} Hz.", wording::brief(fs_hz)));
        }
        let durations_s = sides.each_ref().map(|side| side.time_s(side.selection.samples.len()));
        let overlap_s = durations_s[0].min(durations_s[1]);
        if !stretch && ((durations_s[0] - durations_s[1]) * fs_hz).round() != 0.0 {
            let overlap = wording::duration(overlap_s);
            input.warn("cut", format!("The lengths differ, so the first {overlap} of each are compared."));
        }
        let prepared = |side: &Excerpt| {
            let kept = if stretch { usize::MAX } else { (overlap_s * side.fs_hz()).round() as usize };
            at_rate(&side.first(kept.max(1)), fs_hz)
        };
        let (mut a, mut b) = (prepared(&sides[0])?, prepared(&sides[1])?);
        let len = if stretch { a.len().max(b.len()) } else { a.len().min(b.len()) };
        for side in [&mut a, &mut b] {
            side.truncate(len);
            if side.len() < len {
                *side = correlation::stretched(side, len);
            }
        }
        let scales = sides[0].channel().units_per_mv().zip(sides[1].channel().units_per_mv());
        let b_scale = scales.map_or(1.0, |(of_a, of_b)| of_a / of_b);
        b.iter_mut().for_each(|value| *value *= b_scale);
        Ok(Self { a, b, fs_hz, b_scale, has_one_unit: scales.is_some() || sides[0].unit() == sides[1].unit() })
    }
}

fn at_rate(side: &Excerpt, fs_hz: f64) -> Result<Vec<f64>> {
    let x = side.samples();
    if side.fs_hz() == fs_hz {
        return Ok(x.into_owned());
    }
    let mut y = resample(&x, side.fs_hz(), fs_hz, true)?;
    let bridged = gaps::bridge(&x);
    if stats::is_constant(&bridged) {
        // The filter's rounding errors would pass for a signal, and get a correlation.
        y.iter_mut().filter(|value| !value.is_nan()).for_each(|value| *value = bridged[0]);
    }
    Ok(y)
}
