//! What a filter does to tones, to an impulse and to a step.

use std::f64::consts::{PI, TAU};

use super::design::Kind;
use crate::base::order::Order;
use crate::base::wording::{brief, fixed};
use crate::dsp::filter::{Band, Response, System, masked};
use crate::figure::{Axis, Dash, Figure, Ink, Panel, Point, Scale, Shape, Width, YRange, extent_of};
use crate::views::common::output::Table;
use crate::views::common::settings::Choice;

/// Frequency axes open on this much, however high the sampling rate.
pub const HOME_HZ: f64 = 250.0;
const LOWEST_LOG_HZ: f64 = 0.01;
const GRID_POINTS: usize = 400;
const FLOOR_DB: f64 = -100.0;
/// Under this gain nothing passes but rounding error, which has no phase or delay to speak of.
const NEGLIGIBLE_GAIN: f64 = 1e-10;
const QUOTED_HZ: [f64; 6] = [0.1, 0.5, 10.0, 40.0, 50.0, 60.0];
/// An impulse response is followed until its slowest pole has fallen to this share, within these lengths.
const SETTLED: f64 = 1e-3;
const RESPONSE_LEN: [f64; 2] = [32.0, 8192.0];
const PANEL_PX: f64 = 120.0;

pub const FREQUENCY_AXIS: Choice<Scale> = Choice {
    name: "axis",
    label: "Frequency axis",
    help: "A logarithmic axis shows a low edge better",
    choices: &[("linear", "Linear", Scale::Linear), ("log", "Log", Scale::Log)],
};

/// The magnitude first; then phase with group delay, and impulse with step, where the filter has them.
pub fn figures(kind: &Kind, fs_hz: f64, scale: Scale, two_passes: bool) -> [Option<Figure>; 3] {
    let grid = grid_hz(kind, fs_hz, scale);
    let place = |hz: f64| if scale == Scale::Log { hz.log10() } else { hz };
    let over_frequency = |title: &str| {
        let figure = Figure::new(title, Axis { scale, ..Axis::frequency() }, [place(grid[0]), place(fs_hz / 2.0)]);
        figure.showing_up_to(if scale == Scale::Log { f64::INFINITY } else { HOME_HZ }).width(Width::Half)
    };
    let responses: Vec<Response> = grid.iter().map(|&hz| response(kind, hz, fs_hz)).collect();
    let curve =
        |values: Vec<f64>| Shape::Curve(grid.iter().zip(values).map(|(&hz, y)| [place(hz), y]).collect::<Vec<Point>>());

    let in_db =
        |passes: f64| responses.iter().map(move |it| (passes * gain_db(it)).max(2.0 * FLOOR_DB)).collect::<Vec<_>>();
    let top_db = extent_of(in_db(1.0)).map_or(0.0, |[_, top]| 10.0 * (top / 10.0).round());
    let mut magnitude =
        Panel::new(Axis::new("Gain", "dB")).height(300.0).range(YRange::Fixed([top_db + FLOOR_DB, top_db + 10.0]));
    let system = match kind {
        Kind::System(system) => system,
        Kind::Mask(band) => {
            let figure = over_frequency("Magnitude response")
                .named("magnitude")
                .panel(magnitude.height(2.0 * PANEL_PX).layer("Mask", Ink::Blue, curve(in_db(1.0))));
            return [Some(figure.width(Width::Full)), None, Some(mask_impulse(*band, fs_hz))];
        }
    };
    if two_passes {
        magnitude = magnitude.dashed_layer("Forward and backward", Ink::Green, Dash::Dashed, curve(in_db(2.0)));
    }
    let title = if system.is_stable() { "Magnitude response" } else { "|H| on the unit circle (unstable)" };
    let magnitude =
        over_frequency(title).named("magnitude").panel(magnitude.layer("One pass", Ink::Blue, curve(in_db(1.0))));

    let passing = |value: fn(&Response) -> f64| {
        responses
            .iter()
            .map(move |it| if it.gain.norm() > NEGLIGIBLE_GAIN && it.gain.is_finite() { value(it) } else { f64::NAN })
    };
    let degrees = unwrapped(passing(|it| it.gain.arg())).map(f64::to_degrees).collect();
    let delay_ms = passing(|it| it.group_delay_samples).map(|samples| 1000.0 * samples / fs_hz).collect();
    let panel = |y: Axis, values| {
        let name = y.label.clone();
        Panel::new(y).height(PANEL_PX).range(YRange::Including([0.0, 0.0])).layer(name, Ink::Blue, curve(values))
    };
    let phase = over_frequency("Phase and group delay, one pass")
        .named("phase")
        .panel(panel(Axis::new("Phase", "°"), degrees))
        .panel(panel(Axis::new("Delay", "ms"), delay_ms));
    [Some(magnitude), Some(phase), Some(in_time(system))]
}

fn response(kind: &Kind, hz: f64, fs_hz: f64) -> Response {
    match kind {
        Kind::System(system) => system.response(TAU * hz / fs_hz),
        Kind::Mask(band) => Response { gain: f64::from(band.keeps(hz)).into(), group_delay_samples: 0.0 },
    }
}

fn gain_db(response: &Response) -> f64 {
    20.0 * response.gain.norm().log10()
}

