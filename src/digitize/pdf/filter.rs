//! The general filters of a stream (ISO 32000, 7.4). Damaged data gives what came before the damage.

use std::io::Read;

use super::object::from_hex;

/// `None` for a filter that is not one of these. Unpacking stops soon after `most` bytes.
pub fn undo(filter: &str, data: &[u8], early_change: usize, most: usize) -> Option<Vec<u8>> {
    Some(match filter {
        "FlateDecode" | "Fl" => {
            let mut out = Vec::new();
            // Some writers get the checksum wrong, so the header and the checksum are passed over.
            let packed = data.get(2..).unwrap_or_default();
            let _ = flate2::bufread::DeflateDecoder::new(packed).take(most as u64 + 1).read_to_end(&mut out);
            out
        }
        "LZWDecode" | "LZW" => lzw(data, early_change.min(1), most),
        "ASCII85Decode" | "A85" => ascii85(data, most),
        "ASCIIHexDecode" | "AHx" => from_hex(data),
        "RunLengthDecode" | "RL" => run_length(data, most),
        _ => return None,
    })
}

fn ascii85(data: &[u8], most: usize) -> Vec<u8> {
    let (mut out, mut group, mut digits) = (Vec::new(), 0_u64, 0);
    for &byte in data.strip_prefix(b"<~").unwrap_or(data).iter().take_while(|&&byte| byte != b'~') {
        match byte {
            _ if out.len() > most => break,
            b'z' => out.extend([0; 4]),
            b'!'..=b'u' => (group, digits) = (group * 85 + u64::from(byte - b'!'), digits + 1),
            _ => {}
        }
        if digits == 5 {
            out.extend((group as u32).to_be_bytes());
            (group, digits) = (0, 0);
        }
    }
    if digits > 1 {
        let padded = (digits..5).fold(group, |group, _| group * 85 + 84);
        out.extend(&(padded as u32).to_be_bytes()[..digits - 1]);
    }
    out
}

fn run_length(mut data: &[u8], most: usize) -> Vec<u8> {
    let mut out = Vec::new();
    while let [length, rest @ ..] = data {
        let length = usize::from(*length);
        if length == 128 || rest.is_empty() || out.len() > most {
            break;
        }
        let taken = if length < 128 { rest.len().min(length + 1) } else { 1 };
        out.extend(rest[..taken].repeat(if length < 128 { 1 } else { 257 - length }));
        data = &rest[taken..];
    }
    out
}

fn lzw(data: &[u8], early_change: usize, most: usize) -> Vec<u8> {
    const CLEAR: usize = 256;
    const FIRST_ENTRY: usize = 258;
    // Entry i is the output of code i since the last clearing, and the byte after it.
    let (mut out, mut starts) = (Vec::new(), Vec::new());
    let (mut held, mut bits) = (0_usize, 0);
    for &byte in data {
        (held, bits) = ((held & 0xffff) << 8 | usize::from(byte), bits + 8);
        let width = ((FIRST_ENTRY - 1 + starts.len() + early_change).ilog2() + 1).min(12);
        if bits < width {
            continue;
        }
        bits -= width;
        let code = (held >> bits) & ((1 << width) - 1);
        if starts.len() < 4096 {
            starts.push(out.len());
        }
        match code {
            _ if out.len() > most => break,
            ..CLEAR => out.push(code as u8),
            CLEAR => starts.clear(),
            _ => {
                let entry = code.checked_sub(FIRST_ENTRY).and_then(|entry| starts.get(entry..entry + 2));
                let Some(&[from, to]) = entry else { break };
                (from..=to).for_each(|at| out.push(out[at]));
            }
        }
    }
    out
}

/// Undoes the TIFF predictor (2), for samples of a byte, or the PNG predictors (10 to 15).
pub fn unpredict(mut data: Vec<u8>, predictor: usize, pixel_bits: usize, columns: usize) -> Vec<u8> {
    let step = pixel_bits.div_ceil(8).max(1);
    let row_bytes = pixel_bits.saturating_mul(columns).div_ceil(8).max(1);
    if predictor == 2 {
        for row in data.chunks_mut(row_bytes) {
            (step..row.len()).for_each(|at| row[at] = row[at].wrapping_add(row[at - step]));
        }
    }
    if predictor < 10 {
        return data;
    }
    let mut out: Vec<u8> = Vec::with_capacity(data.len());
    for row in data.chunks(row_bytes + 1) {
        for (column, byte) in row[1..].iter().enumerate() {
            let back = |distance| out.len().checked_sub(distance).map_or(0, |at| i16::from(out[at]));
            let up = back(row_bytes);
            let (left, corner) = if column < step { (0, 0) } else { (back(step), back(row_bytes + step)) };
            let guess = match row[0] {
                1 => left,
                2 => up,
                3 => (left + up) / 2,
                4 => [left, up, corner].into_iter().min_by_key(|near| (left + up - corner - near).abs()).unwrap_or(0),
                _ => 0,
            };
            out.push(byte.wrapping_add(guess as u8));
        }
    }
    out
}
