//! The peaks of the envelope, each with the levels of beats and noise around it.

use super::feature::Feature;
use crate::dsp::fast::sliding::{crests, highest, running_quantile};

/// Holds a beat at any rate from 40 bpm, so its tallest value is a beat's.
const BEAT_BLOCK_S: f32 = 1.5;
/// The beat level is a median over this many blocks each way: it follows a change of size at once, but no burst.
const BEAT_BLOCKS: usize = 3;
/// Of two middle values this picks the lower, so that a burst at an end of the signal does not win a tie.
const LOWER_MEDIAN: f32 = 0.49;
/// The same over a minute each way, which a pause does not pull down.
const LASTING_BLOCKS: usize = 40;
/// The beat level stays over this share of the lasting one: a fall to a tenth is followed, a quiet baseline is not.
const LEAST_LEVEL: f32 = 0.2;
/// The envelope is smooth enough to be read this seldom for its floor.
const FLOOR_STEP_S: f32 = 0.06;
/// The floor is taken over this time each way, as short as a burst of muscle noise.
const FLOOR_REACH_S: f32 = 1.0;
/// The share of time that the envelope spends between complexes even at 200 bpm.
const FLOOR_QUANTILE: f32 = 0.25;
/// A peak under this share of the beat level is not weighed at all.
const LEAST_HEIGHT: f32 = 0.07;
/// Nor is one under this share of the lasting level,
const P_WAVE_HEIGHT: f32 = 0.16;
/// if its band is slower than this. Those are P waves, which go on when the ventricles stand still;
/// a QRS complex that has only shrunk stays at about 15 Hz.
const P_WAVE_HZ: f32 = 13.0;
/// A place this near a candidate is that candidate.
const SAME_PEAK_S: f32 = 0.05;
/// The envelope of this many blocks stays in the fastest cache.
const BLOCKS_AT_ONCE: usize = 8;

#[derive(Debug, Clone, Copy)]
pub struct Candidate {
    /// Its index in the envelope.
    pub at: usize,
    pub height: f32,
    /// The typical height of the tallest peaks nearby.
    pub beat_level: f32,
    /// The height of the envelope between peaks nearby.
    pub floor: f32,
    /// The recurring shape that it is most like, once those are known.
    pub fit: Option<Fit>,
    /// Its likeness to the next or the previous peak of its size, once that is known.
    pub repeat: f32,
}

/// How a peak fits one of the shapes that recur.
#[derive(Debug, Clone, Copy)]
pub struct Fit {
    /// Which shape; 0 is the commonest.
    pub shape: usize,
    /// The working sample that the shape's centre falls on.
    pub centre: usize,
    /// 1 for the same form and size, 0 for nothing in common.
    pub likeness: f32,
}

impl Candidate {
    /// How far it stands out: about 2 for a peak of random noise, and tens for a clean beat.
    pub fn contrast(&self) -> f32 {
        self.height / self.floor
    }

    /// To a recurring shape or to its neighbour, whichever is greater.
    pub fn likeness(&self) -> f32 {
        self.fit.map_or(0.0, |fit| fit.likeness).max(self.repeat)
    }
}

pub fn find(feature: &Feature) -> Vec<Candidate> {
    let len = feature.band.len();
    // Stretched so that no short block, which might hold no beat, is left at the end.
    let block = len.div_ceil((len / feature.samples(BEAT_BLOCK_S)).max(1));
    let floor_step = feature.samples(FLOOR_STEP_S);
    let (mut tallest, mut sparse, mut peaks) = (Vec::new(), Vec::new(), Vec::new());
    for start in (0..len).step_by(BLOCKS_AT_ONCE * block) {
        let end = (start + BLOCKS_AT_ONCE * block).min(len);
        // With a neighbour on each side, to tell a peak by.
        let first = start.saturating_sub(1);
        let envelope = feature.envelope(first..(end + 1).min(len));
        let own = &envelope[start - first..end - first];
        tallest.extend(own.chunks(block).map(highest));
        sparse.extend(own.iter().skip(start.next_multiple_of(floor_step) - start).step_by(floor_step));
        peaks.extend(crests(&envelope).into_iter().map(|at| (first + at, envelope[at])));
    }
    let near = running_quantile(&tallest, BEAT_BLOCKS, LOWER_MEDIAN);
    let lasting = running_quantile(&tallest, LASTING_BLOCKS, 0.5);
    let levels: Vec<f32> = near.iter().zip(&lasting).map(|(near, lasting)| near.max(LEAST_LEVEL * lasting)).collect();
    let floors = running_quantile(&sparse, feature.samples(FLOOR_REACH_S) / floor_step, FLOOR_QUANTILE);

    peaks
        .into_iter()
        .filter_map(|(at, height)| {
            let beat_level = levels[at / block];
            (height > LEAST_HEIGHT * beat_level && !is_p_wave(feature, at, height, lasting[at / block])).then(|| {
                Candidate {
                    at,
                    height,
                    beat_level,
                    floor: floors[at / floor_step].max(1e-3 * beat_level),
                    fit: None,
                    repeat: 0.0,
                }
            })
        })
        .collect()
}

/// Candidates at those rising `places` that have none of the `known` ones near, with the levels of their neighbours.
pub fn at_places(feature: &Feature, known: &[Candidate], places: impl Iterator<Item = usize>) -> Vec<Candidate> {
    let reach = feature.samples(SAME_PEAK_S);
    let at_place = |at: usize| {
        let next = known.get(known.partition_point(|peak| peak.at + reach < at)).or(known.last())?;
        let is_new = next.at.abs_diff(at) > reach && at < feature.band.len();
        let height = is_new.then(|| feature.envelope(at..at + 1)[0]).filter(|&height| height > 0.0)?;
        (!is_p_wave(feature, at, height, next.beat_level)).then_some(Candidate {
            at,
            height,
            fit: None,
            repeat: 0.0,
            ..*next
        })
    };
    places.filter_map(at_place).collect()
}

fn is_p_wave(feature: &Feature, at: usize, height: f32, level: f32) -> bool {
    height < P_WAVE_HEIGHT * level && feature.frequency_hz(at) < P_WAVE_HZ
}
