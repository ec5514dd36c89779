//! Both leads of a record together, and the weaker alone, against the cardiologists' marks. `docs/accuracy.md` quotes what these print.

use ecg_lens::analysis::Timeline;
use ecg_lens::analysis::beats::score::Score;
use ecg_lens::analysis::rhythm::Rhythm;
use ecg_lens::recording::{Recording, Samples};
use ecg_lens::study::Study;

use crate::data::{DS1, DS2, PACED, read_record, real_data, svdb_kept_aside};

/// A beat this far inside a pause shows that there was none.
const WELL_INSIDE: usize = 72;

#[derive(Default)]
struct Tally {
    score: Score,
    false_pauses: usize,
}

impl Tally {
    fn add(&mut self, recording: Recording, lead: Option<&str>) {
        let excerpt = Study::new(recording).excerpt(lead, None, None).unwrap();
        let (timeline, truth): (&Timeline, _) = (&excerpt.timeline(), excerpt.reference_beats());
        let Score { pairs, missed, extra } = excerpt.score(&timeline.beats).unwrap();
        self.score.pairs.extend(pairs);
        self.score.missed.extend(missed);
        self.score.extra.extend(extra);
        let inner =
            timeline.episodes_of(Rhythm::Pause).map(|it| it.samples.start + WELL_INSIDE..it.samples.end - WELL_INSIDE);
        self.false_pauses += inner.filter(|inner| truth.iter().any(|at| inner.contains(at))).count();
    }

    /// Prints it, and says whether it has at most so many missed beats, extra beats and false pauses.
    fn holds(&self, name: &str, most: [usize; 3]) -> bool {
        let counts @ [missed, extra, pauses] = [self.score.missed.len(), self.score.extra.len(), self.false_pauses];
        let beats = self.score.pairs.len() + missed;
        println!(
            "{name}: {beats} beats, {missed} missed, {extra} extra, F1 {:.2}, {pauses} false pauses",
            self.score.f1().unwrap()
        );
        counts.iter().zip(most).all(|(&count, most)| count <= most)
    }
}

#[test]
fn scores_of_both_leads_do_not_fall() {
    let Some(folder) = real_data("mitdb") else { return };
    let sets = [("DS1", DS1, [11, 17, 0]), ("DS2", DS2, [10, 8, 0]), ("paced", PACED, [2, 2, 0])];
    let holds = sets.map(|(set, names, most)| {
        let mut tally = Tally::default();
        names.split(' ').for_each(|name| tally.add(read_record(&folder.join(format!("{name}.hea"))), None));
        tally.holds(&format!("{set}, both leads"), most)
    });
    assert_eq!(holds, [true; 3]);
}

#[test]
fn scores_of_the_second_lead_alone_do_not_fall() {
    let Some(folder) = real_data("mitdb") else { return };
    let mut tally = Tally::default();
    DS2.split(' ').for_each(|name| tally.add(read_record(&folder.join(format!("{name}.hea"))), Some("1")));
    assert!(tally.holds("DS2, second lead", [697, 187, 1]));
}

#[test]
fn scores_on_svdb_do_not_fall() {
    let Some(headers) = svdb_kept_aside() else { return };
    let mut tally = Tally::default();
    headers.iter().for_each(|header| tally.add(read_record(header), None));
    assert!(tally.holds("SVDB, both leads", [14, 6, 0]));
}

#[test]
fn scores_with_motion_in_each_lead_by_turns_do_not_fall() {
    let (Some(mitdb), Some(noises)) = (real_data("mitdb"), real_data("noise")) else { return };
    let motion = read_record(&noises.join("em.hea")).channels[0].samples.read_all().into_owned();
    let mut tally = Tally::default();
    for name in ["103", "212", "219", "234"] {
        let mut recording = read_record(&mitdb.join(format!("{name}.hea")));
        for (lead, channel) in recording.channels.iter_mut().enumerate() {
            let noisy = |(at, x): (usize, &f64)| if at / (40 * 360) % 2 == lead { x + 2.0 * motion[at] } else { *x };
            channel.samples = Samples::Values(channel.samples.read_all().iter().enumerate().map(noisy).collect());
        }
        tally.add(recording, None);
    }
    assert!(tally.holds("motion by turns", [10, 15, 0]));
}
