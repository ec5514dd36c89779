//! Coefficients as people paste them: from JSON, Python, MATLAB or C, or as bare rows of numbers.

use crate::base::error::{Error, Result};
use crate::base::wording::brief;
use crate::dsp::filter::System;
use crate::views::common::input::Input;
use crate::views::common::settings::Text;

/// Room for the longest FIR filter with every digit.
const MOST_BYTES: usize = 1 << 18;
/// No usable filter has larger ones, and with these no product overflows.
const LARGEST: f64 = 1e15;
const HOW: &str = "Paste \"b = [...]\" with \"a = [...]\", or \"sos = [...]\" with six numbers a section.";

pub const COEFFICIENTS: Text = Text {
    name: "coefficients",
    label: "Coefficients",
    help: "b and a, or second-order sections (sos), as JSON, Python, MATLAB or C",
    placeholder: "b = [0.25, 0.5, 0.25]\na = [1]",
    lines: 7,
};

pub fn read(input: &Input) -> Result<System> {
    let text = COEFFICIENTS.read(&input.settings);
    if text.len() > MOST_BYTES {
        return Err(Error::OverLimit(format!("The coefficients are over {} kB of text. {HOW}", MOST_BYTES / 1024)));
    }
    let text = without_comments(text);
    let assigned = assignments(&text);
    let named = |names: &[&str]| {
        assigned.iter().find(|(name, _)| names.contains(&name.as_str())).map(|(_, value)| numbers(value)).transpose()
    };
    if let Ok(Some(&[designed_hz])) = named(&["fs", "fs_hz"]).as_ref().map(Option::as_deref)
        && (designed_hz / input.excerpt.fs_hz() - 1.0).abs() > 1e-4
    {
        let [designed, here] = [designed_hz, input.excerpt.fs_hz()].map(brief);
        input.warn(
            "other_rate",
            format!("These coefficients are for {designed} Hz. At {here} Hz every edge moves in proportion."),
        );
    }
    if let Some(values) = named(&["sos", "sections"])?.filter(|values| !values.is_empty()) {
        return sections(&values, named(&["g", "k", "gain"])?.map_or(1.0, |gains| gains.iter().product()));
    }
    match (named(&["b", "num", "numerator", "taps", "h"])?, named(&["a", "den", "denominator"])?) {
        (Some(b), a) => System::from_polynomials(&b, &a.unwrap_or(vec![1.0])),
        (None, None) if assigned.is_empty() => unnamed(&text),
        (None, _) => Err(Error::BadOption(format!("There is no b and no sos among these names. {HOW}"))),
    }
}

fn sections(values: &[f64], gain: f64) -> Result<System> {
    let (rows, rest) = values.as_chunks::<6>();
    if !rest.is_empty() {
        return Err(Error::BadOption(format!("{} numbers do not make whole sections. {HOW}", values.len())));
    }
    let mut rows = rows.to_vec();
    rows[0][..3].iter_mut().for_each(|value| *value *= gain);
    System::from_sections(&rows)
}

/// Rows of six with a0 = 1 are sections; else one row, or one column, is b, and two rows are b and a.
fn unnamed(text: &str) -> Result<System> {
    let separators: &[char] = if text.contains(']') { &[']', ';'] } else { &['\n', ';'] };
    let mut rows = text.split(separators).map(numbers).collect::<Result<Vec<_>>>()?;
    rows.retain(|row| !row.is_empty());
    match &rows[..] {
        [] => Err(Error::BadOption(HOW.into())),
        _ if rows.iter().all(|row| row.len() == 6 && row[3] == 1.0) => sections(&rows.concat(), 1.0),
        _ if rows.len() == 1 || rows.iter().all(|row| row.len() == 1) => {
            System::from_polynomials(&rows.concat(), &[1.0])
        }
        [b, a] => System::from_polynomials(b, a),
        _ => Err(Error::BadOption(format!("It is unclear what these rows are. {HOW}"))),
    }
}

fn without_comments(text: &str) -> String {
    let outside_blocks = text.split("/*").enumerate().map(|(index, part)| match index {
        0 => part,
        _ => part.split_once("*/").map_or("", |(_, after)| after),
    });
    let text: String = outside_blocks.collect();
    let code =
        |line| ["#", "%", "//"].iter().fold(line, |line: &str, mark| line.split(mark).next().unwrap_or_default());
    text.lines().map(code).collect::<Vec<_>>().join("\n").replace("...", " ").replace('−', "-")
}

/// Each name before `=` or `:`, in lower case, with the bracketed list or else the rest of the statement after it.
fn assignments(text: &str) -> Vec<(String, &str)> {
    let parts: Vec<&str> = text.split(['=', ':']).collect();
    let name = |before: &str| {
        let mut before = before.trim_end_matches([' ', '"', '\'']);
        // C puts the sizes between the name and the sign.
        while let Some((head, _)) = before.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')) {
            before = head;
        }
        before
            .rsplit(|letter: char| !letter.is_alphanumeric() && letter != '_')
            .next()
            .unwrap_or_default()
            .to_lowercase()
    };
    parts.windows(2).map(|pair| (name(pair[0]), value(pair[1]))).collect()
}

fn value(after: &str) -> &str {
    let after = after.trim_start();
    let end = after.find(['[', '{', ';', '\n', '"', '}']).unwrap_or(after.len());
    let is_call_or_list = !after.starts_with(|letter: char| letter.is_ascii_digit() || "+-.".contains(letter));
    if !is_call_or_list {
        // In "b = 1, 2, a = 3" the next name ends the statement.
        let is_last = end == after.len();
        return if is_last { after.strip_suffix("a ").unwrap_or(after) } else { &after[..end] };
    }
    let Some(open) = after.find(['[', '{']) else { return after };
    let mut depth = 0;
    let closes = |letter: char| {
        depth += i32::from("[{".contains(letter)) - i32::from("]}".contains(letter));
        depth == 0
    };
    // Arithmetic on a list is not done, so it is left in and refused.
    let stands_alone =
        |&end: &usize| !after[end + 1..].trim_start_matches([' ', ')']).starts_with(['*', '/', '.', '+', '-']);
    after[open..].find(closes).map(|close| open + close).filter(stands_alone).map_or(after, |end| &after[open..end])
}

fn numbers(text: &str) -> Result<Vec<f64>> {
    let words =
        text.split(|letter: char| letter.is_whitespace() || ",;[]{}".contains(letter)).filter(|word| !word.is_empty());
    let number = |word: &str| {
        word.trim_end_matches('f').parse().ok().filter(|value: &f64| value.abs() <= LARGEST).ok_or_else(|| {
            let word: String = word.chars().take(30).collect();
            Error::BadOption(format!("\"{word}\" cannot be a coefficient. Give plain numbers, up to ±1e15."))
        })
    };
    words.map(number).collect()
}
