//! Recordings and figures as CSV.

mod csv;
mod figure;
mod samples;

pub use figure::write_figure;
pub use samples::write_samples;
