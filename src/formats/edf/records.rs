//! The data records, laid out in time.

use super::annotations;
use super::header::{Header, Role, Signal};
use crate::recording::Samples;

/// Ten marks a second for 48 hours. It bounds the memory that a noisy Status channel can take.
const MAX_TEXTS: usize = 1_728_000;

pub struct Records<'a> {
    header: &'a Header,
    data: &'a [u8],
    /// The time of the first record, on the clock of the annotations.
    origin_s: f64,
    /// From which record on how much time has been skipped in all, in lengths of a record. Both rise.
    pub gaps: Vec<(usize, f64)>,
    /// A record's time is unreadable, or earlier than the end of the record before.
    pub has_bad_times: bool,
}

impl<'a> Records<'a> {
    /// A record that starts within `tolerance` of a record's length of where it is due follows without a gap.
    pub fn new(header: &'a Header, data: &'a [u8], tolerance: f64) -> Self {
        let clock = header.signals.iter().find(|signal| signal.role == Role::Annotations);
        let start_s = |record| annotations::record_start_s(clock?.bytes_in(record));
        let origin_s = start_s(data).unwrap_or(0.0);
        let (mut gaps, mut has_bad_times, mut skipped) = (Vec::new(), false, 0.0);
        if header.may_have_gaps {
            for (index, record) in data.chunks(header.record_bytes).enumerate() {
                let start = start_s(record).zip(header.record_s).map(|(at_s, each_s)| (at_s - origin_s) / each_s);
                match start.map(|start| start - index as f64 - skipped) {
                    Some(late) if late > tolerance => {
                        skipped += late;
                        gaps.push((index, skipped));
                    }
                    Some(late) if late >= -tolerance => {}
                    _ => has_bad_times = true,
                }
            }
        }
        Self { header, data, origin_s, gaps, has_bad_times }
    }

    /// Each record with its start, in lengths of a record.
    fn iter(&self) -> impl Iterator<Item = (f64, &'a [u8])> {
        let (mut gaps, mut skipped) = (self.gaps.iter().peekable(), 0.0);
        self.data.chunks(self.header.record_bytes).enumerate().map(move |(index, record)| {
            skipped = gaps.next_if(|gap| gap.0 == index).map_or(skipped, |gap| gap.1);
            (index as f64 + skipped, record)
        })
    }

    /// The length with gaps, in lengths of a record.
    pub fn span(&self) -> f64 {
        self.data.len().div_ceil(self.header.record_bytes) as f64 + self.gaps.last().map_or(0.0, |gap| gap.1)
    }

    pub fn samples(&self, signal: &Signal) -> Samples {
        let (gain, baseline) = signal.scale.unwrap_or((1.0, 0.0));
        if self.header.sample_bytes == 3 {
            let value = |[a, b, c]: [u8; 3]| (f64::from(i32::from_le_bytes([0, a, b, c]) >> 8) - baseline) / gain;
            return Samples::Values(self.lay_out(signal, f64::NAN, value));
        }
        let missing = (!self.gaps.is_empty()).then(|| self.unused_count(signal));
        let counts = match missing {
            None => self.lay_out(signal, 0, i16::from_le_bytes),
            // A signal that uses every count gives up its lowest.
            Some(gap) => self.lay_out(signal, gap, |pair| match i16::from_le_bytes(pair) {
                count if count == gap => count + 1,
                count => count,
            }),
        };
        Samples::Counts { counts, gain, baseline, missing }
    }

    fn lay_out<T: Clone, const N: usize>(&self, signal: &Signal, gap: T, decode: impl Fn([u8; N]) -> T) -> Vec<T> {
        let per_record = (signal.place.len() / N) as f64;
        let mut samples = Vec::with_capacity((self.span() * per_record).ceil() as usize);
        for (start, record) in self.iter() {
            samples.resize(((start * per_record).round() as usize).max(samples.len()), gap.clone());
            samples.extend(signal.bytes_in(record).as_chunks::<N>().0.iter().map(|&sample| decode(sample)));
        }
        samples
    }

    /// EDF sets no count aside for a missing sample.
    fn unused_count(&self, signal: &Signal) -> i16 {
        let mut is_used = vec![false; 1 << 16];
        for &pair in self.iter().flat_map(|(_, record)| signal.bytes_in(record).as_chunks::<2>().0) {
            is_used[usize::from(u16::from_le_bytes(pair))] = true;
        }
        (i16::MIN..=i16::MAX).find(|&count| !is_used[usize::from(count as u16)]).unwrap_or(i16::MIN)
    }

    /// Annotations and triggers, timed in seconds of the file's clock from the first sample, and whether all are there.
    pub fn texts(&self, record_s: f64) -> (Vec<(f64, String)>, bool) {
        let (mut texts, mut is_whole) = (Vec::new(), true);
        let mut keep = |text: Option<(f64, String)>| match text {
            Some((..0.0, _)) => {}
            Some(text) if texts.len() < MAX_TEXTS => texts.push(text),
            _ => is_whole = false,
        };
        for signal in self.header.signals.iter().filter(|signal| !signal.place.is_empty()) {
            match signal.role {
                Role::Measured => {}
                Role::Annotations => {
                    let found = self.iter().flat_map(|(_, record)| annotations::texts(signal.bytes_in(record)));
                    found.for_each(|text| keep(text.map(|(onset_s, text)| (onset_s - self.origin_s, text))));
                }
                Role::Status => {
                    let (mut last, per_record) = (None, (signal.place.len() / 3) as f64);
                    for (start, record) in self.iter() {
                        for (index, text) in annotations::triggers(signal.bytes_in(record), &mut last) {
                            keep(Some(((start + index as f64 / per_record) * record_s, text)));
                        }
                    }
                }
            }
        }
        (texts, is_whole)
    }
}
