//! The standard names of leads, and the limb leads that follow from I and II.

use crate::formats::limits;
use crate::recording::{Channel, Samples};

pub const TWELVE: [&str; 12] = ["I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6"];

/// SCP-ECG's lead codes, which DICOM and ISO 11073 took over.
const FROM_CODE_1: [&str; 20] = [
    "I", "II", "V1", "V2", "V3", "V4", "V5", "V6", "V7", "V2R", "V3R", "V4R", "V5R", "V6R", "V7R", "X", "Y", "Z",
    "CC5", "CM5",
];
const FROM_CODE_61: [&str; 9] = ["III", "aVR", "aVL", "aVF", "-aVR", "V8", "V9", "V8R", "V9R"];

/// The weights of I and II in each, by Einthoven's and Goldberger's equations.
const DERIVED: [(&str, f64, f64); 4] =
    [("III", -1.0, 1.0), ("aVR", -0.5, -0.5), ("aVL", 1.0, -0.5), ("aVF", -0.5, 1.0)];

pub fn by_code(code: u8) -> Option<&'static str> {
    let code = usize::from(code);
    FROM_CODE_1.get(code.wrapping_sub(1)).or(FROM_CODE_61.get(code.wrapping_sub(61))).copied()
}

/// The lead that is meant by `AVR`, `Lead I (Einthoven)` or `MDC_ECG_LEAD_V1`.
pub fn by_name(text: &str) -> Option<&'static str> {
    let is_filler = |word: &str| ["", "MDC", "ECG", "LEAD"].iter().any(|filler| word.eq_ignore_ascii_case(filler));
    let mut words = text.split('(').next()?.split([' ', '_']).filter(|word| !is_filler(word));
    let (word, None) = (words.next()?, words.next()) else { return None };
    let word = if word.eq_ignore_ascii_case("aVRneg") { "-aVR" } else { word };
    FROM_CODE_1.into_iter().chain(FROM_CODE_61).find(|name| name.eq_ignore_ascii_case(word))
}

/// Where I and II are the only limb leads, puts the other four after them, if they fit in memory.
pub fn derive_limb_leads(file_name: &str, channels: &mut Vec<Channel>) {
    let find = |label: &str| channels.iter().position(|lead| lead.label == label);
    let (Some(first), Some(second)) = (find("I"), find("II")) else { return };
    let (one, two, total) = (&channels[first], &channels[second], channels.len() + DERIVED.len());
    if DERIVED.iter().any(|(label, ..)| find(label).is_some())
        || (one.unit.is_none() || one.unit != two.unit || one.fs_hz != two.fs_hz)
        || total > limits::MAX_CHANNELS
        || limits::check_samples::<f64>(file_name, total, one.samples.len() as u64).is_err()
    {
        return;
    }
    let (values_one, values_two) = (one.samples.read_all(), two.samples.read_all());
    let derived = DERIVED.map(|(label, weight_one, weight_two)| {
        let sums = values_one.iter().zip(values_two.iter()).map(|(one, two)| weight_one * one + weight_two * two);
        let values = sums.map(|sum| if sum.abs() <= limits::MAX_MAGNITUDE { sum } else { f64::NAN }).collect();
        Channel { label: label.into(), unit: one.unit.clone(), fs_hz: one.fs_hz, samples: Samples::Values(values) }
    });
    let after = first.max(second) + 1;
    channels.splice(after..after, derived);
}
