//! On synthetic pages, drawn here with a round pen.

use image::{Rgb, RgbImage};

use super::follow;
use crate::digitize::drawing::{Drawing, Grid, Piece};
use crate::digitize::paper::Flat;

const MM: f64 = 6.0;
const BLACK: [u8; 3] = [10; 3];
const PINK: [u8; 3] = [250, 150, 150];

fn paper(height_mm: f64, line: [u8; 3]) -> RgbImage {
    let is_line = |place: u32| place.is_multiple_of(5 * MM as u32);
    let colour = |x, y| Rgb(if is_line(x) || is_line(y) { line } else { [255; 3] });
    RgbImage::from_fn((160.0 * MM) as u32, (height_mm * MM) as u32, colour)
}

fn draw(page: &mut RgbImage, corners_mm: &[[f64; 2]], colour: [u8; 3]) {
    let mut cover = vec![0.0f64; page.len() / 3];
    for pair in corners_mm.windows(2) {
        let steps = (40.0 * (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1])).ceil() as usize;
        for share in (0..=steps).map(|step| step as f64 / steps as f64) {
            let [x, y] = [0, 1].map(|axis| MM * (pair[0][axis] + share * (pair[1][axis] - pair[0][axis])));
            for (column, row) in (0..25).map(|i| (x as usize + i % 5 - 2, y as usize + i / 5 - 2)) {
                let old = &mut cover[row * page.width() as usize + column];
                *old = old.max(1.5 - (column as f64 + 0.5 - x).hypot(row as f64 + 0.5 - y)).min(1.0);
            }
        }
    }
    for (pixel, cover) in page.pixels_mut().zip(cover) {
        pixel.0 = [0, 1, 2].map(|i| (f64::from(pixel[i]) * (1.0 - cover) + f64::from(colour[i]) * cover) as u8);
    }
}

/// A narrow spike and a broad wave every 20 mm.
fn beat(x_mm: f64, level_mm: f64, spike_mm: f64) -> f64 {
    let bump = |at: f64, width: f64| (-((x_mm % 20.0 - at) / width).powi(2)).exp();
    level_mm - spike_mm * bump(7.3, 0.5) - 2.0 * bump(13.0, 2.0)
}

fn draw_beats(page: &mut RgbImage, [from, to]: [u32; 2], level_mm: f64, spike_mm: f64, colour: [u8; 3]) {
    let places = (20 * from..=20 * to).map(|i| f64::from(i) / 20.0);
    draw(page, &places.map(|x| [x, beat(x, level_mm, spike_mm)]).collect::<Vec<_>>(), colour);
}

fn followed(image: RgbImage) -> Drawing {
    follow(&Flat { image, corners: [[0.0; 2]; 4], grid: Some(Grid { px_per_mm: [MM; 2], has_both_sizes: true }) }).0
}

fn assert_follows(piece: &Piece, ends_mm: [f64; 2], level_mm: f64, spike_mm: f64) {
    let ends = [piece.points[0], piece.points[piece.points.len() - 1]].map(|point| point[0] / MM);
    assert!((ends[0] - ends_mm[0]).abs() < 0.2 && (ends[1] - ends_mm[1]).abs() < 0.2, "{ends:?}");
    assert!(piece.points.is_sorted_by(|a, b| a[0] < b[0]));
    let squares: f64 = piece.points.iter().map(|[x, y]| (y / MM - beat(x / MM, level_mm, spike_mm)).powi(2)).sum();
    let error_mm = (squares / piece.points.len() as f64).sqrt();
    assert!(error_mm < 0.02 * spike_mm.abs(), "{error_mm}");
}

#[test]
fn follows_a_trace_of_any_colour_and_leaves_out_its_pulse() {
    for (pen, line) in [(BLACK, PINK), (BLACK, [140; 3]), ([210, 20, 30], [190; 3]), (BLACK, [255; 3])] {
        let mut page = paper(50.0, line);
        draw(&mut page, &[[6.0, 32.0], [8.0, 32.0], [8.0, 22.0], [13.0, 22.0], [13.0, 32.0], [15.0, 32.0]], pen);
        draw_beats(&mut page, [17, 151], 32.0, 12.0, pen);
        let Drawing { rows, pulse, .. } = followed(page);
        assert_eq!((rows.len(), rows[0].pieces.len()), (1, 1));
        assert_follows(&rows[0].pieces[0], [17.0, 151.0], 32.0, 12.0);
        let peak = rows[0].pieces[0].points.iter().map(|point| point[1] / MM).fold(f64::MAX, f64::min);
        assert!((peak - 20.0).abs() < 0.4, "{peak}");
        let pulse = pulse.unwrap();
        assert!((pulse.width_px - 5.0 * MM).abs() < 0.5 && (pulse.height_px - 10.0 * MM).abs() < 1.0, "{pulse:?}");
    }
}

#[test]
fn keeps_rows_apart_whose_spikes_touch() {
    let mut page = paper(60.0, PINK);
    draw_beats(&mut page, [11, 151], 21.0, -12.0, BLACK);
    draw_beats(&mut page, [11, 151], 41.0, 8.0, BLACK);
    let rows = followed(page).rows;
    assert_eq!(rows.len(), 2);
    assert_follows(&rows[0].pieces[0], [11.0, 151.0], 21.0, -12.0);
    assert_follows(&rows[1].pieces[0], [11.0, 151.0], 41.0, 8.0);
}

#[test]
fn tells_the_space_between_panels_from_a_place_that_is_wiped_out() {
    let row = |end: u32| {
        let mut page = paper(40.0, PINK);
        draw_beats(&mut page, [11, end], 26.0, 10.0, BLACK);
        draw_beats(&mut page, [end + 6, 151], 26.0, 10.0, BLACK);
        followed(page).rows.remove(0)
    };
    assert_follows(&row(78).pieces[1], [84.0, 151.0], 26.0, 10.0);
    let wiped = row(38).pieces;
    let unread: Vec<f64> =
        wiped[0].points.iter().filter(|point| point[1].is_nan()).map(|point| point[0] / MM).collect();
    assert!(wiped.len() == 1 && unread.len() == 1 && (38.0..44.0).contains(&unread[0]), "{unread:?}");
}

#[test]
fn leaves_out_separators_and_a_frame() {
    let mut page = paper(80.0, PINK);
    draw(&mut page, &[[3.0, 3.0], [157.0, 3.0], [157.0, 77.0], [3.0, 77.0], [3.0, 3.0]], BLACK);
    for level in [26.0, 56.0] {
        draw_beats(&mut page, [11, 151], level, 10.0, BLACK);
        draw(&mut page, &[[81.0, level - 3.5], [81.0, level + 3.5]], BLACK);
    }
    let rows = followed(page).rows;
    assert_eq!((rows.len(), rows[0].separators.len()), (2, 1));
    assert!((rows[0].separators[0] - 81.0 * MM).abs() <= 1.0);
    assert_follows(&rows[0].pieces[0], [11.0, 151.0], 26.0, 10.0);
}

#[test]
fn finds_no_row_on_blank_paper_or_in_noise() {
    assert!(followed(paper(50.0, PINK)).rows.is_empty());
    let mut state = 1u32;
    for (width, height) in [(500, 300), (10_000, 1), (1, 10_000), (1250, 8), (8, 1250)] {
        let noise = RgbImage::from_fn(width, height, |_, _| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            Rgb([(state >> 24) as u8; 3])
        });
        assert!(followed(noise).rows.is_empty(), "{width} × {height}");
        assert!(followed(RgbImage::new(width, height)).rows.is_empty());
    }
}
