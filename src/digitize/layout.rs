//! Which lead stands where. No label is read: the limb leads give themselves away by Einthoven's law, and a rhythm
//! strip by matching one of the twelve.

use std::ops::Range;

use super::track::Track;
use super::waveform::{activity, centred, smoothed};
use crate::base::error::{Error, Result};
use crate::base::wording::counted;
use crate::dsp::{correlation, stats};
use crate::formats::LeadLayout;
use crate::recording::LeadName::{self, *};

const STANDARD: [LeadName; 12] = LeadName::TWELVE;
const CABRERA: [LeadName; 12] = [AVL, I, MinusAVR, II, AVF, III, V1, V2, V3, V4, V5, V6];
/// Sums of leads that are zero at every moment.
const LAWS: [[(LeadName, f64); 3]; 5] = [
    [(I, 1.0), (II, -1.0), (III, 1.0)],
    [(AVR, 1.0), (AVL, 1.0), (AVF, 1.0)],
    [(I, 0.5), (II, 0.5), (AVR, 1.0)],
    [(II, 0.5), (III, 0.5), (AVF, -1.0)],
    [(I, 0.5), (III, -0.5), (AVL, -1.0)],
];
/// What is left of a law's sum, as a share of the power of its terms. Unrelated leads leave about 1.
const MOST_LEFT_OVER: f64 = 0.15;
/// In Cabrera's order each lead lies between its neighbours, as chest leads roughly do, so it takes a closer fit.
const MOST_LEFT_IN_CABRERA: f64 = 0.03;
/// The same share, of a rhythm strip less a lead. Lead II, which nearly every sheet has as a strip, is allowed twice as much.
const MOST_UNLIKE: f64 = 0.12;
/// Rows recorded together have their steep parts at the same places, and correlate at least so in them.
const LEAST_SYNCHRONY: f64 = 0.35;

/// One lead's stretch of one track.
#[derive(Debug, Clone)]
pub struct Panel {
    pub lead: String,
    pub track: usize,
    /// Places along the track.
    pub span: [f64; 2],
    /// The place of the track's start in the whole recording: over 0 in the later rows of a wrapped strip.
    pub offset: f64,
}

#[derive(Debug, Clone)]
pub struct Arrangement {
    pub layout: LeadLayout,
    pub panels: Vec<Panel>,
    /// Whether the names follow from the laws, and not from custom alone.
    pub is_proven: bool,
}

struct Sheet<'a> {
    tracks: &'a [Track],
    rows: Vec<Vec<f64>>,
    step: f64,
    length: f64,
}

/// `tracks` are those of all pages, and at least one.
pub fn arrange(name: &str, tracks: &[Track], given: Option<LeadLayout>) -> Result<Arrangement> {
    let step = Track::step_of(tracks);
    let rows = tracks.iter().map(|track| smoothed(&track.sampled(step), 2)).collect();
    let length = stats::median(&tracks.iter().map(Track::end).collect::<Vec<_>>()).unwrap_or_default();
    let sheet = Sheet { tracks, rows, step, length };
    let count = tracks.len();
    if let Some(layout) = given {
        return sheet.best_of(&[layout]).map(|best| best.1).ok_or_else(|| {
            let (rows, layout) = (counted(count, "row"), layout.name());
            Error::BadOption(format!("{name} has {rows}, too few for the layout {layout}. Choose another layout."))
        });
    }
    let fits = |layout: &LeadLayout| match layout {
        LeadLayout::ThreeByFour => count <= 6,
        LeadLayout::SixByTwo => count <= 9,
        LeadLayout::Limb => count <= 7,
        _ => true,
    };
    let layouts: Vec<LeadLayout> =
        [LeadLayout::Twelve, LeadLayout::SixByTwo, LeadLayout::Limb, LeadLayout::ThreeByFour]
            .into_iter()
            .filter(fits)
            .collect();
    if let Some((_, proven)) = sheet.best_of(&layouts).filter(|best| best.1.is_proven) {
        return Ok(proven);
    }
    let customary = match (count, sheet.marked_columns()) {
        (3..=6, Some(4)) => LeadLayout::ThreeByFour,
        (6..=9, Some(2)) => LeadLayout::SixByTwo,
        _ if !sheet.is_synchronous() => LeadLayout::Strip,
        (4 | 5, _) => LeadLayout::ThreeByFour,
        (6, _) => LeadLayout::Chest,
        (12, _) => LeadLayout::Twelve,
        _ => LeadLayout::Rows,
    };
    Ok(sheet.best_of(&[customary]).map_or_else(|| sheet.unnamed(LeadLayout::Rows), |best| best.1))
}

