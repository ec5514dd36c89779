//! The readers on real recordings.

use crate::data::{read_record, real_data};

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
