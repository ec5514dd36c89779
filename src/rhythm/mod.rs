//! What the beats say together: intervals, rate and signal quality.
