//! The signal around one beat, at a fixed rate and in heights of its own QRS complex.

use crate::beats::Marked;

pub const RATE_HZ: f64 = 250.0;
/// Points before the beat's mark: 448 ms, for the P wave of a long first-degree block.
pub const BEFORE: usize = 112;
/// This leaves 704 ms after the mark, for a long QT at a slow rate.
pub const POINTS: usize = 288;
/// A neighbour's QRS complex is taken to reach this far from its mark, and is left out.
const NEIGHBOUR_S: f64 = 0.07;
/// The height of a complex is measured this far to each side of its mark.
const HEIGHT_REACH_S: f64 = 0.08;
/// At high rates a point is the mean of at most this many samples.
const MOST_TAPS: f64 = 8.0;
/// In QRS heights. Only an artefact goes further.
const FURTHEST: f64 = 20.0;

/// A beat, and how its window is laid over the signal.
#[derive(Debug, Clone, Copy)]
pub struct Frame {
    pub beat: usize,
    /// The sample, with its fraction, that point `BEFORE` lies on.
    pub anchor: f64,
    level: f64,
    gain: f64,
}

/// The slope from each point to the next, and 1 where it is known. Both are 0 elsewhere.
pub struct Window {
    pub slope: [f32; POINTS],
    pub known: [f32; POINTS],
}

impl Frame {
    /// `None` if the signal is flat or missing there.
    pub fn of(lead: &Marked, beat: usize) -> Option<Self> {
        let (at, reach) = (lead.beats[beat], (HEIGHT_REACH_S * lead.fs_hz) as usize);
        let level = *lead.x.get(at)?;
        let near = &lead.x[at.saturating_sub(reach)..at.saturating_add(reach).min(lead.x.len())];
        let (low, high) = near.iter().fold((level, level), |(low, high), &value| {
            (if value < low { value } else { low }, if value > high { value } else { high })
        });
        let gain = 1.0 / (high - low);
        gain.is_normal().then_some(Self { beat, anchor: at as f64, level, gain })
    }

    /// The sample, with its fraction, that a point of the window lies on.
    pub fn sample(&self, point: f32, fs_hz: f64) -> f64 {
        self.anchor + (f64::from(point) - BEFORE as f64) * fs_hz / RATE_HZ
    }

    /// The points from `first` on. NaN where the signal is missing.
    pub fn read(&self, lead: &Marked, first: usize, points: &mut [f32]) {
        let step = lead.fs_hz / RATE_HZ;
        let taps = step.round().clamp(1.0, MOST_TAPS);
        let gain = self.gain / taps;
        points.fill(0.0);
        for tap in 0..taps as usize {
            let start = self.sample(first as f32, lead.fs_hz) + step * ((tap as f64 + 0.5) / taps - 0.5);
            // With 16 bits of fraction, which spares a conversion from floating point for each point.
            let (mut place, stride) = ((start * 65536.0) as i64, (step * 65536.0).round() as i64);
            for point in points.iter_mut() {
                let pair = usize::try_from(place >> 16).ok().and_then(|at| lead.x.get(at..)?.first_chunk());
                let share = f64::from(place as u16) / 65536.0;
                *point += pair.map_or(f32::NAN, |[a, b]| ((a - self.level + share * (b - a)) * gain) as f32);
                place = place.saturating_add(stride);
            }
        }
        points.iter_mut().for_each(|point| *point = point.clamp(-FURTHEST as f32, FURTHEST as f32));
    }

    pub fn window(&self, lead: &Marked) -> Window {
        let point = |beat: usize, by_s: f64| {
            let from_anchor_s = (*lead.beats.get(beat)? as f64 - self.anchor) / lead.fs_hz + by_s;
            Some((BEFORE as f64 + from_anchor_s * RATE_HZ) as usize)
        };
        let first = self.beat.checked_sub(1).and_then(|beat| point(beat, NEIGHBOUR_S)).unwrap_or(0).min(BEFORE);
        let last = point(self.beat + 1, -NEIGHBOUR_S).unwrap_or(POINTS).clamp(BEFORE, POINTS);
        let mut points = [f32::NAN; POINTS + 1];
        self.read(lead, first, &mut points[first..=last]);
        let mut window = Window { slope: [0.0; POINTS], known: [0.0; POINTS] };
        for i in 0..POINTS {
            let slope = points[i + 1] - points[i];
            (window.slope[i], window.known[i]) = if slope.is_nan() { (0.0, 0.0) } else { (slope, 1.0) };
        }
        window
    }
}

/// The mean of the five values around each: 20 ms, which cancels 50 Hz and leaves a sixth of 60 Hz.
/// The first and last two are 0.
pub fn smoothed<const N: usize>(values: &[f32; N]) -> [f32; N] {
    let mut means = [0.0; N];
    for i in 2..N - 2 {
        means[i] = (values[i - 2] + values[i - 1] + values[i] + values[i + 1] + values[i + 2]) * 0.2;
    }
    means
}
