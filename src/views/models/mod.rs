//! Five ways to describe a signal by a few numbers or by its parts.

pub mod ar;
pub mod complexity;
pub mod envelope;
pub mod scalogram;
pub mod wavelet;
