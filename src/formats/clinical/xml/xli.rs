//! Philips' XLI compression: each lead is second differences, split into high and low bytes and packed by LZW.

use std::ops::Range;

use crate::formats::clinical::bits::Bits;
use crate::formats::clinical::{take, u16_at, u32_at};

const CODE_BITS: u8 = 10;
const END_CODE: usize = 1023;
const FIRST_PHRASE_CODE: usize = 256;
/// Added to each difference, so that small ones share their high byte.
const BIAS: i16 = 64;

/// Up to `leads` leads, each of `samples` samples; one that is cut off is left out. `None` if one is damaged.
pub fn decode(mut bytes: &[u8], leads: usize, samples: usize) -> Option<Vec<Vec<f64>>> {
    let mut signals = Vec::new();
    while signals.len() < leads {
        let header = take(&mut bytes, 8);
        let (Some(length), Some(first_difference)) = (u32_at(header, 0), u16_at(header, 6)) else { break };
        let Some(packed) = bytes.split_off(..length as usize) else { break };
        // A lead may run on past its stated length, but not to twice that.
        let mut planes = unpack(packed, 4 * samples)?;
        planes.resize(planes.len().next_multiple_of(2), 0);
        let (high, low) = planes.split_at(planes.len() / 2);
        let mut counts: Vec<i16> =
            high.get(..samples)?.iter().zip(low).map(|(&high, &low)| i16::from_be_bytes([high, low])).collect();
        // After two plain samples, each place holds the difference for the next one.
        let mut difference = first_difference as i16;
        for at in 2..counts.len() {
            let count = counts[at - 1].wrapping_mul(2).wrapping_sub(counts[at - 2]).wrapping_sub(difference);
            difference = std::mem::replace(&mut counts[at], count).wrapping_sub(BIAS);
        }
        signals.push(counts.into_iter().map(f64::from).collect());
    }
    Some(signals)
}

/// LZW with codes of one width and a dictionary that is never cleared. Each phrase is a stretch of the output.
fn unpack(packed: &[u8], max_bytes: usize) -> Option<Vec<u8>> {
    let (mut bits, mut output, mut phrases) = (Bits::new(packed), Vec::new(), Vec::<Range<usize>>::new());
    while let Some(code) = bits.take(CODE_BITS).map(|code| code as usize).filter(|&code| code != END_CODE) {
        let start = output.len();
        match code.checked_sub(FIRST_PHRASE_CODE) {
            None => output.push(code as u8),
            // Byte by byte, because the newest phrase ends in the first byte that is written now.
            Some(index) => phrases.get(index)?.clone().for_each(|at| output.push(output[at])),
        }
        if output.len() > max_bytes {
            return None;
        }
        if FIRST_PHRASE_CODE + phrases.len() < END_CODE {
            phrases.push(start..output.len() + 1);
        }
    }
    Some(output)
}
