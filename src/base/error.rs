//! What can go wrong, and what the user should know although nothing did.

use serde::Serialize;
use tsify::Tsify;

pub type Result<T> = std::result::Result<T, Error>;

/// Each message is one or two plain sentences that name the cause and the remedy.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Error {
    /// A file with no samples in it.
    #[error("{0}")]
    Empty(String),
    /// A file of a known kind that is damaged or cut off.
    #[error("{0}")]
    Malformed(String),
    /// A foreign file, or a part of a format that is not read.
    #[error("{0}")]
    Unsupported(String),
    /// Input past a stated limit.
    #[error("{0}")]
    OverLimit(String),
    /// A file that is one of several, without the others.
    #[error("{0}")]
    MissingCompanion(String),
    /// A file that does not state its sampling rate.
    #[error("{0}")]
    RateNeeded(String),
    /// A file that can be read in more than one way, until an option says which.
    #[error("{0}")]
    Ambiguous(String),
    /// A setting that is impossible, in itself or for this signal.
    #[error("{0}")]
    BadOption(String),
    /// A signal too short, constant or gapped for the method.
    #[error("{0}")]
    UnsuitableSignal(String),
    /// A picture in which no ECG was found.
    #[error("{0}")]
    NotEcg(String),
    /// A score was asked for, and the file has no reference beats.
    #[error("{0}")]
    NoReference(String),
    /// A call on a figure whose successor is on its way.
    #[error("This figure has been replaced. Try again.")]
    Replaced,
    /// The page answers this by loading the module that has every reader, so that no user sees it.
    #[error("This file needs a reader that is not loaded. Use ecg-lens-full.wasm.")]
    ReadersNeeded,
}

impl Error {
    /// The name that programs match on. Codes never change; messages may.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Empty(_) => "empty",
            Self::Malformed(_) => "malformed",
            Self::Unsupported(_) => "unsupported",
            Self::OverLimit(_) => "over_limit",
            Self::MissingCompanion(_) => "missing_companion",
            Self::RateNeeded(_) => "rate_needed",
            Self::Ambiguous(_) => "ambiguous",
            Self::BadOption(_) => "bad_option",
            Self::UnsuitableSignal(_) => "unsuitable_signal",
            Self::NotEcg(_) => "not_ecg",
            Self::NoReference(_) => "no_reference",
            Self::Replaced => "replaced",
            Self::ReadersNeeded => "readers_needed",
        }
    }
}

/// A stable code with a sentence for people: a warning beside a result, or an [`Error`] on its way out.
#[derive(Debug, Clone, PartialEq, Serialize, Tsify)]
pub struct Notice {
    pub code: &'static str,
    pub message: String,
}

impl Notice {
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}

impl From<Error> for Notice {
    fn from(error: Error) -> Self {
        Self::new(error.code(), error.to_string())
    }
}
