//! Sorts files into recordings.

use std::collections::{HashMap, HashSet, VecDeque};

use serde::Serialize;
use tsify::Tsify;

use super::{Companion, InputFile, format_of, names, wfdb};
use crate::base::order::Order;

/// The files of one recording.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Tsify)]
pub struct Group {
    /// Indices into the files given, the main file first. Two headers may share a signal file.
    pub members: Vec<usize>,
    pub missing: Vec<Companion>,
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

    let lists_segments: Vec<bool> = heads.iter().map(wfdb::lists_segments).collect();

    let mut is_claimed = vec![false; heads.len()];
    // For each segment's header, that of its record.
    let mut record_of: HashMap<usize, usize> = HashMap::new();
    for (main, group) in groups.iter_mut().enumerate() {
        let mut seen = HashSet::new();
        let mut wanted: VecDeque<(&Companion, bool)> = companions[main].iter().map(|own| (own, true)).collect();
        while let Some((companion, is_own)) = wanted.pop_front() {
            let found = by_name.find(&companion.name);
            if found == Some(main) || !seen.insert(found.ok_or(&companion.name)) {
                continue;
            }
            let Some(found) = found else {
                group.missing.extend((is_own || companion.required).then(|| companion.clone()));
                continue;
            };
            if lists_segments[main] && is_own && !lists_segments[found] {
                wanted.extend(companions[found].iter().map(|of_segment| (of_segment, false)));
                record_of.insert(found, main);
            } else if companions[found].iter().any(|own| own.required || !companion.required) {
                // Any other file with companions of its own stays a recording, or two could claim each other.
                // Only one that needs none of them, as a MAT file, yields to a header that needs it.
                continue;
            }
            group.members.push(found);
            is_claimed[found] = true;
        }
    }

    // Raw samples and annotations have no signature: they join their header, or wait for it together.
    let mut waiting: HashMap<String, usize> = HashMap::new();
    for (index, head) in heads.iter().enumerate() {
        if is_claimed[index] || lists_segments[index] {
            continue;
        }
        if formats[index].is_some() {
            let owner = wfdb::possible_owner(head).filter(|name| by_name.find(name).is_none());
            groups[index].missing.extend(owner.map(|name| Companion { name, required: false }));
            continue;
        }
        let Some(header) = wfdb::header_for(head) else { continue };
        let found = by_name.find(&header.name).map(|found| record_of.get(&found).copied().unwrap_or(found));
        let found = found.filter(|&found| !is_claimed[found]);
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
    groups.order_by_key(|group| group.members.iter().min().copied());
    groups
}
