//! Turns a page that has neither grid nor edge until its baselines are level.

use super::direction::leans;
use super::frame::{Frame, Lean};
use super::ink::Ink;
use super::series::{best, smoothed};

/// Slopes up to 8 degrees are tried.
const SLOPE_STEP: f64 = 0.001;
const STEPS: i32 = 140;
/// A page is turned only if its rows get this much sharper.
const LEAST_GAIN: f64 = 1.25;
/// A page under this share of its width holds one trace, whose baseline may drift by itself.
const STRIP_SHAPE: f64 = 0.35;
/// Wider than a stroke and narrower than the space between rows.
const ROW_PX: f64 = 40.0;

/// None if it is level already.
pub fn levelled(ink: &Ink, frame: &Frame) -> Option<Frame> {
    let mut bands = ink.bands(frame, 1);
    for band in &mut bands {
        let ground = smoothed(band, ROW_PX);
        *band = smoothed(band, 3.0).iter().zip(ground).map(|(dark, ground)| dark - ground).collect();
    }
    let sharpness = |slope: f64| {
        let mut sums = vec![0.0; bands[0].len()];
        for (at, band) in bands.iter().enumerate() {
            let drop = (slope * frame.size[0] * ((at as f64 + 0.5) / bands.len() as f64 - 0.5)).round();
            let rows = sums.iter_mut().skip(-drop as usize).zip(band.iter().skip(drop as usize));
            rows.for_each(|(sum, dark)| *sum += dark);
        }
        sums.iter().map(|sum| sum * sum).sum::<f64>()
    };
    let (slope, sharpest) = best((-STEPS..=STEPS).map(|step| f64::from(step) * SLOPE_STEP), sharpness)?;
    let upstrokes_agree = || (leans(ink, frame)[0].slope + slope).abs() < slope.abs() / 2.0;
    let is_turned =
        sharpest > LEAST_GAIN * sharpness(0.0) && (frame.size[1] > STRIP_SHAPE * frame.size[0] || upstrokes_agree());
    frame.upright([-slope, slope].map(|slope| Lean { slope, fan_per_px: 0.0 }), frame.corners()).filter(|_| is_turned)
}
