//! WFDB's storage formats and segments, ISHNE and the forms of WAV, on files that the tests write.

use ecg_lens::formats::{self, InputFile, ReadOptions};
use ecg_lens::recording::Recording;

use crate::formats::{file, values, warnings};

pub fn read(files: &[InputFile]) -> Recording {
    formats::read(files, &ReadOptions::default()).unwrap()
}

pub fn refusal(files: &[InputFile]) -> &'static str {
    formats::read(files, &ReadOptions::default()).unwrap_err().code()
}

/// NaN stands for a missing sample.
pub fn some<const N: usize>(values: [f64; N]) -> Vec<Option<f64>> {
    values.map(|value| (!value.is_nan()).then_some(value)).to_vec()
}

pub fn words(counts: &[i16]) -> Vec<u8> {
    counts.iter().flat_map(|count| count.to_le_bytes()).collect()
}

const GAP: f64 = f64::NAN;

/// One channel in one verbatim block.
fn flac(bits: u8, counts: &[i32]) -> Vec<u8> {
    let crc = |bytes: &[u8], width: u32, polynomial: u32| {
        let step = |crc: u32, _| (crc << 1) ^ if crc >> (width - 1) == 1 { polynomial } else { 0 };
        bytes.iter().fold(0, |crc, &byte| (0..8).fold(crc ^ (u32::from(byte) << (width - 8)), step))
    };
    let stream = 100 << 44 | u64::from(bits - 1) << 36 | counts.len() as u64;
    let size_code = [2, 8, 12][usize::from(bits / 8 - 1)];
    let mut block = vec![0xff, 0xf8, 0x60, size_code, 0, counts.len() as u8 - 1];
    block.extend([crc(&block, 8, 0x107) as u8, 2]);
    block.extend(counts.iter().flat_map(|count| count.to_be_bytes().into_iter().skip(usize::from(4 - bits / 8))));
    block.extend((crc(&block, 16, 0x18005) as u16).to_be_bytes());
    [&b"fLaC\x80\0\0\x22\0\x10\0\x10\0\0\0\0\0\0"[..], &stream.to_be_bytes(), &[0; 16], &block].concat()
}

/// The counts 5, -3, invalid and 1 in each format that has an invalid count.
fn storage_formats() -> Vec<Vec<InputFile>> {
    let stored = [
        (16, words(&[5, -3, i16::MIN, 1])),
        (24, vec![5, 0, 0, 0xfd, 0xff, 0xff, 0, 0, 0x80, 1, 0, 0]),
        (32, [5, -3, i32::MIN, 1].map(i32::to_le_bytes).concat()),
        (61, vec![0, 5, 0xff, 0xfd, 0x80, 0, 0, 1]),
        (80, vec![133, 125, 0, 129]),
        (160, vec![5, 0x80, 0xfd, 0x7f, 0, 0, 1, 0x80]),
        (212, vec![5, 0xf0, 0xfd, 0, 0x08, 1]),
        (310, vec![10, 0, 0xfa, 0x87, 2, 0]),
        (311, vec![5, 0xf4, 0x0f, 0x20, 1, 0]),
        (508, flac(8, &[5, -3, -128, 1])),
        (516, flac(16, &[5, -3, -32768, 1])),
        (524, flac(24, &[5, -3, -1 << 23, 1])),
    ];
    stored
        .map(|(code, bytes)| vec![file("r.hea", format!("r 1 100\nr.dat {code} 2(1)\n")), file("r.dat", bytes)])
        .into()
}

fn steps() -> Vec<InputFile> {
    vec![file("r.hea", "r 1 100 3.0\nr.dat 8 1 12 0 1000\n"), file("r.dat", [0, 0x80, 5])]
}

fn skewed_frames() -> Vec<InputFile> {
    let header = "r 2 100 3\nr.dat 16x2:1+2 1 16 0 1 21 0 I\nr.dat 16+2 1 16 0 7 24 0 ABP\n";
    vec![file("r.hea", header), file("r.dat", words(&[99, 1, 2, 7, 3, 4, 8, 5, 6, 9]))]
}

