//! The days that pass in a column of clock times.

use chrono::{Datelike, NaiveDate};

use crate::recording::DAY_S;

/// The three numbers of a date, as they are written.
pub type Date = [u16; 3];

/// The date that opens a cell, such as `2024-01-31` or `31.01.24`.
pub fn parse(cell: &str) -> Option<Date> {
    let mut parts = cell.trim_start_matches('[').split([' ', 'T']).next()?.split(['-', '/', '.']);
    let mut next = || parts.next()?.parse().ok();
    Some([next()?, next()?, next()?])
}

/// A year of two digits has the leap days of this century.
fn day_number([year, month, day]: Date) -> Option<i32> {
    NaiveDate::from_ymd_opt(year.into(), month.into(), day.into()).map(|date| date.num_days_from_ce())
}

/// The days from the first date to each. Where day and month can be swapped, the dates are those closest together.
fn days_passed(dates: &[(usize, Date)]) -> Option<Vec<i32>> {
    let in_order = |order: [usize; 3]| {
        let number = |(_, date): &(usize, Date)| day_number(order.map(|place| date[place]));
        let first = number(dates.first()?)?;
        dates.iter().map(|date| Some(number(date)? - first)).collect::<Option<Vec<i32>>>()
    };
    let readings = [[0, 1, 2], [2, 1, 0], [2, 0, 1]].into_iter().filter_map(in_order);
    readings.min_by_key(|days| days.iter().map(|day| day.abs()).max())
}

/// Turns times of day into seconds since the first midnight. `dates` has the row on which each date begins.
pub fn add_days(stamps_s: &mut [f64], dates: &[(usize, Date)]) {
    let mut changes = dates.iter().map(|(row, _)| *row).zip(days_passed(dates).unwrap_or_default()).peekable();
    let (mut previous_s, mut days) = (f64::NAN, 0);
    for (row, stamp) in stamps_s.iter_mut().enumerate() {
        if let Some((_, dated)) = changes.next_if(|&(first_row, _)| first_row == row) {
            days = dated;
        } else if previous_s - *stamp > DAY_S / 2.0 {
            days += 1;
        }
        previous_s = if stamp.is_nan() { previous_s } else { *stamp };
        *stamp += f64::from(days) * DAY_S;
    }
}
