//! EDF, EDF+ and BDF, on files that the tests write.

use ecg_lens::formats::{self, InputFile, ReadOptions};
use ecg_lens::recording::Recording;

use crate::formats::{file, values, warnings};
use crate::formats_markers::{markers, start};
use crate::formats_recorders::{read, refusal, some, words};

/// Label, unit, physical range, digital range and samples per record.
type Signal = [&'static str; 7];

const ECG: Signal = ["ECG II", "mV", "-1", "3", "-4", "4", "2"];
const NOTES: Signal = ["EDF Annotations", "", "-1", "1", "-32768", "32767", "24"];

/// Records are half a second long.
fn edf(variant: &str, records: &str, signals: &[Signal], data: &[u8]) -> Vec<InputFile> {
    let (bytes, count) = (256 * (signals.len() + 1), signals.len());
    let mut header =
        format!("{:8}{:160}01.02.0304.05.06{bytes:<8}{variant:44}{records:8}{:8}{count:<4}", "0", "Jane Roe", "0.5");
    let fields = [(0, 16), (9, 80), (1, 8), (2, 8), (3, 8), (4, 8), (5, 8), (9, 80), (6, 8), (9, 32)];
    for (field, width) in fields {
        header.extend(signals.iter().map(|signal| format!("{:width$}", signal.get(field).unwrap_or(&""))));
    }
    let mut bytes = [header.as_bytes(), data].concat();
    if variant.starts_with('B') {
        bytes[..8].copy_from_slice(b"\xffBIOSEMI");
    }
    vec![file("a.rec", bytes)]
}

fn lists(text: &str, bytes: usize) -> Vec<u8> {
    format!("{:\0<bytes$}", text.replace('|', "\x14")).into()
}

fn plain(records: &str) -> Vec<InputFile> {
    edf("", records, &[ECG, ["Resp", "", "1", "-1", "-1", "1", "1"]], &words(&[-4, 0, 1, 2, 4, -1]))
}

fn interrupted(second_lists: &str) -> Vec<InputFile> {
    let data =
        [words(&[i16::MIN, 0]), lists("+0.25||\0+0.5|N|Lead on|\0", 48), words(&[2, 4]), lists(second_lists, 48)];
    edf("EDF+D", "2", &[ECG, NOTES], &data.concat())
}

fn bdf() -> Vec<InputFile> {
    let notes = ["BDF Annotations", "", "-1", "1", "-8388608", "8388607", "8"];
    let status = ["Status", "Boolean", "-8388608", "8388607", "-8388608", "8388607", "2"];
    let data =
        [&[0xfc, 0xff, 0xff, 0, 0, 1, 0, 0, 0x10, 7, 0, 0x10][..], &lists("+0||\0+0.1\x152|Rest|\0", 24)].concat();
    edf("BDF+C", "1", &[ECG, status, notes], &data)
}

pub fn specimens() -> Vec<Vec<InputFile>> {
    vec![plain("2"), interrupted("+1.25||\0"), bdf()]
}

fn marks(recording: &Recording) -> Vec<(f64, &str, &str)> {
    recording.annotations.iter().map(|mark| (mark.time_s, mark.symbol, mark.note.as_str())).collect()
}

#[test]
fn channels_have_their_own_rates_and_scales() {
    for (records, codes) in [("2", &[][..]), ("-1", &["header_flaw"]), ("3", &["truncated"])] {
        let recording = read(&plain(records));
        assert_eq!(values(&recording), [some([-1.0, 1.0, 2.0, 3.0]), some([-1.0, 1.0])]);
        let channels: Vec<_> = recording.channels.iter().map(|c| (c.fs_hz, c.unit.as_deref())).collect();
        assert_eq!(channels, [(4.0, Some("mV")), (2.0, None)]);
        assert_eq!(warnings(&recording), codes);
        assert!(!format!("{recording:?}").contains("Roe"));
    }
    assert_eq!(formats::read(&plain("2"), &ReadOptions::at_rate(100.0)).unwrap().channels[1].fs_hz, 50.0);
}

#[test]
fn harmless_flaws_give_notes() {
    let (dummy, empty) = (["-", "uV", "0", "0", "0", "0", "1"], ["none", "", "0", "1", "0", "1", "0"]);
    let mut files = edf("", "1", &[dummy, empty, ["ECG", "mV", "-1,0", "3,0", "-4", "4", "2"]], &words(&[9, 0, 2]));
    let bytes = std::sync::Arc::make_mut(&mut files[0].bytes);
    (bytes[20], bytes[243]) = (0xe9, 0);
    let recording = read(&files);
    assert_eq!(values(&recording), [some([9.0]), some([1.0, 2.0])]);
    assert_eq!((warnings(&recording), &recording.channels[0].unit), (vec!["header_flaw", "uncalibrated"], &None));
}

#[test]
fn gaps_are_missing_samples_and_annotations_keep_their_time() {
    let recording = read(&interrupted("+1.25||\0+1.5|PVC|\0"));
    assert_eq!(values(&recording), [some([-16383.0, 1.0, f64::NAN, f64::NAN, 2.0, 3.0])]);
    assert_eq!(marks(&recording), [(0.25, "N", "N"), (1.25, "V", "PVC")]);
    assert_eq!(markers(&recording), [(0.25, "Lead on")]);
    assert_eq!(warnings(&recording), ["gaps"]);
    assert_eq!(warnings(&read(&interrupted("+0||\0"))), ["uneven_time"]);
}

#[test]
fn sleep_stages_are_no_beats() {
    let recording = read(&interrupted("+0.75||\0+30|R|\0+60|R|\0"));
    assert_eq!(recording.annotations, []);
}

#[test]
fn bdf_has_24_bits_and_its_status_channel_gives_triggers() {
    let recording = read(&bdf());
    assert_eq!((recording.format, values(&recording)), ("bdf", vec![some([-1.0, 32769.0])]));
    assert_eq!(markers(&recording), [(0.1, "Rest"), (0.25, "Trigger 7")]);
    assert_eq!(warnings(&recording), [""; 0]);
}

#[test]
fn too_much_and_nothing_are_refused() {
    assert_eq!(refusal(&interrupted("+9000000000||\0")), "over_limit");
    assert_eq!(refusal(&edf("", "99999999", &[["ECG", "", "0", "1", "0", "1", "500"]], &[0; 8])), "over_limit");
    assert_eq!(refusal(&edf("EDF+C", "1", &[NOTES], &lists("+0||", 48))), "empty");
    assert_eq!(refusal(&edf("", "1", &[ECG], &[])), "empty");
    assert_eq!(refusal(&[file("a.edf", &plain("2")[0].bytes[..400])]), "malformed");
}

#[test]
fn a_table_that_opens_like_edf_is_text() {
    let table: String = (0..99).map(|row| format!("{:<8}{}\n", f64::from(row) / 100.0, row % 7)).collect();
    assert_eq!(read(&[file("a.edf", table)]).format, "text");
}

#[test]
fn the_start_is_that_of_the_first_record_and_notes_are_markers() {
    let recording = read(&interrupted("+1.25||\0+1.5|N|\0"));
    assert_eq!((start(&recording), markers(&recording)), ("2003-02-01T04:05:06.250".into(), vec![(0.25, "Lead on")]));
    assert_eq!(read(&bdf()).markers[0].duration_s, Some(2.0));
}
