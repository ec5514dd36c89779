//! What the page shows and the command prints.
//!
//! A [`Method`] takes an excerpt and its settings and gives figures and numbers. A [`View`] is a tab of the page: a
//! list of methods. Controls, attributes, URL parameters, flags and help all derive from these definitions.

pub mod common;
mod compare;
mod detectors;
pub mod ecg;
mod filter;
mod models;
mod overview;
mod periodicity;
mod picture;
mod resample;
mod rhythm;
mod spectrogram;
mod spectrum;
mod welch;

pub use common::input::Purpose;
use common::limit::Limit;
pub use common::method::{Method, Others, Outcome};
pub use common::output::{Action, Details, Finding, Output, Printout, Stat, Table};
pub use common::python::ScriptFile;
pub use common::settings::{Control, SettingInfo, SettingKind};
pub use compare::round_trip::round_trip;
pub use overview::score::details as score_details;

use crate::base::error::{Error, Result};

pub struct View {
    pub name: &'static str,
    pub title: &'static str,
    /// Views of one group share a tab.
    pub group: &'static str,
    pub methods: &'static [&'static Method],
}

pub static VIEWS: &[View] = &[
    View {
        name: "overview",
        title: "Overview",
        group: "Overview",
        methods: &[
            &overview::findings::METHOD,
            &overview::findings::NOTABLE,
            &spectrum::AT_A_GLANCE,
            &overview::heart_rate::METHOD,
            &overview::score::METHOD,
        ],
    },
    View { name: "spectrum", title: "Spectrum", group: "Frequency", methods: &[&spectrum::METHOD, &welch::METHOD] },
    View { name: "spectrogram", title: "Spectrogram", group: "Frequency", methods: &[&spectrogram::METHOD] },
    View { name: "resample", title: "Resample", group: "Frequency", methods: &[&resample::METHOD] },
    View { name: "filter", title: "Filter", group: "Filter", methods: &[&filter::METHOD] },
    View { name: "detectors", title: "Detectors", group: "Detectors", methods: &[&detectors::METHOD] },
    View {
        name: "rhythm",
        title: "Rhythm",
        group: "Rhythm",
        methods: &[&rhythm::hrv::METHOD, &rhythm::shapes::METHOD],
    },
    View { name: "periodicity", title: "Periodicity", group: "More", methods: &[&periodicity::METHOD] },
    View {
        name: "models",
        title: "Models",
        group: "More",
        methods: &[
            &models::ar::METHOD,
            &models::wavelet::METHOD,
            &models::scalogram::METHOD,
            &models::envelope::METHOD,
            &models::complexity::METHOD,
        ],
    },
    View { name: "compare", title: "Compare", group: "More", methods: &[&compare::METHOD] },
    View {
        name: "picture",
        title: "Picture",
        group: "More",
        methods: &[&picture::tracing::METHOD, &picture::print::METHOD],
    },
];

pub fn find_method(name: &str) -> Result<&'static Method> {
    let mut methods = VIEWS.iter().flat_map(|view| view.methods);
    let unknown = || Error::BadOption(format!("There is no method \"{name}\". `ecg-lens --help` lists them."));
    methods.find(|method| method.name == name).copied().ok_or_else(unknown)
}
