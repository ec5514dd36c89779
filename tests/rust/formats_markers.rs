//! The start and the markers of a recording, on files that the tests write.

use ecg_lens::formats::{self, InputFile, ReadOptions};
use ecg_lens::recording::{ChannelKind, LeadName, Recording};

use crate::formats::file;
use crate::formats_arrays::open;

pub fn start(recording: &Recording) -> String {
    recording.start.iso_8601().unwrap_or_default()
}

pub fn markers(recording: &Recording) -> Vec<(f64, &str)> {
    recording.markers.iter().map(|marker| (marker.time_s, marker.text.as_str())).collect()
}

fn text(text: &str) -> Recording {
    formats::read(&[file("a.csv", text)], &ReadOptions::at_rate(100.0)).unwrap()
}

#[test]
fn a_column_of_times_gives_the_start_if_it_is_a_clock() {
    for (stamp, wanted) in [
        ("2024-01-31 08:30:00.0", "2024-01-31T08:30:00.010"),
        ("31.01.2024 08:30:00.0", "2024-01-31T08:30:00.010"),
        ("01/02/2024 08:30:00.0", "08:30:00.010"),
        ("08:30:00.0", "08:30:00.010"),
        ("0:00.0", ""),
        ("1700000000.0", "2023-11-14T22:13:20.010+00:00"),
        ("5.0", ""),
    ] {
        let rows: String = (1..6).map(|row| format!("{stamp}{row},{}\n", row % 2)).collect();
        assert_eq!(start(&text(&format!("time,ECG\n{rows}"))), wanted, "{stamp}");
    }
}

#[test]
fn a_line_above_the_data_gives_the_start_and_never_a_birthday() {
    for (lines, wanted) in [
        ("Date of Birth,1961-05-04\nRecorded Date,2024-01-31 08:30:00 +0100", "2024-01-31T08:30:00+01:00"),
        ("# start: 2024-01-31T08:30:00Z", "2024-01-31T08:30:00+00:00"),
        ("Geburtsdatum,1961-05-04\nRecording end,2024-01-31 08:30:00", ""),
        ("# {\"a\": {\"date\": \"2024-1-31\", \"time\": \"8:30:0.25\"}}", "2024-01-31T08:30:00.250"),
        ("ExcelDateTime=\t4.532225e+004\t1/31/2024 6:00:00", "2024-01-31T06:00:00"),
    ] {
        assert_eq!(start(&text(&format!("{lines}\n\n{}", "0.5\n0.25\n".repeat(9)))), wanted, "{lines}");
    }
}

#[test]
fn a_column_of_text_gives_markers_that_keep_their_place_past_a_gap() {
    let row = |row: usize| {
        let (event, posture) = (if row == 3 { "=Cough" } else { "" }, if row < 50 { "Lying" } else { "Standing" });
        format!("{},{},{event},{posture},Acme,Roe{}\n", row as f64 / 100.0, row % 7, ["A", "B"][row % 2])
    };
    let rows: String = (0..20).chain(30..90).map(row).collect();
    let recording = text(&format!("time,ECG,event,posture,device,patient\n{rows}"));
    assert_eq!(markers(&recording), [(0.0, "Lying"), (0.03, "=Cough"), (0.5, "Standing")]);
    assert_eq!((recording.channels.len(), recording.warnings.len()), (1, 0));

    let mut saved = Vec::new();
    formats::write_saved(&mut saved, &recording).unwrap();
    assert_eq!(open(&[InputFile::new("a", saved)]).markers, recording.markers);
}

#[test]
fn lab_chart_comments_are_markers() {
    let rows: String =
        (0..40).map(|row| format!("{}\t1{}\n", row as f64 / 100.0, if row == 25 { "\t#* Tilt" } else { "" })).collect();
    assert_eq!(markers(&text(&format!("Interval=\t0.01 s\nChannelTitle=\tECG\n{rows}"))), [(0.25, "Tilt")]);
}

#[test]
fn wfdb_gives_its_base_time_its_comments_and_the_kinds_of_its_signals() {
    let header = "r 2 100 3 8:30:05 31/01/2024\nr.dat 16 10/mV 12 0 0 0 0 MLII\nr.dat 16 10/mmHg 12 0 0 0 0 ART\n";
    let comment = [&(22u16 << 10 | 2).to_le_bytes()[..], &(63u16 << 10 | 4).to_le_bytes(), b"Tilt\0\0"].concat();
    let recording = open(&[file("r.hea", header), file("r.dat", [0; 12]), file("r.atr", comment)]);
    assert_eq!((start(&recording), markers(&recording)), ("2024-01-31T08:30:05".into(), vec![(0.02, "Tilt")]));
    let kinds: Vec<_> = recording.channels.iter().map(|channel| channel.kind).collect();
    assert_eq!(kinds, [ChannelKind::Ecg(Some(LeadName::MLII)), ChannelKind::Other]);
}

#[test]
fn wav_gives_its_origination_time_and_its_cues() {
    let chunk = |id: &[u8], body: &[u8]| [id, &(body.len() as u32).to_le_bytes(), body].concat();
    let longs = |values: &[u32]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>();
    let body = [
        b"WAVE".to_vec(),
        chunk(b"fmt ", &longs(&[0x1_0001, 100, 200, 0x10_0002])),
        chunk(b"bext", &[&[0; 320][..], b"2024-01-3108:30:00"].concat()),
        chunk(b"data", &[0; 20]),
        chunk(b"cue ", &longs(&[2, 7, 0, 0, 0, 0, 5, 8, 0, 0, 0, 0, 9])),
        chunk(b"LIST", &[&b"adtl"[..], &chunk(b"labl", b"\x07\0\0\0Tilt\0\0")].concat()),
    ];
    let recording = open(&[file("a.wav", chunk(b"RIFF", &body.concat()))]);
    assert_eq!(start(&recording), "2024-01-31T08:30:00");
    assert_eq!(markers(&recording), [(0.05, "Tilt"), (0.09, "Cue 2")]);
}
