//! The `template` detector: a matched filter, made of one QRS complex of the unfiltered signal.

use super::working::Working;
use super::{Detection, Detector, Example, Knobs, Tuning};
use crate::dsp::fast::sliding::correlate_in_place;
use crate::dsp::stats::mean;

/// The lab course's value.
pub const USUAL_SHARE: f64 = 0.6;

pub struct Template;

impl Detector for Template {
    fn summary(&self) -> &'static str {
        "A beat is where the correlation with one QRS complex reaches a share of that complex's own."
    }

    fn knobs(&self) -> Knobs {
        Knobs::Share
    }

    fn detect(&self, x: &[f64], fs_hz: f64, tuning: &Tuning) -> Detection {
        Working::search(x, fs_hz, tuning, |working| {
            let example = Example::choose(working, &working.qrs_band()?, tuning)?;
            let correlation = correlation(&working.values, &working.values[example.blocks(working)])?;
            let found = working.over_share("Correlation", correlation, 1.0, tuning.share.unwrap_or(USUAL_SHARE))?;
            Some(found.after([], example))
        })
    }
}

/// Scaled so that the template gives 1 with itself, at its largest swing: a peak then lies on the QRS complex,
/// wherever that is in the template.
fn correlation(x: &[f64], template: &[f64]) -> Option<Vec<f64>> {
    // With its mean left in, the template would measure the height of the baseline.
    let level = mean(template)?;
    let swing = |at: usize| (template[at] - level).abs();
    let anchor = (0..template.len()).max_by(|&a, &b| swing(a).total_cmp(&swing(b)))?;
    let scale = Some(swing(anchor)).filter(|scale| scale.is_normal())?;
    let narrow = |value: &f64| ((value - level) / scale) as f32;
    let mut kernel: Vec<f32> = template.iter().map(narrow).collect();
    let own: f32 = kernel.iter().map(|tap| tap * tap).sum();
    kernel.iter_mut().for_each(|tap| *tap /= own);

    // The signal holds its level beyond its ends, where a step to zero would look like a beat.
    let held = |end| std::iter::repeat_n(end, kernel.len());
    let mut padded: Vec<f32> = held(x.first()?).chain(x).chain(held(x.last()?)).map(narrow).collect();
    correlate_in_place(&mut padded, &kernel);
    let first = kernel.len() + kernel.len() / 2 - anchor;
    Some(padded[first..first + x.len()].iter().map(|&value| f64::from(value)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_template_gives_one_at_its_own_peak() {
        let x = [5.0, 5.0, 5.0, 6.0, 9.0, 4.0, 5.0, 5.0, 5.0, 5.0, 5.0];
        for template in [3..6, 3..9, 0..6] {
            let correlation = correlation(&x, &x[template]).unwrap();
            assert!((correlation[4] - 1.0).abs() < 1e-6, "{correlation:?}");
            assert!(correlation[10].abs() < 1e-6, "{correlation:?}");
        }
    }
}
