//! What the user should know before trusting an analysis.

use super::{BeatTrain, Cause};
use crate::analysis::beats::auto::{LOWEST_RATE_HZ, SHORTEST_S};
use crate::analysis::beats::score;
use crate::base::error::Notice;
use crate::base::wording::{brief, counted, grouped, round_to_digits};

/// Under this rate a QRS complex has too few samples for its peak to be timed well.
const LOWEST_GOOD_RATE_HZ: f64 = 100.0;
/// No MIT-BIH DS1 record has half this share of doubtful beats; recorded noise alone has over twice it.
const MOST_DOUBTFUL: f64 = 0.25;
/// As F1: about one beat in ten lost or added, which moves the mean rate by as much.
const LEAST_AGREEMENT_PERCENT: f64 = 95.0;

pub const UNCERTAIN: &str = "uncertain_beats";

pub fn about(train: &BeatTrain, doubtful_share: f64, sample_count: usize, fs_hz: f64) -> Vec<Notice> {
    let duration_s = sample_count as f64 / fs_hz;
    let is_all_noise = train.beats.is_empty() && !fibrillates(train);
    let left_out = [Cause::Missing, Cause::Flat, Cause::Noise, Cause::Rejected]
        .into_iter()
        .filter(|&cause| cause != Cause::Noise || !is_all_noise)
        .filter_map(|cause| left_out(train, cause, fs_hz));
    low_rate(fs_hz)
        .into_iter()
        .chain(left_out)
        .chain(uncertain(doubtful_share).filter(|_| !train.beats.is_empty()))
        .chain(no_heart_rate(train, duration_s, fs_hz))
        .collect()
}

fn fibrillates(train: &BeatTrain) -> bool {
    train.unreadable.iter().any(|stretch| stretch.cause == Cause::Fibrillation)
}

fn low_rate(fs_hz: f64) -> Option<Notice> {
    let effect = if fs_hz < LOWEST_RATE_HZ { "too low to find beats" } else { "too low to time beats well" };
    let remedy = format!("Check the rate, or record at {LOWEST_GOOD_RATE_HZ} Hz or more.");
    (fs_hz < LOWEST_GOOD_RATE_HZ)
        .then(|| Notice::new("low_rate", format!("The sampling rate, {fs_hz:.1} Hz, is {effect}. {remedy}")))
}

fn uncertain(doubtful_share: f64) -> Option<Notice> {
    let message = format!(
        "{:.0} % of the marked beats could be noise, so the heart rate may be wrong. \
         Check the marks, or try another lead.",
        100.0 * doubtful_share
    );
    (doubtful_share > MOST_DOUBTFUL).then(|| Notice::new(UNCERTAIN, message))
}

pub fn disagreement(auto: &[usize], found: &[usize], fs_hz: f64) -> Option<Notice> {
    let score = score::at_rate(auto, found, fs_hz);
    let message = format!(
        "This detector disagrees with the auto detector on {} ({} lacking, {} added), so the heart rate may be \
         wrong. Check the marks.",
        counted(score.missed.len() + score.extra.len(), "beat"),
        grouped(score.missed.len()),
        grouped(score.extra.len())
    );
    (score.f1()? < LEAST_AGREEMENT_PERCENT).then(|| Notice::new("detectors_disagree", message))
}

fn left_out(train: &BeatTrain, cause: Cause, fs_hz: f64) -> Option<Notice> {
    let stretches = train.unreadable.iter().filter(|stretch| stretch.cause == cause);
    let start_s = stretches.clone().next()?.samples.start as f64 / fs_hz;
    let total_s = stretches.clone().map(|stretch| stretch.samples.len()).sum::<usize>() as f64 / fs_hz;
    let amount = if total_s < 1.0 {
        format!("{} ms", brief(round_to_digits(1000.0 * total_s, 3)))
    } else {
        format!("{total_s:.1} s")
    };
    let place = match stretches.count() {
        1 => format!("for {amount} from {start_s:.1} s"),
        count => format!("for {amount} in {count} stretches, the first at {start_s:.1} s"),
    };
    let (code, what) = match cause {
        Cause::Missing => ("gap", format!("Samples are missing {place}.")),
        Cause::Flat => ("flat", format!("The signal is flat {place}, as when an electrode is off.")),
        Cause::Noise => ("noise", format!("No beats stand out {place}. This may be noise or a chaotic rhythm.")),
        Cause::Fibrillation => return None,
        Cause::Rejected => ("rejected", format!("The signal was rejected by hand {place}.")),
    };
    Some(Notice::new(code, format!("{what} That time is left out of the intervals and the heart rate.")))
}

fn no_heart_rate(train: &BeatTrain, duration_s: f64, fs_hz: f64) -> Option<Notice> {
    if train.heart_rate.is_some() || fs_hz < LOWEST_RATE_HZ {
        return None;
    }
    let (code, message) = if duration_s < SHORTEST_S {
        (
            "too_short",
            "The signal is too short to find beats in. Use a few seconds or more, and check the sampling rate.",
        )
    } else if fibrillates(train) {
        ("fibrillation", "There is no heart rate, as the signal looks like ventricular fibrillation or flutter.")
    } else if train.beats.is_empty() {
        (
            "no_ecg",
            "No heartbeats were found. This may be no ECG, noise or a chaotic rhythm. \
             Check the lead and the sampling rate.",
        )
    } else {
        ("too_few_beats", "A heart rate needs two beats in a row. Use a longer or cleaner stretch.")
    };
    Some(Notice::new(code, message))
}

pub fn casts_doubt(warning: &Notice) -> bool {
    [UNCERTAIN, "low_rate"].contains(&warning.code)
}

pub fn refused(count: usize) -> Option<Notice> {
    let message = format!(
        "{} could not be placed, since the signal there is missing, flat, fibrillating or rejected.",
        counted(count, "corrected beat")
    );
    (count > 0).then(|| Notice::new("correction_unused", message))
}
