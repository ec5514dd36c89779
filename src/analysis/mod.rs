//! What the heart did.

pub mod beats;
pub mod classes;
pub mod rhythm;
pub mod screening;
pub mod waves;
