//! Samples that stay where their files have them, so that a long recording takes no more memory than its files.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::encoding::Encoding;
use super::track::Track;

/// Stretches of tracks, in order of time. What lies between them is missing.
#[derive(Clone, Default)]
pub struct Stored {
    stretches: Vec<Stretch>,
    len: usize,
}

#[derive(Clone)]
struct Stretch {
    /// Where it starts in the channel.
    start: usize,
    track: Arc<Track>,
    /// Within the track. Not empty.
    samples: Range<usize>,
}

impl Stored {
    /// The first `len` samples of a track, as far as it holds them.
    pub fn of(track: Track, len: usize) -> Self {
        let mut stored = Self::default();
        stored.push(&Arc::new(track), 0..len);
        stored
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Its share of its files.
    pub(super) fn bytes(&self) -> usize {
        let share = |Stretch { track, samples, .. }: &Stretch| {
            samples.len() as f64 * 24.0 / track.encoding.numbers_in(24) as f64
        };
        self.stretches.iter().map(share).sum::<f64>() as usize
    }

    /// Adds `samples` of `track` at the end, as far as it holds them.
    pub fn push(&mut self, track: &Arc<Track>, samples: Range<usize>) {
        let samples = samples.start..samples.end.min(track.held());
        if !samples.is_empty() {
            let start = self.len;
            self.len += samples.len();
            self.stretches.push(Stretch { start, track: track.clone(), samples });
        }
    }

    /// Adds missing samples until it has at least `len`.
    pub fn pad_to(&mut self, len: usize) {
        self.len = self.len.max(len);
    }

    pub fn append(&mut self, other: Self) {
        let moved = other.stretches.into_iter().map(|stretch| Stretch { start: self.len + stretch.start, ..stretch });
        self.stretches.extend(moved);
        self.len += other.len;
    }

    /// Gain and baseline, if all its samples are counts of at most 16 bits on that one scale.
    pub fn scale_of_16_bits(&self) -> Option<(f64, f64)> {
        let scale = |Stretch { track, .. }: &Stretch| {
            let is_wide = matches!(track.encoding, Encoding::I24 | Encoding::I32 | Encoding::F32 | Encoding::F64);
            (!is_wide).then_some((track.gain, track.baseline))
        };
        let first = scale(self.stretches.first()?)?;
        self.stretches.iter().all(|stretch| scale(stretch) == Some(first)).then_some(first)
    }

    /// `range` lies within it.
    pub(super) fn read(&self, range: Range<usize>) -> Vec<f64> {
        let mut values = vec![f64::NAN; range.len()];
        let passed = self.stretches.partition_point(|stretch| stretch.start + stretch.samples.len() <= range.start);
        for Stretch { start, track, samples } in self.stretches[passed..].iter().take_while(|it| it.start < range.end) {
            let (from, to) = (range.start.max(*start), range.end.min(start + samples.len()));
            track.read(samples.start + (from - start), &mut values[from - range.start..to - range.start]);
        }
        values
    }
}

/// Leaves out the files, which are long and may name the patient.
impl fmt::Debug for Stored {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Stored").field("len", &self.len).finish_non_exhaustive()
    }
}

/// By their values, however those are stored.
impl PartialEq for Stored {
    fn eq(&self, other: &Self) -> bool {
        let bits = |stored: &Self| stored.read(0..stored.len).into_iter().map(f64::to_bits);
        bits(self).eq(bits(other))
    }
}
