//! The pictures and PDFs of the data folder, against the signals and heart rates that they show.

use std::collections::BTreeMap;
use std::io::{Cursor, read_to_string};
use std::path::Path;

use ecg_lens::dsp::stats;
use ecg_lens::formats::{InputFile, ReadOptions};
use ecg_lens::output::report::Report;
use ecg_lens::recording::{Channel, Recording};
use ecg_lens::study::Study;
use flate2::read::GzDecoder;
use image::ImageFormat;
use serde_json::Value;

use crate::data::real_data;

/// For each group, the least median SNR in dB and the fewest right heart rates.
const LEAST: [(&str, f64, usize); 5] =
    [("clean", 20.0, 16), ("pdf", 25.0, 3), ("photo", 13.0, 16), ("real", 13.0, 14), ("scan", 17.0, 16)];

/// At the best shift within 0.2 s, and the best offset. What was not read counts as flat.
fn snr_db(truth: &[[f64; 2]], read: &Channel) -> f64 {
    let (y, mean) = (read.samples.read_all(), truth.iter().map(|point| point[1]).sum::<f64>() / truth.len() as f64);
    let power: f64 = truth.iter().map(|point| (point[1] - mean).powi(2)).sum();
    let at_shift = |shift_ms: i32| {
        let (mut sum, mut squares, mut count) = (0.0, 0.0, f64::MIN_POSITIVE);
        for &[time_s, value] in truth {
            let place = (time_s + f64::from(shift_ms) / 1000.0) * read.fs_hz;
            let near = y.get(place as usize..place as usize + 2).filter(|_| place >= 0.0);
            match near.map(|two| two[0] + (two[1] - two[0]) * place.fract() - value).filter(|error| error.is_finite()) {
                Some(error) => (sum, squares, count) = (sum + error, squares + error * error, count + 1.0),
                None => squares += (value - mean).powi(2),
            }
        }
        10.0 * (power / (squares - sum * sum / count)).log10()
    };
    let rough =
        (-200..200).step_by(4).map(|shift| (at_shift(shift), shift)).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    (rough.1 - 3..=rough.1 + 3).map(at_shift).fold(0.0, f64::max)
}

/// The mean over the true leads, of which one that was not found by its name has 0 dB.
fn sheet_snr_db(truth: &Path, read: &Recording) -> f64 {
    let text = read_to_string(GzDecoder::new(&std::fs::read(truth).unwrap()[..])).unwrap();
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
    let of_column = |column: usize| {
        let point =
            |row: &Vec<&str>| Some([row[0].parse().ok()?, row[column].parse().ok().filter(|it: &f64| it.is_finite())?]);
        let lead = if rows[0].len() == 2 { Ok(0) } else { read.find_lead(rows[0][column]) };
        lead.map_or(0.0, |lead| snr_db(&rows.iter().filter_map(point).collect::<Vec<_>>(), &read.channels[lead]))
    };
    stats::mean(&(1..rows[0].len()).map(of_column).collect::<Vec<_>>()).unwrap()
}

fn is_called_upside_down(study: &Study) -> bool {
    study.recording.warnings.iter().any(|warning| warning.message.contains("upside down"))
}

#[test]
fn scores_of_pictures_do_not_fall() {
    let Some(folder) = real_data("pictures") else { return };
    let expected: Vec<Value> = serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
    let mut groups: BTreeMap<&str, (Vec<f64>, usize, usize)> = BTreeMap::new();
    for entry in &expected {
        let [name, group] = ["file", "group"].map(|key| entry[key].as_str().unwrap());
        let file = InputFile::new("picture", std::fs::read(folder.join(name)).unwrap());
        let opened = Study::open(&[file], &ReadOptions::default());
        if group == "not_ecg" {
            assert_eq!(opened.err().map(|error| error.code()), Some("not_ecg"), "{name}");
            continue;
        }
        let study = opened.unwrap_or_else(|error| panic!("{name}: {error}"));
        assert!(!is_called_upside_down(&study), "{name}");
        let bpm = Report::of(&study.excerpt(None, None, None).unwrap()).heart_rate.median_bpm.unwrap_or_default();
        let [low, high] = [0, 1].map(|end| entry["bpm_range"][end].as_f64().unwrap());
        let (snrs_db, right, all) = groups.entry(group).or_default();
        snrs_db.extend(entry["truth"].as_str().map(|truth| sheet_snr_db(&folder.join(truth), &study.recording)));
        (*right, *all) = (*right + usize::from((low..=high).contains(&bpm)), *all + 1);
    }
    let mut falls = Vec::new();
    for (group, least_db, fewest) in LEAST {
        let (snrs_db, right, all) = &groups[group];
        let [lowest, median] = [0.0, 50.0].map(|percent| stats::percentile(snrs_db, percent).unwrap());
        println!(
            "{group}: median {median:.1} dB, lowest {lowest:.1} dB, of {}; {right} of {all} rates right",
            snrs_db.len()
        );
        falls.extend((median < least_db || *right < fewest).then_some(group));
    }
    assert!(falls.is_empty(), "scores fell for {falls:?}");
}

#[test]
fn strips_on_their_heads_get_a_warning() {
    let Some(folder) = real_data("pictures") else { return };
    let paths = std::fs::read_dir(folder.join("rendered")).unwrap().map(|entry| entry.unwrap().path());
    let strips =
        paths.filter(|path| ["_strip.png", "_strip.jpg"].iter().any(|end| path.to_string_lossy().ends_with(end)));
    let warned: Vec<bool> = strips
        .map(|path| {
            let mut bytes = Cursor::new(Vec::new());
            image::open(path).unwrap().rotate180().write_to(&mut bytes, ImageFormat::Bmp).unwrap();
            let file = InputFile::new("picture", bytes.into_inner());
            is_called_upside_down(&Study::open(&[file], &ReadOptions::default()).unwrap())
        })
        .collect();
    let count = warned.iter().filter(|&&is_warned| is_warned).count();
    println!("upside down: {count} of {} strips get a warning", warned.len());
    assert!(count >= 8);
}
