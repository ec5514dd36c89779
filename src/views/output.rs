//! What a method gives.

use std::io::{self, Write};

use serde::Serialize;
use tsify::Tsify;

use crate::error::Notice;
use crate::figure::Figure;

pub struct Output {
    pub figures: Vec<Figure>,
    pub stats: Vec<Stat>,
    /// The numbers for programs.
    pub(super) fields: Box<dyn Fields>,
}

/// A number for people.
#[derive(Debug, Clone, Serialize, Tsify)]
pub struct Stat {
    pub label: String,
    /// With its unit; a dash if it could not be measured.
    pub value: String,
    pub detail: String,
}

/// What every method's JSON begins with.
#[derive(Serialize, Tsify)]
pub struct Envelope<'a> {
    pub schema: u32,
    pub file: &'a str,
    pub warnings: &'a [Notice],
}

pub(super) trait Fields {
    fn write_json(&self, out: &mut dyn Write, envelope: Envelope) -> io::Result<()>;
}

impl<T: Serialize> Fields for T {
    fn write_json(&self, out: &mut dyn Write, envelope: Envelope) -> io::Result<()> {
        #[derive(Serialize)]
        struct Joined<'a, T> {
            #[serde(flatten)]
            envelope: Envelope<'a>,
            #[serde(flatten)]
            fields: &'a T,
        }
        Ok(serde_json::to_writer(out, &Joined { envelope, fields: self })?)
    }
}

impl Output {
    pub(super) fn new(figures: Vec<Figure>, stats: Vec<Stat>) -> Self {
        Self { figures, stats, fields: Box::new(()) }
    }

    /// `fields` must serialise as an object.
    pub(super) fn with_fields(self, fields: impl Serialize + 'static) -> Self {
        Self { fields: Box::new(fields), ..self }
    }
}

impl Stat {
    pub(super) fn new(label: impl Into<String>, value: impl Into<String>) -> Self {
        Self { label: label.into(), value: value.into(), detail: String::new() }
    }

    /// `value` if it was measured, else a dash with the reason.
    pub(super) fn measured(label: impl Into<String>, value: Option<String>, reason: &str) -> Self {
        match value {
            Some(value) => Self::new(label, value),
            None => Self::new(label, "–").detail(reason),
        }
    }

    /// Adds a remark, unless there already is one.
    pub(super) fn detail(self, detail: impl Into<String>) -> Self {
        if self.detail.is_empty() { Self { detail: detail.into(), ..self } } else { self }
    }
}
