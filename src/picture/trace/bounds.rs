//! Where a row begins and ends, where its panels stand apart, and where marks separate its leads.

use super::quantile;
use super::rows::Line;
use super::runs::{Run, Runs};

/// The least space between two panels.
const PANEL_GAP_MM: f32 = 2.0;
/// A label, a pulse or the title of an axis is shorter.
const LONGEST_STRAY_MM: f32 = 14.0;
/// A separator is seen between these distances above and below the trace.
const SEPARATOR_MM: [f32; 2] = [1.5, 2.8];

/// Drops what stands apart at either end, and the side of a frame.
pub fn trim(line: &mut Line, runs: &Runs) {
    let mm = runs.px_per_mm;
    for _ in 0..2 {
        let stretches: Vec<&[Run]> = line.runs.chunk_by(|a, b| a.x.abs_diff(b.x) <= runs.px(0.7)).collect();
        let is_stray = |stretch: &&&[Run]| stretch.len() < runs.px(0.6 * LONGEST_STRAY_MM);
        let mut strays: usize = stretches.iter().take_while(is_stray).map(|stretch| stretch.len()).sum();
        if strays > runs.px(2.0 * LONGEST_STRAY_MM) {
            strays = 0;
        }
        let is_side =
            |run: &Run| (run.bottom - line.level).min(line.level - run.top) > 3.0 * mm && run.height() > 15.0 * mm;
        let side = line.runs[strays..].iter().take(runs.px(2.0)).rposition(is_side).map_or(0, |i| i + 1);
        line.runs.drain(..strays + side);
        line.runs.reverse();
    }
}

/// Where most rows agree on an end, cuts back those that reach a little further.
pub fn align(lines: &mut [Line], px_per_mm: f32) {
    for (side, way) in [(0, -1.0), (1, 1.0)] {
        let ends: Vec<f32> = lines.iter().map(|line| line.span()[side] as f32).collect();
        let usual = quantile(ends.iter().copied(), 0.5);
        let agreeing = ends.iter().filter(|&end| (end - usual).abs() <= 0.4 * px_per_mm).count();
        for (line, end) in lines.iter_mut().zip(&ends) {
            let excess_mm = way * (end - usual) / px_per_mm;
            if agreeing >= 3 && 2 * agreeing > ends.len() && (0.4..LONGEST_STRAY_MM).contains(&excess_mm) {
                line.runs.retain(|run| way * (run.x as f32 - usual) <= 0.0);
            }
        }
    }
}

/// The panels of a row, which are equally long. Any other break is a place that cannot be read.
pub fn panels<'a>(line: &'a Line, runs: &Runs) -> Vec<&'a [Run]> {
    let parts: Vec<&[Run]> = line.runs.chunk_by(|a, b| b.x - a.x <= runs.px(PANEL_GAP_MM)).collect();
    let lengths = || parts.iter().map(|part| (part[part.len() - 1].x - part[0].x) as f32);
    if quantile(lengths(), 0.0) > 0.93 * quantile(lengths(), 1.0) { parts } else { vec![&line.runs] }
}

/// The x of each row's separators, whose ink is taken out of the row. They divide it evenly, in several rows alike.
pub fn separators(lines: &mut [Line], runs: &Runs) -> Vec<Vec<f64>> {
    let mut found = vec![Vec::new(); lines.len()];
    for share in [0.25, 1.0 / 3.0, 0.5, 2.0 / 3.0, 0.75] {
        let bars: Vec<Option<[usize; 2]>> = lines.iter().map(|line| bar_near(line, share, runs)).collect();
        for ((line, found), bar) in lines.iter_mut().zip(&mut found).zip(&bars) {
            let Some([left, right]) = *bar else { continue };
            let alike = bars.iter().flatten().filter(|other| other[0].abs_diff(left) <= runs.px(0.3)).count();
            if alike >= 2 && 3 * alike >= bars.len() {
                found.push(0.5 * (left + right + 1) as f64);
                line.runs.retain(|run| run.x + 1 < left || run.x > right + 1);
            }
        }
    }
    found
}

/// The first and last column of a narrow upright bar that stands both above and below the line.
fn bar_near(line: &Line, share: f32, runs: &Runs) -> Option<[usize; 2]> {
    let [first, last] = line.span();
    let expected = first + (share * (last - first) as f32) as usize;
    let near = expected.saturating_sub(runs.px(1.5))..expected + runs.px(1.5);
    let local = line.runs.iter().filter(|run| run.x.abs_diff(expected) < runs.px(4.0)).map(Run::middle);
    let levels = [line.level, quantile(local, 0.5)];
    let [inner, outer] = SEPARATOR_MM.map(|mm| mm * runs.px_per_mm);
    let is_bar = |x: &usize| {
        let is_inked =
            |top: f32, bottom: f32| runs.at(*x, top, bottom).iter().any(|run| run.top <= top && run.bottom >= bottom);
        let goes_on = |y: f32| runs.at(*x, y, y).iter().any(|run| run.height() > 12.0 * runs.px_per_mm);
        levels.iter().any(|&y| is_inked(y - outer, y - inner) && is_inked(y + inner, y + outer) && !goes_on(y))
    };
    let columns: Vec<usize> = near.filter(is_bar).collect();
    let bars = columns.chunk_by(|a, b| b - a == 1).filter(|bar| bar.len() <= runs.px(1.2));
    bars.map(|bar| [bar[0], bar[bar.len() - 1]]).min_by_key(|bar| bar[0].abs_diff(expected))
}
