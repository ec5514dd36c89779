//! The open recordings, and the calls on them.

use std::collections::BTreeMap;
use std::io::Write;
use std::rc::Rc;

use js_sys::Function;
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, stream, to_js};
use super::drawings::{Drawings, FigureInfo};
use super::files::Files;
use crate::analysis::rhythm::Correction;
use crate::base::error::{Error, Notice};
use crate::figure::{self, Viewport};
use crate::formats;
use crate::study::report::{RecordingFacts, Report};
use crate::study::{Excerpt, Study};
use crate::views::common::headline::Headline;
use crate::views::{self, Control, Details, Outcome, Purpose, ecg};
use crate::{output, synth};

/// Names an excerpt.
#[derive(Deserialize, Tsify)]
pub struct Target {
    pub id: u32,
    /// An index or a label; the best lead if left out.
    #[tsify(optional)]
    pub lead: Option<String>,
    #[tsify(optional)]
    pub start_s: Option<f64>,
    #[tsify(optional)]
    pub duration_s: Option<f64>,
    #[tsify(optional)]
    pub corrections: Option<Vec<Correction>>,
}

/// Names a run of a method.
#[derive(Deserialize, Tsify)]
pub struct Call {
    pub method: String,
    pub target: Target,
    pub others: Vec<Target>,
    #[tsify(type = "Record<string, string>")]
    pub settings: BTreeMap<String, String>,
}

#[derive(Serialize, Tsify)]
pub struct Findings {
    pub report: Report,
    pub headline: Headline,
}

/// A method's outcome, for people.
#[derive(Serialize, Tsify, Default)]
pub struct Section {
    pub controls: Vec<Control>,
    pub warnings: Vec<Notice>,
    pub error: Option<Notice>,
    pub figures: Vec<FigureInfo>,
    pub details: Details,
    /// Whether it gives a new signal.
    pub derives: bool,
    /// Whether it gives paper at true scale.
    pub prints: bool,
    /// Whether it holds for any selection of this lead.
    pub ignores_range: bool,
}

/// Recordings go by ids that the caller chooses, so that they can be opened again in a new worker.
#[wasm_bindgen]
#[derive(Default)]
pub struct Workspace {
    studies: BTreeMap<u32, Rc<Study>>,
}

#[wasm_bindgen]
impl Workspace {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the files of one recording, and returns its name.
    pub fn open_files(
        &mut self,
        id: u32,
        files: Files,
        #[wasm_bindgen(unchecked_param_type = "ReadOptions")] options: JsValue,
    ) -> Result<String, JsValue> {
        Ok(self.keep(id, Study::open(&files.0, &from_js(options)?)?))
    }

    pub fn open_sample(&mut self, id: u32, name: &str) -> Result<String, JsValue> {
        Ok(self.keep(id, Study::new(synth::sample(name)?)))
    }

    pub fn open_values(
        &mut self,
        id: u32,
        values: Vec<f64>,
        #[wasm_bindgen(unchecked_param_type = "ReadOptions")] options: JsValue,
    ) -> Result<String, JsValue> {
        Ok(self.keep(id, Study::new(formats::from_values(values, &from_js(options)?)?)))
    }

    /// Opens the new signal that a method gives.
    pub fn open_derived(
        &mut self,
        id: u32,
        #[wasm_bindgen(unchecked_param_type = "Call")] call: JsValue,
    ) -> Result<String, JsValue> {
        let derived = self.apply(&from_js(call)?, Purpose::Data)?.output?.derived;
        let none = || Error::UnsuitableSignal("These settings give no new signal. Change them and try again.".into());
        Ok(self.keep(id, Study::new(derived.ok_or_else(none)?)))
    }

    pub fn close(&mut self, id: u32) {
        self.studies.remove(&id);
    }

    #[wasm_bindgen(unchecked_return_type = "RecordingFacts")]
    pub fn facts(&self, #[wasm_bindgen(unchecked_param_type = "Target")] target: JsValue) -> Result<JsValue, JsValue> {
        to_js(&RecordingFacts::of(&self.excerpt(&from_js(target)?)?))
    }

    pub fn samples(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Target")] target: JsValue,
    ) -> Result<Vec<f64>, JsValue> {
        Ok(self.excerpt(&from_js(target)?)?.samples().into_owned())
    }

    #[wasm_bindgen(unchecked_return_type = "Findings")]
    pub fn analyze(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Target")] target: JsValue,
        detector: Option<String>,
    ) -> Result<JsValue, JsValue> {
        let excerpt = self.excerpt(&from_js(target)?)?;
        let analysis = detector.map_or_else(|| Ok(excerpt.analysis()), |name| excerpt.analysis_by(&name))?;
        let report = Report::from_analysis(&excerpt, &analysis);
        to_js(&Findings { headline: Headline::of(&excerpt, &analysis, &report), report })
    }

