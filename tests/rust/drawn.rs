//! Synthetic ECGs in which the atria and the ventricles beat at any times, for rhythms that `synth` does not make.

use ecg_lens::output::report::Report;
use ecg_lens::recording::{Channel, Recording, Samples};
use ecg_lens::study::Study;

use crate::seeded::white_noise;

pub const FS_HZ: f64 = 360.0;

/// Bell curves: the time after the event and the width in seconds, and the height in millivolts.
pub type Shape = &'static [(f64, f64, f64)];
pub const P_WAVE: Shape = &[(0.0, 0.021, 0.14)];
pub const NARROW: Shape = &[(-0.028, 0.008, -0.09), (0.0, 0.01, 1.1), (0.03, 0.009, -0.3), (0.26, 0.048, 0.28)];
pub const WIDE: Shape = &[(-0.045, 0.022, -0.7), (0.02, 0.036, -1.2), (0.3, 0.07, 0.55)];

/// Each shape at each of its times, over a little noise.
pub fn drawn(duration_s: f64, events: &[(Shape, &[f64])], seed: u64) -> Vec<f64> {
    let mut x: Vec<f64> = white_noise((duration_s * FS_HZ) as usize, seed).iter().map(|value| 0.01 * value).collect();
    for &(shape, times_s) in events {
        for (time_s, &(after_s, width_s, mv)) in times_s.iter().flat_map(|at| shape.iter().map(move |wave| (at, wave)))
        {
            let [first, end] = [-5.0, 5.0].map(|widths| ((time_s + after_s + widths * width_s) * FS_HZ) as usize);
            for (at, value) in x.iter_mut().enumerate().take(end).skip(first) {
                *value += mv * (-0.5 * ((at as f64 / FS_HZ - time_s - after_s) / width_s).powi(2)).exp();
            }
        }
    }
    x
}

/// Times at a rate that swings by this share with each breath.
pub fn steady(bpm: f64, swing: f64, first_s: f64, end_s: f64) -> Vec<f64> {
    let next = |time_s: &f64| Some(time_s + 60.0 / bpm * (1.0 + swing * (1.5 * time_s).sin()));
    std::iter::successors(Some(first_s), next).take_while(|&time_s| time_s < end_s).collect()
}

pub fn unlabelled(x: Vec<f64>, fs_hz: f64) -> Recording {
    Recording::new("synthetic", "text", vec![Channel::new("Channel 1", None, fs_hz, Samples::Values(x))])
}

pub fn report_on(recording: Recording) -> Report {
    Report::of(&Study::new(recording).excerpt(None, None, None).unwrap())
}
