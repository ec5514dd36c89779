//! Gives `scripts/fit/waves.py` the inputs of the network that places wave boundaries.
//!
//! Both streams are little-endian `f32`, and a list is led by its length. In, for each strip: the rate, the list of
//! samples and the list of beats. Out, for each strip: the number of groups, then for each the list of its members
//! (beat and anchor in turn) and the list of inputs.

use std::io::{BufWriter, Read, Result, Write, stdin, stdout};

use ecg_lens::analysis::leads::Lead;
use ecg_lens::analysis::waves::{Average, gather};
use ecg_lens::recording::BeatClass;

fn main() -> Result<()> {
    let mut bytes = Vec::new();
    stdin().read_to_end(&mut bytes)?;
    let mut numbers = bytes.as_chunks().0.iter().map(|&number| f64::from(f32::from_le_bytes(number)));
    let mut out = BufWriter::new(stdout().lock());
    let mut write = |values: &[f32]| values.iter().try_for_each(|value| out.write_all(&value.to_le_bytes()));
    while let Some(fs_hz) = numbers.next() {
        let [x, beats]: [Vec<f64>; 2] = std::array::from_fn(|_| {
            let count = numbers.next().unwrap_or(0.0) as usize;
            numbers.by_ref().take(count).collect()
        });
        let beats: Vec<usize> = beats.into_iter().map(|at| at as usize).collect();
        let lead = Lead { x: &x, fs_hz, beats: &beats, classes: &vec![BeatClass::Q; beats.len()], unreadable: &[] };
        let groups = gather(&lead);
        write(&[groups.len() as f32])?;
        for group in groups {
            let members: Vec<f32> = group.iter().flat_map(|frame| [frame.beat as f32, frame.anchor as f32]).collect();
            for list in [&members[..], Average::of(&lead, &group).inputs().as_flattened()] {
                write(&[list.len() as f32])?;
                write(list)?;
            }
        }
    }
    out.flush()
}
