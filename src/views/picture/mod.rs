//! Between signals and pictures of them.

pub mod print;
mod steps;
pub mod tracing;
