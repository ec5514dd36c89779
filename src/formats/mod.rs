//! Bytes to a [`Recording`](crate::recording::Recording).
