//! The beats of several leads together. Peaks at one time are one candidate, for which each lead speaks with the
//! weight of its quality in that second. So a clean lead carries a noisy one, and speaks against its artefacts.
//!
//! The constants were chosen on both leads of MIT-BIH DS1 and of the fit records of SVDB, with and without added noise.

use super::candidates::Candidate;
use super::evidence::Evidence;
use super::search::Search;
use super::{path, refusal};
use crate::analysis::beats::Detection;
use crate::analysis::quality::Quality;
use crate::analysis::quality::unreadable::{self, touches};
use crate::analysis::waveform::sample_of;
use crate::base::order::Order;
use crate::dsp::fast::sliding::running_quantile;

/// The peaks of one complex in two leads lie this close,
pub const SAME_BEAT_S: f64 = 0.1;
/// or this close if it is very wide, and steep at its start in one lead and at its end in the other.
const SAME_WIDE_BEAT_S: f32 = 0.14;
/// The usual interval is taken over this many beats each way.
const NEIGHBOURS: usize = 6;
/// What a lead says against a beat that it does not show, and the most that it can say against any.
const ABSENT_POINTS: f32 = -4.0;
/// A beat is sure if it is so in leads with this share of the say.
const TELLING_SHARE: f32 = 0.2;
/// A beat is marked in the first lead unless another shows it this many times better, so that marks seldom hop.
const FIRST_LEAD_MERIT: f32 = 4.0;

/// One lead's part in the decision.
pub struct Witness<'a> {
    pub search: &'a Search<'a>,
    /// What it shows by itself.
    pub alone: &'a Detection,
    pub quality: &'a Quality,
    /// By how many samples its main peaks usually come after those of the first lead.
    pub lag: isize,
}

/// A candidate of all leads.
struct Joint {
    peak: Candidate,
    evidence: Evidence,
    /// The lead whose peak is marked, and the index of that among its candidates.
    marked: (usize, usize),
    is_doubtful: bool,
}

/// `leads` have one rate and length. Beats are marked on the first of them, or where it would have its main peak.
pub fn together(leads: &[Witness], fs_hz: f64) -> Detection {
    let (len, rate_hz) = (leads[0].search.x.len(), leads[0].search.feature.rate_hz);
    let joints = joints(leads, fs_hz);
    let (peaks, mut evidence): (Vec<_>, Vec<_>) = joints.iter().map(|joint| (joint.peak, joint.evidence)).unzip();
    let first_pass = path::best(&peaks, &evidence, rate_hz);
    set_pace(&peaks, &first_pass, rate_hz, &mut evidence);
    let mark = |&index: &usize| {
        let Joint { marked: (lead, peak), is_doubtful, .. } = joints[index];
        let Witness { search, lag, .. } = leads[lead];
        Some((search.mark(peak)?.saturating_add_signed(-lag).min(len - 1), is_doubtful))
    };
    let each: Vec<_> = leads.iter().map(|lead| &lead.alone.unreadable[..]).collect();
    let unreadable = unreadable::in_all(&each, len, (SAME_BEAT_S * fs_hz) as usize);
    let found = Detection::of_marks(path::best(&peaks, &evidence, rate_hz).iter().filter_map(mark), unreadable);
    // A lead that the first pass was sure of has beats there, and so speaks against a pause.
    let pause = |tick: usize| {
        let at = sample_of(tick, fs_hz);
        let heard = leads.iter().filter(|lead| !touches(&lead.search.refused, at..at + 1));
        let chances =
            heard.map(|lead| lead.search.reading.ticks.get(tick).copied().flatten().map_or(0.0, |it| it.pause));
        chances.clone().sum::<f32>() / chances.count().max(1) as f32
    };
    refusal::without_false_pauses(found, fs_hz, len, pause)
}

/// In order of time. The peaks that their own lead chose gather partners first.
fn joints(leads: &[Witness], fs_hz: f64) -> Vec<Joint> {
    let mut is_taken: Vec<Vec<bool>> = leads.iter().map(|lead| vec![false; lead.search.candidates.len()]).collect();
    let chosen = leads.iter().enumerate().flat_map(|(lead, it)| it.search.chosen.iter().map(move |&peak| (lead, peak)));
    let hopeful = leads.iter().enumerate().flat_map(|(lead, it)| {
        let peaks = it.search.evidence.iter().enumerate();
        peaks.filter(|(_, evidence)| evidence.points >= path::HOPELESS_POINTS).map(move |(peak, _)| (lead, peak))
    });
    let mut joints = Vec::new();
    let mut partners: Vec<Option<usize>> = Vec::new();
    for (seed_lead, seed) in chosen.chain(hopeful) {
        if is_taken[seed_lead][seed] {
            continue;
        }
        let at = leads[seed_lead].search.candidates[seed].at;
        partners.clear();
        partners.extend(
            leads.iter().enumerate().map(|(lead, it)| if lead == seed_lead { Some(seed) } else { it.partner(at) }),
        );
        for (is_taken, partner) in is_taken.iter_mut().zip(&partners) {
            partner.iter().for_each(|&peak| is_taken[peak] = true);
        }
        joints.extend(Joint::of(leads, &partners, at, fs_hz));
    }
    joints.order_by_key(|joint| joint.peak.at);
    joints
}

