//! Tells signals from time, counters and words.

use super::heading::Heading;
use super::table::{Column, Tally};

const DAY_S: f64 = 86_400.0;
/// A signal may rise for a few samples. Over this many, only time and counters do.
const ROWS_TO_TRUST_A_RISE: usize = 20;
/// A loose electrode can fill most of a log with `!`; a column with still fewer values is text.
const MAX_WORDS_PER_VALUE: usize = 10;
/// Unix time in seconds from 2001 to 2096. It is a thousand times that in milliseconds, and so on.
const UNIX_TIMES_S: std::ops::Range<f64> = 1e9..4e9;

#[derive(Default)]
pub struct Roles {
    pub signals: Vec<(Heading, Vec<f64>)>,
    pub time: Option<Time>,
    /// Words in the columns that are used.
    pub strays: Tally,
}

pub struct Time {
    pub stamps: Vec<f64>,
    pub units_per_s: Option<f64>,
}

/// How a column's values move from row to row.
#[derive(Default)]
struct Motion {
    steps: usize,
    rises: usize,
    falls: usize,
    rises_by_one: usize,
}

impl Motion {
    fn of(values: &[f64]) -> Self {
        let mut motion = Self::default();
        for step in steps(values) {
            motion.steps += 1;
            motion.rises += usize::from(step > 0.0);
            motion.falls += usize::from(step < 0.0);
            motion.rises_by_one += usize::from(step == 1.0);
        }
        motion
    }

    /// Counts up by one, and may wrap or skip now and then.
    fn counts(&self) -> bool {
        self.steps > 1 && self.rises_by_one * 5 >= self.steps * 4
    }

    /// Runs one way, but for a rare slip; stamps may repeat.
    fn runs_one_way(&self) -> bool {
        let (along, against) = (self.rises.max(self.falls), self.rises.min(self.falls));
        along >= ROWS_TO_TRUST_A_RISE && against * ROWS_TO_TRUST_A_RISE <= along
    }
}

fn steps(values: &[f64]) -> impl Iterator<Item = f64> {
    values.windows(2).map(|pair| pair[1] - pair[0]).filter(|step| !step.is_nan())
}

/// Rises by steps that differ no more than rounding makes them.
fn rises_evenly(values: &[f64]) -> bool {
    let (least, most) = steps(values).fold((f64::MAX, 0.0f64), |(least, most), step| (least.min(step), most.max(step)));
    most > 0.0 && most <= 1.51 * least && (values.len() > 3 || values[0] == 0.0)
}

pub fn assign(columns: Vec<Column>, headings: Vec<Heading>) -> Roles {
    let is_used = |(column, heading): &(Column, Heading)| {
        !heading.is_digital
            && (column.numbers + column.clocks) * MAX_WORDS_PER_VALUE >= column.words.count.max(1)
            && !column.values.is_empty()
    };
    let used: Vec<(Column, Heading)> = columns.into_iter().zip(headings).filter(is_used).collect();
    let is_named_time = |column: &Column, heading: &Heading| column.clocks > column.numbers || heading.names_time();
    let has_named_time = used.iter().any(|(column, heading)| is_named_time(column, heading));
    let count = used.len();

    let mut roles = Roles::default();
    let mut times = Vec::new();
    for (place, (column, heading)) in used.into_iter().enumerate() {
        roles.strays.merge(column.words);
        let motion = Motion::of(&column.values);
        // Without a name that says so, only a column ahead of the signals is something else.
        let is_leading = roles.signals.is_empty() && place + 1 < count && !heading.is_signal();
        let is_counter = (motion.counts() && (heading.names_counter() || (is_leading && times.is_empty())))
            || (heading.names_counter() && is_leading && motion.falls == 0);
        let runs_like_time = || motion.runs_one_way() || rises_evenly(&column.values);
        if is_named_time(&column, &heading)
            || (!is_counter && !has_named_time && is_leading && times.is_empty() && runs_like_time())
        {
            times.push((motion.rises, Time::new(column, &heading)));
        } else if !is_counter {
            roles.signals.push((heading, column.values));
        }
    }
    // Of several clocks, the finest.
    roles.time =
        times.into_iter().rev().max_by_key(|(rises, time)| (time.units_per_s.is_some(), *rises)).map(|(_, time)| time);
    roles
}

impl Time {
    fn new(column: Column, heading: &Heading) -> Self {
        let mut stamps = column.values;
        if column.clocks > column.numbers {
            unwrap_midnight(&mut stamps);
            return Self { stamps, units_per_s: Some(1.0) };
        }
        let first = stamps.iter().find(|stamp| !stamp.is_nan()).copied().unwrap_or(0.0);
        let as_unix = [1.0, 1e3, 1e6, 1e9].into_iter().find(|per_s| UNIX_TIMES_S.contains(&(first / per_s)));
        Self { stamps, units_per_s: heading.units_per_s().or(as_unix) }
    }
}

fn unwrap_midnight(stamps: &mut [f64]) {
    let (mut previous_s, mut days_s) = (f64::NAN, 0.0);
    for stamp in stamps.iter_mut().filter(|stamp| !stamp.is_nan()) {
        if previous_s - *stamp > DAY_S / 2.0 {
            days_s += DAY_S;
        }
        previous_s = *stamp;
        *stamp += days_s;
    }
}
