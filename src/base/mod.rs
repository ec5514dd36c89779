//! What every other part speaks: errors, the bounds of memory, and numbers as text.

pub mod error;
pub mod memory;
pub mod wording;
