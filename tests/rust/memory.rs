//! What each method holds at its peak, and that it refuses a range that would not fit.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use ecg_lens::dsp::autoregressive::ArModel;
use ecg_lens::dsp::gaps;
use ecg_lens::dsp::source::BLOCK_LEN;
use ecg_lens::recording::{Channel, Recording, Samples};
use ecg_lens::study::kernels::Kernel;
use ecg_lens::study::{Excerpt, Study};
use ecg_lens::synth::{self, Recipe};

use crate::methods::{apply, excerpt, fields, list};

const FS_HZ: f64 = 1000.0;
const ADDRESSABLE_BYTES: f64 = (1u64 << 32) as f64;

/// Counts each thread's bytes by themselves, since tests run side by side.
struct Counting;

thread_local! {
    /// What is held now, and the most that has been.
    static HELD: Cell<[isize; 2]> = const { Cell::new([0; 2]) };
}

fn count(change: isize) {
    let [now, peak] = HELD.get();
    HELD.set([now + change, peak.max(now + change)]);
}

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn with_peak_bytes<T>(work: impl FnOnce() -> T) -> (T, f64) {
    HELD.set([0; 2]);
    (work(), HELD.get()[1] as f64)
}

fn of_counts(counts: Vec<i16>) -> Excerpt {
    let samples = Samples::Counts { counts, gain: 1000.0, baseline: 0.0, missing: Some(i16::MIN) };
    let channel = Channel::new("II", Some("mV".into()), FS_HZ, samples);
    Study::new(Recording::new("long", "wfdb", vec![channel])).excerpt(Some("0"), None, None).unwrap()
}

/// With one missing sample, so that the cost of bridging counts.
fn ecg(len: usize) -> Excerpt {
    let minute =
        synth::generate(&Recipe { fs_hz: FS_HZ, duration_s: 60.0, noise_mv: 0.01, ..Recipe::default() }).signal;
    let mut counts: Vec<i16> = minute.iter().cycle().take(len).map(|mv| (1000.0 * mv) as i16).collect();
    counts[len / 3] = i16::MIN;
    of_counts(counts)
}

type Case = (&'static str, &'static [(&'static str, &'static str)]);

const LIMITED: [Case; 14] = [
    ("spectrum", &[("phase", "true")]),
    ("spectrogram", &[]),
    ("resample", &[("rate", "1500")]),
    ("filter", &[]),
    ("filter", &[("family", "fir"), ("order", "100")]),
    ("filter", &[("family", "mask")]),
    ("filter", &[("family", "fir"), ("order", "100"), ("noise", "mains50")]),
    ("filter", &[("family", "mask"), ("noise", "clipping")]),
    ("envelope", &[]),
    ("wavelet", &[]),
    ("complexity", &[]),
    ("autocorrelation", &[("min-lag", "1"), ("max-lag", "2")]),
    ("compare", &[("other-start", "0")]),
    ("detectors", &[]),
];

/// The longest range that the method takes, by its refusal of a longer one.
fn refusal((method, settings): Case, too_long: &Excerpt) -> f64 {
    let (outcome, peak) = with_peak_bytes(|| apply(method, too_long, std::slice::from_ref(too_long), settings));
    let error = outcome.output.err().unwrap_or_else(|| panic!("{method} took it"));
    assert!(error.code() == "over_limit" && peak < 1e6, "{method} {settings:?} after {peak} bytes: {error}");
    let message = error.to_string();
    let seconds = message.split_once("at most ").and_then(|(_, rest)| rest.split_once(" s ")).expect(&message).0;
    FS_HZ * seconds.parse::<f64>().unwrap()
}

#[test]
fn a_range_that_is_too_long_is_refused_unread_and_the_longest_that_is_named_would_fit() {
    // Zeros that are never read take no real memory.
    let too_long = of_counts(vec![0; 300_000_000]);
    assert_eq!(refusal(("scalogram", &[]), &too_long), 3600.0 * FS_HZ);
    // Both are past the lengths at which figures stop growing.
    let lens = [4_200_000, 5_250_000];
    let excerpts = lens.map(ecg);
    let mut wrong = Vec::new();
    for case @ (method, settings) in LIMITED {
        let peaks = excerpts.each_ref().map(|excerpt| {
            let (outcome, peak) = with_peak_bytes(|| apply(method, excerpt, std::slice::from_ref(excerpt), settings));
            outcome.output.map(|_| peak).unwrap()
        });
        let per_sample = ((peaks[1] - peaks[0]) / (lens[1] - lens[0]) as f64).max(0.0);
        let most = refusal(case, &too_long);
        let needed = 6e8 + peaks[1] + per_sample * (most - lens[1] as f64);
        println!("{method} {settings:?}: {per_sample:.1} bytes a sample, {most} samples, {needed:.2e} bytes");
        if needed > ADDRESSABLE_BYTES {
            wrong.push(case);
        }
    }
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn welch_and_ar_hold_only_a_block() {
    let long = ecg(4_000_000);
    for method in ["welch", "ar"] {
        let (outcome, peak) = with_peak_bytes(|| apply(method, &long, &[], &[]));
        assert!(outcome.output.is_ok() && peak < 2e6, "{method} holds {peak} bytes");
    }
}

#[test]
fn blocks_and_the_gaps_across_them_change_no_result() {
    let mut x: Vec<f64> = (0..2 * BLOCK_LEN + 777).map(|at| (at as f64).powf(1.3).sin() + 0.5).collect();
    let len = x.len();
    for gap in [0..3, BLOCK_LEN - 200..BLOCK_LEN + 300, 2 * BLOCK_LEN..2 * BLOCK_LEN + 1, len - 5..len] {
        x[gap].fill(f64::NAN);
    }
    let (gapped, whole) = (excerpt(x.clone(), FS_HZ, "mV"), gaps::bridge(&x));

    let found = fields(apply("welch", &gapped, &[], &[("segment", "301")]));
    assert!(found["warnings"][0]["message"].as_str().unwrap().starts_with("509 missing samples"));
    let frames = ecg_lens::dsp::spectrogram::Spectrogram::of(&whole, FS_HZ, 301, 151).unwrap();
    for (bin, density) in list(&found["psd"]).into_iter().enumerate() {
        let mean = frames.frames().map(|frame| frame[bin]).sum::<f64>() / frames.frames().len() as f64;
        assert!((density / mean - 1.0).abs() < 1e-12, "bin {bin}");
    }

    let mean = whole.iter().sum::<f64>() / len as f64;
    let lagged = |lag: usize| whole[lag..].iter().zip(whole.iter()).map(|(u, v)| (u - mean) * (v - mean)).sum::<f64>();
    let found = list(&fields(apply("ar", &gapped, &[], &[("order", "1")]))["denominator"]);
    assert!((found[1] + lagged(1) / lagged(0)).abs() < 1e-12);
    assert!((found[1] - ArModel::fit(&whole, 1).unwrap().denominator[1]).abs() < 1e-15);
}

#[test]
fn a_kernel_takes_a_day_and_refuses_what_cannot_be_copied_in() {
    use Kernel::*;
    for kernel in [Rfft, ZeroPhase, Welch, Spectrogram, Resample, Beats] {
        assert!(kernel.check_len(86_400_000).is_ok(), "{kernel:?}");
        assert_eq!(kernel.check_len(300_000_000).unwrap_err().code(), "over_limit");
    }
}
