//! Animals, as synthetic hearts that are played faster.

use ecg_lens::analysis::Correction;
use ecg_lens::analysis::rhythm::Rhythm;
use ecg_lens::output::report::Report;
use ecg_lens::recording::{BeatClass, Recording, Species};
use ecg_lens::study::{Excerpt, Study};
use ecg_lens::synth::{Recipe, generate};

use crate::drawn::{report_on, unlabelled};

const FS_HZ: f64 = 2000.0;

/// Twenty seconds of a heart whose waves are `pace` times as fast as a person's, and its beats.
fn heart(species: Species, bpm: f64, pace: f64) -> (Recording, Vec<usize>) {
    let recipe =
        Recipe { bpm: bpm / pace, fs_hz: FS_HZ / pace, duration_s: 20.0 * pace, noise_mv: 0.02, ..Recipe::default() };
    let ecg = generate(&recipe);
    (Recording { species, ..unlabelled(ecg.signal, FS_HZ) }, ecg.beats)
}

fn rhythms(report: &Report) -> Vec<Rhythm> {
    report.episodes.iter().map(|episode| episode.rhythm).collect()
}

#[test]
fn each_species_is_judged_by_its_own_ranges() {
    for (species, bpm, pace, named) in [
        (Species::Dog, 130.0, 1.5, None),
        (Species::Rabbit, 260.0, 2.4, None),
        (Species::Rat, 380.0, 4.5, None),
        (Species::Rat, 200.0, 4.0, Some(Rhythm::Bradycardia)),
        (Species::Mouse, 620.0, 7.0, None),
    ] {
        let (recording, beats) = heart(species, bpm, pace);
        let report = report_on(recording);
        assert_eq!((report.trusted, report.beats.len(), rhythms(&report)), (true, beats.len(), Vec::from_iter(named)));
        assert!(report.beats.iter().zip(beats).all(|(found, at)| found.sample.abs_diff(at) < 10), "{species:?}");
        for rate in [report.heart_rate.median_bpm, report.heart_rate.spectral_bpm] {
            assert!((rate.unwrap() / bpm - 1.0).abs() < 0.03, "{species:?}: {rate:?}");
        }
        assert!((70.0..120.0).contains(&(pace * report.durations[0].qrs_ms.unwrap())), "{species:?}");
    }
}

#[test]
fn an_animal_that_is_read_as_a_person_is_not_trusted_and_the_warning_says_what_to_do() {
    for (bpm, pace) in [(280.0, 2.8), (350.0, 4.0), (600.0, 7.0)] {
        let report = report_on(heart(Species::Human, bpm, pace).0);
        assert_eq!((report.trusted, rhythms(&report), report.heart_rate.median_bpm), (false, vec![], None), "{bpm}");
        assert!(matches!(&report.warnings[..], [it] if it.code == "too_fast" && it.message.contains("species")));
    }
}

#[test]
fn a_correction_lands_on_its_beat() {
    let (recording, beats) = heart(Species::Mouse, 600.0, 6.0);
    let corrections = [Correction::Relabel { time_s: beats[50] as f64 / FS_HZ, class: BeatClass::V }].into();
    let timeline = Excerpt { corrections, ..Study::new(recording).excerpt(None, None, None).unwrap() }.timeline();
    assert_eq!(timeline.beats_of(BeatClass::V).collect::<Vec<_>>(), [50]);
}
