//! The codes of leads, and the limb leads that follow from I and II.

use crate::formats::limits;
use crate::recording::LeadName::{self, *};
use crate::recording::{Channel, Samples};

/// SCP-ECG's lead codes, which DICOM and ISO 11073 took over.
const FROM_CODE_1: [LeadName; 20] =
    [I, II, V1, V2, V3, V4, V5, V6, V7, V2R, V3R, V4R, V5R, V6R, V7R, X, Y, Z, CC5, CM5];
const FROM_CODE_61: [LeadName; 9] = [III, AVR, AVL, AVF, MinusAVR, V8, V9, V8R, V9R];

/// The weights of I and II in each, by Einthoven's and Goldberger's equations.
const DERIVED: [(LeadName, f64, f64); 4] = [(III, -1.0, 1.0), (AVR, -0.5, -0.5), (AVL, 1.0, -0.5), (AVF, -0.5, 1.0)];

pub fn by_code(code: u8) -> Option<&'static str> {
    let code = usize::from(code);
    FROM_CODE_1.get(code.wrapping_sub(1)).or(FROM_CODE_61.get(code.wrapping_sub(61))).map(|lead| lead.name())
}

/// The usual spelling of the lead that `text` names.
pub fn by_name(text: &str) -> Option<&'static str> {
    LeadName::parse(text).map(LeadName::name)
}

/// Where I and II are the only limb leads, puts the other four after them, if they fit in memory.
pub fn derive_limb_leads(file_name: &str, channels: &mut Vec<Channel>) {
    let find = |name| channels.iter().position(|lead| lead.kind.lead() == Some(name));
    let (Some(first), Some(second)) = (find(I), find(II)) else { return };
    let (one, two, total) = (&channels[first], &channels[second], channels.len() + DERIVED.len());
    if DERIVED.iter().any(|&(name, ..)| find(name).is_some())
        || (one.unit.is_none() || one.unit != two.unit || one.fs_hz != two.fs_hz)
        || total > limits::MAX_CHANNELS
        || limits::check_samples::<f64>(file_name, total, one.samples.len() as u64).is_err()
    {
        return;
    }
    let (values_one, values_two) = (one.samples.read_all(), two.samples.read_all());
    let derived = DERIVED.map(|(name, weight_one, weight_two)| {
        let sums = values_one.iter().zip(values_two.iter()).map(|(one, two)| weight_one * one + weight_two * two);
        let values = sums.map(|sum| if sum.abs() <= limits::MAX_MAGNITUDE { sum } else { f64::NAN }).collect();
        Channel::new(name.name(), one.unit.clone(), one.fs_hz, Samples::Values(values))
    });
    let after = first.max(second) + 1;
    channels.splice(after..after, derived);
}
