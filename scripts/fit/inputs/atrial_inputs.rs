//! Prints what the network for atrial fibrillation sees in WFDB records, for `scripts/fit/atrial.py`.
//! The arguments are headers. Each line is a window of the first lead: argument number, first beat's sample, inputs.
//! An argument that ends in `.txt` holds intervals in seconds, one a line. It gives the middle interval's number and
//! the inputs of timing alone.

use std::error::Error;
use std::path::Path;

use ecg_lens::analysis::beats::auto::Auto;
use ecg_lens::analysis::beats::{Detector, Lead, Tuning};
use ecg_lens::analysis::rhythm::Marks;
use ecg_lens::analysis::rhythm::atrial::{odds, timing::Timing, window};
use ecg_lens::formats::{self, InputFile, ReadOptions};

fn main() -> Result<(), Box<dyn Error>> {
    for (number, header) in std::env::args().skip(1).enumerate() {
        if header.ends_with(".txt") {
            let rr_s: Vec<f32> = std::fs::read_to_string(&header)?.lines().map(str::parse).collect::<Result<_, _>>()?;
            for (index, rr_s) in rr_s.chunks_exact(window::WINDOW - 1).enumerate() {
                let Some(timing) = Timing::of(rr_s, rr_s) else { continue };
                let inputs = odds::timing_inputs(&timing).map(|input| input.to_string()).join(" ");
                println!("{number} {} {inputs}", index * rr_s.len() + rr_s.len() / 2);
            }
            continue;
        }
        let load = |suffix| {
            let path = Path::new(&header).with_extension(suffix);
            Some(InputFile { bytes: std::fs::read(&path).ok()?, name: path.display().to_string() })
        };
        let files: Vec<_> = ["hea", "dat", "mat"].into_iter().filter_map(load).collect();
        let channel = formats::read(&files, &ReadOptions::default())?.channels.swap_remove(0);
        let (x, fs_hz) = (&channel.samples.read_all(), channel.fs_hz);
        let Marks { beats, classes, unreadable, .. } = &Marks::of(x, fs_hz, Auto.detect(x, fs_hz, &Tuning::default()));
        for window in window::measure(&Lead { x, fs_hz, beats, classes, unreadable }).concat() {
            let Some(signs) = window.signs else { continue };
            let inputs = odds::inputs(&signs).map(|input| input.to_string()).join(" ");
            println!("{number} {} {inputs}", beats[window.beats.start]);
        }
    }
    Ok(())
}
