//! DICOM, SCP-ECG and the XML exports, on files that the tests write.

mod dicom;
mod scp;
mod xml;

use ecg_lens::formats::{self, InputFile, ReadOptions};
use ecg_lens::recording::Recording;

use crate::data::real_data;
use crate::formats::{file, values};

pub fn specimens() -> Vec<Vec<InputFile>> {
    [dicom::variants(), scp::variants(), xml::variants()].concat().iter().map(|bytes| vec![file("a", bytes)]).collect()
}

/// Leads I and II of every specimen, in steps of 2 µV at 500 Hz.
const COUNTS: [[i16; 4]; 2] = [[1, -2, 300, 0], [5, 8, -40, 7]];

fn read(bytes: impl AsRef<[u8]>) -> Recording {
    formats::read(&[file("a", bytes)], &ReadOptions::default()).unwrap()
}

fn labels(recording: &Recording) -> Vec<&str> {
    recording.channels.iter().map(|lead| lead.label.as_str()).collect()
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, code: &str, cause: &str) {
    let error = formats::read(&[file("a", bytes)], &ReadOptions::default()).unwrap_err();
    assert!(error.code() == code && error.to_string().contains(cause), "{error:?}");
}

#[test]
fn every_variant_gives_the_same_six_limb_leads() {
    let wanted = [
        [2, -4, 600, 0],
        [10, 16, -80, 14],
        [8, 20, -680, 14],
        [-6, -6, -260, -7],
        [-3, -12, 640, -7],
        [9, 18, -380, 14],
    ];
    for (index, files) in specimens().iter().enumerate() {
        let recording = read(&files[0].bytes[..]);
        assert_eq!(values(&recording), wanted.map(|lead| lead.map(|uv| Some(f64::from(uv)))), "specimen {index}");
        assert_eq!(labels(&recording), ["I", "II", "III", "aVR", "aVL", "aVF"]);
        assert!(recording.channels.iter().all(|lead| lead.fs_hz == 500.0 && lead.unit.as_deref() == Some("µV")));
        assert_eq!(recording.warnings, [], "specimen {index}");
        assert!(!format!("{recording:?}").contains("Roe"));
    }
}

#[test]
fn a_file_cut_anywhere_never_gives_a_wrong_sample() {
    for (index, files) in specimens().iter().enumerate() {
        let (bytes, whole) = (&files[0].bytes, read(&files[0].bytes[..]));
        for length in 0..bytes.len() {
            let Ok(part) = formats::read(&[file("a", &bytes[..length])], &ReadOptions::default()) else { continue };
            let is_start = values(&part).iter().zip(values(&whole)).all(|(part, whole)| whole.starts_with(part));
            let is_told = values(&part) == values(&whole) || part.warnings.iter().any(|w| w.code == "truncated");
            assert!(is_start && is_told, "specimen {index} cut at {length}: {part:?}");
        }
    }
}

#[test]
fn real_exports_have_twelve_leads_and_agree_across_formats() {
    let Some(folder) = real_data("files") else { return };
    let open = |name: &str| read(std::fs::read(folder.join(name)).unwrap());
    let largest_gap_uv = |one: &Recording, other: &Recording| {
        let gaps = one.channels.iter().flat_map(|lead| {
            let twin = other.channels[other.find_lead(&lead.label).unwrap()].samples.read_all();
            lead.samples.read_all().iter().zip(twin.iter()).map(|(a, b)| (a - b).abs()).collect::<Vec<_>>()
        });
        gaps.max_by(f64::total_cmp).unwrap()
    };
    let scp = open("scp/Example.scp");
    for twin in ["dicom/ecgtoolkit_example.dcm", "hl7_aecg/Example.xml"] {
        assert!(largest_gap_uv(&scp, &open(twin)) < 1e-6, "{twin}");
    }
    let others = ["dicom/ge_maclab.dcm", "dicom/mortara_eli250.dcm", "scp/demo.scp", "ge_muse/example1.xml"];
    let philips = ["philips_sierra/v1_03.XML", "philips_sierra/v1_04.xml", "hl7_aecg/philips_converted.xml"];
    for recording in others.into_iter().chain(philips).map(open).chain([scp]) {
        let mut names = labels(&recording);
        names.sort_unstable();
        assert_eq!(names.join(" "), "I II III V1 V2 V3 V4 V5 V6 aVF aVL aVR");
        assert_eq!(recording.warnings, [], "{}", recording.format);
    }
    // The converter filtered its copy slightly.
    let gap_uv = largest_gap_uv(&open(philips[1]), &open(philips[2]));
    assert!(gap_uv <= 50.0, "{gap_uv} µV");
}
