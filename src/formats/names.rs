//! File names, which may hold folders written with either slash.

use std::collections::HashMap;

use serde::Serialize;
use tsify::Tsify;

use super::InputFile;

/// The folder with its closing slash, and the rest.
fn split_folder(name: &str) -> (&str, &str) {
    name.split_at(name.rfind(['/', '\\']).map_or(0, |slash| slash + 1))
}

pub fn has_extension(name: &str, wanted: &str) -> bool {
    split_folder(name).1.rsplit_once('.').is_some_and(|(_, extension)| extension.eq_ignore_ascii_case(wanted))
}

pub fn with_extension(name: &str, extension: &str) -> String {
    let (folder, file) = split_folder(name);
    format!("{folder}{}.{extension}", file.rsplit_once('.').map_or(file, |(stem, _)| stem))
}

/// `other` in the folder of `name`. Its own folders and drive are dropped, so a file cannot point out of its folder.
pub fn beside(name: &str, other: &str) -> Option<String> {
    let file = other.rsplit(['/', '\\', ':']).next().filter(|file| !file.trim_matches('.').is_empty())?;
    Some(format!("{}{file}", split_folder(name).0))
}

/// Finds files by name: exactly, or else in any letter case, as Windows and macOS do.
pub struct Index<'a> {
    exact: HashMap<&'a str, usize>,
    any_case: HashMap<(&'a str, String), usize>,
}

impl<'a> Index<'a> {
    pub fn new(files: &'a [InputFile]) -> Self {
        let names = || files.iter().enumerate().rev().map(|(index, file)| (file.name.as_str(), index));
        Self { exact: names().collect(), any_case: names().map(|(name, index)| (fold_case(name), index)).collect() }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).or_else(|| self.any_case.get(&fold_case(name))).copied()
    }
}

fn fold_case(name: &str) -> (&str, String) {
    let (folder, file) = split_folder(name);
    (folder, file.to_lowercase())
}

/// A file that belongs to a recording.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Tsify)]
pub struct Companion {
    /// As it would stand in [`InputFile::name`]; always in the folder of the file that asks for it.
    pub name: String,
    pub required: bool,
}
