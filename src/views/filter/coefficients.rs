//! A filter's coefficients as code to copy, with every digit.

use crate::dsp::filter::{Section, System};

const PER_LINE: usize = 6;

#[derive(Clone, Copy)]
enum Language {
    Json,
    Python,
    Matlab,
    C,
}

const LANGUAGES: [(Language, &str); 4] =
    [(Language::Python, "Python"), (Language::Matlab, "MATLAB"), (Language::C, "C"), (Language::Json, "JSON")];

/// The sections as SciPy and MATLAB lay them out; none for an FIR filter.
pub fn rows(system: &System) -> Vec<[f64; 6]> {
    let System::Recursive { sos, .. } = system else { return Vec::new() };
    sos.sections.iter().map(|&Section { b: [b0, b1, b2], a: [a0, a1, a2] }| [b0, b1, b2, a0, a1, a2]).collect()
}

/// Labels and texts. `fragile` says that `b, a` are unstable although the sections are not.
pub fn snippets(system: &System, fs_hz: f64, fragile: bool) -> Vec<(String, String)> {
    let (rows, (b, a)) = (rows(system), system.polynomials());
    let as_sections = LANGUAGES.iter().filter(|_| !rows.is_empty());
    let as_sections =
        as_sections.map(|&(language, name)| (format!("{name}: sections"), sections(language, &rows, fs_hz)));
    let caution = if fragile { " (unstable in this form)" } else { "" };
    let whole =
        LANGUAGES.map(|(language, name)| (format!("{name}: b, a{caution}"), polynomials(language, &b, &a, fs_hz)));
    as_sections.chain(whole).collect()
}

fn listed(values: &[f64]) -> String {
    values.iter().map(|value| format!("{value:?}")).collect::<Vec<_>>().join(", ")
}

fn sections(language: Language, rows: &[[f64; 6]], fs_hz: f64) -> String {
    let lines = |open: &str, close: &str, between: &str| {
        rows.iter().map(|row| format!("    {open}{}{close}", listed(row))).collect::<Vec<_>>().join(between)
    };
    match language {
        Language::Json => format!("{{\"fs_hz\": {fs_hz}, \"sos\": [\n{}\n]}}", lines("[", "]", ",\n")),
        Language::Python => {
            format!("fs = {fs_hz}\nsos = [\n{}\n]\n# y = scipy.signal.sosfiltfilt(sos, x)", lines("[", "]", ",\n"))
        }
        Language::Matlab => format!("fs = {fs_hz};\nsos = [\n{}\n];\n% y = sosfilt(sos, x);", lines("", "", ";\n")),
        Language::C => format!(
            "/* Each row is b0, b1, b2, a0, a1, a2. */\nconst double fs = {fs_hz};\nconst double sos[{}][6] = {{\n{}\n}};",
            rows.len(),
            lines("{", "}", ",\n")
        ),
    }
}

fn polynomials(language: Language, b: &[f64], a: &[f64], fs_hz: f64) -> String {
    let line_end = if matches!(language, Language::Matlab) { ", ...\n    " } else { ",\n    " };
    let [top, bottom] = [b, a].map(|values| values.chunks(PER_LINE).map(listed).collect::<Vec<_>>().join(line_end));
    match language {
        Language::Json => format!("{{\"fs_hz\": {fs_hz},\n\"b\": [{top}],\n\"a\": [{bottom}]}}"),
        Language::Python => format!("fs = {fs_hz}\nb = [{top}]\na = [{bottom}]\n# y = scipy.signal.filtfilt(b, a, x)"),
        Language::Matlab => format!("fs = {fs_hz};\nb = [{top}];\na = [{bottom}];\n% y = filtfilt(b, a, x);"),
        Language::C => format!(
            "const double fs = {fs_hz};\nconst double b[{}] = {{{top}}};\nconst double a[{}] = {{{bottom}}};",
            b.len(),
            a.len()
        ),
    }
}