impl Sheet<'_> {
    /// The one that breaks the laws least, with what it leaves over.
    fn best_of(&self, layouts: &[LeadLayout]) -> Option<(f64, Arrangement)> {
        let candidates = layouts.iter().flat_map(|&layout| [STANDARD, CABRERA].map(|order| (layout, order)));
        let arranged = candidates.filter_map(|(layout, order)| {
            let (left_over, arrangement) = self.arranged(layout, &order)?;
            let is_cabrera = layout != LeadLayout::ThreeByFour && left_over < MOST_LEFT_IN_CABRERA;
            (order == STANDARD || is_cabrera).then_some((left_over, arrangement))
        });
        let all: Vec<_> = arranged.collect();
        // Limb leads alone obey the laws of a 6×2 sheet too, and any sheet with them on top those of a 3×4 in part.
        let limb = all
            .iter()
            .position(|(_, it)| it.layout == LeadLayout::Limb && it.is_proven && self.marked_columns() != Some(2));
        let best = limb.or_else(|| (0..all.len()).min_by(|&a, &b| all[a].0.total_cmp(&all[b].0)))?;
        all.into_iter().nth(best)
    }

    fn arranged(&self, layout: LeadLayout, order: &[LeadName; 12]) -> Option<(f64, Arrangement)> {
        let (leads, rows) = match layout {
            LeadLayout::Strip | LeadLayout::Rows => return Some((1.0, self.unnamed(layout))),
            LeadLayout::ThreeByFour => (&order[..], 3),
            LeadLayout::SixByTwo => (&order[..], 6),
            LeadLayout::Twelve => (&order[..], 12),
            LeadLayout::Limb => (&order[..6], 6),
            LeadLayout::Chest => (&order[6..], 6),
        };
        self.tracks.get(rows - 1)?;
        let edges: Vec<Vec<f64>> = self.tracks[..rows].iter().map(|it| self.edges(it, leads.len() / rows)).collect();
        let panel = |(index, &lead): (usize, &LeadName)| {
            let (track, column) = (index % rows, index / rows);
            Panel {
                lead: lead.name().into(),
                track,
                span: [edges[track][column], edges[track][column + 1]],
                offset: 0.0,
            }
        };
        let mut panels: Vec<Panel> = leads.iter().enumerate().map(panel).collect();
        // Each half on its own, so that what holds on the left alone does not pass for the whole.
        let halves = if layout == LeadLayout::Limb { vec![[0.0, 0.5], [0.5, 1.0]] } else { vec![[0.0, 1.0]] };
        let left_over = halves.into_iter().map(|part| self.left_over(&panels, part)).fold(0.0, f64::max);
        for track in rows..self.tracks.len() {
            let lead = self.lead_like(track, &panels).unwrap_or_else(|| format!("Strip {}", track - rows + 1));
            let strip = Panel { lead, track, span: [0.0, self.tracks[track].end()], offset: 0.0 };
            match panels.iter_mut().find(|panel| panel.lead == strip.lead) {
                Some(panel) => *panel = strip,
                None => panels.push(strip),
            }
        }
        Some((left_over, Arrangement { layout, panels, is_proven: left_over < MOST_LEFT_OVER }))
    }

    fn unnamed(&self, layout: LeadLayout) -> Arrangement {
        let mut next = 0.0;
        let panel = |(track, it): (usize, &Track)| {
            let (lead, offset) =
                if layout == LeadLayout::Strip { ("ECG".into(), next) } else { (format!("Row {}", track + 1), 0.0) };
            next += it.end();
            Panel { lead, track, span: [0.0, it.end()], offset }
        };
        Arrangement { layout, panels: self.tracks.iter().enumerate().map(panel).collect(), is_proven: false }
    }

    /// Where each column begins, and where the last ends.
    fn edges(&self, track: &Track, columns: usize) -> Vec<f64> {
        let marks = [track.joints(), track.separators.clone()].concat();
        let edge = |column: usize| {
            let even = self.length * column as f64 / columns as f64;
            marks.iter().copied().find(|mark| (mark - even).abs() < 0.02 * self.length).unwrap_or(even)
        };
        [0.0].into_iter().chain((1..columns).map(edge)).chain([track.end()]).collect()
    }

    /// How many columns the gaps or separators of the top rows show, if most agree.
    fn marked_columns(&self) -> Option<usize> {
        let top = &self.tracks[..self.tracks.len().min(3)];
        let has = |track: &Track, columns: usize| {
            let marks = [track.joints(), track.separators.clone()].concat();
            self.edges(track, columns)[1..columns].iter().all(|edge| marks.contains(edge))
        };
        [4, 2].into_iter().find(|&columns| 2 * top.iter().filter(|track| has(track, columns)).count() > top.len())
    }

    fn is_synchronous(&self) -> bool {
        let activities: Vec<Vec<f64>> = self.rows.iter().map(|row| activity(row, 8)).collect();
        let alike = |two: &[Vec<f64>]| correlation::pearson(&two[0], &two[1]).unwrap_or_default();
        let mut likenesses: Vec<f64> = activities.windows(2).map(alike).collect();
        likenesses.sort_by(f64::total_cmp);
        likenesses.get(likenesses.len() / 3).is_some_and(|&likeness| likeness > LEAST_SYNCHRONY)
    }

    /// A part of a panel's samples, clear of the marks at its ends.
    fn inside(&self, [from, to]: [f64; 2], part: [f64; 2]) -> Range<usize> {
        let [first, end] = part.map(|share| ((from + (0.04 + 0.92 * share) * (to - from)) / self.step) as usize);
        first..end
    }

    /// The power of a weighted sum of tracks, over that of its terms.
    fn share_left(&self, terms: &[(usize, f64)], samples: &Range<usize>) -> Option<f64> {
        let term = |&(track, weight): &(usize, f64)| {
            Some(centred(self.rows[track].get(samples.clone())?).iter().map(|value| value * weight).collect())
        };
        let terms: Vec<Vec<f64>> = terms.iter().map(term).collect::<Option<_>>()?;
        let (mut left, mut all) = (0.0, 0.0);
        for at in (0..samples.len()).filter(|&at| terms.iter().all(|term| term[at].is_finite())) {
            left += terms.iter().map(|term| term[at]).sum::<f64>().powi(2);
            all += terms.iter().map(|term| term[at].powi(2)).sum::<f64>();
        }
        (all > 0.0).then(|| left / all)
    }

    /// The mean over the laws whose leads stand in one column.
    fn left_over(&self, panels: &[Panel], part: [f64; 2]) -> f64 {
        let test = |law: &[(LeadName, f64); 3]| {
            let find = |&(lead, weight): &(LeadName, f64)| {
                let lead = lead.name();
                let panel = panels.iter().find(|panel| panel.lead.trim_start_matches('-') == lead)?;
                Some((panel, if panel.lead == lead { weight } else { -weight }))
            };
            let terms: Vec<(&Panel, f64)> = law.iter().map(find).collect::<Option<_>>()?;
            let span = terms[0].0.span;
            terms.iter().all(|term| (term.0.span[0] - span[0]).abs() < 0.1 * self.length).then_some(())?;
            let terms: Vec<(usize, f64)> = terms.iter().map(|(panel, weight)| (panel.track, *weight)).collect();
            Some(self.share_left(&terms, &self.inside(span, part)).unwrap_or(1.0))
        };
        stats::mean(&LAWS.iter().filter_map(test).collect::<Vec<_>>()).unwrap_or(1.0)
    }

    fn lead_like(&self, track: usize, panels: &[Panel]) -> Option<String> {
        let unlike = |panel: &Panel| {
            let left = self.share_left(&[(track, 1.0), (panel.track, -1.0)], &self.inside(panel.span, [0.0, 1.0]))?;
            Some((if panel.lead == "II" { left / 2.0 } else { left }, panel.lead.clone()))
        };
        let best = panels.iter().filter_map(unlike).min_by(|a, b| a.0.total_cmp(&b.0))?;
        (best.0 < MOST_UNLIKE).then_some(best.1)
    }
}
