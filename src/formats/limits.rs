//! The limits on input. Readers check them before they take memory.

use std::ops::RangeInclusive;

use crate::base::error::{Error, Result};

pub const MAX_FILE_BYTES: usize = 512 * 1024 * 1024;
pub const MAX_CHANNELS: usize = 256;
/// A quarter of what WebAssembly can address, which leaves room for the file and the analysis.
const MAX_SAMPLE_BYTES: u64 = 1_000_000_000;
/// From slow trends to beyond any audio rate.
pub(super) const RATES_HZ: RangeInclusive<f64> = 0.01..=1e6;
/// A larger value is damage and not a measurement; sums of its powers would overflow.
pub(super) const MAX_MAGNITUDE: f64 = 1e30;

/// Refuses a file that is too large, before it is loaded. `bytes` is a float because sizes pass 32 bits.
pub fn check_size(name: &str, bytes: f64) -> Result<()> {
    if bytes <= MAX_FILE_BYTES as f64 {
        return Ok(());
    }
    let (megabytes, limit) = ((bytes / 1e6).ceil(), MAX_FILE_BYTES / 1_000_000);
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

/// The same for channels of 16 bits beside wider ones, by the memory that they take together.
pub(super) fn check_mixed_samples(name: &str, bytes: u64) -> Result<()> {
    if bytes <= MAX_SAMPLE_BYTES {
        return Ok(());
    }
    let [narrow, wide] = [size_of::<i16>(), size_of::<f64>()].map(|size| MAX_SAMPLE_BYTES / size as u64 / 1_000_000);
    Err(Error::OverLimit(format!(
        "{name} comes to more than the limit of {narrow} million samples, or {wide} million if they need over 16 bits. \
         Save it in shorter parts."
    )))
}

pub(super) fn rate_remedy() -> String {
    format!("Give a rate from {} to {} Hz.", RATES_HZ.start(), RATES_HZ.end())
}
