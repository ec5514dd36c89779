//! Poles and zeros around the unit circle.

use std::f64::consts::TAU;

use crate::base::order::Order;
use crate::dsp::Complex64;
use crate::figure::{Axis, Figure, Frame, Ink, Panel, Point, Shape, Symbol, Width};

const SIDE_PX: f64 = 300.0;
const CIRCLE_POINTS: usize = 720;
/// Roots this close are one multiple root.
const SAME_ROOT: f64 = 1e-7;
/// The figure opens on at least the first radius and at most the second; roots further out are found by zooming out.
const HOME_RADIUS: [f64; 2] = [1.25, 2.5];

pub fn figure(title: &str, poles: &[Complex64], zeros: &[Complex64]) -> Figure {
    let reach = 1.15
        * poles.iter().chain(zeros).map(|root| root.norm()).filter(|radius| radius.is_finite()).fold(0.0, f64::max);
    // In steps, so that the plane holds still under a dragged root.
    let home = if reach <= 1.15 * HOME_RADIUS[0] { HOME_RADIUS[0] } else { HOME_RADIUS[1] };
    let extent = reach.max(2.0 * HOME_RADIUS[1]);
    let circle =
        (0..=CIRCLE_POINTS).map(|i| Complex64::cis(TAU * i as f64 / CIRCLE_POINTS as f64)).map(|z| [z.re, z.im]);
    let (poles, zeros) = (distinct(poles), distinct(zeros));
    let marks =
        |roots: &[(Point, usize)], symbol| Shape::Marks { points: roots.iter().map(|root| root.0).collect(), symbol };
    let counts = |roots: &[(Point, usize)]| {
        Shape::Labels(
            roots.iter().filter(|root| root.1 > 1).map(|&(point, count)| (point, format!("({count})"))).collect(),
        )
    };
    let panel = Panel::new(Axis::new("Imaginary part", ""))
        .height(SIDE_PX)
        .layer("", Ink::Muted, Shape::Outline(circle.collect()))
        .layer("Zero", Ink::Blue, marks(&zeros, Symbol::Ring))
        .layer("Pole", Ink::Orange, marks(&poles, Symbol::Cross))
        .layer("", Ink::Blue, counts(&zeros))
        .layer("", Ink::Orange, counts(&poles));
    let figure =
        Figure::new(title, Axis::new("Real part", ""), [-extent, extent]).framed(Frame::Square).width(Width::Square);
    Figure { home: [-home, home], ..figure }.panel(panel)
}

/// Each place with how many roots lie there, in order of the real part.
fn distinct(roots: &[Complex64]) -> Vec<(Point, usize)> {
    let mut places: Vec<(Point, usize)> = Vec::new();
    for root in roots {
        match places.iter_mut().find(|([re, im], _)| (root - Complex64::new(*re, *im)).norm() < SAME_ROOT) {
            Some((_, count)) => *count += 1,
            None => places.push(([root.re, root.im], 1)),
        }
    }
    places.order_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    places
}
