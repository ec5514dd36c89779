//! Moves the textbook detectors' marks from the peaks of their features to the main peaks of the original signal.

use crate::dsp::stats::median;

/// The main peak lies within this time of the centre of a complex.
const PEAK_REACH_S: f64 = 0.06;
/// The baseline is the median over this time each way, most of which is outside the complex.
const BASELINE_REACH_S: f64 = 0.15;
/// A beat is marked against the lead's usual direction only if it swings this many times as far that way.
/// Otherwise a mark would hop between an R and an S wave of like size, which would show as heart rate variability.
const CONTRARY_FACTOR: f64 = 2.0;

/// A sample, and how far it lies from the baseline.
type Swing = (usize, f64);

/// Rising indices into `x`, for the complexes around the rising `centres`.
pub fn place(x: &[f64], fs_hz: f64, centres: impl Iterator<Item = usize>) -> Vec<usize> {
    let swings: Vec<[Swing; 2]> = centres.filter_map(|centre| up_and_down(x, fs_hz, centre)).collect();
    let mostly_down = 2 * swings.iter().filter(|[up, down]| down.1 > up.1).count() > swings.len();
    let mark = |&[up, down]: &[Swing; 2]| {
        let (usual, contrary) = if mostly_down { (down, up) } else { (up, down) };
        if contrary.1 > CONTRARY_FACTOR * usual.1 { contrary.0 } else { usual.0 }
    };
    let mut marks: Vec<usize> = swings.iter().map(mark).collect();
    marks.dedup_by(|later, earlier| later <= earlier);
    marks
}

fn up_and_down(x: &[f64], fs_hz: f64, centre: usize) -> Option<[Swing; 2]> {
    let within = |reach_s: f64| {
        let reach = (reach_s * fs_hz).round() as usize;
        centre.saturating_sub(reach)..(centre + reach + 1).min(x.len())
    };
    let baseline = median(&x[within(BASELINE_REACH_S)])?;
    let furthest = |sign: f64| {
        let swings = within(PEAK_REACH_S).map(|at| (at, sign * (x[at] - baseline)));
        swings.filter(|swing| swing.1.is_finite()).max_by(|a, b| a.1.total_cmp(&b.1))
    };
    Some([furthest(1.0)?, furthest(-1.0)?])
}
