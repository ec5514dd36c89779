//! Synthetic ECG with known beats, for the built-in samples and the tests.
