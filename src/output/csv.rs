//! The cells of a CSV file, as RFC 4180 has them.

use std::io::{self, Write};

/// Writes a row of text that stays text in a spreadsheet: a cell that would run as a formula gets an apostrophe.
pub fn write_header(out: &mut dyn Write, names: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
    let cell = |text: &str| {
        let text = text.replace(char::is_control, " ");
        let text = if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text };
        if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
    };
    let cells: Vec<String> = names.into_iter().map(|name| cell(name.as_ref())).collect();
    writeln!(out, "{}", cells.join(","))
}

/// Writes each value with the fewest digits that read back exactly; one that is not finite is an empty cell.
pub fn write_row(out: &mut dyn Write, values: impl IntoIterator<Item = f64>) -> io::Result<()> {
    for (column, value) in values.into_iter().enumerate() {
        if column > 0 {
            out.write_all(b",")?;
        }
        if value.is_finite() {
            serde_json::to_writer(&mut *out, &value)?;
        }
    }
    out.write_all(b"\n")
}

/// Drops the digits that only rounding put into a time or frequency computed from its index.
pub fn tidy(position: f64) -> f64 {
    (position * 1e9).round() / 1e9
}
