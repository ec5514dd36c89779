//! Finds the real recordings that some tests read.

use std::path::{Path, PathBuf};

use ecg_lens::formats::{self, InputFile, ReadOptions};
use ecg_lens::recording::Recording;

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
    let load = |name: &str| Some(InputFile { name: name.into(), bytes: std::fs::read(name).ok()? });
    let mut files = vec![load(hea.to_str().unwrap()).unwrap_or_else(|| panic!("cannot open {}", hea.display()))];
    let missing = formats::group(&files).remove(0).missing;
    files.extend(missing.iter().filter_map(|companion| load(&companion.name)));
    formats::read(&files, &ReadOptions::default()).unwrap()
}