impl Witness<'_> {
    /// Its candidate with the most points in the complex at working sample `at`.
    fn partner(&self, at: usize) -> Option<usize> {
        let Search { feature, candidates, evidence, .. } = self.search;
        [SAME_BEAT_S as f32, SAME_WIDE_BEAT_S].into_iter().find_map(|reach_s| {
            let reach = feature.samples(reach_s);
            let first = candidates.partition_point(|peak| peak.at + reach < at);
            let near = (first..candidates.len()).take_while(|&peak| candidates[peak].at <= at + reach);
            near.max_by(|&a, &b| evidence[a].points.total_cmp(&evidence[b].points))
        })
    }

    /// Its quality at working sample `at`, and 0 where it cannot be read.
    fn weight(&self, at: usize, fs_hz: f64) -> f32 {
        let sample = at * self.search.feature.step;
        if touches(&self.alone.unreadable, sample..sample + 1) {
            0.0
        } else {
            self.quality.weight(sample as f64 / fs_hz).sqrt()
        }
    }
}

impl Joint {
    /// `partners` has each lead's peak near working sample `at`. `None` if no lead that has one can be read there.
    fn of(leads: &[Witness], partners: &[Option<usize>], at: usize, fs_hz: f64) -> Option<Self> {
        let total: f32 = leads.iter().map(|lead| lead.weight(at, fs_hz)).sum();
        let (mut points, mut height, mut repeat, mut rr_s, mut rhythm_points, mut seen) =
            (0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
        let (mut marked, mut best_merit, mut sure) = (None, 0.0, 0.0);
        for (index, (lead, partner)) in leads.iter().zip(partners).enumerate() {
            let share = lead.weight(at, fs_hz) / total;
            let Some(peak) = partner.filter(|_| share > 0.0) else {
                points += share * ABSENT_POINTS;
                continue;
            };
            let (own, evidence) = (&lead.search.candidates[peak], &lead.search.evidence[peak]);
            let own_points = evidence.points.max(ABSENT_POINTS);
            points += share * own_points;
            height += share * own.height / own.beat_level;
            repeat += share * own.repeat;
            rr_s += share * evidence.usual_rr_s;
            rhythm_points += share * evidence.rhythm_points;
            seen += share;
            sure += if lead.search.is_doubtful(peak) { 0.0 } else { share };
            let merit = share * (own_points - ABSENT_POINTS + 0.1) * if index == 0 { FIRST_LEAD_MERIT } else { 1.0 };
            if merit > best_merit {
                (marked, best_merit) = (Some((index, peak)), merit);
            }
        }
        let marked = marked?;
        let own = leads[marked.0].search.candidates[marked.1];
        Some(Self {
            peak: Candidate { height, repeat: repeat / seen, ..own },
            evidence: Evidence {
                threshold: f32::NAN,
                points,
                usual_rr_s: rr_s / seen,
                rhythm_points: rhythm_points / seen,
                odds: leads[marked.0].search.evidence[marked.1].odds,
            },
            marked,
            is_doubtful: sure < TELLING_SHARE,
        })
    }
}

/// Gives each peak the usual interval among the `beats` around it.
fn set_pace(peaks: &[Candidate], beats: &[usize], rate_hz: f32, evidence: &mut [Evidence]) {
    let rr_s: Vec<f32> = beats.windows(2).map(|two| (peaks[two[1]].at - peaks[two[0]].at) as f32 / rate_hz).collect();
    let usual_rr_s = running_quantile(&rr_s, NEIGHBOURS, 0.5);
    let mut next = 0;
    for (index, evidence) in evidence.iter_mut().enumerate() {
        next += usize::from(next + 1 < rr_s.len() && beats[next + 1] < index);
        evidence.usual_rr_s = usual_rr_s.get(next).copied().unwrap_or(evidence.usual_rr_s);
    }
}
