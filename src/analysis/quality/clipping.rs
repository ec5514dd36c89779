//! Beats whose peak is cut off at the end of the recorder's range.

use crate::dsp::fast::lanes::extremes;

/// The top of a QRS complex is level for this long only if it is cut off.
const SHORTEST_S: f64 = 0.01;
const FEWEST_SAMPLES: usize = 3;

/// Those of `beats` that lie on a level top at the least or the greatest value of `x`.
pub fn among(x: &[f64], fs_hz: f64, beats: &[usize]) -> Vec<usize> {
    let shortest = ((SHORTEST_S * fs_hz).ceil() as usize).max(FEWEST_SAMPLES);
    let is_level = |&at: &usize| {
        let before = x[..at].iter().rev().take(shortest).take_while(|&&it| it == x[at]).count();
        before + x[at..].iter().take(shortest).take_while(|&&it| it == x[at]).count() >= shortest
    };
    let mut level: Vec<usize> = beats.iter().copied().filter(is_level).collect();
    if !level.is_empty() {
        let (least, most) = extremes(x);
        level.retain(|&at| [least, most].contains(&x[at]));
    }
    level
}
