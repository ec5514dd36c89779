//! Joins the segments of a record. In a fixed layout they all have the same signals. In a variable one a first
//! segment of no length lists the signals, and each of the others has some of them.

use super::header::{Header, Signal};
use super::record::{Reader, check_memory};
use crate::base::error::{Error, Result};
use crate::recording::Stored;

/// A segment that has samples.
struct Piece {
    header: Header,
    first_frame: u64,
    frames: u64,
    /// For each signal of the record, its index in this segment.
    places: Vec<Option<usize>>,
}

/// Each signal of the record with its samples, which are missing wherever no segment has it.
pub fn join(reader: &mut Reader, record: &Header) -> Result<Vec<(Signal, Stored)>> {
    let (mut signals, pieces, frames) = plan(reader, record)?;
    let mut are_wide = Vec::new();
    for (index, signal) in signals.iter_mut().enumerate() {
        let parts = || pieces.iter().filter_map(|piece| Some(&piece.header.signals[piece.places[index]?]));
        // The list of a variable layout may state a gain and a unit that no segment uses.
        *signal = parts().next().unwrap_or(signal).clone();
        are_wide.push(parts().any(|part| part.packing.takes_wide_copy()));
        if parts().any(|part| !part.unit.eq_ignore_ascii_case(&signal.unit)) {
            let (name, label) = (reader.name, &signal.label);
            let message =
                format!("{label} changes its unit between the segments of {name}. Do not rely on its amplitudes.");
            reader.warn("uncalibrated", message);
            signal.unit.clear();
        }
    }
    check_memory(reader.name, signals.iter().zip(are_wide.iter().copied()), frames)?;

    let mut joined = vec![Stored::default(); signals.len()];
    for piece in &pieces {
        let mut parts = reader.samples(&piece.header, Some(piece.frames))?;
        for ((whole, signal), place) in joined.iter_mut().zip(&signals).zip(&piece.places) {
            if let Some(place) = *place {
                whole.pad_to(piece.first_frame as usize * signal.samples_per_frame);
                whole.append(std::mem::take(&mut parts[place]));
            }
        }
    }
    joined
        .iter_mut()
        .zip(&signals)
        .for_each(|(whole, signal)| whole.pad_to(frames as usize * signal.samples_per_frame));
    Ok(signals.into_iter().zip(joined).collect())
}

/// The record's signals, its pieces, and its length in frames.
fn plan(reader: &Reader, record: &Header) -> Result<(Vec<Signal>, Vec<Piece>, u64)> {
    let name = reader.name;
    let is_variable = record.segments[0].frames == 0;
    let (mut signals, mut pieces, mut end) = (Vec::new(), Vec::new(), 0u64);
    for segment in &record.segments {
        let first_frame = end;
        end = end.saturating_add(segment.frames);
        let Some(file) = &segment.header_file else { continue };
        let header = Header::parse(reader.file(file)?)?;
        if signals.is_empty() {
            signals.clone_from(&header.signals);
        }
        let places =
            if is_variable { match_labels(&signals, &header.signals) } else { (0..signals.len()).map(Some).collect() };
        let keeps_rate = |(signal, place): (&Signal, &Option<usize>)| {
            place.is_none_or(|place| header.signals[place].samples_per_frame == signal.samples_per_frame)
        };
        let fits = header.segments.is_empty()
            && (is_variable || header.signals.len() == signals.len())
            && header.fs_hz.zip(record.fs_hz).is_none_or(|(own, whole)| (own / whole - 1.0).abs() < 1e-6)
            && signals.iter().zip(&places).all(keeps_rate);
        if !fits {
            return Err(Error::Malformed(format!(
                "{file} does not have the signals or the rate of {name}, which lists it as a segment. \
                 Check that they belong together."
            )));
        }
        if segment.frames > 0 {
            pieces.push(Piece { header, first_frame, frames: segment.frames, places });
        }
    }
    if pieces.is_empty() {
        return Err(Error::Empty(format!("{name} has no segment with samples. Choose another record.")));
    }
    Ok((signals, pieces, end))
}

/// Signals that share a label are paired in their order.
fn match_labels(listed: &[Signal], own: &[Signal]) -> Vec<Option<usize>> {
    let mut free: Vec<usize> = (0..own.len()).collect();
    let mut take = |label: &str| Some(free.remove(free.iter().position(|&index| own[index].label == label)?));
    listed.iter().map(|signal| take(&signal.label)).collect()
}
