//! Which frequencies a filter keeps.

use crate::base::error::{Error, Result};

/// Edges are in Hz, the lower one first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Band {
    Low(f64),
    High(f64),
    Pass(f64, f64),
    Stop(f64, f64),
}

impl Band {
    /// A band includes its edges.
    pub fn keeps(self, hz: f64) -> bool {
        match self {
            Self::Low(edge_hz) => hz <= edge_hz,
            Self::High(edge_hz) => hz >= edge_hz,
            Self::Pass(low_hz, high_hz) => (low_hz..=high_hz).contains(&hz),
            Self::Stop(low_hz, high_hz) => !(low_hz..=high_hz).contains(&hz),
        }
    }

    /// Refuses edges that are out of order, or not strictly between zero and the Nyquist frequency.
    pub fn check(self, fs_hz: f64) -> Result<()> {
        crate::dsp::check_rate(fs_hz)?;
        let nyquist_hz = fs_hz / 2.0;
        let check_edge = |edge_hz: f64| {
            if edge_hz > 0.0 && edge_hz < nyquist_hz {
                return Ok(());
            }
            Err(Error::BadOption(format!(
                "A filter cannot have an edge at {edge_hz} Hz. \
                 Choose one above 0 and under {nyquist_hz} Hz, which is half the sampling rate."
            )))
        };
        match self {
            Self::Low(edge_hz) | Self::High(edge_hz) => check_edge(edge_hz),
            Self::Pass(low_hz, high_hz) | Self::Stop(low_hz, high_hz) => {
                check_edge(low_hz)?;
                check_edge(high_hz)?;
                if low_hz < high_hz {
                    return Ok(());
                }
                Err(Error::BadOption(format!(
                    "The band from {low_hz} to {high_hz} Hz is empty. Choose a lower edge under the upper one."
                )))
            }
        }
    }
}
