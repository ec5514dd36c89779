//! How dark the picture is, with the traces held down to the strength of the grid.

use image::RgbImage;

use super::frame::{Frame, point};
use super::series::quantile;
use crate::picture::drawing::Point;

/// Darkness under this is the paper's own grain.
const GRAIN: u8 = 8;
/// Of the pixels darker than that, this share is taken to be grid.
const GRID_SHARE: f64 = 0.88;
const LEAST_CEILING: f64 = 40.0;
/// A band is thin enough for a line to be straight within it, and thick enough to average noise out.
const BAND_PX: f64 = 60.0;
const BANDS: [f64; 2] = [6.0, 28.0];
/// Cuts through a band that are averaged.
const CUTS: usize = 14;
/// Perspective is a straight line over so few pixels.
const STRETCH_PX: usize = 32;

pub struct Ink {
    size: [usize; 2],
    darkness: Vec<u8>,
}

impl Ink {
    pub fn of(even: &RgbImage) -> Self {
        let mut darkness: Vec<u8> = even.chunks_exact(3).map(|rgb| 255 - rgb[0].min(rgb[1]).min(rgb[2])).collect();
        let marks = darkness.iter().step_by(101).filter(|&&dark| dark > GRAIN).map(|&dark| f64::from(dark));
        let ceiling = quantile(marks, GRID_SHARE).max(LEAST_CEILING) as u8;
        darkness.iter_mut().for_each(|dark| *dark = ceiling.min(*dark));
        Self { size: [even.width() as usize, even.height() as usize], darkness }
    }

    /// Adds to `sums` the darkness at each pixel of a straight walk along `axis` of the frame.
    pub fn add_cut(&self, frame: &Frame, axis: usize, start: Point, sums: &mut [f32]) {
        let [width, height] = self.size;
        // In 65,536ths of a pixel, from the middle of the first one.
        let place = |px: usize| {
            let at = frame.to_picture(point(axis, start[axis] + px as f64, start[1 - axis]));
            at.map(|part| ((part - 0.5).clamp(-1e9, 1e9) * 65_536.0) as i64)
        };
        let mut to = place(0);
        for (stretch, sums) in sums.chunks_mut(STRETCH_PX).enumerate() {
            let [mut x, mut y] = to;
            to = place((stretch + 1) * STRETCH_PX);
            let step = [(to[0] - x) / STRETCH_PX as i64, (to[1] - y) / STRETCH_PX as i64];
            for sum in sums {
                if ((x >> 16) as u64) < width as u64 - 1 && ((y >> 16) as u64) < height as u64 - 1 {
                    let at = (y >> 16) as usize * width + (x >> 16) as usize;
                    let [right, down] = [(x >> 8) as i32 & 255, (y >> 8) as i32 & 255];
                    let row = |at: usize| {
                        i32::from(self.darkness[at]) * (256 - right) + i32::from(self.darkness[at + 1]) * right
                    };
                    *sum += (row(at) * (256 - down) + row(at + width) * down) as f32 / 65_536.0;
                }
                (x, y) = (x + step[0], y + step[1]);
            }
        }
    }

    /// The frame cut into equal bands that run along `axis`, and the mean darkness at each pixel along each.
    pub fn bands(&self, frame: &Frame, axis: usize) -> Vec<Vec<f64>> {
        let count = (frame.size[1 - axis] / BAND_PX).clamp(BANDS[0], BANDS[1]).round();
        let band = |band: usize| {
            let mut sums = vec![0.0; frame.size[axis] as usize];
            for cut in 0..CUTS {
                // Steps of the golden ratio never fall in time with the dots of a grid.
                let share = (0.5 + (cut as f64 - (CUTS - 1) as f64 / 2.0) * 0.618_034).rem_euclid(1.0);
                let along = (band as f64 + share) * frame.size[1 - axis] / count;
                self.add_cut(frame, axis, point(axis, 0.5, along), &mut sums);
            }
            sums.iter().map(|&sum| f64::from(sum) / CUTS as f64).collect()
        };
        (0..count as usize).map(band).collect()
    }
}
