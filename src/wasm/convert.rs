//! Values, errors and streams of bytes across the boundary.

use std::io::{self, BufWriter, Write};

use js_sys::{Function, Uint8Array};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

use crate::base::error::{Error, Notice};

const CHUNK_BYTES: usize = 1 << 20;

/// Gives what `JSON.parse` would: plain objects, and `null` for `None`.
pub fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

pub fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T, Error> {
    serde_wasm_bindgen::from_value(value)
        .map_err(|cause| Error::BadOption(format!("An option has the wrong type ({cause}).")))
}

/// An error is thrown as `{code, message}`, which survives the way out of a worker.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        to_js(&Notice::from(error)).unwrap_or_else(|failure| failure)
    }
}

/// Hands what `write` writes to `sink` in chunks, since a day's table is longer than a JavaScript string can be.
/// The buffer's type is named so that a writer's many small writes need no call each.
pub fn stream(sink: &Function, write: impl FnOnce(&mut BufWriter<Sink>) -> io::Result<()>) -> Result<(), JsValue> {
    let mut out = BufWriter::with_capacity(CHUNK_BYTES, Sink { function: sink, thrown: None });
    let written = write(&mut out).and_then(|()| out.flush());
    let (sink, _) = out.into_parts();
    written.map_err(|cause| sink.thrown.unwrap_or_else(|| cause.to_string().into()))
}

pub struct Sink<'a> {
    function: &'a Function,
    thrown: Option<JsValue>,
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.thrown = self.function.call1(&JsValue::NULL, &Uint8Array::from(bytes)).err();
        if self.thrown.is_some() { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
