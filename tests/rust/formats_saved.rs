//! Our own format, which saved pages hold.

use ecg_lens::formats::{self, InputFile, ReadOptions};
use ecg_lens::recording::Recording;

use crate::formats::{file, values};

fn read(files: &[InputFile]) -> Recording {
    formats::read(files, &ReadOptions::default()).unwrap()
}

fn saved(recording: &Recording) -> InputFile {
    let mut bytes = Vec::new();
    formats::write_saved(&mut bytes, recording).unwrap();
    file(&recording.name, bytes)
}

fn originals() -> [Recording; 3] {
    [
        read(&[
            file("r.hea", "r 1 250\nr.dat 16 200(7) 16 0 0 0 0 II\n# Jane Roe"),
            file("r.dat", [1, 0, 0, 0x80, 9, 1]),
        ]),
        read(&[file("a.csv", "Name,Jane Roe\n\ntime_s,I (mV),II\n0,0.1,1\n0.004,0.2,2\n0.008,0.1,1\n")]),
        read(&[file("rr.txt", "RR (ms)\n800\n810\n790\n")]),
    ]
}

pub fn specimens() -> Vec<Vec<InputFile>> {
    originals().iter().map(|recording| vec![saved(recording)]).collect()
}

#[test]
fn every_kind_of_samples_comes_back_without_the_patient() {
    for original in originals() {
        let file = saved(&original);
        assert!(!String::from_utf8_lossy(&file.bytes).contains("Jane"));
        assert_eq!(read(&[file]).channels, original.channels);
    }
}

/// As version 1 wrote it. It must be read by every later release.
#[test]
fn version_1_opens_whole() {
    let heading = r#"{"version":1,"is_synthetic":false,"channels":[{"label":"II","unit":"mV","fs_hz":250.0,"numbers":{"counts":{"len":2,"gain":2.0,"baseline":1.0,"missing":-1}}},{"label":"V","unit":null,"fs_hz":125.0,"numbers":{"values":{"len":1}}}],"annotations":[[0.004,"V"]],"warnings":["Cut off."]}"#;
    let bytes =
        [b"\x89ECG Lens recording\n", heading.as_bytes(), b"\n\x05\x00\xff\xff", &0.25f64.to_le_bytes()].concat();
    let recording = read(&[file("r", bytes)]);
    assert_eq!(values(&recording), [vec![Some(2.0), None], vec![Some(0.25)]]);
    assert_eq!(
        (recording.annotations[0].symbol, recording.warnings[0].message.as_str(), recording.channels[1].fs_hz),
        ("V", "Cut off.", 125.0)
    );
}
