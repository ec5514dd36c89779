//! The readers on real recordings.

use ecg_lens::formats::{self, ReadOptions};
use ecg_lens::recording::Channel;
use serde_json::Value;

use crate::data::{read_record, real_data};
use crate::formats::file;

#[test]
fn mitdb_100_has_its_samples_and_beats() {
    let Some(folder) = real_data("mitdb") else { return };
    let recording = read_record(&folder.join("100.hea"));
    let lead = &recording.channels[0];
    assert_eq!((lead.label.as_str(), lead.fs_hz, lead.samples.len()), ("MLII", 360.0, 650_000));
    assert_eq!(lead.samples.read(0..1)[0], -0.145);
    assert_eq!(recording.annotations.iter().filter_map(|mark| mark.beat_class()).count(), 2273);
    assert_eq!(recording.warnings, []);
}

#[test]
fn sample_files_are_read_right() {
    let Some(folder) = real_data("files") else { return };
    let expected: Vec<Value> = serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
    // The list gives no values for the WFDB records.
    for entry in expected.iter().filter(|entry| entry["first_values"].is_array()) {
        let names = std::iter::once(&entry["file"]).chain(entry["companions"].as_array().into_iter().flatten());
        let load = |name: &str| file(name, std::fs::read(folder.join(name)).unwrap());
        let files: Vec<_> = names.map(|name| load(name.as_str().unwrap())).collect();
        let files: Vec<_> = formats::group(&files)[0].members.iter().map(|&index| files[index].clone()).collect();
        let (name, fs_hz) = (&entry["file"], entry["fs"].as_f64().unwrap_or(100.0));
        let options = ReadOptions { fs_hz: (entry["states_rate"] == false).then_some(fs_hz), ..ReadOptions::default() };
        let recording = formats::read(&files, &options).unwrap();
        let first_values = entry["first_values"].as_array().map_or(&[][..], Vec::as_slice);
        let starts_right = |lead: &&Channel| {
            let is_close = |(value, wanted): (&f64, &Value)| (value - wanted.as_f64().unwrap()).abs() < 1e-6;
            lead.samples.read(0..first_values.len()).iter().zip(first_values).all(is_close)
        };
        let lead = recording.channels.iter().find(starts_right).unwrap_or_else(|| panic!("{name} starts wrong"));
        assert_eq!(entry["samples"], lead.samples.len(), "{name}");
        assert!((lead.fs_hz / fs_hz - 1.0).abs() < 2e-3, "{name}: {} Hz", lead.fs_hz);
    }
}
