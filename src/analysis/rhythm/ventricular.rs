//! Ventricular fibrillation and sustained ventricular tachycardia, told from the signal itself.

use super::episode::{Episode, Rhythm};
use crate::analysis::screening::{Kind, Measures, Run, Screening};
use crate::dsp::stats::median;

/// An episode's evidence is the median over at most this many of its seconds.
const MOST_MEASURED: usize = 30;
/// Complexes may be narrow if the trace rests for more than this share of the time,
const MOST_REST_IN_VT: f64 = 0.45;
/// and its sharpness is nearer to that of narrow ones.
const MOST_SHARPNESS: f64 = 1.0;
/// By definition. Marks that come slower have missed beats, and the rate is then that of the main wave.
const SLOWEST_VT_BPM: f64 = 100.0;

/// The episode that a run of seconds is, if the `screening` of a lead that shows it bears that out.
pub fn episode(screening: &Screening, run: &Run, beats: &[usize], fs_hz: f64) -> Option<Episode> {
    let Run { kind, seconds, samples } = run;
    let rhythm = match kind {
        Kind::Fibrillation => Rhythm::Vf,
        Kind::Tachycardia => Rhythm::Vt,
        Kind::NoEcg => return None,
    };
    let spread = seconds.clone().step_by(seconds.len().div_ceil(MOST_MEASURED));
    let measures: Vec<Measures> = spread.filter_map(|second| screening.measures(second)).collect();
    let typical = |of: fn(&Measures) -> f32| median(&measures.iter().map(|it| of(it).into()).collect::<Vec<f64>>());
    let resting_share = typical(|it| it.resting_share)?;
    if rhythm == Rhythm::Vt && resting_share > MOST_REST_IN_VT && typical(|it| it.sharpness)? > MOST_SHARPNESS {
        return None;
    }
    let episode = Episode::new(rhythm, samples.clone());
    let episode = if rhythm == Rhythm::Vf {
        episode.because("main frequency", typical(|it| it.main_frequency_hz)?, "Hz")
    } else {
        let [first, last] = [samples.start, samples.end].map(|end| beats.partition_point(|&at| at < end));
        let rr_s: Vec<f64> = beats[first..last].windows(2).map(|two| (two[1] - two[0]) as f64 / fs_hz).collect();
        let from_beats = median(&rr_s).map(|rr_s| 60.0 / rr_s).filter(|&bpm| bpm > SLOWEST_VT_BPM);
        let bpm = from_beats.or(typical(|it| 60.0 * it.main_frequency_hz))?;
        (bpm > SLOWEST_VT_BPM).then(|| episode.because("rate", bpm, "bpm"))?
    };
    Some(episode.because("time at rest", 100.0 * resting_share, "%").because(
        "regularity",
        100.0 * typical(|it| it.regularity)?,
        "%",
    ))
}