fn variable_layout() -> Vec<InputFile> {
    vec![
        file("m.hea", "m/4 2 100 5\nm_layout 0\nm_0001 2\n~ 1\nm_0002 2\n"),
        file("m_layout.hea", "m_layout 2 100 0\n~ 0 50 8 0 0 0 0 II\n~ 0 50 8 0 0 0 0 V\n"),
        file("m_0001.hea", "m_0001 1 100 2\nm_0001.dat 80 1 8 0 0 0 0 V\n"),
        file("m_0001.dat", [120, 122]),
        file("m_0002.hea", "m_0002 2 100 2\nm_0002.dat 16 4 16 0 0 0 0 V\nm_0002.dat 16 1 16 0 0 0 0 II\n"),
        file("m_0002.dat", words(&[4, 7, 8, i16::MIN])),
    ]
}

fn fixed_layout() -> Vec<InputFile> {
    let segment = file("a.hea", "a 1 100 2\na.dat 80 1\n");
    vec![file("r.hea", "r/3 1 100\n~ 1\na 2\na 2\n"), segment, file("a.dat", [129, 0])]
}

/// Lead II at 5 µV a count, and a lead of unknown kind and resolution, at 200 Hz.
fn ishne(stated_samples: i16) -> Vec<InputFile> {
    let mut bytes = vec![0; 526];
    bytes[..8].copy_from_slice(b"ISHNE1.0");
    bytes[28..31].copy_from_slice(b"Roe");
    for (at, value) in
        [(10, 4), (14, stated_samples), (22, 526), (156, 2), (158, 6), (206, 5000), (208, -9), (272, 200)]
            .into_iter()
            .chain([(138, 31), (140, 1), (142, 2024), (150, 8), (152, 30)])
    {
        bytes[at..at + 2].copy_from_slice(&value.to_le_bytes());
    }
    vec![file("h.ecg", [bytes, words(&[200, 1, i16::MIN, 2, -100, 3])].concat())]
}

/// +0.5 and -1 at 500 Hz, as RIFX and as RF64, with a chunk after the data.
fn wav_forms() -> [Vec<InputFile>; 2] {
    let rifx =
        b"RIFX\0\0\0\x30WAVEfmt \0\0\0\x10\0\x01\0\x01\0\0\x01\xf4\0\0\x03\xe8\0\x02\0\x10data\0\0\0\x04\x40\0\x80\0";
    let sizes = [84u64, 4, 2].map(u64::to_le_bytes).concat();
    let rest =
        b"\0\0\0\0fmt \x10\0\0\0\x01\0\x01\0\xf4\x01\0\0\xe8\x03\0\0\x02\0\x10\0data\xff\xff\xff\xff\0\x40\0\x80";
    let rf64 = [&b"RF64\xff\xff\xff\xffWAVEds64\x1c\0\0\0"[..], &sizes, rest].concat();
    [&rifx[..], &rf64].map(|bytes| vec![file("a.wav", [bytes, b"LIST\0\0\0\0"].concat())])
}

pub fn specimens() -> Vec<Vec<InputFile>> {
    let others = [steps(), skewed_frames(), variable_layout(), fixed_layout(), ishne(3)];
    storage_formats().into_iter().chain(others).chain(wav_forms()).chain(crate::formats_edf::specimens()).collect()
}

#[test]
fn every_storage_format_gives_the_same_values() {
    for files in storage_formats() {
        let recording = read(&files);
        assert_eq!(
            (values(&recording), warnings(&recording)),
            (vec![some([2.0, -2.0, GAP, 0.0])], vec![]),
            "{files:?}"
        );
    }
    assert_eq!(values(&read(&steps())), [some([1000.0, 872.0, 877.0])]);
}

#[test]
fn packed_samples_stay_in_step_over_many_blocks() {
    let count = |index: u32| index % 499;
    let groups =
        (0..10_000).flat_map(|n| (count(3 * n) | count(3 * n + 1) << 10 | count(3 * n + 2) << 20).to_le_bytes());
    let header = file("r.hea", "r 2 100\nr.dat 311x4 1\nr.dat 311 1\n");
    let wanted: Vec<_> = (0..6000).map(|frame| Some(f64::from(count(5 * frame + 4)))).collect();
    assert_eq!(values(&read(&[header, file("r.dat", groups.collect::<Vec<u8>>())]))[1], wanted);
}

