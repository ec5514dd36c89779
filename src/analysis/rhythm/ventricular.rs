//! Ventricular fibrillation and sustained ventricular tachycardia, told from the signal itself.

use super::episode::{Episode, LIKELIHOOD, Rhythm, WORTH_NAMING};
use super::panel::Panel;
use super::signs::Signs;
use crate::analysis::leads::within;
use crate::analysis::waveform::{Kind, TICKS_HZ, Tick, runs};
use crate::dsp::stats::median;

/// A shorter run of ventricular beats is for the beats' classes to find.
const SHORTEST_S: usize = 3;
/// So grave a finding needs this mean chance.
const LEAST_CHANCE: f32 = 0.7;
/// As in [`runs::likeliest`]: of the start or the end of an attack, and of a turn from one of the two to the other.
const ONSET_PRICE: f32 = 2.5;
const TURN_PRICE: f32 = 6.0;
/// The databases draw the line between the two differently. This factor on VF did best on patients held out of the fit.
const VF_LEANING: f32 = 2.5;
/// By definition. Marks that come slower have missed beats, and the rate is then that of the main wave.
const SLOWEST_VT_BPM: f64 = 100.0;

/// In order and apart. Fibrillation shows in all leads, and an artefact that looks like it seldom does.
pub fn find(panel: &Panel, beats: &[usize]) -> Vec<Episode> {
    let states = |tick: Option<Tick>| {
        let [ordinary, vf, vt, no_ecg, animal] = tick.unwrap_or(Tick::PLAIN).kinds;
        Some([ordinary + animal, vf, vt, no_ecg])
    };
    let chances = panel.pooled(|_, _| 1.0, states);
    let either: Vec<_> = chances.iter().map(|&[ordinary, vf, vt, no_ecg]| [ordinary + no_ecg, vf + vt]).collect();
    let mut episodes = Vec::new();
    for (_, whole) in runs::likeliest(&either, [ONSET_PRICE, 0.0]).into_iter().filter(|run| run.0 == 1) {
        let [_, chance] = runs::mean(&either[whole.clone()]);
        if whole.len() < SHORTEST_S * TICKS_HZ || chance < LEAST_CHANCE {
            continue;
        }
        let which = |&[_, vf, vt, _]: &[f32; 4]| [VF_LEANING * vf, vt].map(|it| it / (vf + vt + f32::MIN_POSITIVE));
        let which: Vec<_> = chances[whole.clone()].iter().map(which).collect();
        for (state, part) in runs::likeliest(&which, [TURN_PRICE, 0.0]) {
            let ticks = whole.start + part.start..whole.start + part.end;
            let (rhythm, kind) = [(Rhythm::Vf, Kind::Fibrillation), (Rhythm::Vt, Kind::Tachycardia)][state];
            let samples = panel.samples(&ticks);
            let is_all = samples.len() + 2 * panel.fs_hz as usize > panel.len;
            let or = rival(rhythm, runs::mean(&chances[ticks.clone()]), is_all);
            let lead = &panel.leads[panel.best_lead(&ticks, |tick| tick.kind(kind))];
            let signs = Signs::of(lead.x, panel.fs_hz, &samples, beats);
            let episode = explained(Episode { or, ..Episode::new(rhythm, samples) }, &signs, beats, panel.fs_hz);
            episodes.extend(episode.map(|it| it.because(LIKELIHOOD, 100.0 * f64::from(chance), "%")));
        }
    }
    episodes
}

/// What else it could well be. Where it `is_all` there is, no other beats show that the complexes are not always wide.
fn rival(rhythm: Rhythm, [ordinary, vf, vt, no_ecg]: [f32; 4], is_all: bool) -> Option<Rhythm> {
    let rivals = match rhythm {
        Rhythm::Vf => [(vt, Rhythm::Vt), (no_ecg, Rhythm::Noise), (ordinary, Rhythm::Noise)],
        _ => [(vf, Rhythm::Vf), (no_ecg, Rhythm::Noise), (ordinary.max(f32::from(is_all) * WORTH_NAMING), Rhythm::Svt)],
    };
    rivals.into_iter().filter(|it| it.0 >= WORTH_NAMING).max_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1)
}

/// `None` for a tachycardia that is too slow to be one.
fn explained(episode: Episode, signs: &Signs, beats: &[usize], fs_hz: f64) -> Option<Episode> {
    let [per_minute, percent] = signs.main_wave().map_or([f64::NAN; 2], |wave| [wave.per_minute, wave.percent]);
    let episode = if episode.rhythm == Rhythm::Vf {
        episode.because("main frequency", per_minute / 60.0, "Hz")
    } else {
        let own = &beats[within(beats, &episode.samples)];
        let rr_s: Vec<f64> = own.windows(2).map(|two| (two[1] - two[0]) as f64 / fs_hz).collect();
        let bpm = median(&rr_s).map(|rr_s| 60.0 / rr_s).filter(|&bpm| bpm > SLOWEST_VT_BPM).unwrap_or(per_minute);
        (bpm > SLOWEST_VT_BPM).then(|| episode.because("rate", bpm, "bpm"))?
    };
    Some(episode.because("time at rest", signs.resting_percent(), "%").because("regularity", percent, "%"))
}
