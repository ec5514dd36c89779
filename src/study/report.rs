//! The report of `ecg-lens analyze` and of the `ecg-result` event. Programs depend on its fields: add, never change.

use std::ops::Range;

use serde::Serialize;
use tsify::Tsify;

use crate::analysis::rhythm::Analysis;
use crate::analysis::rhythm::durations::Durations;
use crate::analysis::rhythm::episodes::{Episode, Evidence, Rhythm};
use crate::analysis::rhythm::hrv::{Hrv, Include, RrSpectrum, Series};
use crate::analysis::rhythm::spectral_rate::spectral_bpm_in_parts;
use crate::analysis::waves::Waves;
use crate::base::error::Notice;
use crate::digitize::{Basis, Scale, Scan};
use crate::formats::LeadLayout;
use crate::recording::{BeatClass, LeadName, Marker};
use crate::study::Excerpt;

pub const SCHEMA: u32 = 1;

/// Positions are sample indices, and times are seconds, from the start of the recording.
#[derive(Debug, Serialize, Tsify)]
pub struct Report {
    pub schema: u32,
    pub file: String,
    pub recording: RecordingFacts,
    /// How a picture was read; `null` for any other recording.
    pub picture: Option<PictureFacts>,
    pub warnings: Vec<Notice>,
    pub heart_rate: HeartRateFacts,
    /// Of the intervals between normal beats.
    pub hrv: Hrv,
    /// One for each class of beats, the commonest first.
    pub durations: Vec<Durations>,
    /// How many corrections by hand it includes.
    pub corrections: usize,
    pub beats: Vec<BeatFacts>,
    pub episodes: Vec<EpisodeFacts>,
}

#[derive(Debug, Serialize, Tsify)]
pub struct RecordingFacts {
    pub format: &'static str,
    /// The rate and the length of the chosen lead.
    pub fs_hz: f64,
    pub samples: usize,
    /// The index of the chosen lead in `channels`.
    pub lead: usize,
    pub channels: Vec<ChannelFacts>,
    /// Of the first sample, in ISO 8601: a date, a time of day, or both.
    pub start: Option<String>,
    pub markers: Vec<Marker>,
}

#[derive(Debug, Serialize, Tsify)]
pub struct ChannelFacts {
    pub label: String,
    pub unit: Option<String>,
    #[tsify(type = r#""ecg" | "other" | "unknown""#)]
    pub kind: &'static str,
    /// The standard name of an ECG lead, such as `aVR`.
    pub lead: Option<&'static str>,
}

#[derive(Debug, Serialize, Tsify)]
pub struct PictureFacts {
    pub layout: LeadLayout,
    pub mm_per_s: f64,
    pub mm_per_mv: f64,
    pub time_from: Basis,
    pub gain_from: Basis,
    /// From 0 to 1, for each channel.
    pub confidence: Vec<f64>,
}

#[derive(Debug, Serialize, Tsify)]
pub struct HeartRateFacts {
    pub median_bpm: Option<f64>,
    pub mean_bpm: Option<f64>,
    pub min_bpm: Option<f64>,
    pub max_bpm: Option<f64>,
    /// From the spectrum, without detecting beats.
    pub spectral_bpm: Option<f64>,
}

#[derive(Debug, Serialize, Tsify)]
pub struct BeatFacts {
    pub sample: usize,
    /// The time since the beat before, unless there is none or an unreadable stretch lies between.
    pub rr_ms: Option<f64>,
    pub class: BeatClass,
    pub p_onset: Option<usize>,
    pub qrs_onset: Option<usize>,
    pub qrs_offset: Option<usize>,
    pub t_offset: Option<usize>,
}

#[derive(Debug, Serialize, Tsify)]
pub struct EpisodeFacts {
    pub rhythm: Rhythm,
    pub start_s: f64,
    pub end_s: f64,
    pub evidence: Vec<Evidence>,
}

