//! The accuracy tests run the native build, with scalar arithmetic. This holds the module that ships, with its SIMD,
//! to the same answers on real records.

use std::io::Write;
use std::process::Command;

use ecg_lens::output::report::Report;
use ecg_lens::study::Study;
use serde_json::Value;

use crate::data::{read_record, real_data};

/// Rounding differs, which can tip a close decision: at most one in this many.
const BEATS_PER_DIFFERENCE: usize = 500;

#[test]
fn the_module_gives_the_native_builds_beats_classes_waves_and_episodes() {
    let Some(command) = std::env::var_os("ECG_LENS_COMMAND") else {
        assert!(std::env::var_os("CI").is_none(), "ECG_LENS_COMMAND must name dist/cli.js");
        return writeln!(std::io::stderr(), "SKIPPED: npm test builds the module and compares it").unwrap();
    };
    // Noise, ectopy, AF, flutter of the ventricles, pacing, 128 Hz, and twelve leads.
    for record in ["mitdb/105", "mitdb/203", "mitdb/207", "mitdb/217", "mitdb/222", "svdb/800", "ludb/4", "ludb/8"] {
        let Some(header) = real_data(&format!("{record}.hea")) else { return };
        let printed = Command::new("node").arg(&command).arg("analyze").arg(&header).arg("--json").output().unwrap();
        let shipped: Value = serde_json::from_slice(&printed.stdout).unwrap();
        let native = Report::of(&Study::new(read_record(&header)).excerpt(None, None, None).unwrap());
        let native: Value = serde_json::from_str(&serde_json::to_string(&native).unwrap()).unwrap();

        let [ours, theirs] = [&native, &shipped].map(|report| report["beats"].as_array().unwrap());
        let lacking = |these: &[Value], those: &[Value]| {
            let find = |beat: &Value| those.binary_search_by_key(&beat["sample"].as_u64(), |it| it["sample"].as_u64());
            these.iter().filter(|beat| find(beat).is_err() || those[find(beat).unwrap()] != **beat).count()
        };
        let differing = lacking(ours, theirs).max(lacking(theirs, ours));
        println!("{record}: {differing} of {} beats differ", ours.len());
        assert!(!ours.is_empty() && differing * BEATS_PER_DIFFERENCE <= ours.len(), "{record}: {differing}");
        let spans = |report: &Value| -> Vec<_> {
            let span = |it: &Value| ["rhythm", "start_s", "end_s"].map(|key| it[key].clone());
            report["episodes"].as_array().unwrap().iter().map(span).collect()
        };
        assert_eq!(spans(&native), spans(&shipped), "{record}");
    }
}
