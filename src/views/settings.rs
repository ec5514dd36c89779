//! The options of a method. Each is declared once, as a typed constant that both describes and reads itself.
//!
//! Values arrive as text, which is what attributes, URL parameters and flags all are.

use std::cell::RefCell;
use std::collections::BTreeMap;

use serde::Serialize;
use tsify::Tsify;

use crate::error::{Error, Result};

pub trait Setting: Sync {
    fn describe(&self) -> SettingInfo;
}

#[derive(Debug, Clone, Serialize, Tsify)]
pub struct SettingInfo {
    /// The name of the attribute, URL parameter and flag.
    pub name: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub kind: SettingKind,
}

#[derive(Debug, Clone, Serialize, Tsify)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum SettingKind {
    /// Names and labels; the first is the default.
    Choice { choices: Vec<(&'static str, &'static str)> },
}

/// A setting as it applied in one run.
#[derive(Debug, Clone, Serialize, Tsify)]
pub struct Control {
    pub name: &'static str,
    pub value: String,
}

/// The values given, and a record of the settings read. A method reads only those that apply, so the record says
/// which controls to show.
pub struct Settings {
    given: BTreeMap<String, String>,
    read: RefCell<Vec<Control>>,
}

impl Settings {
    pub fn new(given: BTreeMap<String, String>) -> Self {
        Self { given, read: RefCell::default() }
    }

    fn given(&self, name: &str) -> Option<&str> {
        self.given.get(name).map(|value| value.trim())
    }

    fn record(&self, control: Control) {
        self.read.borrow_mut().push(control);
    }

    /// In the order of `names`. After a failure it includes all that were given, since any may be to blame.
    pub fn into_controls(self, names: &[&'static str], failed: bool) -> Vec<Control> {
        let control = |&name: &&'static str| {
            let read = self.read.borrow().iter().rfind(|control| control.name == name).cloned();
            read.or_else(|| self.given(name).filter(|_| failed).map(|value| Control { name, value: value.into() }))
        };
        names.iter().filter_map(control).collect()
    }
}

/// One of a few values.
pub struct Choice<T: 'static> {
    pub name: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    /// Name, label and value; the first is the default.
    pub choices: &'static [(&'static str, &'static str, T)],
}

impl<T: Copy> Choice<T> {
    pub fn read(&self, settings: &Settings) -> Result<T> {
        let wanted = settings.given(self.name).unwrap_or(self.choices[0].0).to_lowercase();
        settings.record(Control { name: self.name, value: wanted.clone() });
        self.choices.iter().find(|choice| choice.0 == wanted).map(|choice| choice.2).ok_or_else(|| {
            let names: Vec<&str> = self.choices.iter().map(|choice| choice.0).collect();
            Error::BadOption(format!(
                "\"{wanted}\" is no value for {}. Choose one of: {}.",
                self.name,
                names.join(", ")
            ))
        })
    }
}

impl<T: Sync> Setting for Choice<T> {
    fn describe(&self) -> SettingInfo {
        let choices = self.choices.iter().map(|choice| (choice.0, choice.1)).collect();
        SettingInfo { name: self.name, label: self.label, help: self.help, kind: SettingKind::Choice { choices } }
    }
}
