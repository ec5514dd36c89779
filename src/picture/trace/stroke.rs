//! The middle of a stroke, to a fraction of a pixel.
//!
//! A stroke is a curve widened by a round pen. Moving its upper edge down by the pen gives the curve exactly at a
//! peak, however narrow, and its lower edge does so in a trough.

use image::GrayImage;

use super::quantile;
use super::runs::{Run, Runs};
use crate::picture::drawing::Piece;

/// Points to a pixel.
const FINE: usize = 3;
/// A longer break is not bridged: 60 ms at the usual speed.
const BRIDGE_MM: f32 = 1.5;

pub fn piece(path: &[Run], runs: &Runs, ink: &GrayImage) -> Option<Piece> {
    let (first, last) = (path.first()?.x, path.last()?.x);
    let edge = 0.5 * 255.0 * quantile(path.iter().map(|run| run.strength), 0.5);
    let stretches: Vec<(usize, Vec<[f32; 2]>)> =
        path.chunk_by(|a, b| b.x == a.x + 1).map(|stretch| (stretch[0].x, edges(stretch, ink, edge))).collect();
    let thickness = stretches.iter().flat_map(|(_, edges)| edges).map(|[top, bottom]| bottom - top);
    let radius = 0.5 * quantile(thickness, 0.2);
    // The round end of a stroke reaches past the curve.
    let inside = first as f32 + radius.min(2.0) - 0.1..=last as f32 + 1.1 - radius.min(2.0);
    let mut points: Vec<[f64; 2]> = Vec::new();
    for (start, edges) in &stretches {
        if let Some(&[x, _]) =
            points.last().filter(|point| *start as f32 - point[0] as f32 > BRIDGE_MM * runs.px_per_mm + 1.0)
        {
            points.push([0.5 * (x + *start as f64), f64::NAN]);
        }
        let places = (0..).map(|i| *start as f32 + 0.5 + i as f32 / FINE as f32);
        let found = places.zip(middles(edges, radius)).filter(|(x, _)| inside.contains(x));
        points.extend(found.map(|(x, y)| [x.into(), y.into()]));
    }
    let mm = runs.px_per_mm;
    let is_clear = |pair: &&[Run]| {
        let run = &pair[1];
        let is_lone = runs.within(run.x, run.top - 0.5 * mm, run.bottom + 0.5 * mm).len() == 1;
        pair[0].x + 1 == run.x && pair[0].gap(run) <= 1.0 && is_lone
    };
    let clarity = path.windows(2).filter(is_clear).count() as f64 / (last - first).max(1) as f64;
    (points.len() >= 2).then_some(Piece { points, clarity })
}

/// The upper and lower edge of the stroke, where its ink falls to `edge`, from the first column to the last.
fn edges(stretch: &[Run], ink: &GrayImage, edge: f32) -> Vec<[f32; 2]> {
    let own = |run: &Run, y: f32| {
        let pixel = ink.get_pixel_checked(run.x as u32, y as u32).filter(|_| y >= 0.0 && run.distance(y + 0.5) < 2.0);
        pixel.map_or(0.0, |pixel| f32::from(pixel.0[0]))
    };
    let mut found = Vec::with_capacity(stretch.len() * FINE);
    let mut cover = Vec::new();
    for (i, left) in stretch.iter().enumerate() {
        let right = stretch.get(i + 1);
        for share in (0..right.map_or(1, |_| FINE)).map(|step| step as f32 / FINE as f32) {
            let right = right.unwrap_or(left);
            let (top, bottom) = (left.top.min(right.top) - 3.0, left.bottom.max(right.bottom) + 3.0);
            let rows = (0..(bottom - top) as usize).map(|down| top + down as f32);
            cover.clear();
            cover.extend(rows.map(|y| (1.0 - share) * own(left, y) + share * own(right, y)));
            let edge = edge.min(0.6 * cover.iter().copied().fold(1.0, f32::max));
            let crossing = |i: Option<usize>, way: isize| {
                let (i, outer) = (i?, cover.get(i?.checked_add_signed(way)?)?);
                Some(top + i as f32 + 0.5 + way as f32 * (cover[i] - edge) / (cover[i] - outer))
            };
            let upper = crossing(cover.iter().position(|&cover| cover >= edge), -1);
            let lower = crossing(cover.iter().rposition(|&cover| cover >= edge), 1);
            found.push([upper.unwrap_or(left.top), lower.unwrap_or(left.bottom)]);
        }
    }
    found
}

fn middles(edges: &[[f32; 2]], radius: f32) -> Vec<f32> {
    let reach = (radius * 0.8 * FINE as f32) as usize;
    let pen: Vec<f32> =
        (0..=reach).map(|i| (radius.powi(2) - (i as f32 / FINE as f32).powi(2)).max(0.0).sqrt()).collect();
    let last = edges.len() - 1;
    let bounds: Vec<[f32; 2]> = (0..=last)
        .map(|i| {
            (i.saturating_sub(reach)..=(i + reach).min(last)).fold([f32::MIN, f32::MAX], |[high, low], j| {
                let depth = pen[i.abs_diff(j)];
                [high.max(edges[j][0] + depth), low.min(edges[j][1] - depth)]
            })
        })
        .collect();
    let middle = |i: usize| 0.5 * (bounds[i][0] + bounds[i][1]);
    let side = ((radius + 0.7) * FINE as f32).round() as usize;
    let gain = 1.0;
    (0..=last)
        .map(|i| {
            // The way that the middle bends tells a peak from a trough.
            let bend = middle(i) - 0.5 * (middle(i.saturating_sub(side)) + middle((i + side).min(last)));
            let room = (0.5 * (bounds[i][1] - bounds[i][0])).max(0.0);
            middle(i) + (gain * bend).clamp(-room, room)
        })
        .collect()
}
