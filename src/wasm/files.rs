//! Files on their way in.

use std::sync::Arc;

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use crate::base::error::Error;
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

    /// Given the heads of a recording's files, refuses them if the whole files come to too many `bytes`.
    pub fn check_total_size(&self, bytes: f64) -> Result<(), JsValue> {
        Ok(formats::check_total_size(&self.0, bytes)?)
    }

    /// Takes the memory for a file of `bytes`, which `append` then fills. So no caller needs to hold a whole file.
    pub fn begin(&mut self, name: String, bytes: usize) -> Result<(), JsValue> {
        let mut room = Vec::new();
        room.try_reserve_exact(bytes).map_err(|_| {
            Error::OverLimit(format!("{name} does not fit in the memory that is left. Close other recordings first."))
        })?;
        self.0.push(InputFile::new(name, room));
        Ok(())
    }

    /// Adds to the file that was begun last.
    pub fn append(&mut self, chunk: &[u8]) {
        if let Some(file) = self.0.last_mut() {
            Arc::make_mut(&mut file.bytes).extend_from_slice(chunk);
        }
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

    /// The name and bytes of each file in the first, if that is an archive.
    #[wasm_bindgen(unchecked_return_type = "[string, Uint8Array][] | undefined")]
    pub fn unpack(self) -> Result<JsValue, JsValue> {
        let entry = |InputFile { name, bytes }| Array::of2(&name.into(), &Uint8Array::from(&bytes[..]));
        let files = self.0.first().map(formats::unpack).transpose()?.flatten();
        Ok(files.map_or(JsValue::UNDEFINED, |files| files.into_iter().map(entry).collect::<Array>().into()))
    }
}