impl RecordingFacts {
    pub fn of(excerpt: &Excerpt) -> Self {
        let recording = &excerpt.study.recording;
        let channels = recording.channels.iter();
        Self {
            format: recording.format,
            fs_hz: excerpt.fs_hz(),
            samples: excerpt.channel().samples.len(),
            lead: excerpt.selection.lead,
            channels: channels
                .map(|channel| ChannelFacts {
                    label: channel.label.clone(),
                    unit: channel.unit.clone(),
                    kind: channel.kind.name(),
                    lead: channel.kind.lead().map(LeadName::name),
                })
                .collect(),
            start: recording.start.iso_8601(),
            markers: recording.markers.clone(),
        }
    }
}

impl PictureFacts {
    fn of(scan: &Scan) -> Self {
        let Scale { mm_per_s, mm_per_mv, time_from, gain_from, .. } = scan.scales[0];
        let confidence = scan.leads.iter().map(|lead| lead.confidence).collect();
        Self { layout: scan.arrangement.layout, mm_per_s, mm_per_mv, time_from, gain_from, confidence }
    }
}

impl Report {
    pub fn of(excerpt: &Excerpt) -> Self {
        Self::from_analysis(excerpt, &excerpt.analysis())
    }

    /// `analysis` is one of `excerpt`.
    pub fn from_analysis(excerpt: &Excerpt, analysis: &Analysis) -> Self {
        let recording = &excerpt.study.recording;
        let rate = analysis.heart_rate.as_ref();
        let all = 0..excerpt.selection.samples.len();
        let series = Series::of(analysis, all.clone(), excerpt.fs_hz(), Include::Normal);
        let mut intervals = analysis.intervals.iter().peekable();
        let in_recording = |at: usize| excerpt.selection.samples.start + at;
        let read =
            |part: Range<usize>| excerpt.channel().samples.read(in_recording(part.start)..in_recording(part.end));
        let episode = |episode: &Episode| EpisodeFacts {
            rhythm: episode.rhythm,
            start_s: excerpt.time_s(in_recording(episode.samples.start)),
            end_s: excerpt.time_s(in_recording(episode.samples.end)),
            evidence: episode.evidence.clone(),
        };
        let beat = |((&at, &class), waves): ((&usize, &BeatClass), &Waves)| BeatFacts {
            sample: in_recording(at),
            class,
            p_onset: waves.p_onset.map(in_recording),
            qrs_onset: waves.qrs_onset.map(in_recording),
            qrs_offset: waves.qrs_offset.map(in_recording),
            t_offset: waves.t_offset.map(in_recording),
            rr_ms: intervals.next_if(|interval| interval.end == at).map(|interval| 1000.0 * interval.rr_s),
        };
        Self {
            schema: SCHEMA,
            file: recording.name.clone(),
            recording: RecordingFacts::of(excerpt),
            picture: excerpt.study.scan.as_ref().map(PictureFacts::of),
            warnings: [excerpt.warnings(), analysis.warnings.clone()].concat(),
            heart_rate: HeartRateFacts {
                median_bpm: rate.map(|rate| rate.median_bpm),
                mean_bpm: rate.map(|rate| rate.mean_bpm),
                min_bpm: rate.map(|rate| rate.min_bpm),
                max_bpm: rate.map(|rate| rate.max_bpm),
                // Where no heart was found, a periodicity is not a heart rate.
                spectral_bpm: rate
                    .filter(|_| !excerpt.channel().is_list())
                    .and_then(|_| spectral_bpm_in_parts(all.len(), excerpt.fs_hz(), read)),
            },
            hrv: Hrv::of(&series, RrSpectrum::of(&series).as_ref()),
            durations: Durations::by_class(analysis, &all, excerpt.fs_hz()),
            corrections: excerpt.corrections.len(),
            beats: analysis.beats.iter().zip(&analysis.classes).zip(&analysis.waves).map(beat).collect(),
            episodes: analysis.episodes.iter().map(episode).collect(),
        }
    }
}
