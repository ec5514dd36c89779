//! Puts the rows on paper, with their pulses, labels and separators, and the footer under them.

use super::rows::{self, Panel, ROW_S, Rows};
use super::{LARGE_MM, LETTER_MM, Options, Point, Sheet, SheetLayout, font};
use crate::base::error::{Error, Notice, Result};
use crate::base::wording::{brief, duration};
use crate::dsp::{filter, gaps};
use crate::recording::{Recording, Selection};

const MARGIN_MM: f64 = LARGE_MM;
/// The usual calibration pulse is 1 mV for this long.
const PULSE_S: f64 = 0.2;
/// The level line before and after the pulse.
const FOOT_MM: f64 = 2.0;
/// Between a trace and a label, or the edge of its row.
const CLEARANCE_MM: f64 = 1.5;
/// A separator stands between these distances over and under the baseline. Across it, it would pass for a spike.
const SEPARATOR_MM: [f64; 2] = [2.0, 4.5];
/// Twice what electrocardiographs must show. Without a limit, one artefact could ask for any amount of paper.
const REACH_MV: f64 = 10.0;
/// The tallest deflection of an uncalibrated signal.
const FITTED_MM: f64 = 15.0;
/// Of the samples within this width, a sixth of the pen's, only the lowest and the highest can be seen.
const FINEST_MM: f64 = 0.05;
/// Holds the longest label, and the longest remark of the footer.
const LEAST_WIDTH_MM: f64 = 120.0;
const FOOTER_LINE_MM: f64 = 5.0;

impl Sheet {
    /// A strip shows the selected lead and range; the other layouts show at most the first [`ROW_S`] of the range.
    pub fn of(recording: &Recording, selection: &Selection, options: &Options) -> Result<Self> {
        let Rows { layout, span_s, rows } = Rows::of(recording, selection, options)?;
        let panels = || rows.iter().flatten();
        let peak = |panel: &Panel| panel.values.iter().map(|value| value.abs()).fold(f64::NAN, f64::max);
        let tallest = panels().map(peak).fold(f64::NAN, f64::max);
        if tallest.is_nan() {
            return Err(Error::UnsuitableSignal("Every sample of this range is missing. Select another range.".into()));
        }
        let is_calibrated = panels().all(|panel| panel.channel.units_per_mv().is_some());
        let mut sheet = Self {
            layout,
            span_s,
            size_mm: [0.0; 2],
            mm_per_s: options.mm_per_s,
            mm_per_mv: is_calibrated.then_some(options.mm_per_mv),
            warnings: Vec::new(),
            grid_height_mm: MARGIN_MM,
            lines: Vec::new(),
            texts: Vec::new(),
        };
        let height_mm = |panel: &Panel, value: f64| match panel.channel.units_per_mv() {
            Some(per_mv) if is_calibrated => (value / per_mv).clamp(-REACH_MV, REACH_MV) * options.mm_per_mv,
            _ => value / tallest.max(f64::MIN_POSITIVE) * FITTED_MM,
        };
        rows.iter().for_each(|row| sheet.add_row(row, height_mm));
        sheet.grid_height_mm += MARGIN_MM;
        let right_mm = sheet.x_mm((span_s[1] - span_s[0]).min(ROW_S)) + MARGIN_MM;
        sheet.size_mm[0] = whole_squares(right_mm).max(LEAST_WIDTH_MM);

        let selected = &recording.channels[selection.lead];
        if layout != SheetLayout::Strip && (selection.samples.end - 1) as f64 / selected.fs_hz > span_s[1] {
            let message =
                format!("A 12-lead sheet shows the first {} of the range. A strip holds more.", duration(ROW_S));
            sheet.warnings.push(Notice::new("shortened", message));
        }
        let mut remarks = vec![format!("{} mm/s", brief(options.mm_per_s))];
        if is_calibrated {
            remarks.push(format!("{} mm/mV", brief(options.mm_per_mv)));
        } else {
            remarks.push("Uncalibrated: scaled to fit".into());
            let message = "The signal has no unit of voltage, so it is scaled to fit and has no calibration pulse. \
                           If you know the unit, give it when you open the file.";
            sheet.warnings.push(Notice::new("uncalibrated", message));
        }
        remarks.push(format!("{} to {}", rows::time(span_s[0]), rows::time(span_s[1])));
        if options.filtered {
            let (low_hz, high_hz) = filter::ecg_band_edges_hz(rows[0][0].channel.fs_hz);
            remarks.push(format!("Filtered {}–{} Hz", brief(low_hz), brief(high_hz)));
        }
        let overshoots = |panel: &Panel| panel.channel.units_per_mv().is_some_and(|it| peak(panel) / it > REACH_MV);
        if is_calibrated && panels().any(overshoots) {
            remarks.push(format!("Cut off at {REACH_MV} mV"));
            let message = format!("The trace is cut off {REACH_MV} mV from its baseline. Check the signal's unit.");
            sheet.warnings.push(Notice::new("cut_off", message));
        }
        remarks.extend(recording.is_synthetic().then(|| "Synthetic".into()));
        remarks.push("ECG Lens, not for diagnosis".into());
        sheet.add_footer(remarks);
        Ok(sheet)
    }