    /// Writes the report as JSON under the name `file`. A day's beats as objects would take far more time and memory.
    pub fn write_report(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Target")] target: JsValue,
        detector: Option<String>,
        file: String,
        #[wasm_bindgen(unchecked_param_type = "(chunk: Uint8Array<ArrayBuffer>) => void")] sink: &Function,
    ) -> Result<(), JsValue> {
        let excerpt = self.excerpt(&from_js(target)?)?;
        let analysis = detector.map_or_else(|| Ok(excerpt.analysis()), |name| excerpt.analysis_by(&name))?;
        let report = Report { file, ..Report::from_analysis(&excerpt, &analysis) };
        stream(sink, |out| Ok(serde_json::to_writer(out, &report)?))
    }

    /// Writes the target's lead if it names one, else every channel.
    pub fn write_csv(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Target")] target: JsValue,
        #[wasm_bindgen(unchecked_param_type = "(chunk: Uint8Array<ArrayBuffer>) => void")] sink: &Function,
    ) -> Result<(), JsValue> {
        let target: Target = from_js(target)?;
        let Excerpt { study, selection, .. } = self.excerpt(&target)?;
        stream(sink, |out| output::write_samples(out, &study.recording, &selection, target.lead.is_none()))
    }

    /// Puts the target's whole lead into `drawings`: on paper, and as a strip.
    #[wasm_bindgen(unchecked_return_type = "[FigureInfo, FigureInfo]")]
    pub fn show_lead(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Target")] target: JsValue,
        filtered: bool,
        drawings: &mut Drawings,
    ) -> Result<JsValue, JsValue> {
        let excerpt = self.excerpt(&from_js(target)?)?;
        // The old lead goes first: two of a day's length may not fit.
        drawings.replace("lead", Vec::new());
        let ecg::LeadFigures { paper, strip } = ecg::lead_figures(&excerpt, filtered);
        to_js(&drawings.replace("lead", vec![paper, strip]))
    }

    /// Runs a method for the screen, and puts its figures into `drawings`.
    #[wasm_bindgen(unchecked_return_type = "Section")]
    pub fn show(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Call")] call: JsValue,
        drawings: &mut Drawings,
    ) -> Result<JsValue, JsValue> {
        let call: Call = from_js(call)?;
        let Outcome { output, controls, warnings } = self.apply(&call, Purpose::Screen)?;
        let section = Section { controls, warnings, ..Section::default() };
        to_js(&match output {
            Ok(output) => Section {
                figures: drawings.replace(&call.method, output.figures),
                details: output.details,
                ignores_range: output.ignores_range,
                derives: output.derived.is_some(),
                prints: output.printout.is_some(),
                ..section
            },
            Err(Error::ReadersNeeded) => return Err(Error::ReadersNeeded.into()),
            Err(error) => Section { error: Some(error.into()), ..section },
        })
    }

    /// Runs a method on all of its selection. `json` gets its fields under the name `file`, and `svg` its paper
    /// or else its figures.
    #[wasm_bindgen(unchecked_return_type = "Section")]
    pub fn run(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Call")] call: JsValue,
        file: &str,
        #[wasm_bindgen(unchecked_param_type = "((chunk: Uint8Array<ArrayBuffer>) => void) | undefined")] json: Option<
            Function,
        >,
        #[wasm_bindgen(unchecked_param_type = "((chunk: Uint8Array<ArrayBuffer>) => void) | undefined")] svg: Option<
            Function,
        >,
    ) -> Result<JsValue, JsValue> {
        let Outcome { output, controls, warnings } = self.apply(&from_js(call)?, Purpose::Data)?;
        let output = output?;
        if let Some(sink) = svg {
            let text = match &output.printout {
                Some(printout) => printout.sheet.svg(),
                None => figure::to_svg(&output.figures.iter().collect::<Vec<_>>(), &Viewport::default()),
            };
            stream(&sink, |out| out.write_all(text.as_bytes()))?;
        }
        if let Some(sink) = json {
            stream(&sink, |out| output.write_json(out, file, &warnings))?;
        }
        to_js(&Section { controls, warnings, details: output.details, ..Section::default() })
    }
}

impl Workspace {
    fn keep(&mut self, id: u32, study: Rc<Study>) -> String {
        let name = study.recording.name.clone();
        self.studies.insert(id, study);
        name
    }

    pub(super) fn excerpt(&self, target: &Target) -> Result<Excerpt, Error> {
        let closed = || Error::BadOption("This recording has been closed. Open it again.".into());
        let study = self.studies.get(&target.id).ok_or_else(closed)?;
        let excerpt = study.excerpt(target.lead.as_deref(), target.start_s, target.duration_s)?;
        Ok(Excerpt { corrections: target.corrections.as_deref().unwrap_or_default().into(), ..excerpt })
    }

    pub(super) fn apply(&self, call: &Call, purpose: Purpose) -> Result<Outcome, Error> {
        let others = call.others.iter().map(|target| self.excerpt(target)).collect::<Result<Vec<_>, _>>()?;
        Ok(views::find_method(&call.method)?.apply(
            &self.excerpt(&call.target)?,
            &others,
            call.settings.clone(),
            purpose,
        ))
    }
}
