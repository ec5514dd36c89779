//! From a picture or a PDF of an ECG to a recording, and back.

pub mod decode;
pub mod drawing;
pub mod paper;
pub mod pdf;
pub mod print;
pub mod trace;
