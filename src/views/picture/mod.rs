//! Between signals and pictures of them.

pub mod print;
