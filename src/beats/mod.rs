//! Finding heartbeats, and scoring them against reference beats.

pub mod auto;
pub mod score;
pub mod unreadable;
