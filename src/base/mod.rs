//! What every other part speaks: errors, the bounds of memory, sorting, and numbers as text.

pub mod error;
pub mod memory;
pub mod order;
pub mod wording;

/// The version of all JSON that is written for programs. Fields are added without changing it.
pub const SCHEMA: u32 = 1;
