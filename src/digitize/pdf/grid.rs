//! The size of a millimetre, from the ruled lines of a page or else from the page's true size.

use super::super::drawing::Grid;
use super::PT_PER_MM;
use super::content::{Pen, Stroke};
use crate::dsp::stats::median;

/// Longer than the strokes of letters and pulses.
const SHORTEST_LINE_PT: f64 = 14.0 * PT_PER_MM;
/// Lines closer than this are one line drawn twice.
const SAME_PLACE_PT: f64 = 0.3;
const FEWEST_GAPS: usize = 5;
/// Lines of one kind that are closer than this, half way from 1 to 5 mm by ratio, are those of small squares.
const WIDEST_SMALL_SQUARE_PT: f64 = 2.2 * PT_PER_MM;
const MOST_PENS: usize = 8;

pub fn measure(strokes: &[Stroke]) -> Grid {
    let [(across, both_across), (down, both_down)] = [0, 1].map(|axis| pitches(strokes, axis));
    let Some(across) = across else {
        // Lines that only run across the page may be those of a table.
        return Grid { px_per_mm: [PT_PER_MM; 2], has_both_sizes: false };
    };
    // Watches rule every fifth large square more heavily too, but only along time.
    let is_small = |pitch| pitch < WIDEST_SMALL_SQUARE_PT || (both_across && both_down);
    let [x, y] = [across, down.unwrap_or(across)].map(|pitch| if is_small(pitch) { pitch } else { pitch / 5.0 });
    Grid { px_per_mm: [x, y], has_both_sizes: both_across && is_small(across) }
}

/// The distance along `axis` between neighbouring lines, and whether every fifth is drawn with another pen.
fn pitches(strokes: &[Stroke], axis: usize) -> (Option<f64>, bool) {
    let mut pens: Vec<(Pen, Vec<f64>)> = Vec::new();
    let mut all = Vec::new();
    for stroke in strokes {
        for ends in stroke.points.windows(2) {
            let extent = |axis: usize| (ends[1][axis] - ends[0][axis]).abs();
            if extent(axis) < 0.01 && extent(1 - axis) > SHORTEST_LINE_PT {
                all.push(ends[0][axis]);
                match pens.iter().position(|entry| entry.0 == stroke.pen) {
                    Some(known) => pens[known].1.push(ends[0][axis]),
                    None if pens.len() < MOST_PENS => pens.push((stroke.pen, vec![ends[0][axis]])),
                    None => {}
                }
            }
        }
    }
    let Some(fine) = pitch(all) else { return (None, false) };
    (Some(fine), pens.into_iter().filter_map(|entry| pitch(entry.1)).any(|wide| (wide / fine - 5.0).abs() < 0.2))
}

/// The mean of the usual gaps, in which the rounding of each line's place cancels.
fn pitch(mut places: Vec<f64>) -> Option<f64> {
    places.sort_by(f64::total_cmp);
    places.dedup_by(|next, kept| *next - *kept < SAME_PLACE_PT);
    let gaps: Vec<f64> = places.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let typical = median(&gaps)?;
    let usual: Vec<f64> = gaps.iter().copied().filter(|gap| (gap / typical - 1.0).abs() < 0.15).collect();
    let is_regular = usual.len() >= FEWEST_GAPS && 3 * usual.len() >= 2 * gaps.len();
    is_regular.then(|| usual.iter().sum::<f64>() / usual.len() as f64)
}
