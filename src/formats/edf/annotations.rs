//! The time-stamped annotation lists of EDF+ (section 2.2 of its specification), and BioSemi's triggers.

use crate::base::order::Order;
use crate::formats::encoding;
use crate::recording::{Annotation, Marker};

/// Ends a time stamp, and each text.
const END: u8 = 20;
/// Stands between an onset and a duration.
const DURATION: u8 = 21;
/// A beat named without a class is `N`, as WFDB's detectors write it.
const BEAT_NAMES: [(&str, &[&str]); 5] = [
    ("N", &["normal", "normalbeat", "beat", "heartbeat", "qrs", "rpeak", "rwave", "rtop"]),
    ("V", &["pvc", "veb", "ves", "ventricularbeat", "prematureventricularcontraction"]),
    ("S", &["pac", "apc", "sveb", "sves", "supraventricularbeat", "atrialprematurebeat"]),
    ("F", &["fusionbeat"]),
    ("/", &["pacedbeat"]),
];
const BEAT_SYMBOLS: [&str; 19] =
    ["N", "L", "R", "B", "e", "j", "A", "a", "J", "S", "n", "V", "E", "r", "F", "/", "f", "Q", "?"];
/// Marks that are mostly further apart than this are sleep stages or single events, and no list of every beat.
const LONGEST_BEAT_INTERVAL_S: f64 = 3.0;

/// When a record starts, from the list that opens its first annotation signal.
pub fn record_start_s(bytes: &[u8]) -> Option<f64> {
    seconds(bytes[..bytes.iter().position(|&byte| byte == END)?].split(|&byte| byte == DURATION).next()?)
}

fn seconds(digits: &[u8]) -> Option<f64> {
    std::str::from_utf8(digits).ok()?.trim().parse().ok().filter(|seconds: &f64| seconds.is_finite())
}

/// The texts in one record's part of an annotation signal, with their onsets. `None` stands for a damaged list.
pub fn texts(bytes: &[u8]) -> impl Iterator<Item = Option<Marker>> {
    bytes.split(|&byte| byte == 0).filter(|list| !list.is_empty()).flat_map(|list| {
        let mut parts = list.split(|&byte| byte == END);
        let mut stamp = parts.next().unwrap_or_default().split(|&byte| byte == DURATION).map(seconds);
        let (onset_s, duration_s) = (stamp.next().flatten(), stamp.next().flatten());
        let texts = parts.filter(|text| !text.is_empty());
        texts.map(move |text| Some(Marker { time_s: onset_s?, duration_s, text: encoding::decode(text).trim().into() }))
    })
}

/// Where in one record's part of a Status channel the trigger code, its low 16 bits, changes to one that is not 0.
pub fn triggers(bytes: &[u8], last: &mut Option<u16>) -> impl Iterator<Item = (usize, String)> {
    let codes = bytes.chunks_exact(3).map(|sample| u16::from_le_bytes([sample[0], sample[1]])).enumerate();
    let changes = codes.filter(|&(_, code)| last.replace(code).is_some_and(|before| before != code) && code != 0);
    changes.map(|(index, code)| (index, format!("Trigger {code}")))
}

/// Texts that name beats become beats if they come as densely as beats do. The others stay markers.
pub fn classify(mut texts: Vec<Marker>) -> (Vec<Annotation>, Vec<Marker>) {
    texts.order_by(|a, b| a.time_s.total_cmp(&b.time_s));
    let beat = |Marker { time_s, text, .. }: &Marker| {
        Some(Annotation { time_s: *time_s, symbol: beat_symbol(text)?, note: text.clone() })
    };
    let beats: Vec<Annotation> = texts.iter().filter_map(beat).collect();
    let close = beats.windows(2).filter(|pair| pair[1].time_s - pair[0].time_s <= LONGEST_BEAT_INTERVAL_S).count();
    if close * 2 < beats.len() {
        return (Vec::new(), texts);
    }
    texts.retain(|marker| beat_symbol(&marker.text).is_none());
    (beats, texts)
}

fn beat_symbol(text: &str) -> Option<&'static str> {
    let name = text.to_lowercase().replace([' ', '-', '_'], "");
    let by_name = BEAT_NAMES.iter().find(|(_, names)| names.contains(&name.as_str())).map(|&(symbol, _)| symbol);
    BEAT_SYMBOLS.into_iter().find(|&symbol| symbol == text).or(by_name)
}
