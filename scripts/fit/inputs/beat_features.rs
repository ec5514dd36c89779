//! Serves `scripts/fit/beat_classes.py` with the features that beats are classified by.
//!
//! All numbers are little-endian `f64`. A request is a rate in hertz, a count and that many samples. Its answer is
//! the counts of rows and of columns, and then a row for each beat: its sample, and its features.

use std::io::{Read, Result, Write, stdin, stdout};

use ecg_lens::analysis::beats::auto;
use ecg_lens::analysis::classes;

fn read(count: usize) -> Result<Vec<f64>> {
    let mut bytes = vec![0; 8 * count];
    stdin().read_exact(&mut bytes)?;
    Ok(bytes.as_chunks().0.iter().map(|&number| f64::from_le_bytes(number)).collect())
}

fn main() -> Result<()> {
    while let Ok(&[fs_hz, count]) = read(2).as_deref() {
        let x = read(count as usize)?;
        let found = auto::detect(&x, fs_hz);
        let rows = classes::features(&x, fs_hz, &found.beats, &found.unreadable);
        let mut answer = vec![rows.len() as f64, (1 + classes::FEATURE_COUNT) as f64];
        for (&at, row) in found.beats.iter().zip(rows) {
            answer.push(at as f64);
            answer.extend(row.map(f64::from));
        }
        stdout().write_all(&answer.into_iter().flat_map(f64::to_le_bytes).collect::<Vec<u8>>())?;
        stdout().flush()?;
    }
    Ok(())
}
