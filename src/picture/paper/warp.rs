//! Draws a picture anew through a smooth map, with cubic interpolation, which keeps thin strokes dark.

use image::RgbImage;

use crate::picture::drawing::Point;

/// The map is asked at the corners of squares of this size, and is straight between them.
const SQUARE_PX: usize = 16;
/// Places between two pixels that have their own weights.
const PHASES: usize = 64;

/// `source` tells where a point of the new picture lies in the old one. What lies outside of that is white.
pub fn warp(picture: &RgbImage, [width, height]: [usize; 2], source: impl Fn(Point) -> Point) -> RgbImage {
    let weights: [[i16; 4]; PHASES] = std::array::from_fn(|phase| catmull_rom(phase as f32 / PHASES as f32));
    let (bytes, stride) = (picture.as_raw().as_slice(), 3 * picture.width() as usize);
    let room = [picture.width(), picture.height()].map(|side| u64::from(side.saturating_sub(4)));
    // In 65,536ths of a pixel, of the first of the four pixels that are mixed.
    let corners = |row: usize| -> Vec<[i64; 2]> {
        let corner = |column: usize| source([column, row].map(|at| (at * SQUARE_PX) as f64 + 0.5));
        let fixed = |part: f64| ((part - 1.5 + 0.5 / PHASES as f64).clamp(-1e9, 1e9) * 65_536.0) as i64;
        (0..=width.div_ceil(SQUARE_PX)).map(|column| corner(column).map(fixed)).collect()
    };
    let mut flat = RgbImage::from_pixel(width as u32, height as u32, [255; 3].into());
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
                for pixel in pixels.chunks_exact_mut(3) {
                    if ((x >> 16) as u64) < room[0] && ((y >> 16) as u64) < room[1] {
                        let first = (y >> 16) as usize * stride + 3 * (x >> 16) as usize;
                        let phase = |at: i64| &weights[(at & 0xffff) as usize * PHASES / 65_536];
                        pixel.copy_from_slice(&mix(&bytes[first..], stride, phase(x), phase(y)));
                    }
                    (x, y) = (x + step[0], y + step[1]);
                }
            }
        }
    }
    flat
}

/// Four by four pixels. Rows are mixed first, 16 bytes at a time, which the compiler does in one step each.
#[inline(always)]
fn mix(bytes: &[u8], stride: usize, across: &[i16; 4], down: &[i16; 4]) -> [u8; 3] {
    let mut columns = [0_i16; 16];
    for (row, weight) in down.iter().enumerate() {
        for (sum, &byte) in columns.iter_mut().zip(&bytes[row * stride..][..16]) {
            *sum += i16::from(byte) * weight;
        }
    }
    let mut sums = [1 << 11; 4];
    for (column, &weight) in across.iter().enumerate() {
        for (sum, &part) in sums.iter_mut().zip(&columns[3 * column..][..4]) {
            *sum += i32::from(part) * i32::from(weight);
        }
    }
    let byte = |part: usize| (sums[part] >> 12).clamp(0, 255) as u8;
    [byte(0), byte(1), byte(2)]
}

/// In 64ths.
fn catmull_rom(share: f32) -> [i16; 4] {
    let rest = 1.0 - share;
    let [first, third, fourth] =
        [-share * rest * rest, share * (1.0 + share * (4.0 - 3.0 * share)), -rest * share * share]
            .map(|twice| (32.0 * twice).round() as i16);
    [first, 64 - first - third - fourth, third, fourth]
}