#[test]
fn a_flac_offset_counts_samples() {
    let files = [file("r.hea", "r 1 100 3\nr.dat 516+2 1\n"), file("r.dat", flac(16, &[1, 2, 3, 4]))];
    assert_eq!((values(&read(&files)), warnings(&read(&files))), (vec![some([3.0, 4.0])], vec!["truncated"]));
}

#[test]
fn a_signal_has_its_own_rate_and_skew() {
    let recording = read(&skewed_frames());
    assert_eq!(values(&recording), [some([3.0, 4.0, 5.0, 6.0, GAP, GAP]), some([7.0, 8.0, 9.0])]);
    assert_eq!(
        (recording.channels[0].fs_hz, recording.channels[1].fs_hz, warnings(&recording)),
        (200.0, 100.0, vec![])
    );
}

#[test]
fn segments_are_joined_by_label_across_gaps_and_gains() {
    let recording = read(&variable_layout());
    assert_eq!(values(&recording), [some([GAP, GAP, GAP, 7.0, GAP]), some([-8.0, -6.0, GAP, 1.0, 2.0])]);
    assert_eq!(values(&read(&fixed_layout())), [some([GAP, 1.0, GAP, 1.0, GAP])]);
}

#[test]
fn any_file_of_a_record_in_segments_leads_to_all_the_others() {
    let folder = variable_layout();
    assert_eq!(formats::group(&folder).len(), 1);
    for first in &folder {
        let mut files = vec![first.clone()];
        for _ in 0..folder.len() {
            let own = formats::group(&files).into_iter().find(|group| group.members.contains(&0)).unwrap();
            files.extend(
                folder.iter().filter(|file| own.missing.iter().any(|wanted| wanted.name == file.name)).cloned(),
            );
        }
        assert_eq!(values(&read(&files)), values(&read(&folder)), "from {}", first.name);
    }
    assert_eq!(values(&read(&folder[2..4])), [some([-8.0, -6.0])]);
}

#[test]
fn segments_that_do_not_fit_are_refused() {
    let with = |index: usize, text: &str| {
        let mut files = fixed_layout();
        files[index].bytes = Vec::from(text).into();
        refusal(&files)
    };
    assert_eq!(with(0, "r/2 1 100\n~ 9000000000\na 2\n"), "over_limit");
    assert_eq!(with(0, "r/2 1 100\nr 2\na 2\n"), "malformed");
    assert_eq!(with(1, "a 1 200 2\na.dat 80 1\n"), "malformed");
    assert_eq!(with(1, "a 1 100 2\n"), "malformed");
    assert_eq!(refusal(&variable_layout()[..5]), "missing_companion");
    assert_eq!(refusal(&variable_layout()[1..2]), "empty");
}

#[test]
fn ishne_gives_millivolts_however_its_samples_are_counted() {
    for (stated, codes) in [(3, &["uncalibrated"][..]), (6, &["uncalibrated"]), (8, &["truncated", "uncalibrated"])] {
        let recording = read(&ishne(stated));
        assert_eq!(values(&recording), [some([1.0, GAP, -0.5]), some([1.0, 2.0, 3.0])]);
        let lead = &recording.channels[0];
        assert_eq!((lead.label.as_str(), lead.unit.as_deref(), lead.fs_hz), ("II", Some("mV"), 200.0));
        assert_eq!(recording.start.iso_8601().unwrap(), "2024-01-31T08:30:00");
        assert_eq!(warnings(&recording), codes);
        assert!(!format!("{recording:?}").contains("Roe"));
    }
}

#[test]
fn rifx_and_rf64_are_read() {
    for files in wav_forms() {
        let recording = read(&files);
        assert_eq!(values(&recording), [some([0.5, -1.0])]);
        assert_eq!((recording.channels[0].fs_hz, warnings(&recording)), (500.0, vec![]));
    }
}
