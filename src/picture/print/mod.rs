//! A recording as ECG paper at true scale.
