//! Finds the paper in a picture, lays it flat, and measures its grid.

mod bend;
mod direction;
mod frame;
mod ink;
mod light;
mod lines;
mod period;
mod series;
mod sheet;
mod warp;

use image::RgbImage;

use self::bend::Bend;
use self::frame::{AXES, Frame, Lean, rectangle};
use self::ink::Ink;
use self::lines::Lines;
use self::period::{ANY_PX, Spectrum};
use super::decode::shrunk;
use super::drawing::{Grid, Point};

/// Under this, a side has no room for a grid.
const SHORTEST_SIDE_PX: f64 = 24.0;
/// A finer picture shows no more of the signal, and is shrunk.
const FINEST_PX_PER_MM: f64 = 12.0;
/// Lines that stray less are not worth another look.
const SETTLED_PX: f64 = 1.0;
const MOST_LOOKS: usize = 3;
/// Of a grid's lines at least this share is evenly spaced, and a band has this many along its longer axis.
const LEAST_REGULARITY: f64 = 0.5;
const FEWEST_LINES: f64 = 5.0;
/// With no grid, a page is turned only if its baselines and upstrokes agree to within this slope, and lean by more.
const LEVEL_SLOPE: f64 = 0.012;

pub struct Flat {
    /// Upright, with the grid along the axes and evenly spaced on each. The light is evened out, the paper is white
    /// and the lines are darker, also if they were light on dark. What lay around the paper is white.
    pub image: RgbImage,
    /// Where its corners lie in the picture: top left, top right, bottom right, bottom left.
    pub corners: [Point; 4],
    pub grid: Option<Grid>,
}

/// The grid as it lies in a frame.
struct Ruling {
    frame: Frame,
    lines: [Lines; 2],
    has_both_sizes: bool,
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
    let leans = direction::leans(&ink, &start);
    let turned = start.upright(leans, outline).filter(|_| start.stray_px(leans) > 0.0);
    let Some(ruling) = turned.into_iter().chain([start]).find_map(|frame| ruling(&ink, frame, outline)) else {
        let level = if is_whole { levelled(&start, leans) } else { Some(start) };
        let Some(frame) = level else { return Flat { image: even, corners: whole, grid: None } };
        let image = warp::warp(&even, frame.size.map(|side| side as usize), |at| frame.to_picture(at));
        return Flat { image, corners: frame.corners(), grid: None };
    };
    let px_per_mm = ruling.lines.each_ref().map(|lines| lines.period_px / 5.0);
    let excess = (px_per_mm[0].min(px_per_mm[1]) / FINEST_PX_PER_MM).max(1.0);
    let block = (excess + 0.4).floor();
    let even = if block > 1.0 { shrunk(&even, block as u32) } else { even };
    let grid =
        |shrink: f64| Some(Grid { px_per_mm: px_per_mm.map(|px| px / shrink), has_both_sizes: ruling.has_both_sizes });
    if is_whole && ruling.frame.corners() == outline && ruling.lines.iter().all(Lines::are_straight) {
        return Flat { image: even, corners: whole, grid: grid(block) };
    }
    let shrink = excess.max(block);
    let [x, y] = ruling.lines.each_ref().map(Bend::fit);
    let image = warp::warp(&even, ruling.frame.size.map(|side| (side / shrink).ceil() as usize), |at| {
        // The shifts are known where the lines lie, not where they belong, so they are looked up twice.
        let ideal = at.map(|part| part * shrink);
        let bent = |[u, v]: Point| [ideal[0] + x.shift_px(u, v), ideal[1] + y.shift_px(v, u)];
        ruling.frame.to_picture(bent(bent(ideal))).map(|part| part / block)
    });
    Flat { image, corners: ruling.frame.corners(), grid: grid(shrink) }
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

/// Finds the grid, and moves the frame until its lines run along the axes.
fn ruling(ink: &Ink, frame: Frame, outline: [Point; 4]) -> Option<Ruling> {
    let mut ruling = look(ink, frame)?;
    for _ in 1..MOST_LOOKS {
        let leans = ruling.lines.each_ref().map(Lines::lean);
        if ruling.frame.stray_px(leans) < SETTLED_PX {
            break;
        }
        let Some(better) = ruling.frame.upright(leans, outline).and_then(|frame| look(ink, frame)) else { break };
        ruling = better;
    }
    Some(ruling)
}

fn look(ink: &Ink, frame: Frame) -> Option<Ruling> {
    if frame.size[0].min(frame.size[1]) < SHORTEST_SIDE_PX {
        return None;
    }
    let bands = AXES.map(|axis| ink.bands(&frame, axis));
    let spectra = bands.each_ref().map(|bands| Spectrum::of(bands));
    // The longer axis has more squares, and tells the other what to look for. Plots have squares up to 2 by 1.
    let long = usize::from(frame.size[1] > frame.size[0]);
    let long_px = spectra[long].period_px(ANY_PX, None)?;
    let short_px = spectra[1 - long].period_px([(long_px / 2.2).max(ANY_PX[0]), long_px * 2.2], Some(long_px))?;
    let periods_px = frame::point(long, long_px, short_px);
    let lines = AXES.map(|axis| Lines::find(&bands[axis], frame.size[1 - axis], periods_px[axis]));
    let [(long_share, long_count), (short_share, _)] = [long, 1 - long].map(|axis| lines[axis].regularity());
    let has_both_sizes = AXES.iter().any(|&axis| spectra[axis].has_small_squares(lines[axis].period_px));
    (long_share > LEAST_REGULARITY && long_count > FEWEST_LINES && short_share > LEAST_REGULARITY / 2.0)
        .then_some(Ruling { frame, lines, has_both_sizes })
}

/// A page with no grid and no edge, turned so that its baselines are level.
fn levelled(frame: &Frame, [upstrokes, baselines]: [Lean; 2]) -> Option<Frame> {
    let slope = baselines.slope;
    let turn = [-slope, slope].map(|slope| Lean { slope, fan_per_px: 0.0 });
    let is_turned = slope.abs() > LEVEL_SLOPE && (slope + upstrokes.slope).abs() < LEVEL_SLOPE.max(slope.abs() / 2.0);
    frame.upright(turn, frame.corners()).filter(|_| is_turned)
}
