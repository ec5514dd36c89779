//! Where a row begins and ends, where its panels stand apart, and where marks separate its leads.

use super::quantile;
use super::rows::Line;
use super::runs::{Run, Runs};

/// The least space between two panels.
const PANEL_GAP_MM: f32 = 2.0;
/// A label, a pulse or the title of an axis is shorter.
const LONGEST_STRAY_MM: f32 = 14.0;
/// Rows that end together do so within the width of a stroke.
const SAME_END_MM: f32 = 0.55;
/// A separator is seen between these distances above and below the trace.
const SEPARATOR_MM: [f32; 2] = [1.7, 2.6];

/// Drops what stands apart at either end, and the side of a frame.
pub fn trim(line: &mut Line, runs: &Runs) {
    let mm = runs.px_per_mm;
    let faint = 0.65 * quantile(line.runs.iter().map(|run| run.strength), 0.5);
    for _ in 0..2 {
        // What is left of a grid line may lead on from the end.
        let is_firm = |part: &[Run]| part.iter().all(|run| run.strength > faint || run.height() > mm);
        let firm = line.runs.windows(runs.px(0.8)).position(is_firm).unwrap_or(0);
        line.runs.drain(..if firm > runs.px(1.0) { firm } else { 0 });
        let stretches: Vec<&[Run]> = line.runs.chunk_by(|a, b| a.x.abs_diff(b.x) <= runs.px(1.2)).collect();
        let is_stray = |stretch: &&&[Run]| stretch.len() < runs.px(0.6 * LONGEST_STRAY_MM);
        let mut strays: usize = stretches.iter().take_while(is_stray).map(|stretch| stretch.len()).sum();
        if strays > runs.px(2.0 * LONGEST_STRAY_MM) {
            strays = 0;
        }
        let is_side = |run: &Run| {
            let has_top = |x: usize| runs.at(x, run.top, run.top + 0.5 * mm).iter().any(|top| top.height() < mm);
            let turns = |way: isize| {
                (2..12)
                    .filter_map(|step| run.x.checked_add_signed(way * step * mm as isize))
                    .filter(|&x| has_top(x))
                    .count()
                    >= 8
            };
            line.level - run.top > 3.0 * mm && (turns(1) || turns(-1))
        };
        let side = line.runs[strays..].iter().take(runs.px(2.0)).rposition(is_side).map_or(0, |i| i + 1);
        line.runs.drain(..strays + side);
        line.runs.reverse();
    }
}

/// Where most rows agree on an end, cuts back those that reach a little further and fills up the others.
pub fn align(lines: &mut [Line], px_per_mm: f32) {
    for (side, way) in [(0, -1.0), (1, 1.0)] {
        let ends: Vec<f32> = lines.iter().map(|line| line.span()[side] as f32).collect();
        let near = |x: f32| ends.iter().copied().filter(move |end| (end - x).abs() <= SAME_END_MM * px_per_mm);
        let Some(&commonest) = ends.iter().max_by_key(|&&end| near(end).count()) else { return };
        let (usual, agreeing) = (quantile(near(commonest), 0.5), near(commonest).count());
        for (line, end) in lines.iter_mut().zip(&ends) {
            let excess_mm = way * (end - usual) / px_per_mm;
            if agreeing < 3 || 2 * agreeing < ends.len() || !(SAME_END_MM..LONGEST_STRAY_MM).contains(&excess_mm.abs())
            {
                continue;
            }
            line.runs.retain(|run| way * (run.x as f32 - usual) <= 0.0);
            if line.span()[side].abs_diff(usual as usize) > 1 {
                line.runs.insert(side * line.runs.len(), Run::blank(usual as usize, line.level));
            }
        }
    }
}

/// The panels of a row, which are equally long. Any other break is a place that cannot be read.
pub fn panels<'a>(line: &'a Line, runs: &Runs) -> Vec<&'a [Run]> {
    let parts: Vec<&[Run]> =
        line.runs.chunk_by(|a, b| b.x - a.x <= runs.px(PANEL_GAP_MM) || a.is_blank() || b.is_blank()).collect();
    let lengths = || parts.iter().map(|part| (part[part.len() - 1].x - part[0].x) as f32);
    if quantile(lengths(), 0.0) > 0.93 * quantile(lengths(), 1.0) { parts } else { vec![&line.runs] }
}

