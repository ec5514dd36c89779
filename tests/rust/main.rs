//! The Rust integration tests, as one program so that they link once.

mod beats_real;
mod beats_synthetic;
mod corrections;
mod data;
mod densities;
mod detectors;
mod dsp_filter;
mod dsp_models;
mod dsp_reference;
mod dsp_spectrum;
mod every_method;
mod export;
mod figures;
mod filter_view;
mod formats;
mod formats_real;
mod formats_text;
mod hrv;
mod methods;
mod resample;
mod rhythms_synthetic;
mod seeded;
mod spectral_rate;
mod synth;
mod views_likeness;
mod waves;
