//! What every other part speaks: errors, and numbers as text.

pub mod error;
pub mod wording;
