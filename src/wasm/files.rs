//! Files on their way in.

use wasm_bindgen::prelude::*;

use super::convert::to_js;
use crate::formats::{self, InputFile};
use crate::rate_choices::rate_choices;

#[wasm_bindgen]
#[derive(Default)]
pub struct Files(pub(super) Vec<InputFile>);

#[wasm_bindgen]
impl Files {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Refuses a file that is too large, before it is read.
    pub fn check_size(name: &str, bytes: f64) -> Result<(), JsValue> {
        Ok(formats::check_size(name, bytes)?)
    }

    pub fn add(&mut self, name: String, bytes: Vec<u8>) {
        self.0.push(InputFile { name, bytes });
    }

    /// Sorts the files into recordings. Their first `head_bytes` are enough for that.
    #[wasm_bindgen(unchecked_return_type = "Group[]")]
    pub fn group(&self) -> Result<JsValue, JsValue> {
        to_js(&formats::group(&self.0))
    }

    #[wasm_bindgen(unchecked_return_type = "RateChoice[]")]
    pub fn rate_choices(&self) -> Result<JsValue, JsValue> {
        to_js(&rate_choices(&self.0)?)
    }
}
