//! What a method gives.

use std::io::{self, Write};

use serde::Serialize;
use tsify::Tsify;

use crate::error::Notice;
use crate::figure::{Changes, Figure};
use crate::recording::Recording;

pub struct Output {
    pub figures: Vec<Figure>,
    pub details: Details,
    /// A new signal, which the user can open as a recording or download.
    pub derived: Option<Recording>,
    /// The numbers for programs.
    pub(super) fields: Box<dyn Fields>,
}

/// What stands under the figures.
#[derive(Default, Serialize, Tsify)]
pub struct Details {
    pub stats: Vec<Stat>,
    pub tables: Vec<Table>,
    /// Captions and TeX, with this run's numbers in them.
    pub formulas: Vec<(String, String)>,
    /// Labels and texts to copy, of which the user picks one.
    pub snippets: Vec<(String, String)>,
    pub actions: Vec<Action>,
}

#[derive(Debug, Clone, Serialize, Tsify)]
pub struct Table {
    pub caption: String,
    pub columns: Vec<String>,
    /// The first cell names the row.
    pub rows: Vec<Vec<String>>,
}

/// A button that changes the settings of a method, and shows its view.
#[derive(Debug, Clone, Serialize, Tsify)]
pub struct Action {
    pub label: String,
    pub method: &'static str,
    /// Whether the method's other settings return to their defaults.
    pub afresh: bool,
    #[tsify(type = "[string, string][]")]
    pub changes: Changes,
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
        Self { figures, details: Details { stats, ..Details::default() }, derived: None, fields: Box::new(()) }
    }

    pub(super) fn with_table(mut self, caption: impl Into<String>, columns: &[&str], rows: Vec<Vec<String>>) -> Self {
        let columns = columns.iter().map(|&column| column.into()).collect();
        self.details.tables.push(Table { caption: caption.into(), columns, rows });
        self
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
