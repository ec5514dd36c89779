//! A filter's transfer function and difference equation, in TeX.

use crate::base::wording::{brief, round_to_digits};
use crate::dsp::filter::System;

const DIGITS: usize = 5;
const TERMS_PER_LINE: usize = 4;
/// Longer sums and products show their first terms and their last.
const MOST_TERMS: usize = 11;
const MOST_FACTORS: usize = 6;

/// Captions and TeX.
pub fn of(system: &System) -> Vec<(String, String)> {
    let power = |k: usize| if k == 0 { String::new() } else { format!("z^{{-{k}}}") };
    let (b, a) = system.polynomials();
    let transfer = match system {
        System::Finite(_) => aligned("H(z)", &terms(&b, power)),
        System::Recursive { .. } => {
            let fraction = |(b, a)| format!(r"\frac{{{}}}{{{}}}", sum(&terms(b, power)), sum(&terms(a, power)));
            let factors = elided(system.factors().into_iter().map(fraction).collect(), MOST_FACTORS, r"\cdots");
            let lines = factors.chunks(2).map(|pair| pair.join(r"\cdot")).collect::<Vec<_>>();
            format!(r"\begin{{aligned}}H(z)={{}}&{}\end{{aligned}}", lines.join(r"\\{}\cdot{}&"))
        }
    };
    let past = |name: char| move |k: usize| if k == 0 { format!("{name}_n") } else { format!("{name}_{{n-{k}}}") };
    let feedback: Vec<f64> = a.iter().enumerate().map(|(k, value)| if k == 0 { 0.0 } else { -value }).collect();
    let difference = aligned("y_n", &[terms(&b, past('x')), terms(&feedback, past('y'))].concat());
    vec![("Transfer function, rounded".into(), transfer), ("Difference equation, rounded".into(), difference)]
}

/// Each with its sign. Those that are zero but for rounding are left out.
fn terms(coefficients: &[f64], variable: impl Fn(usize) -> String) -> Vec<String> {
    let largest = coefficients.iter().map(|value| value.abs()).fold(0.0, f64::max);
    let term = |(k, &value): (usize, &f64)| {
        let size = brief(round_to_digits(value.abs(), DIGITS)).replace('−', "-");
        let size = match size.split_once('e') {
            Some((mantissa, exponent)) => format!(r"{mantissa}\cdot10^{{{exponent}}}"),
            None if size == "1" && !variable(k).is_empty() => String::new(),
            None => size,
        };
        format!(r"{}{size}\,{}", if value < 0.0 { '-' } else { '+' }, variable(k))
    };
    let present = coefficients.iter().enumerate().filter(|(_, value)| value.abs() > 1e-12 * largest);
    elided(present.map(term).collect(), MOST_TERMS, r"+\cdots")
}

fn elided(mut parts: Vec<String>, most: usize, dots: &str) -> Vec<String> {
    if parts.len() > most {
        parts.splice(most - 2..parts.len() - 1, [dots.into()]);
    }
    parts
}

fn sum(terms: &[String]) -> String {
    if terms.is_empty() { "0".into() } else { terms.concat().trim_start_matches('+').into() }
}

fn aligned(left: &str, terms: &[String]) -> String {
    let (first, rest) = terms.split_at(terms.len().min(TERMS_PER_LINE));
    let later: String = rest.chunks(TERMS_PER_LINE).map(|line| format!(r"\\&{}", line.concat())).collect();
    format!(r"\begin{{aligned}}{left}={{}}&{}{later}\end{{aligned}}", sum(first))
}
