//! What the user says of a file, over what it says itself.

use serde::Deserialize;
use tsify::Tsify;

use super::{PictureOptions, limits};
use crate::base::error::{Error, Result};
use crate::recording::Species;

/// Those on columns apply to text and spreadsheets.
#[derive(Debug, Default, Clone, Deserialize, Tsify)]
#[serde(default)]
pub struct ReadOptions {
    pub fs_hz: Option<f64>,
    /// Of every channel's numbers, which it does not change. For RR intervals, `ms` or `s`.
    pub unit: Option<String>,
    /// The numbers are RR intervals, and no signal.
    pub rr: bool,
    /// With any but a comma, a comma in a number is its decimal mark.
    pub separator: Option<Separator>,
    /// Which column holds the time, counted from 1; 0 if none does.
    pub time_column: Option<usize>,
    pub time_unit: Option<TimeUnit>,
    /// Each row is a lead, and not a moment.
    pub transpose: bool,
    /// Whose heart it is; a person's if left out.
    pub species: Option<Species>,
    #[serde(flatten)]
    pub picture: PictureOptions,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Separator {
    Comma,
    Semicolon,
    Tab,
    Space,
    /// Each line is one number.
    None,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum TimeUnit {
    S,
    Ms,
    Us,
}

impl ReadOptions {
    pub fn at_rate(fs_hz: f64) -> Self {
        Self { fs_hz: Some(fs_hz), ..Self::default() }
    }

    pub(super) fn check(&self) -> Result<()> {
        self.picture.check()?;
        match self.fs_hz.filter(|fs_hz| !limits::RATES_HZ.contains(fs_hz)) {
            Some(fs_hz) => {
                Err(Error::BadOption(format!("{fs_hz} Hz is no usable sampling rate. {}", limits::rate_remedy())))
            }
            None => Ok(()),
        }
    }
}
