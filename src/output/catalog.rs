//! The views, methods and samples as plain data. The build saves it, so the page can lay itself out before the
//! module has arrived.

use serde::Serialize;
use tsify::Tsify;

use crate::views::{Method, Others, SettingInfo, VIEWS, View};
use crate::{formats, synth};

#[derive(Serialize, Tsify)]
pub struct Catalog {
    pub views: Vec<ViewInfo>,
    pub samples: Vec<SampleInfo>,
    /// How much of a file tells which recording it belongs to.
    pub head_bytes: usize,
    /// What a file of corrections says near its start.
    pub corrections_format: &'static str,
}

#[derive(Serialize, Tsify)]
pub struct ViewInfo {
    pub name: &'static str,
    pub title: &'static str,
    pub group: &'static str,
    pub methods: Vec<MethodInfo>,
}

#[derive(Serialize, Tsify)]
pub struct MethodInfo {
    pub name: &'static str,
    pub title: &'static str,
    pub command: Option<&'static str>,
    pub about: &'static str,
    pub formulas: &'static [(&'static str, &'static str)],
    pub settings: Vec<SettingInfo>,
    pub others: Others,
}

#[derive(Serialize, Tsify)]
pub struct SampleInfo {
    pub name: &'static str,
    pub title: &'static str,
    pub description: &'static str,
}

impl Catalog {
    pub fn current() -> Self {
        let method = |&&Method { name, title, command, about, formulas, settings, others, .. }: &&Method| MethodInfo {
            name,
            title,
            command,
            about,
            formulas,
            others,
            settings: settings.iter().map(|setting| setting.describe()).collect(),
        };
        let view = |&View { name, title, group, methods }: &View| ViewInfo {
            name,
            title,
            group,
            methods: methods.iter().map(method).collect(),
        };
        let sample =
            |&synth::Sample { name, title, description, .. }: &synth::Sample| SampleInfo { name, title, description };
        Self {
            views: VIEWS.iter().map(view).collect(),
            samples: synth::SAMPLES.iter().map(sample).collect(),
            head_bytes: formats::HEAD_BYTES,
            corrections_format: super::CORRECTIONS_FORMAT,
        }
    }
}
