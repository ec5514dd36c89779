//! A list of RR intervals as a recording.

use super::limits;
use crate::base::error::{Error, Notice, Result};
use crate::base::wording::{brief, counted};
use crate::dsp::stats;
use crate::recording::{Channel, Recording, Samples};

pub const FORMAT_NAME: &str = "rr";
/// Beats are placed on a grid of milliseconds, which is what chest straps resolve.
const FS_HZ: f64 = 1000.0;
/// The median interval of any heart: 300 to 20 bpm.
const USUAL_MS: std::ops::RangeInclusive<f64> = 200.0..=3000.0;
/// Outside this, an interval is a false beat or lost contact.
const POSSIBLE_MS: std::ops::RangeInclusive<f64> = 150.0..=5000.0;
/// Ten days, which keeps positions within 32 bits.
const LONGEST_MS: f64 = 864e6;

/// `values` are in `unit`; without one, in whichever of ms and s makes them a heart's. NaN is a missing interval.
pub fn recording(name: &str, values: &[f64], unit: Option<&str>, mut warnings: Vec<Notice>) -> Result<Recording> {
    let median = stats::median(values).unwrap_or_default();
    let scales: &[f64] = match unit {
        Some("ms") => &[1.0],
        Some("s") => &[1000.0],
        _ => &[1.0, 1000.0],
    };
    let to_ms = scales.iter().find(|&scale| USUAL_MS.contains(&(median * scale))).ok_or_else(|| {
        Error::Malformed(format!(
            "The numbers in {name} are about {}, which is no RR interval in {}. Open it as a signal, or check the column.",
            brief(median),
            unit.filter(|_| scales.len() == 1).unwrap_or("ms or s")
        ))
    })?;
    let (mut time_ms, mut beats, mut unknown) = (0.0, vec![0], Vec::new());
    for rr_ms in values.iter().map(|value| value * to_ms) {
        if !POSSIBLE_MS.contains(&rr_ms) {
            unknown.push(beats.len());
        }
        time_ms += if rr_ms >= 1.0 { rr_ms } else { median * to_ms };
        if time_ms > LONGEST_MS {
            return Err(Error::OverLimit(format!(
                "The intervals in {name} come to over ten days. Save them in parts."
            )));
        }
        beats.push(time_ms.round() as usize);
    }
    if !unknown.is_empty() {
        let count = counted(unknown.len(), "interval");
        warnings.push(Notice::new(
            "odd_intervals",
            format!("{name} has {count} missing or outside 0.15–5 s, which count as gaps."),
        ));
    }
    let channel = Channel::new("RR", Some("ms".into()), FS_HZ, Samples::Intervals { beats, unknown });
    Ok(Recording { warnings, ..Recording::new(name, FORMAT_NAME, vec![channel]) })
}

/// The channel named RR, or else the only one, of a file that was read as a signal.
pub fn from_signal(signal: Recording, unit: Option<&str>) -> Result<Recording> {
    let Recording { name, channels, warnings, start, .. } = signal;
    let named = channels.iter().find(|channel| channel.label.to_lowercase().starts_with("rr"));
    let channel = named.or(channels.first().filter(|_| channels.len() == 1)).ok_or_else(|| {
        Error::Ambiguous(format!(
            "{name} has {} columns of numbers. Name the one with the intervals RR.",
            channels.len()
        ))
    })?;
    limits::check_samples::<f64>(&name, 1, channel.samples.len() as u64)?;
    let list = recording(&name, &channel.samples.read_all(), unit.or(channel.unit.as_deref()), warnings)?;
    Ok(Recording { start, ..list })
}
