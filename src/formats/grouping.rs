//! Sorts files into recordings.

use std::collections::HashMap;

use serde::Serialize;
use tsify::Tsify;

use super::{InputFile, format_of, names, wfdb};

/// The files of one recording.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Tsify)]
pub struct Group {
    /// Indices into the files given, the main file first. Two headers may share a signal file.
    pub members: Vec<usize>,
    pub missing: Vec<Companion>,
}

/// A file that belongs to a recording.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Tsify)]
pub struct Companion {
    /// As it would stand in [`InputFile::name`]; always in the folder of the file that asks for it.
    pub name: String,
    pub required: bool,
}

/// Sorts files into recordings, in the order given, by their first [`HEAD_BYTES`](super::HEAD_BYTES).
///
/// Every file is in a group, readable or not. Fetch what is missing and call again: a header names more files.
pub fn group(heads: &[InputFile]) -> Vec<Group> {
    let by_name = names::Index::new(heads);
    let formats: Vec<_> = heads.iter().map(format_of).collect();
    let mut groups: Vec<Group> = (0..heads.len()).map(|main| Group { members: vec![main], missing: vec![] }).collect();
    let companions: Vec<Vec<Companion>> =
        heads.iter().zip(&formats).map(|(head, format)| format.map_or(vec![], |f| (f.companions)(head))).collect();

    let mut is_claimed = vec![false; heads.len()];
    for (group, wanted) in groups.iter_mut().zip(&companions) {
        for companion in wanted {
            match by_name.find(&companion.name) {
                // A file with companions of its own stays a recording, or two such files could claim each other.
                Some(found) if !companions[found].is_empty() || group.members.contains(&found) => {}
                Some(found) => {
                    group.members.push(found);
                    is_claimed[found] = true;
                }
                None => group.missing.push(companion.clone()),
            }
        }
    }

    // Raw samples and annotations have no signature: they join their header, or wait for it together.
    let mut waiting: HashMap<String, usize> = HashMap::new();
    for (index, head) in heads.iter().enumerate() {
        if is_claimed[index] || formats[index].is_some() {
            continue;
        }
        let Some(header) = wfdb::header_for(head) else { continue };
        let found = by_name.find(&header.name).filter(|&found| !is_claimed[found]);
        let owner = found.unwrap_or_else(|| *waiting.entry(header.name.clone()).or_insert(index));
        if owner != index {
            groups[owner].members.push(index);
            is_claimed[index] = true;
        }
        if found.is_none() && (header.required || groups[owner].missing.is_empty()) {
            groups[owner].missing = vec![header];
        }
    }

    groups.retain(|group| !is_claimed[group.members[0]]);
    groups.sort_by_key(|group| group.members.iter().min().copied());
    groups
}
