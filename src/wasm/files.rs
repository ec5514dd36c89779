//! Files on their way in.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use crate::formats::{self, InputFile};
use crate::study::preview::Preview;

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

    #[wasm_bindgen(unchecked_return_type = "Preview")]
    pub fn preview(
        &self,
        #[wasm_bindgen(unchecked_param_type = "ReadOptions")] options: JsValue,
    ) -> Result<JsValue, JsValue> {
        to_js(&Preview::of(&self.0, &from_js(options)?))
    }

    /// Whether a file that starts with `head` is worth giving to `unpack`.
    pub fn may_be_archive(head: &[u8]) -> bool {
        formats::may_be_archive(head)
    }

    /// The name and bytes of each file in an archive; nothing for another file.
    #[wasm_bindgen(unchecked_return_type = "[string, Uint8Array][] | undefined")]
    pub fn unpack(name: String, bytes: Vec<u8>) -> Result<JsValue, JsValue> {
        let entry = |InputFile { name, bytes }| Array::of2(&name.into(), &Uint8Array::from(&bytes[..]));
        let files = formats::unpack(&InputFile { name, bytes })?;
        Ok(files.map_or(JsValue::UNDEFINED, |files| files.into_iter().map(entry).collect::<Array>().into()))
    }
}
