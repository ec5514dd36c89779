//! Finding the hum of the power line, and its harmonics.

use serde::Serialize;
use tsify::Tsify;

use super::stats;
use super::welch::Welch;

const MAINS_HZ: [f64; 2] = [50.0, 60.0];
const MULTIPLES: usize = 5;

/// With bins wider than 1 Hz a line cannot be told from the hills of a spectrum.
pub const SHORTEST_S: f64 = 1.0;
/// Bins of 0.25 Hz, which part the harmonics of all but the slowest heart rates.
const SEGMENT_S: f64 = 4.0;
/// How far the grid and the recorder's clock together may be off.
const DRIFT: f64 = 0.005;
/// The half width of the Hann window's main lobe.
const LOBE_BINS: usize = 2;
/// A line is compared with this much to each side, which holds a harmonic of any heart rate.
const SURROUNDINGS_HZ: f64 = 6.0;
/// A line has this many times the power of every bin around it; a harmonic of the heart rate has others like it nearby.
const OVER_NEIGHBOURS: f64 = 3.0;
/// Noise in a single segment gets this far over its median in one bin of 60,000.
const LEAST_HEIGHT_DB: f64 = 12.0;
/// What is under this share of the tallest bin is rounding error.
const ROUNDING_FLOOR: f64 = 1e-10;

#[derive(Debug, Clone, PartialEq, Serialize, Tsify)]
pub struct Mains {
    pub nominal_hz: f64,
    /// The fundamental, then those harmonics that stand out.
    pub lines: Vec<MainsLine>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Tsify)]
pub struct MainsLine {
    pub multiple: usize,
    /// Where it shows, which is under the Nyquist frequency.
    pub frequency_hz: f64,
    pub aliased: bool,
    /// Over the median of its surroundings.
    pub height_db: f64,
}

impl Mains {
    /// The taller of the lines at 50 and 60 Hz. `None` if neither stands out, or the signal is under [`SHORTEST_S`].
    pub fn find(x: &[f64], fs_hz: f64) -> Option<Self> {
        if (x.len() as f64) < SHORTEST_S * fs_hz {
            return None;
        }
        let welch = Welch::of(x, fs_hz, Some(((SEGMENT_S * fs_hz) as usize).min(x.len()))).ok()?;
        let line = |nominal_hz, multiple| MainsLine::find(&welch, fs_hz, nominal_hz, multiple);
        let fundamentals = MAINS_HZ.into_iter().filter_map(|hz| Some((hz, line(hz, 1)?)));
        // Where both fold onto one frequency, the one that is there without folding is the likelier.
        let (nominal_hz, first) = fundamentals.rev().max_by(|a, b| a.1.height_db.total_cmp(&b.1.height_db))?;
        let mut lines = vec![first];
        for harmonic in (2..=MULTIPLES).filter_map(|multiple| line(nominal_hz, multiple)) {
            let apart_hz = (LOBE_BINS + 1) as f64 * welch.resolution_hz;
            if lines.iter().all(|lower| (lower.frequency_hz - harmonic.frequency_hz).abs() > apart_hz) {
                lines.push(harmonic);
            }
        }
        Some(Self { nominal_hz, lines })
    }
}

impl MainsLine {
    fn find(welch: &Welch, fs_hz: f64, nominal_hz: f64, multiple: usize) -> Option<Self> {
        let true_hz = nominal_hz * multiple as f64;
        let frequency_hz = (true_hz - fs_hz * (true_hz / fs_hz).round()).abs();
        // Down there it could not be told from the heart rate.
        if frequency_hz < SURROUNDINGS_HZ {
            return None;
        }
        let (psd, bins) = (&welch.psd, |hz: f64| (hz / welch.resolution_hz).round() as usize);
        let around = |bin: usize, reach: usize| bin.saturating_sub(reach)..(bin + reach + 1).min(psd.len());
        let peak = around(bins(frequency_hz), bins(DRIFT * true_hz)).max_by(|&a, &b| psd[a].total_cmp(&psd[b]))?;
        let lobe = around(peak, LOBE_BINS);
        let others: Vec<f64> =
            around(peak, bins(SURROUNDINGS_HZ)).filter(|bin| !lobe.contains(bin)).map(|bin| psd[bin]).collect();
        let tallest = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
        let floor = stats::median(&others)?.max(ROUNDING_FLOOR * tallest(psd));
        let height_db = 10.0 * (psd[peak] / floor).log10();
        let is_line = psd[peak] >= tallest(&psd[lobe]) && psd[peak] > OVER_NEIGHBOURS * tallest(&others);
        (is_line && height_db >= LEAST_HEIGHT_DB).then_some(Self {
            multiple,
            frequency_hz,
            aliased: true_hz > fs_hz / 2.0,
            height_db,
        })
    }
}
