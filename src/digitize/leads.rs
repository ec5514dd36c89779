//! Panels to leads in millivolts, each with how far it can be trusted.

use super::beat::Beats;
use super::layout::Panel;
use super::scale::Scale;
use super::track::Track;
use crate::dsp::stats;

/// 20 samples a millimetre at the usual speed, which is finer than any print.
pub const FS_HZ: f64 = 500.0;
/// The marks of one beat in two leads lie this close.
const SAME_BEAT_S: f64 = 0.12;

#[derive(Debug, Clone)]
pub struct Lead {
    pub label: String,
    /// At [`FS_HZ`], from the start of the sheet; NaN where the lead does not stand or could not be read.
    pub values: Vec<f64>,
    pub beats: Beats,
    pub seen_s: f64,
    /// From 0 to 1: the share followed along one clear line, times the share of beats that the other leads confirm.
    pub confidence: f64,
}

/// All of one length, in the order of their first panels.
pub fn read(tracks: &[Track], panels: &[Panel], scales: &[Scale]) -> Vec<Lead> {
    let step_of = |track: &Track| scales[track.page].px_per_s / FS_HZ;
    let rows: Vec<Vec<f64>> = tracks.iter().map(|track| track.sampled(step_of(track))).collect();
    let mut labels: Vec<&str> = panels.iter().map(|panel| panel.lead.as_str()).collect();
    labels.dedup();
    let lead = |label: &str| {
        let (mut values, mut clear, mut length) = (Vec::new(), 0.0, 0.0);
        for Panel { track, span, offset, .. } in panels.iter().filter(|panel| panel.lead == label) {
            let (row, track) = (&rows[*track], &tracks[*track]);
            let [first, end, shift] = [span[0], span[1], *offset].map(|place| (place / step_of(track)).ceil() as usize);
            let part = &row[first.min(row.len())..end.max(first).min(row.len())];
            let level = stats::median(part).unwrap_or_default();
            values.resize(shift + first, f64::NAN);
            values.extend(part.iter().map(|height| (height - level) / scales[track.page].px_per_mv));
            clear += track.clarity_in(*span) * (span[1] - span[0]);
            length += span[1] - span[0];
        }
        let (beats, seen_s) =
            (Beats::of(&values, FS_HZ), values.iter().filter(|value| value.is_finite()).count() as f64 / FS_HZ);
        Lead { label: label.into(), values, beats, seen_s, confidence: if length > 0.0 { clear / length } else { 0.0 } }
    };
    let mut leads: Vec<Lead> = labels.into_iter().map(lead).collect();
    let count = leads.iter().map(|lead| lead.values.len()).max().unwrap_or(0).max(1);
    leads.iter_mut().for_each(|lead| lead.values.resize(count, f64::NAN));
    let page_of = |lead: &Lead| panels.iter().find(|panel| panel.lead == lead.label).map(|it| tracks[it.track].page);
    let agreement = |lead: &Lead| {
        let beside = leads.iter().filter(|other| other.label != lead.label && page_of(other) == page_of(lead));
        confirmed_share(lead, &beside.collect::<Vec<_>>())
    };
    let agreements: Vec<f64> = leads.iter().map(agreement).collect();
    leads.iter_mut().zip(agreements).for_each(|(lead, agreement)| lead.confidence *= agreement);
    leads
}

/// Of the beats that this lead has or that most of the `others` at that time have, the share on which they agree.
fn confirmed_share(lead: &Lead, others: &[&Lead]) -> f64 {
    let reach = (SAME_BEAT_S * FS_HZ) as usize;
    let has = |lead: &Lead, at: usize| lead.beats.at.iter().any(|mark| mark.abs_diff(at) <= reach);
    let covers = |lead: &Lead, at: usize| {
        [at.wrapping_sub(reach), at + reach].iter().all(|&end| lead.values.get(end).is_some_and(|it| it.is_finite()))
    };
    let mut moments: Vec<usize> = others.iter().chain([&lead]).flat_map(|it| it.beats.at.iter().copied()).collect();
    moments.sort();
    moments.dedup_by(|later, earlier| *later - *earlier <= reach);
    let (mut agreed, mut all) = (0.0, 0.0);
    for at in moments.into_iter().filter(|&at| covers(lead, at)) {
        let votes: Vec<bool> = others.iter().filter(|it| covers(it, at)).map(|it| has(it, at)).collect();
        let (ayes, is_own) = (votes.iter().filter(|&&vote| vote).count(), has(lead, at));
        let is_real = 2 * ayes > votes.len() || (is_own && 2 * ayes == votes.len());
        all += f64::from(u8::from(is_real || is_own));
        agreed += f64::from(u8::from(is_real && is_own));
    }
    if all > 0.0 { agreed / all } else { 1.0 }
}

/// The clearest of the longest leads that have sure beats; lead II where it is about as clear.
pub fn best(leads: &[Lead]) -> usize {
    let longest_s = leads.iter().map(|lead| lead.seen_s).fold(f64::MIN_POSITIVE, f64::max);
    let rr_s = |lead: &Lead| lead.beats.timing.map(|timing| timing.rr_s);
    let usual_rr_s = stats::median(&leads.iter().filter_map(rr_s).collect::<Vec<_>>());
    let merit = |lead: &Lead| {
        let custom = if lead.label == "II" { 1.08 } else { 1.0 };
        let intervals = lead.beats.at.len().clamp(1, 4) as f64 - 0.99;
        // A few beats give a poor rate, so one that is like the other leads' counts more.
        let typical = rr_s(lead).zip(usual_rr_s).map_or(0.5, |(own, usual)| (own / usual).min(usual / own));
        custom
            * typical
            * lead.confidence
            * lead.beats.sure_share.powi(2)
            * (lead.seen_s / longest_s).sqrt()
            * intervals.sqrt()
    };
    (0..leads.len()).max_by(|&a, &b| merit(&leads[a]).total_cmp(&merit(&leads[b]))).unwrap_or(0)
}
