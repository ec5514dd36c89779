//! Finds the paper in a picture, lays it flat, and measures its grid.

mod bend;
mod direction;
mod frame;
mod ink;
mod level;
mod light;
mod lines;
mod mix;
mod period;
mod ruling;
mod series;
mod sheet;
mod sideways;
#[cfg(test)]
mod tests;
mod warp;

use image::RgbImage;

use self::bend::Bend;
use self::frame::{AXES, Frame, rectangle};
use self::ink::Ink;
use self::lines::Lines;
use self::ruling::{Ruling, SHORTEST_SIDE_PX};
use super::decode::shrunk;
use super::drawing::{Grid, Point};

/// A finer picture shows no more of the signal, and is shrunk.
const FINEST_PX_PER_MM: f64 = 12.0;

pub struct Flat {
    /// Upright, with the grid along the axes and evenly spaced on each. The light is evened out, the paper is white
    /// and the lines are darker, also if they were light on dark. What lay around the paper is white.
    pub image: RgbImage,
    /// Where its corners lie in the picture: top left, top right, bottom right, bottom left.
    pub corners: [Point; 4],
    pub grid: Option<Grid>,
}

/// `corners` are the user's, in place of those that would be found.
pub fn flatten(picture: &RgbImage, corners: Option<[Point; 4]>) -> Flat {
    let size = [picture.width(), picture.height()].map(f64::from);
    let whole = rectangle(size);
    if size[0].min(size[1]) < SHORTEST_SIDE_PX {
        return Flat { image: picture.clone(), corners: whole, grid: None };
    }
    let inverted = light::inverted(picture);
    let picture = inverted.as_ref().unwrap_or(picture);
    let given = corners.and_then(|corners| usable(corners, size));
    let start = given.or_else(|| usable(sheet::find(picture), size)).unwrap_or(Frame::whole(size));
    let outline = start.corners();
    let is_whole = (0..4).all(|at| frame::distance(outline[at], whole[at]) < 0.5);
    let mut even = light::evened(picture);
    sheet::clear_around(&mut even, outline);

    let ink = Ink::of(&even);
    let grid_ink = ink.of_grid();
    let leans = direction::leans(&grid_ink, &start);
    let turned = start.upright(leans, outline).filter(|_| start.stray_px(leans) > 0.0);
    let flat = match turned.into_iter().chain([start]).find_map(|frame| Ruling::find(&grid_ink, frame, outline)) {
        Some(ruling) => {
            let is_unmoved = is_whole && ruling.frame.corners() == outline;
            on_grid(even, &ruling, is_unmoved && ruling.lines.iter().all(Lines::are_straight))
        }
        None => match if is_whole { level::levelled(&ink, &start) } else { Some(start) } {
            Some(frame) => {
                let image = warp::warp(&even, frame.size.map(|side| side as usize), |at| frame.to_picture(at));
                Flat { image, corners: frame.corners(), grid: None }
            }
            None => Flat { image: even, corners: whole, grid: None },
        },
    };
    // The user's corners also say which way is up.
    if given.is_some() { flat } else { sideways::stood_up(flat) }
}

/// The page with its grid straight and even. One that `is_straight` keeps its pixels, unless they are far too many.
fn on_grid(even: RgbImage, ruling: &Ruling, is_straight: bool) -> Flat {
    let px_per_mm = AXES.map(|axis| ruling.lines[axis].period_px * ruling.lines_per_square[axis] / 5.0);
    let excess = (px_per_mm[0].min(px_per_mm[1]) / FINEST_PX_PER_MM).max(1.0);
    // Cubic interpolation would skip pixels when it shrinks by over 1.6, so blocks are averaged first.
    let block = (excess + 0.4).floor();
    let even = if block > 1.0 { shrunk(&even, block as u32) } else { even };
    let shrink = if is_straight { block } else { excess.max(block) };
    let grid = Grid { px_per_mm: px_per_mm.map(|px| px / shrink), has_both_sizes: ruling.has_both_sizes };
    let image = if is_straight {
        even
    } else {
        let [x, y] = ruling.lines.each_ref().map(Bend::fit);
        warp::warp(&even, ruling.frame.size.map(|side| (side / shrink).ceil() as usize), |at| {
            // The shifts are known where the lines lie, not where they belong, so they are looked up twice.
            let ideal = at.map(|part| part * shrink);
            let bent = |[u, v]: Point| [ideal[0] + x.shift_px(u, v), ideal[1] + y.shift_px(v, u)];
            ruling.frame.to_picture(bent(bent(ideal))).map(|part| part / block)
        })
    };
    Flat { image, corners: ruling.frame.corners(), grid: Some(grid) }
}

/// The frame between corners that lie in or near the picture and leave room for a grid.
fn usable(corners: [Point; 4], size: [f64; 2]) -> Option<Frame> {
    let reach = size[0].max(size[1]);
    let is_near = corners.iter().all(|at| AXES.iter().all(|&axis| (at[axis] - size[axis] / 2.0).abs() < reach));
    Frame::between(corners).filter(|frame| {
        let [width, height] = frame.size;
        is_near && width.min(height) >= SHORTEST_SIDE_PX && width * height < 4.0 * size[0] * size[1]
    })
}
