//! Between signals and pictures of them.

mod measures;
pub mod print;
mod steps;
pub mod tracing;
