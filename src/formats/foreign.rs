//! Names the kind of a file that no reader takes.

use super::{InputFile, encoding, picture};
use crate::base::error::Error;

const EXPORT: &str = "Export the signal as CSV, WAV or WFDB.";
const UNPACK: &str = "Unpack it and open the files inside.";
const CONVERT_SOUND: &str = "Convert it to WAV.";
const CONVERT_PHOTO: &str = "Save it as JPEG, or take a screenshot of it. An iPhone takes JPEG photos with Settings > Camera > Formats > Most Compatible.";
const OTHER_XML: &str = "an HTML page or an unknown kind of XML";
const EXPORT_XML: &str = "Export the ECG as HL7 aECG, GE MUSE XML or Philips Sierra XML, or as CSV.";

/// The offset of a signature, the signature, what it marks, and the remedy.
const SIGNATURES: &[(usize, &[u8], &str, &str)] = &[
    (4, b"ftyphei", "a HEIC photo", CONVERT_PHOTO),
    (4, b"ftypmif1", "a HEIC or AVIF photo", CONVERT_PHOTO),
    (4, b"ftypavif", "an AVIF photo", "Save it as JPEG or PNG, or take a screenshot of it."),
    (4, b"ftyp", "a photo, video or sound file", EXPORT),
    (0, b"PK\x03\x04", "a zip archive", UNPACK),
    (0, b"\x1f\x8b\x08", "a gzip archive", UNPACK),
    (0, b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (0, b"Rar!", "a RAR archive", UNPACK),
    (257, b"ustar", "a tar archive", UNPACK),
    (0, b"\x89HDF", "an HDF5 file", EXPORT),
    (0, b"fLaC", "a FLAC sound file", CONVERT_SOUND),
    (0, b"OggS", "an Ogg sound file", CONVERT_SOUND),
    (0, b"ID3\x03", "an MP3 sound file", CONVERT_SOUND),
    (0, b"ID3\x04", "an MP3 sound file", CONVERT_SOUND),
    (0, b"\x7fELF", "a program", "Choose a recording."),
    (0, b"{\\rtf", "a rich-text document", "Save it as plain text."),
];

/// What the file is and what to do about it, if its head tells.
pub fn kind(head: &[u8]) -> Option<(&'static str, &'static str)> {
    let has = |offset: usize, signature: &[u8]| head.get(offset..).is_some_and(|rest| rest.starts_with(signature));
    if let Some(&(.., kind, remedy)) = SIGNATURES.iter().find(|(offset, signature, ..)| has(*offset, signature)) {
        return Some((kind, remedy));
    }
    if picture::is_picture(head) {
        return Some(("a picture or PDF in an archive", UNPACK));
    }
    let text = encoding::text_of(head)?;
    let mut marks = text.chars().filter(|mark| !mark.is_whitespace());
    match (marks.next()?, marks.next()?) {
        ('<', '?' | '!') => Some((OTHER_XML, EXPORT_XML)),
        ('<', _) if text.trim_start().split(['\n', '\r']).next()?.trim_end().ends_with('>') => {
            Some((OTHER_XML, EXPORT_XML))
        }
        _ => None,
    }
}

pub fn refusal(file: &InputFile) -> Error {
    let name = &file.name;
    if file.bytes.is_empty() {
        return Error::Empty(format!("{name} is empty. Save or download it again."));
    }
    Error::Unsupported(match kind(file.head()) {
        Some((kind, remedy)) => format!("{name} is {kind}, which ECG Lens does not read. {remedy}"),
        None => format!("{name} holds binary data of an unknown kind. {EXPORT}"),
    })
}
