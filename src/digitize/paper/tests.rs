//! Synthetic sheets, drawn here through known maps.

use super::*;

const SHEET_MM: [f64; 2] = [150.0, 80.0];

/// A pink grid within a margin, two rows of beats, and a dark table around.
fn colour([x, y]: Point) -> [f64; 3] {
    if !(-5.0..SHEET_MM[0] + 5.0).contains(&x) || !(-5.0..SHEET_MM[1] + 5.0).contains(&y) {
        return [70.0, 50.0, 40.0];
    }
    if !(0.0..SHEET_MM[0]).contains(&x) || !(0.0..SHEET_MM[1]).contains(&y) {
        return [255.0; 3];
    }
    let wave = |x: f64| {
        let bump = |at: f64, width: f64| (-((x % 21.3 - at) / width).powi(2)).exp();
        9.0 * bump(5.0, 0.6) + 3.0 * bump(12.0, 2.0)
    };
    let steepness = ((wave(x + 0.05) - wave(x - 0.05)) * 10.0).hypot(1.0);
    if [27.0, 62.0].iter().any(|baseline| (baseline - wave(x) - y).abs() < 0.22 * steepness) {
        return [0.0; 3];
    }
    let line = |step: f64, width: f64| {
        [x, y].map(|at| (-((at - (at / step).round() * step) / width).powi(2)).exp()).into_iter().fold(0.0, f64::max)
    };
    let level = 255.0 - (110.0 * line(5.0, 0.2)).max(45.0 * line(1.0, 0.15));
    [255.0, level, level]
}

/// `to_mm` tells where a pixel lies on the sheet.
fn draw([width, height]: [u32; 2], to_mm: impl Fn(Point) -> Point, light: impl Fn(f64) -> f64) -> RgbImage {
    RgbImage::from_fn(width, height, |x, y| {
        let at = [x, y].map(|px| f64::from(px) + 0.5);
        colour(to_mm(at)).map(|part| (part * light(at[0])) as u8).into()
    })
}

fn straight([across, down]: [f64; 2]) -> RgbImage {
    draw([(150.0 * across) as u32, (80.0 * down) as u32], |[x, y]| [x / across, y / down], |_| 1.0)
}

/// How far the R peaks of the upper row are from being 21.3 mm apart, at worst.
fn worst_miss_mm(flat: &Flat) -> f64 {
    let [across, down] = flat.grid.unwrap().px_per_mm;
    let is_black = |x: u32, y: u32| flat.image.get_pixel(x, y).0[0] < 90;
    let (width, height) = flat.image.dimensions();
    let tops: Vec<f64> = (0..width)
        .map(|x| (height / 6..height / 2).find(|&y| is_black(x, y)).map_or(f64::MAX, |y| f64::from(y) / down))
        .collect();
    let baseline = series::quantile(tops.iter().copied(), 0.5);
    let high: Vec<usize> = (0..tops.len()).filter(|&x| (5.0..11.0).contains(&(baseline - tops[x]))).collect();
    let peaks: Vec<f64> =
        high.chunk_by(|a, b| b - a < 10).map(|run| (run[0] + run[run.len() - 1]) as f64 / 2.0 / across).collect();
    assert_eq!(peaks.len(), 7, "{peaks:?}");
    peaks.iter().enumerate().map(|(beat, at)| (at - peaks[0] - 21.3 * beat as f64).abs()).fold(0.0, f64::max)
}

#[test]
fn a_straight_picture_keeps_its_pixels_and_each_axis_its_scale() {
    for scale in [[5.905, 5.905], [3.7, 3.7], [6.1, 8.3]] {
        let picture = straight(scale);
        let flat = flatten(&picture, None);
        let grid = flat.grid.unwrap();
        assert_eq!(flat.image.dimensions(), picture.dimensions());
        assert!(grid.has_both_sizes);
        assert!(AXES.iter().all(|&axis| (grid.px_per_mm[axis] / scale[axis] - 1.0).abs() < 3e-4), "{grid:?}");
    }
}

#[test]
fn a_slanted_curled_and_shaded_photo_gets_an_even_time_scale() {
    for curl_mm in [0.0, 0.8] {
        let to_mm = |[x, y]: Point| {
            let depth = 6.0 * (1.0 + 1e-4 * x - 1.5e-4 * y);
            let [u, v] = [(x + 0.06 * y - 130.0) / depth, (y - 0.07 * x - 90.0) / depth];
            [u + curl_mm * (u / 25.0).sin(), v + curl_mm * (u / 40.0).cos()]
        };
        let flat = flatten(&draw([1250, 780], to_mm, |x| 0.75 + 0.2 * ((x - 500.0) / 60.0).tanh()), None);
        assert!(worst_miss_mm(&flat) < 0.25, "{} mm", worst_miss_mm(&flat));
        assert!(series::quantile(flat.image.pixels().map(|pixel| f64::from(pixel.0[0])), 0.1) > 235.0);
    }
}

#[test]
fn rough_corners_are_refined_on_the_grid() {
    let picture = draw([1100, 700], |[x, y]| [x / 6.0 - 15.0, y / 6.0 - 15.0], |_| 1.0);
    let flat = flatten(&picture, Some([[70.0, 85.0], [1005.0, 68.0], [1012.0, 590.0], [82.0, 575.0]]));
    assert!(worst_miss_mm(&flat) < 0.25);
}

#[test]
fn light_on_dark_is_turned_around() {
    let mut picture = straight([6.0; 2]);
    picture.iter_mut().for_each(|part| *part = 255 - *part);
    assert!(worst_miss_mm(&flatten(&picture, None)) < 0.2);
}

#[test]
fn a_page_on_either_side_is_stood_up() {
    let upright = straight([6.0; 2]);
    let (width, height) = upright.dimensions();
    for is_clockwise in [true, false] {
        let lying = RgbImage::from_fn(height, width, |x, y| {
            *if is_clockwise { upright.get_pixel(y, height - 1 - x) } else { upright.get_pixel(width - 1 - y, x) }
        });
        let flat = flatten(&lying, None);
        assert_eq!(flat.corners[0].map(f64::round), if is_clockwise { [480.0, 0.0] } else { [0.0, 900.0] });
        assert!(worst_miss_mm(&flat) < 0.2);
    }
}

#[test]
fn blanks_noise_slivers_and_senseless_corners_give_no_grid() {
    let mut seed = 1_u32;
    for (width, height) in [(10_000, 1), (1, 10_000), (24, 500), (3000, 25), (100, 100), (640, 480)] {
        for mask in [0, 255] {
            let picture = RgbImage::from_fn(width, height, |_, _| {
                seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                [(seed >> 24) as u8 & mask; 3].into()
            });
            for corners in [None, Some([[f64::NAN; 2]; 4]), Some(rectangle([1e12; 2])), Some(rectangle([30.0; 2]))] {
                assert_eq!(flatten(&picture, corners).grid, None, "{width} by {height}");
            }
        }
    }
}

#[test]
fn a_turned_page_without_a_grid_is_levelled_by_its_baselines() {
    let mut picture = draw([840, 440], |[x, y]| [(x + 0.03 * y) / 6.0, (y - 0.03 * x) / 6.0 + 5.0], |_| 1.0);
    picture.pixels_mut().for_each(|pixel| pixel.0 = [pixel.0[0]; 3]);
    let Flat { corners: [left, right, ..], grid, .. } = flatten(&picture, None);
    assert_eq!(grid, None);
    assert!(((right[1] - left[1]) / (right[0] - left[0]) - 0.03).abs() < 0.002);
}
