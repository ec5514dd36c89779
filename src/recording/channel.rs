//! One signal of a recording.

use super::channel_kind::{self, ChannelKind};
use super::samples::Samples;

#[derive(Debug, Clone, PartialEq)]
pub struct Channel {
    pub label: String,
    /// `None` for an uncalibrated signal.
    pub unit: Option<String>,
    pub kind: ChannelKind,
    /// Finite and above zero.
    pub fs_hz: f64,
    pub samples: Samples,
}

impl Channel {
    /// Its kind follows from label and unit. A reader whose format says more sets `kind` afterwards.
    pub fn new(label: impl Into<String>, unit: Option<String>, fs_hz: f64, samples: Samples) -> Self {
        let label = label.into();
        Self { kind: ChannelKind::of(&label, unit.as_deref()), label, unit, fs_hz, samples }
    }

    pub fn duration_s(&self) -> f64 {
        self.samples.len() as f64 / self.fs_hz
    }

    /// Whether it is a list of RR intervals, and so no signal.
    pub fn is_list(&self) -> bool {
        matches!(self.samples, Samples::Intervals { .. })
    }

    /// How many of the channel's units make a millivolt, if it is a voltage.
    pub fn units_per_mv(&self) -> Option<f64> {
        channel_kind::units_per_mv(self.unit.as_deref()?)
    }
}
