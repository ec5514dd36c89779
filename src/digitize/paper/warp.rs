//! Draws a picture anew through a smooth map, with cubic interpolation, which keeps thin strokes dark.

use image::RgbImage;

use super::mix::{Weights, mix};
use crate::digitize::drawing::Point;

/// The map is asked at the corners of squares of this size, and is straight between them.
const SQUARE_PX: usize = 16;
/// Places between two pixels that have their own weights.
const PHASES: usize = 64;

/// `source` tells where a point of the new picture lies in the old one. What lies outside of that is white.
pub fn warp(picture: &RgbImage, [width, height]: [usize; 2], source: impl Fn(Point) -> Point) -> RgbImage {
    let weights: [_; PHASES] = std::array::from_fn(|phase| Weights::new(catmull_rom(phase as f32 / PHASES as f32)));
    let (bytes, stride) = (picture.as_raw().as_slice(), 3 * picture.width() as usize);
    let room = [picture.width(), picture.height()].map(|side| u64::from(side.saturating_sub(4)));
    // In 65,536ths of a pixel, of the first of the four pixels that are mixed.
    let corners = |row: usize| -> Vec<[i64; 2]> {
        let corner = |column: usize| source([column, row].map(|at| (at * SQUARE_PX) as f64 + 0.5));
        let fixed = |part: f64| ((part - 1.5 + 0.5 / PHASES as f64).clamp(-1e9, 1e9) * 65_536.0) as i64;
        (0..=width.div_ceil(SQUARE_PX)).map(|column| corner(column).map(fixed)).collect()
    };
    let mut flat = vec![255; 3 * width * height];
    let mut below = corners(0);
    for (row, lines) in flat.chunks_mut(3 * width * SQUARE_PX).enumerate() {
        let above = std::mem::replace(&mut below, corners(row + 1));
        for (down, line) in lines.chunks_exact_mut(3 * width).enumerate() {
            let side = |column: usize| {
                let [above, below] = [above[column], below[column]];
                [0, 1].map(|axis| above[axis] + (below[axis] - above[axis]) * down as i64 / SQUARE_PX as i64)
            };
            for (column, pixels) in line.chunks_mut(3 * SQUARE_PX).enumerate() {
                let ([mut x, mut y], to) = (side(column), side(column + 1));
                let step = [(to[0] - x) / SQUARE_PX as i64, (to[1] - y) / SQUARE_PX as i64];
                for pixel in pixels.as_chunks_mut().0 {
                    if ((x >> 16) as u64) < room[0] && ((y >> 16) as u64) < room[1] {
                        let first = (y >> 16) as usize * stride + 3 * (x >> 16) as usize;
                        let phase = |at: i64| &weights[(at & 0xffff) as usize * PHASES / 65_536];
                        let row = |down: usize| bytes[first + down * stride..].first_chunk().expect("there is room");
                        *pixel = mix([row(0), row(1), row(2), row(3)], phase(x), phase(y));
                    }
                    (x, y) = (x + step[0], y + step[1]);
                }
            }
        }
    }
    RgbImage::from_raw(width as u32, height as u32, flat).unwrap_or_default()
}

/// In 64ths.
fn catmull_rom(share: f32) -> [i16; 4] {
    let rest = 1.0 - share;
    let [first, third, fourth] =
        [-share * rest * rest, share * (1.0 + share * (4.0 - 3.0 * share)), -rest * share * share]
            .map(|twice| (32.0 * twice).round() as i16);
    [first, 64 - first - third - fourth, third, fourth]
}
