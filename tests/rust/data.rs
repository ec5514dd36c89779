//! Finds the real recordings that some tests read.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ecg_lens::formats::{self, InputFile, ReadOptions};
use ecg_lens::recording::{Annotation, Channel, Recording};

/// `folder` under `ECG_LENS_DATA` or `../shared/data`. Without it a test fails in CI, and elsewhere is told to skip.
pub fn real_data(folder: &str) -> Option<PathBuf> {
    let beside = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    let path = std::env::var_os("ECG_LENS_DATA").map_or_else(beside, PathBuf::from).join(folder);
    if path.exists() {
        return Some(path);
    }
    let message = format!("{} is missing; set ECG_LENS_DATA to the data folder", path.display());
    assert!(std::env::var_os("CI").is_none(), "{message}");
    // Written past the test harness, which hides `eprintln!` of a passing test.
    std::io::Write::write_all(&mut std::io::stderr(), format!("SKIPPED: {message}\n").as_bytes()).ok();
    None
}

/// Reads the record that the header `hea` describes, with its annotations if it has any.
pub fn read_record(hea: &Path) -> Recording {
    let load = |name: &str| Some(InputFile::new(name, std::fs::read(name).ok()?));
    let mut files = vec![load(hea.to_str().unwrap()).unwrap_or_else(|| panic!("cannot open {}", hea.display()))];
    let missing = formats::group(&files).remove(0).missing;
    files.extend(missing.iter().filter_map(|companion| load(&companion.name)));
    formats::read(&files, &ReadOptions::default()).unwrap()
}

/// The split of MIT-BIH by de Chazal, O'Dwyer and Reilly (2004), and the four paced records that it leaves out.
pub const DS1: &str = "101 106 108 109 112 114 115 116 118 119 122 124 201 203 205 207 208 209 215 220 223 230";
pub const DS2: &str = "100 103 105 111 113 117 121 123 200 202 210 212 213 214 219 221 222 228 231 232 233 234";
pub const PACED: &str = "102 104 107 217";

/// The headers of the records of the Supraventricular Arrhythmia Database that no model was fitted on.
pub fn svdb_kept_aside() -> Option<Vec<PathBuf>> {
    let folder = real_data("svdb")?;
    let names = std::fs::read_to_string(folder.join("check.txt")).unwrap();
    Some(names.split_whitespace().map(|name| folder.join(format!("{name}.hea"))).collect())
}

/// The samples of the first lead that the annotations give to any of these rhythms, such as `AFIB`, `VT` or `B`.
/// `VF` includes what is marked by brackets.
pub fn reference_rhythm(recording: &Recording, names: &[&str]) -> Vec<Range<usize>> {
    let Channel { fs_hz, samples, .. } = &recording.channels[0];
    let spans = |symbols: &[&str], is_wanted: &dyn Fn(&Annotation) -> bool| {
        let marks: Vec<_> = recording.annotations.iter().filter(|mark| symbols.contains(&mark.symbol)).collect();
        let at = |index: usize| marks.get(index).map_or(samples.len(), |mark| (mark.time_s * fs_hz).round() as usize);
        (0..marks.len()).filter(|&index| is_wanted(marks[index])).map(|index| at(index)..at(index + 1)).collect()
    };
    let named: Vec<_> = spans(&["+"], &|mark| names.contains(&mark.note.trim_matches(['(', ' '])));
    [named, spans(&["[", "]"], &|mark| mark.symbol == "[" && names.contains(&"VF"))].concat()
}