/// A narrow upright mark that stands both above and below a row.
#[derive(Clone, Copy)]
struct Bar {
    left: usize,
    right: usize,
    /// From the level of the row.
    top: f32,
    bottom: f32,
}

/// The x of each row's separators, whose ink is taken out of the row. They divide it evenly, in several rows alike.
pub fn separators(lines: &mut [Line], runs: &Runs) -> Vec<Vec<f64>> {
    let mut found = vec![Vec::new(); lines.len()];
    for share in [0.25, 1.0 / 3.0, 0.5, 2.0 / 3.0, 0.75] {
        let bars: Vec<Option<Bar>> = lines.iter().map(|line| bar_near(line, share, runs)).collect();
        for ((line, found), bar) in lines.iter_mut().zip(&mut found).zip(&bars) {
            let Some(bar) = *bar else { continue };
            let alike = || bars.iter().flatten().filter(|other| other.left.abs_diff(bar.left) <= runs.px(0.4));
            // A QRS complex is in every row too, but it is not the same in any two, nor as high as it is deep.
            let is_twin = |a: &Bar, b: &Bar| (a.top - b.top).abs().max((a.bottom - b.bottom).abs()) < runs.px_per_mm;
            let is_even = |bar: &&Bar| (bar.top + bar.bottom).abs() < 0.4 * (bar.bottom - bar.top);
            let has_twins = alike().filter(is_even).any(|a| alike().filter(|b| is_twin(a, b)).count() >= 2);
            if has_twins && 2 * alike().count() >= bars.len() {
                found.push(0.5 * (bar.left + bar.right + 1) as f64);
                // A wave that runs into a bar makes it look longer.
                let top = quantile(alike().map(|bar| bar.top), 0.8);
                erase(line, Bar { top, bottom: quantile(alike().map(|bar| bar.bottom), 0.2), ..bar }, runs.px_per_mm);
            }
        }
    }
    found
}

/// Where a run ends with the bar, it takes that end from the trace beside the bar.
fn erase(line: &mut Line, bar: Bar, px_per_mm: f32) {
    let start = line.runs.partition_point(|run| run.x + 1 < bar.left);
    let end = line.runs.partition_point(|run| run.x <= bar.right + 1);
    let (Some(&before), Some(&after)) = (line.runs.get(start.wrapping_sub(1)), line.runs.get(end)) else { return };
    for run in &mut line.runs[start..end] {
        let beside = if 2 * run.x <= bar.left + bar.right { before } else { after };
        if run.top > line.level + bar.top - px_per_mm {
            run.top = run.top.max(beside.top).min(run.bottom - 1.0);
        }
        if run.bottom < line.level + bar.bottom + px_per_mm {
            run.bottom = run.bottom.min(beside.bottom).max(run.top + 1.0);
        }
    }
}

fn bar_near(line: &Line, share: f32, runs: &Runs) -> Option<Bar> {
    let [first, last] = line.span();
    let expected = first + (share * (last - first) as f32) as usize;
    let near = expected.saturating_sub(runs.px(1.5))..expected + runs.px(1.5);
    let local = line.runs.iter().filter(|run| run.x.abs_diff(expected) < runs.px(4.0)).map(Run::middle);
    let local = quantile(local, 0.5);
    let levels = [line.level, local, local - 0.6 * runs.px_per_mm, local + 0.6 * runs.px_per_mm];
    let [inner, outer] = SEPARATOR_MM.map(|mm| mm * runs.px_per_mm);
    let column = |x: usize| {
        let over =
            |top: f32, bottom: f32| runs.at(x, top, bottom).iter().find(|run| run.top <= top && run.bottom >= bottom);
        let (above, below) = levels.iter().find_map(|&y| over(y - outer, y - inner).zip(over(y + inner, y + outer)))?;
        Some(Bar { left: x, right: x, top: above.top - line.level, bottom: below.bottom - line.level })
    };
    let columns: Vec<Bar> = near.filter_map(column).collect();
    let bars = columns.chunk_by(|a, b| b.left - a.left == 1).filter(|bar| bar.len() <= runs.px(1.2));
    let bars = bars.map(|bar| Bar { left: bar[0].left, right: bar[bar.len() - 1].right, ..bar[bar.len() / 2] });
    bars.filter(|bar| bar.bottom - bar.top < LONGEST_STRAY_MM * runs.px_per_mm)
        .min_by_key(|bar| bar.left.abs_diff(expected))
}
