//! Beats and intervals as tables, and beats as a WFDB annotation file.

use std::io::{self, Write};

use serde::Deserialize;
use tsify::Tsify;

use super::csv;
use crate::analysis::measures::hrv::{Include, Series};
use crate::base::order::Order;
use crate::recording::BeatClass;
use crate::study::Excerpt;

/// Codes of annot(5) in the WFDB Applications Guide.
const NOTE: u16 = 22;
const SKIP: u16 = 59;
const AUX: u16 = 63;
/// The longest step that fits beside a code.
const LONGEST_STEP: usize = 0x3ff;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum BeatFormat {
    Csv,
    Rr,
    Wfdb,
}

/// Positions and times count from the start of the recording.
pub fn write_beats(out: &mut dyn Write, excerpt: &Excerpt, format: BeatFormat) -> io::Result<()> {
    match format {
        BeatFormat::Csv => beat_table(out, excerpt),
        BeatFormat::Rr => interval_table(out, excerpt),
        BeatFormat::Wfdb => annotations(out, excerpt),
    }
}

fn beat_table(out: &mut dyn Write, excerpt: &Excerpt) -> io::Result<()> {
    let timeline = excerpt.timeline();
    csv::write_header(
        out,
        ["sample", "class", "time_s", "rr_ms", "p_onset_s", "qrs_onset_s", "qrs_offset_s", "t_offset_s"],
    )?;
    let time_s = |at: Option<usize>| at.map(|at| timeline.time_s(at));
    for (index, (&at, waves)) in timeline.beats.iter().zip(&timeline.waves).enumerate() {
        write!(out, "{},{},", excerpt.sample_of(&timeline, at), timeline.classes[index].letter())?;
        let boundaries = [waves.p_onset, waves.qrs_onset, waves.qrs_offset, waves.t_offset].map(time_s);
        let cells = [time_s(Some(at)), timeline.rr_s(index).map(|rr_s| 1000.0 * rr_s)].into_iter().chain(boundaries);
        csv::write_row(out, cells.map(|cell| cell.map_or(f64::NAN, csv::tidy)))?;
    }
    Ok(())
}

fn interval_table(out: &mut dyn Write, excerpt: &Excerpt) -> io::Result<()> {
    let series = Series::of(&excerpt.timeline(), Include::Normal);
    let kinds = [(series.points, 1), (series.left_out, 0)];
    let mut rows: Vec<_> =
        kinds.iter().flat_map(|(points, normal)| points.iter().map(move |point| (point, normal))).collect();
    rows.order_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    csv::write_header(out, ["time_s", "rr_ms", "normal"])?;
    for ([time_s, rr_ms], normal) in rows {
        writeln!(out, "{},{},{normal}", csv::tidy(*time_s), csv::tidy(*rr_ms))?;
    }
    Ok(())
}

/// The MIT format. Its opening note gives the rate, which may differ from that in a header beside it.
fn annotations(out: &mut dyn Write, excerpt: &Excerpt) -> io::Result<()> {
    let word = |code: u16, value: usize| (code << 10 | value as u16).to_le_bytes();
    let note = format!("## time resolution: {}", excerpt.fs_hz());
    out.write_all(&[&word(NOTE, 0), &word(AUX, note.len()), note.as_bytes(), &[0][..note.len() % 2]].concat())?;
    let (timeline, mut last) = (excerpt.timeline(), 0);
    for (at, class) in excerpt.beats_of(&timeline).into_iter().zip(&timeline.classes) {
        let mut step = at - std::mem::replace(&mut last, at);
        if step > LONGEST_STEP {
            out.write_all(&[word(SKIP, 0), ((step >> 16) as u16).to_le_bytes(), (step as u16).to_le_bytes()].concat())?;
            step = 0;
        }
        let code = match class {
            BeatClass::N => 1,
            BeatClass::V => 5,
            BeatClass::F => 6,
            BeatClass::S => 9,
            BeatClass::Q => 13,
        };
        out.write_all(&word(code, step))?;
    }
    out.write_all(&word(0, 0))
}
