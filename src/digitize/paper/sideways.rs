//! Stands up a page that lies on its side, so that its traces run across.

use image::RgbImage;

use super::Flat;
use super::frame::AXES;
use super::series::quantile;

/// Cells along the longer side: about a millimetre each.
const CELLS: usize = 300;
/// The darkness of a trace, as a share of that of the darkest marks.
const TRACE_SHARE: f64 = 0.6;
/// A trace spans at least this share of the page, and is this many times as long as it is high.
const LEAST_SPAN: f64 = 0.15;
const LEAST_SLENDERNESS: usize = 2;
/// Traces that run down must outweigh those that run across by this much.
const MAJORITY: usize = 4;

/// Connected dark cells.
struct Blot {
    cells: Vec<[usize; 2]>,
    least: [usize; 2],
    size: [usize; 2],
}

pub fn stood_up(mut flat: Flat) -> Flat {
    let (blots, size) = blots(&flat.image);
    let traces = AXES.map(|axis| {
        let is_trace = |blot: &&Blot| {
            // A ruled line or a frame has no waves, and so no more cells than its length or its outline.
            let has_waves = blot.size[1 - axis] > 2 && !is_ruled(blot, axis);
            blot.size[axis] as f64 > LEAST_SPAN * size[axis] as f64
                && blot.size[axis] > LEAST_SLENDERNESS * blot.size[1 - axis]
                && has_waves
        };
        blots.iter().filter(is_trace).collect::<Vec<_>>()
    });
    let [across, down] = AXES.map(|axis| traces[axis].iter().map(|blot| blot.size[axis]).sum::<usize>());
    if down <= MAJORITY * across || down < size[1] / 2 {
        return flat;
    }
    let is_up_left = traces[1].iter().map(|blot| rightward(blot)).sum::<f64>() < 0.0;
    let (old, (width, height)) = (&flat.image, flat.image.dimensions());
    flat.image = RgbImage::from_fn(height, width, |x, y| {
        *if is_up_left { old.get_pixel(y, height - 1 - x) } else { old.get_pixel(width - 1 - y, x) }
    });
    flat.corners.rotate_left(if is_up_left { 3 } else { 1 });
    flat.grid.iter_mut().for_each(|grid| grid.px_per_mm.reverse());
    flat
}

/// Whether most of a blot lies along its own sides.
fn is_ruled(blot: &Blot, axis: usize) -> bool {
    let on_side = |at: usize| blot.cells.iter().filter(|cell| cell[1 - axis] - blot.least[1 - axis] == at).count();
    on_side(0).min(on_side(blot.size[1 - axis] - 1)) > blot.size[axis] / 2
}

/// How far the waves of a trace that runs down point to the right. In most leads the T wave, the widest, points up.
fn rightward(blot: &Blot) -> f64 {
    let mut spans = vec![[f64::MAX, 0.0]; blot.size[1]];
    for &[x, y] in &blot.cells {
        let span = &mut spans[y - blot.least[1]];
        *span = [span[0].min(x as f64), span[1].max(x as f64)];
    }
    let middles: Vec<f64> = spans.iter().map(|span| (span[0] + span[1]) / 2.0).collect();
    let lean = |part: &[f64]| {
        let baseline = quantile(part.iter().copied(), 0.5);
        part.iter().map(|middle| (middle - baseline).clamp(-3.0, 3.0)).sum::<f64>()
    };
    middles.chunks(CELLS / 10).map(lean).sum()
}

/// With the number of cells along each axis.
fn blots(image: &RgbImage) -> (Vec<Blot>, [usize; 2]) {
    let [width, height] = [image.width() as usize, image.height() as usize];
    let side_px = width.max(height).div_ceil(CELLS);
    let [wide, high] = [width.div_ceil(side_px), height.div_ceil(side_px)];
    let mut darkness = Vec::new();
    for rows in image.chunks(3 * width * side_px) {
        let mut least = vec![255_u8; 3 * width];
        for row in rows.chunks_exact(3 * width) {
            least.iter_mut().zip(row).for_each(|(least, &part)| *least = part.min(*least));
        }
        let level = |rgb: &[u8]| 765 - rgb.iter().map(|&part| u16::from(part)).sum::<u16>();
        darkness.extend(least.chunks(3 * side_px).filter_map(|cell| cell.chunks_exact(3).map(level).max()));
    }
    let least = TRACE_SHARE * quantile(darkness.iter().map(|&dark| f64::from(dark)), 0.98);
    let mut unseen: Vec<bool> = darkness.iter().map(|&dark| f64::from(dark) > least).collect();
    let mut blots = Vec::new();
    for first in 0..unseen.len() {
        if !std::mem::take(&mut unseen[first]) {
            continue;
        }
        let (mut cells, mut done) = (vec![[first % wide, first / wide]], 0);
        while let Some(&[x, y]) = cells.get(done) {
            done += 1;
            for y in y.saturating_sub(1)..high.min(y + 2) {
                let beside = x.saturating_sub(1)..wide.min(x + 2);
                cells.extend(beside.filter(|x| std::mem::take(&mut unseen[y * wide + x])).map(|x| [x, y]));
            }
        }
        let least = AXES.map(|axis| cells.iter().map(|cell| cell[axis]).min().unwrap_or(0));
        let size = AXES.map(|axis| cells.iter().map(|cell| cell[axis] - least[axis] + 1).max().unwrap_or(0));
        blots.push(Blot { cells, least, size });
    }
    (blots, [wide, high])
}
