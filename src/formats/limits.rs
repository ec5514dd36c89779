//! The limits on input. Readers check them before they take memory.

use std::ops::RangeInclusive;

use crate::base::error::{Error, Result};

pub(super) use crate::recording::MAX_MAGNITUDE;

/// For a file whose samples are copied out of it, and for what an archive unpacks to.
pub const MAX_FILE_BYTES: usize = 512 * 1024 * 1024;
/// For all files of a recording whose samples are read where they lie.
pub(super) const MAX_IN_PLACE_BYTES: usize = 1024 * 1024 * 1024;
pub const MAX_CHANNELS: usize = 256;
/// A quarter of what WebAssembly can address, which leaves room for the file and the analysis.
const MAX_SAMPLE_BYTES: u64 = 1_000_000_000;
/// From slow trends to beyond any audio rate.
pub(super) const RATES_HZ: RangeInclusive<f64> = 0.01..=1e6;

/// Refuses a file that is too large, before it is loaded. `bytes` is a float because sizes pass 32 bits.
pub fn check_size(name: &str, bytes: f64) -> Result<()> {
    check_size_within(name, bytes, MAX_FILE_BYTES)
}

pub(super) fn check_size_within(name: &str, bytes: f64, limit: usize) -> Result<()> {
    if bytes <= limit as f64 {
        return Ok(());
    }
    let (megabytes, limit) = ((bytes / 1e6).ceil(), limit / 1_000_000);
    Err(Error::OverLimit(format!("{name} is {megabytes} MB, and the limit is {limit} MB. Save it in shorter parts.")))
}

pub(super) fn check_channels(name: &str, channels: usize) -> Result<()> {
    if channels <= MAX_CHANNELS {
        return Ok(());
    }
    Err(Error::OverLimit(format!(
        "{name} has {channels} channels, and the limit is {MAX_CHANNELS}. Save it with fewer channels."
    )))
}

/// Refuses more samples, each stored as a `T`, than fit in memory.
pub(super) fn check_samples<T>(name: &str, channels: usize, samples_per_channel: u64) -> Result<()> {
    let limit = MAX_SAMPLE_BYTES / size_of::<T>() as u64;
    if samples_per_channel.saturating_mul(channels as u64) <= limit {
        return Ok(());
    }
    Err(Error::OverLimit(format!(
        "{name} comes to more than {} million samples over all channels, which is the limit. Save it in shorter parts.",
        limit / 1_000_000
    )))
}

/// Refuses more samples than can be analyzed, where they stay in their file and so take no memory.
pub(super) fn check_length(name: &str, samples: u64) -> Result<()> {
    check_samples::<i16>(name, 1, samples)
}

pub(super) fn rate_remedy() -> String {
    format!("Give a rate from {} to {} Hz.", RATES_HZ.start(), RATES_HZ.end())
}
