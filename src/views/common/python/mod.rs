//! A run of a method as a script for NumPy and SciPy.
//!
//! Each template beside this file is valid Python, so that ruff can check it. Three kinds of line are special:
//! - `NAME = value` gets the value of this run.
//! - `#: one two` starts lines that are kept if either part was chosen, and `#:` ends them.
//! - `from reading import …` and the like are replaced by the functions of that file, so a script stands alone.
//!
//! Only numbers and the program's own words are [`Literal`]s, so text from a file has no way into a script.

mod literal;

use self::literal::Literal;
use super::input::Input;
use super::output::Output;
pub use super::script_file::ScriptFile;

pub const AR: &str = include_str!("ar.py");
pub const AUTOCORRELATION: &str = include_str!("autocorrelation.py");
pub const COMPARE: &str = include_str!("compare.py");
pub const COMPLEXITY: &str = include_str!("complexity.py");
pub const DETECTORS: &str = include_str!("detectors.py");
pub const ENVELOPE: &str = include_str!("envelope.py");
pub const FILTER: &str = include_str!("filter.py");
pub const HRV: &str = include_str!("hrv.py");
pub const RESAMPLE: &str = include_str!("resample.py");
pub const SCALOGRAM: &str = include_str!("scalogram.py");
pub const SPECTROGRAM: &str = include_str!("spectrogram.py");
pub const SPECTRUM: &str = include_str!("spectrum.py");
pub const WAVELET: &str = include_str!("wavelet.py");
pub const WELCH: &str = include_str!("welch.py");

const SHARED: [(&str, &str); 3] = [
    ("from reading import ", include_str!("reading.py")),
    ("from resampling import ", include_str!("resampling.py")),
    ("from seeded import ", include_str!("seeded.py")),
];

pub(in crate::views) struct Script {
    template: &'static str,
    files: Vec<ScriptFile>,
    values: Vec<(&'static str, String)>,
    parts: Vec<&'static str>,
}

impl Script {
    pub fn new(template: &'static str, files: Vec<ScriptFile>) -> Self {
        Self { template, files, values: Vec::new(), parts: Vec::new() }
    }

    /// Of a method that used `count` samples of the selection.
    pub fn of_selection(template: &'static str, input: &Input, count: usize) -> Self {
        let file = ScriptFile::samples("signal", input, input.excerpt);
        Self::new(template, vec![file]).set("FS_HZ", input.excerpt.fs_hz()).set("SAMPLES", count)
    }

    /// `name` is that of a constant of the template, in any letter case.
    pub fn set(mut self, name: &'static str, value: impl Literal) -> Self {
        self.values.push((name, value.literal()));
        self
    }

    pub fn part(mut self, name: &'static str) -> Self {
        self.parts.push(name);
        self
    }

    pub fn part_if(self, name: &'static str, is_chosen: bool) -> Self {
        if is_chosen { self.part(name) } else { self }
    }

    fn text(&self) -> String {
        let mut text = String::from("# From ECG Lens. Get the data with the button under this script, or with:\n");
        self.files.iter().for_each(|file| text += &format!("#   {}\n", file.command()));
        let mut is_kept = true;
        for line in self.template.lines() {
            if let Some(parts) = line.trim_start().strip_prefix("#:") {
                is_kept = parts.is_empty() || parts.split(' ').any(|part| self.parts.contains(&part));
            } else if is_kept {
                text += &self.filled(line);
                text.push('\n');
            }
        }
        while text.contains("\n\n\n\n") {
            text = text.replace("\n\n\n\n", "\n\n\n");
        }
        text
    }

    fn filled(&self, line: &str) -> String {
        if let Some((_, file)) = SHARED.iter().find(|(import, _)| line.starts_with(import)) {
            // Two empty lines part a file's imports from its functions.
            return format!("\n\n{}\n", file.split_once("\n\n\n").unwrap_or_default().1);
        }
        let constant = line.split_once(" = ").map(|(name, _)| name).unwrap_or_default();
        let Some((_, value)) = self.values.iter().find(|(name, _)| name.to_ascii_uppercase() == constant) else {
            return line.into();
        };
        format!("{constant} = {value}{}", line.find("  # ").map_or("", |at| &line[at..]))
    }
}

impl Output {
    pub(in crate::views) fn with_python(mut self, script: Script) -> Self {
        self.details.python = Some(script.text());
        self.details.python_files = script.files;
        self
    }
}