/// Evenly spread on both kinds of axis, and denser at each root and edge so that no notch or peak slips through.
fn grid_hz(kind: &Kind, fs_hz: f64, scale: Scale) -> Vec<f64> {
    let (nyquist_hz, lowest_hz) = (fs_hz / 2.0, LOWEST_LOG_HZ.min(fs_hz / 1e3));
    let (count, marks_hz) = match kind {
        Kind::System(System::Finite(fir)) => (GRID_POINTS.max(3 * fir.taps.len()), Vec::new()),
        Kind::System(System::Recursive { zeros, poles, .. }) => (
            GRID_POINTS,
            zeros.iter().chain(poles).filter(|root| root.im > 0.0).map(|root| root.arg() / PI * nyquist_hz).collect(),
        ),
        Kind::Mask(Band::Low(hz) | Band::High(hz)) => (GRID_POINTS, vec![*hz]),
        Kind::Mask(Band::Pass(low, high) | Band::Stop(low, high)) => (GRID_POINTS, vec![*low, *high]),
    };
    let evenly = (0..=count).map(|i| nyquist_hz * i as f64 / count as f64);
    let by_ratio = (0..GRID_POINTS).map(|i| lowest_hz * (nyquist_hz / lowest_hz).powf(i as f64 / GRID_POINTS as f64));
    let around =
        |hz: f64| [1e-2, 5e-3, 2e-3, 1e-5].into_iter().flat_map(move |step| [hz * (1.0 - step), hz * (1.0 + step)]);
    let first_hz = if scale == Scale::Log { lowest_hz } else { 0.0 };
    let all = evenly.chain(by_ratio).chain(marks_hz.into_iter().flat_map(around));
    let mut grid: Vec<f64> = all.filter(|hz| (first_hz..=nyquist_hz).contains(hz)).collect();
    grid.order_by(f64::total_cmp);
    grid
}

/// Removes the jumps of a whole turn. Missing angles stay missing.
fn unwrapped(angles: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
    angles.scan(None, |last: &mut Option<f64>, angle| {
        let angle = angle + last.map_or(0.0, |last| TAU * ((last - angle) / TAU).round());
        *last = Some(angle).filter(|angle| !angle.is_nan()).or(*last);
        Some(angle)
    })
}

fn in_time(system: &System) -> Figure {
    let [fewest, most] = RESPONSE_LEN;
    let order = system.factors().iter().map(|(b, _)| b.len()).sum::<usize>() as f64;
    // An unstable response is followed while it grows by as much as a stable one falls.
    let len = (order + (SETTLED.ln() / system.largest_pole_radius().ln()).abs()).clamp(fewest, most) as usize;
    let mut impulse = system.impulse_response(len);
    impulse.truncate(impulse.iter().take_while(|value| value.abs() < 1e100).count().max(1));
    let largest = impulse.iter().map(|value| value.abs()).fold(0.0, f64::max);
    let lively = impulse.iter().rposition(|value| value.abs() > 0.05 * largest).unwrap_or(0);
    let step = impulse.iter().scan(0.0, |sum, value| {
        *sum += value;
        Some(*sum)
    });
    let step = Panel::new(Axis::new("Step", "")).height(PANEL_PX).layer(
        "Step response",
        Ink::Green,
        Shape::trace(0.0, 1.0, step.collect()),
    );
    Figure::new("Impulse and step response, one pass", Axis::new("Sample", "n"), [-1.0, impulse.len() as f64])
        .named("impulse")
        .showing_up_to((2.0 * lively as f64).max(fewest))
        .width(Width::Half)
        .panel(Panel::new(Axis::new("Impulse", "")).height(PANEL_PX).layer(
            "Impulse response",
            Ink::Blue,
            Shape::stems(0.0, 1.0, impulse),
        ))
        .panel(step)
}

/// A mask answers before the impulse as well as after it.
fn mask_impulse(band: Band, fs_hz: f64) -> Figure {
    const HALF: usize = 1024;
    let impulse = masked((0..2 * HALF).map(|n| f64::from(n == HALF)).collect(), band, fs_hz);
    let reach = HALF as f64;
    let panel =
        Panel::new(Axis::new("Impulse", "")).layer("Impulse response", Ink::Blue, Shape::stems(-reach, 1.0, impulse));
    Figure {
        home: [-reach / 10.0, reach / 10.0],
        ..Figure::new("Impulse response", Axis::new("Sample", "n"), [-reach, reach]).named("impulse")
    }
    .panel(panel)
}

pub fn gain_table(kind: &Kind, fs_hz: f64) -> Table {
    let quoted = || QUOTED_HZ.into_iter().filter(|&hz| hz <= fs_hz / 2.0);
    let row = |name: &str, passes: f64| {
        let cell = |hz| match response(kind, hz, fs_hz) {
            at if at.gain.norm() > NEGLIGIBLE_GAIN => fixed(passes * gain_db(&at), 1),
            _ => "Blocked".into(),
        };
        [name.to_string()].into_iter().chain(quoted().map(cell)).collect()
    };
    Table {
        caption: "Gain (dB)".into(),
        columns: [String::new()].into_iter().chain(quoted().map(|hz| format!("{} Hz", brief(hz)))).collect(),
        rows: match kind {
            Kind::System(_) => vec![row("One pass", 1.0), row("Forward and backward", 2.0)],
            Kind::Mask(_) => vec![row("Mask", 1.0)],
        },
    }
}
