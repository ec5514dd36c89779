//! What the spectrum view says of mains hum, and the notch that it offers.

use crate::base::wording::{brief, fixed};
use crate::dsp::mains::{Mains, MainsLine, SHORTEST_S};
use crate::views::{Action, Output, Stat};

const LABEL: &str = "Mains hum";

pub fn report(mut output: Output, mains: Option<&Mains>, fs_hz: f64, duration_s: f64) -> Output {
    let Some(Mains { nominal_hz, lines }) = mains else {
        output.details.stats.push(if duration_s < SHORTEST_S {
            Stat::measured(LABEL, None, &format!("Select at least {SHORTEST_S} s"))
        } else {
            Stat::new(LABEL, "None found").detail("No line stands out at 50 or 60 Hz")
        });
        return output;
    };
    let MainsLine { frequency_hz, aliased, height_db, .. } = lines[0];
    let folded = if aliased { format!(", aliased to {} Hz", brief(frequency_hz)) } else { String::new() };
    let height = format!("{} dB over the floor{folded}", fixed(height_db, 0));
    output.details.stats.push(Stat::new(LABEL, format!("{nominal_hz} Hz")).detail(height));
    // No notch can be designed at the Nyquist frequency itself.
    if frequency_hz < fs_hz / 2.0 {
        output.details.actions.push(Action {
            label: format!("Notch out the hum at {} Hz", brief(frequency_hz)),
            method: "filter",
            afresh: true,
            changes: vec![("family", "notch".into()), ("center", brief(frequency_hz))],
        });
    }
    if lines.len() == 1 {
        return output;
    }
    let row = |line: &MainsLine| {
        vec![
            format!("{} Hz", nominal_hz * line.multiple as f64),
            format!("{} Hz{}", brief(line.frequency_hz), if line.aliased { " (aliased)" } else { "" }),
            format!("{} dB", fixed(line.height_db, 0)),
        ]
    };
    output.with_table("Mains lines", &["Line", "Appears at", "Over the floor"], lines.iter().map(row).collect())
}
