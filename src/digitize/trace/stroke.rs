//! The middle of a stroke, to a fraction of a pixel.
//!
//! A stroke is a curve widened by a round pen. Moving its upper edge down by the pen gives the curve exactly at a
//! peak, however narrow, and its lower edge does so in a trough.

use image::GrayImage;

use super::quantile;
use super::runs::{Run, Runs};
use crate::digitize::drawing::Piece;

/// Points to a pixel.
const FINE: usize = 3;
/// A longer break is not bridged: 60 ms at the usual speed.
const BRIDGE_MM: f32 = 1.5;
/// Of the darkest ink nearby: where a stroke ends. Above a half, since blur widens a thin stroke.
const EDGE: f32 = 0.63;
/// The darkest ink nearby is taken to be at least this share of the usual, so that a grid line makes no spike.
const PALEST: f32 = 0.8;
/// Sines of the angles at which the pen is tried against an edge, and the share of its width that is tried.
const PEN_SINES: [f32; 7] = [-0.95, -0.75, -0.4, 0.0, 0.4, 0.75, 0.95];
const PEN_WIDTH: f32 = 0.89;
/// How far a bend of the middle draws it towards the outer edge.
/// Like the three above, it was set on drawn sheets whose signal is known.
const SHARPENING: f32 = 0.7;

/// A stretch with ink in every column: the first of them, and the upper and lower edge at each of its points.
type Outline = (usize, Vec<[f32; 2]>);

/// One panel of a row.
pub struct Stroke<'a> {
    path: &'a [Run],
    outlines: Vec<Outline>,
}

impl<'a> Stroke<'a> {
    pub fn new(path: &'a [Run], ink: &GrayImage) -> Self {
        let usual = 255.0 * quantile(path.iter().map(|run| run.strength), 0.5);
        let stretches = path.chunk_by(|a, b| b.x == a.x + 1).filter(|stretch| !stretch[0].is_blank());
        Self { path, outlines: stretches.map(|stretch| (stretch[0].x, edges(stretch, ink, usual))).collect() }
    }

    /// Half its thickness where it runs level. Noise makes it larger than the pen's.
    pub fn radius(&self) -> f32 {
        let edges = self.outlines.iter().flat_map(|(_, edges)| edges);
        0.5 * quantile(edges.map(|[top, bottom]| bottom - top), 0.06)
    }
}

pub fn piece(Stroke { path, outlines }: &Stroke, radius: f32, runs: &Runs) -> Option<Piece> {
    let (first, last) = (path.first()?.x, path.last()?.x);
    // The round end of a stroke reaches past the curve.
    let inside = first as f32 + radius.min(2.0) - 0.1..=last as f32 + 1.1 - radius.min(2.0);
    let mut points: Vec<[f64; 2]> = Vec::new();
    for (start, edges) in outlines {
        if let Some(&[x, _]) =
            points.last().filter(|point| *start as f32 - point[0] as f32 > BRIDGE_MM * runs.px_per_mm + 1.0)
        {
            points.push([0.5 * (x + *start as f64), f64::NAN]);
        }
        let places = (0..).map(|i| *start as f32 + 0.5 + i as f32 / FINE as f32);
        let found = places.zip(middles(edges, radius)).filter(|(x, _)| inside.contains(x));
        points.extend(found.map(|(x, y)| [x.into(), y.into()]));
    }
    if path[0].is_blank() {
        points.insert(0, [first as f64 + f64::from(radius.min(2.0)), f64::NAN]);
    }
    if path[path.len() - 1].is_blank() {
        points.push([last as f64 + 1.0 - f64::from(radius.min(2.0)), f64::NAN]);
    }
    // Each point lies beyond the one before, also where a piece is only a few pixels long.
    points.dedup_by(|next, kept| next[0] <= kept[0]);
    let mm = runs.px_per_mm;
    let is_clear = |pair: &&[Run]| {
        let run = &pair[1];
        let is_lone = runs.within(run.x, run.top - 0.5 * mm, run.bottom + 0.5 * mm).len() == 1;
        pair[0].x + 1 == run.x && pair[0].gap(run) <= 1.0 && is_lone
    };
    let clarity = path.windows(2).filter(is_clear).count() as f64 / (last - first).max(1) as f64;
    (points.len() >= 2).then_some(Piece { points, clarity })
}