    /// Of a time in a row. The trace begins on a heavy line, a large square after the pulse.
    fn x_mm(&self, time_s: f64) -> f64 {
        let pulse_mm = self.mm_per_mv.map_or(0.0, |_| whole_squares(PULSE_S * self.mm_per_s) + LARGE_MM);
        MARGIN_MM + pulse_mm + time_s * self.mm_per_s
    }

    /// Lengthens the paper by as many large squares as the row needs, so that no two rows ever cross.
    fn add_row(&mut self, panels: &[Panel], height_mm: impl Fn(&Panel, f64) -> f64) {
        // Until the baseline is known, y is the height over it.
        let mut lines: Vec<Vec<Point>> = Vec::new();
        for panel in panels {
            let step_s = 1.0 / panel.channel.fs_hz;
            let point =
                |at: usize| [self.x_mm(panel.first_sample_s + at as f64 * step_s), height_mm(panel, panel.values[at])];
            let together = (FINEST_MM / (step_s * self.mm_per_s)) as usize;
            lines.extend(gaps::present_runs(&panel.values).map(|run| {
                visible(&panel.values[run.clone()], together).into_iter().map(|at| point(run.start + at)).collect()
            }));
        }
        for x in panels[1..].iter().map(|panel| self.x_mm(panel.from_s)) {
            lines.extend([1.0, -1.0].map(|side| SEPARATOR_MM.map(|y| [x, side * y]).to_vec()));
        }
        if let Some(top) = self.mm_per_mv {
            let [rise, fall] = [MARGIN_MM, MARGIN_MM + PULSE_S * self.mm_per_s];
            let [start, end] = [rise - FOOT_MM, fall + FOOT_MM];
            lines.push(vec![[start, 0.0], [rise, 0.0], [rise, top], [fall, top], [fall, 0.0], [end, 0.0]]);
        }

        let label_x = |panel: &Panel| self.x_mm(panel.from_s) + CLEARANCE_MM;
        let labels: Vec<(f64, &str)> = panels.iter().map(|panel| (label_x(panel), panel.label.as_str())).collect();
        let covered: Vec<_> =
            labels.iter().map(|&(x, text)| x - CLEARANCE_MM..x + font::width_mm(text) + CLEARANCE_MM).collect();
        let points = || lines.iter().flatten();
        let under_labels = points().filter(|[x, _]| covered.iter().any(|range| range.contains(x)));
        let label_y = under_labels.map(|point| point[1]).fold(SEPARATOR_MM[1], f64::max) + CLEARANCE_MM;
        let above_mm = points().map(|point| point[1]).fold(label_y + LETTER_MM, f64::max);
        let below_mm = points().map(|point| -point[1]).fold(LARGE_MM, f64::max);

        let baseline = self.grid_height_mm + whole_squares(above_mm + CLEARANCE_MM);
        self.grid_height_mm = baseline + whole_squares(below_mm + CLEARANCE_MM);
        self.texts.extend(labels.into_iter().map(|(x, text)| ([x, baseline - label_y], text.into())));
        lines.iter_mut().flatten().for_each(|point| point[1] = baseline - point[1]);
        self.lines.extend(lines);
    }

    fn add_footer(&mut self, remarks: Vec<String>) {
        let [mut x, mut y] = [MARGIN_MM, self.grid_height_mm + FOOTER_LINE_MM + 1.0];
        for remark in remarks {
            let width_mm = font::width_mm(&remark);
            if x + width_mm > self.size_mm[0] - MARGIN_MM {
                [x, y] = [MARGIN_MM, y + FOOTER_LINE_MM];
            }
            self.texts.push(([x, y], remark));
            x += width_mm + 1.5 * LARGE_MM;
        }
        self.size_mm[1] = whole_squares(y + CLEARANCE_MM);
    }
}

/// Rounds up, unless it is over by less than can be printed.
fn whole_squares(length_mm: f64) -> f64 {
    ((length_mm - FINEST_MM) / LARGE_MM).ceil() * LARGE_MM
}

/// The rising indices of both ends, and of the extremes of each group of so many values.
fn visible(values: &[f64], together: usize) -> Vec<usize> {
    let together = together.clamp(1, values.len());
    let mut kept = vec![0];
    for start in (0..values.len()).step_by(together) {
        let group = start..values.len().min(start + together);
        let order = |a: &usize, b: &usize| values[*a].total_cmp(&values[*b]);
        let [low, high] = [group.clone().min_by(order), group.max_by(order)].map(|at| at.unwrap_or(start));
        kept.extend([low.min(high), low.max(high)]);
    }
    kept.push(values.len() - 1);
    kept.dedup();
    kept
}
