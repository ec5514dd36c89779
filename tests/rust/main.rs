//! The Rust integration tests, as one program so that they link once.

mod data;
mod formats_real;
