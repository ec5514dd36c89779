//! The time-stamped annotation lists of EDF+ (section 2.2 of its specification), and BioSemi's triggers.

use crate::formats::encoding;
use crate::recording::Annotation;

/// Ends a time stamp, and each text.
const END: u8 = 20;
/// Stands between an onset and a duration.
const DURATION: u8 = 21;
/// WFDB's mnemonic for a comment.
const NOTE: &str = "\"";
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
    onset_s(&bytes[..bytes.iter().position(|&byte| byte == END)?])
}

fn onset_s(stamp: &[u8]) -> Option<f64> {
    let onset = std::str::from_utf8(stamp.split(|&byte| byte == DURATION).next()?).ok()?;
    onset.trim().parse().ok().filter(|onset_s: &f64| onset_s.is_finite())
}

/// The texts in one record's part of an annotation signal, with their onsets. `None` stands for a damaged list.
pub fn texts(bytes: &[u8]) -> impl Iterator<Item = Option<(f64, String)>> {
    bytes.split(|&byte| byte == 0).filter(|list| !list.is_empty()).flat_map(|list| {
        let mut parts = list.split(|&byte| byte == END);
        let onset_s = parts.next().and_then(onset_s);
        let texts = parts.filter(|text| !text.is_empty());
        texts.map(move |text| Some((onset_s?, encoding::decode(text).trim().to_owned())))
    })
}

/// Where in one record's part of a Status channel the trigger code, its low 16 bits, changes to one that is not 0.
pub fn triggers(bytes: &[u8], last: &mut Option<u16>) -> impl Iterator<Item = (usize, String)> {
    let codes = bytes.chunks_exact(3).map(|sample| u16::from_le_bytes([sample[0], sample[1]])).enumerate();
    let changes = codes.filter(|&(_, code)| last.replace(code).is_some_and(|before| before != code) && code != 0);
    changes.map(|(index, code)| (index, format!("Trigger {code}")))
}

/// Puts texts in order of time. Those that name beats become beats if they come as densely as beats do.
pub fn classify(mut texts: Vec<(f64, String)>) -> Vec<Annotation> {
    texts.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut marks: Vec<Annotation> =
        texts.into_iter().map(|(time_s, note)| Annotation { time_s, symbol: beat_symbol(&note), note }).collect();
    let beats_s: Vec<f64> = marks.iter().filter(|mark| mark.symbol != NOTE).map(|mark| mark.time_s).collect();
    let close = beats_s.windows(2).filter(|pair| pair[1] - pair[0] <= LONGEST_BEAT_INTERVAL_S).count();
    if close * 2 < beats_s.len() {
        marks.iter_mut().for_each(|mark| mark.symbol = NOTE);
    }
    marks
}

fn beat_symbol(text: &str) -> &'static str {
    let name = text.to_lowercase().replace([' ', '-', '_'], "");
    let by_name = BEAT_NAMES.iter().find(|(_, names)| names.contains(&name.as_str())).map(|&(symbol, _)| symbol);
    BEAT_SYMBOLS.into_iter().find(|&symbol| symbol == text).or(by_name).unwrap_or(NOTE)
}
