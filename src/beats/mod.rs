//! Finding heartbeats, and scoring them against reference beats.
