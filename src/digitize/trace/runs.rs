//! The ink as upright runs, column by column.

use std::ops::Range;

use image::GrayImage;

/// Of 255: low enough to keep a thin, steep stroke in one piece.
const FAINT: u8 = 80;
/// A blot with no pixel this dark is left over from the grid.
const FIRM: u8 = 130;
/// Ink that changes more often than this, per millimetre of a column, is noise or a texture.
const MOST_RUNS_PER_MM: f32 = 1.0;

#[derive(Debug, Clone, Copy)]
pub struct Run {
    pub x: usize,
    /// The edges of its pixels.
    pub top: f32,
    pub bottom: f32,
    /// That of its darkest pixel, from 0 to 1.
    pub strength: f32,
    /// The width of all the ink that hangs together with it.
    pub blot_px: f32,
}

impl Run {
    /// Marks a column that belongs to a line, though no ink was found in it.
    pub fn blank(x: usize, y: f32) -> Self {
        Self { x, top: y, bottom: y, strength: 0.0, blot_px: 0.0 }
    }

    pub fn is_blank(&self) -> bool {
        self.strength == 0.0
    }

    pub fn middle(&self) -> f32 {
        0.5 * (self.top + self.bottom)
    }

    pub fn height(&self) -> f32 {
        self.bottom - self.top
    }

    pub fn weight(&self) -> f32 {
        self.height() * self.strength
    }

    pub fn distance(&self, y: f32) -> f32 {
        (self.top - y).max(y - self.bottom).max(0.0)
    }

    /// Zero if they touch.
    pub fn gap(&self, other: &Run) -> f32 {
        (self.top - other.bottom).max(other.top - self.bottom).max(0.0)
    }
}

pub struct Runs {
    /// From left to right, and from top to bottom in a column.
    pub all: Vec<Run>,
    starts: Vec<usize>,
    pub height: usize,
    pub px_per_mm: f32,
}

impl Runs {
    pub fn new(ink: &GrayImage, px_per_mm: f32) -> Self {
        let (width, height) = (ink.width() as usize, ink.height() as usize);
        let most = (MOST_RUNS_PER_MM * height as f32 / px_per_mm) as usize + 4;
        let mut columns: Vec<Vec<Run>> = vec![Vec::new(); width];
        for (y, row) in ink.as_raw().chunks(width).enumerate() {
            // Most stretches hold no ink, which SIMD tells in one step.
            let inked = row.chunks(16).enumerate().filter(|(_, part)| part.iter().fold(0, |a, &b| b.max(a)) >= FAINT);
            let pixels = inked.flat_map(|(index, part)| (16 * index..).zip(part));
            for (x, &cover) in pixels.filter(|(_, cover)| **cover >= FAINT) {
                let (top, strength) = (y as f32, f32::from(cover) / 255.0);
                let has_room = columns[x].len() < most;
                match columns[x].last_mut() {
                    Some(run) if run.bottom == top => {
                        (run.bottom, run.strength) = (top + 1.0, run.strength.max(strength));
                    }
                    _ if has_room => columns[x].push(Run { x, top, bottom: top + 1.0, strength, blot_px: 0.0 }),
                    _ => {}
                }
            }
        }
        let mut runs = Self { all: columns.concat(), starts: Vec::new(), height, px_per_mm };
        runs.index(width);
        runs.measure_blots();
        runs.all.retain(|run| run.blot_px > 0.0);
        runs.index(width);
        runs
    }

    pub fn width(&self) -> usize {
        self.starts.len() - 1
    }

    /// The places in `all` of the runs in column `x` that reach between `top` and `bottom`.
    pub fn within(&self, x: usize, top: f32, bottom: f32) -> Range<usize> {
        let Some(&[start, end]) = self.starts.get(x..x + 2) else { return 0..0 };
        let column = &self.all[start..end];
        start + column.partition_point(|run| run.bottom < top)..start + column.partition_point(|run| run.top <= bottom)
    }

    pub fn at(&self, x: usize, top: f32, bottom: f32) -> &[Run] {
        &self.all[self.within(x, top, bottom)]
    }

    /// A length in whole pixels, one at least.
    pub fn px(&self, mm: f32) -> usize {
        ((mm * self.px_per_mm).round() as usize).max(1)
    }

    fn index(&mut self, width: usize) {
        self.starts = (0..=width).map(|x| self.all.partition_point(|run| run.x < x)).collect();
    }

    fn measure_blots(&mut self) {
        fn root(parents: &mut [usize], mut i: usize) -> usize {
            while parents[i] != i {
                parents[i] = parents[parents[i]];
                i = parents[i];
            }
            i
        }
        let mut parents: Vec<usize> = (0..self.all.len()).collect();
        for (i, run) in self.all.iter().enumerate() {
            for j in self.within(run.x + 1, run.top, run.bottom) {
                let (a, b) = (root(&mut parents, i), root(&mut parents, j));
                parents[a.max(b)] = a.min(b);
            }
        }
        // A root is the leftmost run of its blot.
        let mut blots = vec![(0, false); self.all.len()];
        for (i, run) in self.all.iter().enumerate() {
            let first = root(&mut parents, i);
            blots[first] = (run.x + 1 - self.all[first].x, blots[first].1 || run.strength * 255.0 >= f32::from(FIRM));
        }
        for (i, run) in self.all.iter_mut().enumerate() {
            let (width, is_firm) = blots[root(&mut parents, i)];
            run.blot_px = if is_firm { width as f32 } else { 0.0 };
        }
    }
}