/// The upper and lower edge of the stroke, from the first column to the last.
fn edges(stretch: &[Run], ink: &GrayImage, usual: f32) -> Vec<[f32; 2]> {
    let pixel = |x: usize, y: f32| {
        let pixel = ink.get_pixel_checked(x as u32, y as u32).filter(|_| y >= 0.0);
        pixel.map_or(0.0, |pixel| f32::from(pixel.0[0]))
    };
    let mut found = Vec::with_capacity(stretch.len() * FINE);
    let (mut rows, mut peaks, mut excess) = (Vec::new(), Vec::new(), Vec::new());
    for (i, left) in stretch.iter().enumerate() {
        let four = [i.saturating_sub(1), i, i + 1, i + 2].map(|i| &stretch[i.min(stretch.len() - 1)]);
        let (top, bottom) = (left.top.min(four[2].top) - 3.0, left.bottom.max(four[2].bottom) + 3.0);
        let own = |run: &Run, y: f32| if run.distance(y + 0.5) < 2.0 { pixel(run.x, y) } else { 0.0 };
        rows.clear();
        rows.extend((0..(bottom - top) as usize).map(|down| four.map(|run| own(run, top + down as f32))));
        // A thin stroke is paler where it is steep, so its edge is judged by the darkest ink nearby.
        peaks.clear();
        peaks.extend((0..rows.len()).map(|y| {
            let near = rows[y.saturating_sub(1)..(y + 2).min(rows.len())].iter().flatten();
            near.copied().fold(PALEST * usual, f32::max)
        }));
        for step in 0..if i + 1 < stretch.len() { FINE } else { 1 } {
            let weights = cubic(step as f32 / FINE as f32);
            let cover = |row: &[f32; 4]| (0..4).map(|i| row[i] * weights[i]).sum::<f32>();
            excess.clear();
            excess.extend(rows.iter().zip(&peaks).map(|(row, peak)| cover(row) - EDGE * peak));
            let crossing = |i: Option<usize>, way: isize| {
                let (i, outer) = (i?, excess.get(i?.checked_add_signed(way)?)?);
                Some(top + i as f32 + 0.5 + way as f32 * excess[i] / (excess[i] - outer))
            };
            let upper = crossing(excess.iter().position(|&excess| excess >= 0.0), -1);
            let lower = crossing(excess.iter().rposition(|&excess| excess >= 0.0), 1);
            found.push([upper.unwrap_or(left.top), lower.unwrap_or(left.bottom)]);
        }
    }
    found
}

/// Keys' weights for four columns, at `share` of the way from the second to the third.
fn cubic(share: f32) -> [f32; 4] {
    let near = |d: f32| 1.0 + d * d * (d - 2.0);
    let far = |d: f32| -d * (1.0 - d) * (1.0 - d);
    [far(share), near(share), near(1.0 - share), far(1.0 - share)]
}

/// The share of the pen's width that fits under each point of an upper edge. Blur wears a peak narrower than the pen.
fn fit(edge: &[f32], radius: f32) -> Vec<f32> {
    let wide = (2.0 * radius * FINE as f32).ceil() as usize + 1;
    let mut shares = vec![1.0f32; edge.len()];
    for tip in (wide..edge.len().saturating_sub(wide)).filter(|&i| edge[i] < edge[i - 1] && edge[i] <= edge[i + 1]) {
        let depth = edge[tip] + 3.0 * radius;
        let flank = |way: isize| {
            let at = |step: usize| edge[tip.wrapping_add_signed(way * step as isize)];
            let step = (1..=wide).find(|&step| at(step) > depth)?;
            Some(step as f32 - (at(step) - depth) / (at(step) - at(step - 1)))
        };
        if let (Some(left), Some(right)) = (flank(-1), flank(1)) {
            let share = (left + right) / (2.0 * radius * FINE as f32);
            shares[tip - wide..=tip + wide].iter_mut().for_each(|old| *old = old.min(share));
        }
    }
    shares
}

fn middles(edges: &[[f32; 2]], radius: f32) -> Vec<f32> {
    let last = edges.len() - 1;
    let pen =
        PEN_SINES.map(|sine| [PEN_WIDTH * sine * FINE as f32, (1.0 - sine * sine).sqrt()].map(|part| part * radius));
    let fits = [(0, 1.0), (1, -1.0)]
        .map(|(side, way)| fit(&edges.iter().map(|edge| way * edge[side]).collect::<Vec<_>>(), radius));
    let bounds: Vec<[f32; 2]> = (0..=last)
        .map(|i| {
            pen.iter().fold([f32::MIN, f32::MAX], |[high, low], [aside, depth]| {
                let edge = |side: usize| {
                    let place = (i as f32 + aside * fits[side][i]).clamp(0.0, last as f32);
                    let (j, share) = (place as usize, place - (place as usize) as f32);
                    edges[j][side] + share * (edges[(j + 1).min(last)][side] - edges[j][side])
                };
                [high.max(edge(0) + depth), low.min(edge(1) - depth)]
            })
        })
        .collect();
    let middle = |i: usize| 0.5 * (bounds[i][0] + bounds[i][1]);
    let side = ((radius + 0.6) * FINE as f32).round() as usize;
    (0..=last)
        .map(|i| {
            // The way that the middle bends tells a peak from a trough.
            let bend = middle(i) - 0.5 * (middle(i.saturating_sub(side)) + middle((i + side).min(last)));
            let room = (0.5 * (bounds[i][1] - bounds[i][0])).max(0.0);
            middle(i) + (SHARPENING * bend).clamp(-room, room)
        })
        .collect()
}
