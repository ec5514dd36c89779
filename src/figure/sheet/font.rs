//! Letters as strokes of the pen, for the PNG, where there is no font to call on.

use super::{LETTER_MM, Point};

/// Each letter, then its strokes. A stroke is a run of points, and a point two digits: x, and y upward.
const GLYPHS: &str = "\
    A022842 1434|B02083847463505 3544433202|C4738180703123243|D02082846442202|E48080242 0535|F480802 0535|\
    G47381807031232434525|H0208 4248 0545|I0208|J3833221203|K0208 4804 1542|L080242|M0208244842|N02084248|\
    O120307183847433212|P02083847463505|Q120307183847433212 2441|R02083847463505 2542|S473818070615354443321203|\
    T0848 2822|U080312324348|V082248|W0812375268|X0248 0842|Y082548 2522|Z08480242|a16263532 341403123233|\
    b0802 062635332202|c361605031232|d3832 361605031232|e043435261605031232|f28181712 0626|\
    g36312000 361605031232|h0802 06263532|i0206 08|j161100 18|k0802 3603 1432|l0802|m0206 06364542 2622|\
    n0206 06263532|o120305162635332212|p0600 062635332202|q3630 361605031232|r0206 051626|s3616051424332202|\
    t181322 0626|u06031232 3632|v062246|w0612253246|x0236 0632|y0622 461000|z06360232|0120307182837332212|\
    1072822|20718283736030232|307182837362515 253433221203|432380444|5380805253433221203|628180703122233342505|\
    7083812|815060718283736251504031222333425|912223337281807061535|.02|,1201|:03 06|;1201 16|-0424|–0434|\
    +0545 2327|=0444 0646|_0141|/0128|(18060311|)08161301|[18080111|]08181101|<370533|>073503|'0806|\"0806 1816|\
    #1217 3237 0444 0646|%0248 07 43|*2428 0745 0547|!0804 02|?07182837361514 12|µ0600 03122233 3632";
/// A box, for any other letter.
const UNKNOWN: &str = "0208383202";
const BASELINE: f64 = 2.0;
/// Capitals reach from the baseline to 8.
const UNIT_MM: f64 = LETTER_MM / 6.0;
const BETWEEN_LETTERS: f64 = 1.6;

fn glyph(letter: char) -> &'static str {
    if letter.is_whitespace() || letter.is_control() {
        return "";
    }
    GLYPHS.split('|').find_map(|entry| entry.strip_prefix(letter)).unwrap_or(UNKNOWN)
}

fn points(stroke: &str) -> impl Iterator<Item = Point> {
    stroke.as_bytes().chunks_exact(2).map(|pair| [pair[0], pair[1]].map(|digit| f64::from(digit - b'0')))
}

fn advance_mm(letter: char) -> f64 {
    let width = glyph(letter).split(' ').flat_map(points).map(|[x, _]| x).reduce(f64::max);
    (width.unwrap_or(1.0) + BETWEEN_LETTERS) * UNIT_MM
}

pub fn width_mm(text: &str) -> f64 {
    text.chars().map(advance_mm).sum()
}

/// Of a text whose baseline starts at this point of the sheet.
pub fn strokes(text: &str, [mut left, baseline]: Point) -> Vec<Vec<Point>> {
    let mut strokes = Vec::new();
    for letter in text.chars() {
        let place = |[x, y]: Point| [left + x * UNIT_MM, baseline - (y - BASELINE) * UNIT_MM];
        strokes.extend(glyph(letter).split_whitespace().map(|stroke| points(stroke).map(place).collect()));
        left += advance_mm(letter);
    }
    strokes
}
