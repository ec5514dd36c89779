//! An analysis in a few words.

use super::beat_style;
use crate::dsp::stats;
use crate::recording::BeatClass;
use crate::rhythm::Analysis;
use crate::rhythm::episodes::Rhythm;
use crate::wording::{counted, grouped};

/// With fewer pairs of normal intervals, nothing is said of their regularity.
const FEWEST_PAIRS: usize = 4;
/// The median change from one normal interval to the next, as a share of it. Breathing seldom makes it more.
const MOST_REGULAR_CHANGE: f64 = 0.08;
const MOST_NAMED: usize = 2;

/// "33 early beats".
pub fn beats(class: BeatClass, count: usize) -> String {
    counted(
        count,
        ["normal beat", "early beat", "ventricular beat", "fusion beat", "paced or unclear beat"][class as usize],
    )
}

/// What the rhythm is, where it has no name.
pub fn rhythm(analysis: &Analysis) -> &'static str {
    let change = |last: usize| {
        let is_usual =
            analysis.classes[last - 2..=last].iter().all(|class| matches!(class, BeatClass::N | BeatClass::Q));
        Some((analysis.rr_s(last)? / analysis.rr_s(last - 1)? - 1.0).abs()).filter(|_| is_usual)
    };
    let changes: Vec<f64> = (2..analysis.beats.len()).filter_map(change).collect();
    match stats::median(&changes) {
        _ if analysis.beats.is_empty() => "No beats found",
        _ if analysis.doubts().next().is_some() => "Too unclear for a verdict",
        Some(change) if changes.len() >= FEWEST_PAIRS => {
            if change <= MOST_REGULAR_CHANGE {
                "Regular rhythm"
            } else {
                "Irregular rhythm"
            }
        }
        _ => "Too few normal beats for a verdict",
    }
}

/// "Regular rhythm · 33 early beats · 1 ventricular".
pub fn line(analysis: &Analysis) -> String {
    let has = |&rhythm: &Rhythm| rhythm != Rhythm::Noise && analysis.episodes_of(rhythm).next().is_some();
    let named: Vec<Rhythm> = Rhythm::ALL.into_iter().filter(has).collect();
    if analysis.doubts().next().is_some() && !named.contains(&Rhythm::Vf) {
        return rhythm(analysis).into();
    }
    let mut parts: Vec<String> =
        named.iter().take(MOST_NAMED).map(|&rhythm| beat_style::of_rhythm(rhythm).name.into()).collect();
    if named.is_empty() {
        parts.push(rhythm(analysis).into());
    }
    let count = |class| analysis.classes.iter().filter(|&&other| other == class).count();
    match [BeatClass::S, BeatClass::V].map(count) {
        _ if named.len() > MOST_NAMED => parts.push(format!("{} more", named.len() - MOST_NAMED)),
        [0, 0] => {}
        [early, 0] => parts.push(beats(BeatClass::S, early)),
        [0, ventricular] => parts.push(beats(BeatClass::V, ventricular)),
        [early, ventricular] => {
            parts.extend([beats(BeatClass::S, early), format!("{} ventricular", grouped(ventricular))])
        }
    }
    parts.join(" · ")
}
