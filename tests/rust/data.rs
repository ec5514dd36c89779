//! Finds the real recordings that some tests read.

use std::path::PathBuf;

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
