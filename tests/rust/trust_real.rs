//! Signals that no model was fitted on: bedside monitors' channels, animals, and AV block. `docs/accuracy.md` quotes
//! what these print.

use std::path::{Path, PathBuf};

use ecg_lens::analysis::analyze;
use ecg_lens::analysis::beats::score::compare;
use ecg_lens::analysis::rhythm::Rhythm;
use ecg_lens::output::report::Report;
use ecg_lens::recording::{Recording, Species};
use ecg_lens::study::Study;

use crate::data::{DS2, read_record, real_data, reference_rhythm};
use crate::drawn::{report_on, unlabelled};

fn headers(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "hea"))
}

fn is_grave(report: &Report) -> bool {
    report.episodes.iter().any(|episode| episode.rhythm <= Rhythm::Svt)
}

#[test]
fn of_a_monitors_channels_without_their_labels_only_the_ecg_is_trusted() {
    let Some(folder) = real_data("bidmc") else { return };
    // For the ECG, the pulse wave and the breathing: strips, trusted ones, and those with a grave finding.
    let mut counts = [[0; 3]; 3];
    for recording in headers(&folder).map(|header| read_record(&header)) {
        for (channel, [strips, trusted, grave]) in recording.channels.iter().zip(&mut counts) {
            for (start_s, length_s) in [(0, 10), (60, 10), (120, 30), (240, 120)] {
                let x = channel.samples.read(125 * start_s..125 * (start_s + length_s));
                let report = report_on(unlabelled(x.into(), 125.0));
                (*strips, *trusted) = (*strips + 1, *trusted + usize::from(report.trusted));
                *grave += usize::from(is_grave(&report));
            }
        }
    }
    println!("strips, trusted and grave, of ECG, pulse wave and breathing: {counts:?}");
    let [ecg, pulse, breathing] = counts;
    assert!(ecg[1] >= 108 && pulse[1..] == [0, 0] && breathing[1..] == [0, 0]);
}

#[test]
fn animals_are_right_with_their_species_and_never_wrong_without() {
    let Some(folder) = real_data("animals") else { return };
    for recording in headers(&folder).map(|header| read_record(&header)) {
        let (name, fs_hz) = (recording.name.clone(), recording.channels[0].fs_hz);
        let species = [Species::Dog, Species::Rabbit, Species::Mouse].into_iter().find(|it| name.contains(it.name()));
        let own = Recording { species: species.unwrap(), ..recording.clone() };
        let excerpt = Study::new(own).excerpt(None, None, None).unwrap();
        let f1 = compare(&excerpt.reference_beats(), &excerpt.timeline().beats, (0.025 * fs_hz) as usize).f1().unwrap();
        let (with, without) = (Report::of(&excerpt), report_on(recording));
        println!("{name}: F1 within 25 ms {f1:.2}; trusted without its species: {}", without.trusted);
        assert!(f1 >= 99.0 && with.trusted && !is_grave(&with) && !is_grave(&without), "{name}");
        let [bpm, right_bpm] = [&without, &with].map(|report| report.heart_rate.median_bpm.unwrap_or(0.0));
        assert!(!without.trusted || (bpm / right_bpm - 1.0).abs() < 0.03, "{name}");
    }
}

#[test]
fn av_block_and_pacing_are_stated_where_the_cardiologists_marked_them() {
    let Some(folder) = real_data("mitdb") else { return };
    let (mut found, mut there, mut wrong, mut paced) = (0, 0, 0, 0);
    for recording in DS2.split(' ').map(|name| read_record(&folder.join(format!("{name}.hea")))) {
        let (timeline, truth) =
            (analyze(&recording.channels[0].samples.read_all(), 360.0), reference_rhythm(&recording, &["BII"]));
        for at in timeline.samples.clone().step_by(360) {
            let holds = |rhythm| timeline.episodes_of(rhythm).any(|episode| episode.samples.contains(&at));
            let is_there = truth.iter().any(|span| span.contains(&at));
            there += usize::from(is_there);
            found += usize::from(is_there && holds(Rhythm::AvBlock2));
            wrong += usize::from(!is_there && holds(Rhythm::AvBlock2) || holds(Rhythm::AvBlock3));
            paced += usize::from(holds(Rhythm::Paced));
        }
    }
    println!(
        "DS2: second-degree block in {found} of {there} s; {wrong} s of other time called a block, {paced} s paced"
    );
    assert!(found >= 690 && wrong <= 70 && paced == 0);
}
