//! How many samples fit in the 4 GiB that WebAssembly can address.

/// The rest of the 4 GiB is for the module itself, for figures, and for the holes that freed memory leaves.
const USABLE_BYTES: f64 = 4e9;
/// No one allocation may pass 2 GiB.
const LONGEST_ARRAY: f64 = (i32::MAX as usize / size_of::<f64>()) as f64;

/// The most samples that a computation can take which needs `bytes_per_sample`, while `held_bytes` are in use.
pub fn most_samples(bytes_per_sample: f64, held_bytes: f64) -> usize {
    ((USABLE_BYTES - held_bytes) / bytes_per_sample).min(LONGEST_ARRAY) as usize
}
