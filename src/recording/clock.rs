//! A moment as a file states it.

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveTime, TimeDelta};

pub const DAY_S: f64 = 86_400.0;

/// Any part may be missing: databases often keep the time of day and drop the date.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub struct Clock {
    pub date: Option<NaiveDate>,
    pub time: Option<NaiveTime>,
    /// Without it, the time is that of the place of recording.
    pub utc_offset: Option<FixedOffset>,
}

impl Clock {
    /// From year, month and day, and from hour, minute and second. A part that no calendar or clock has is missing.
    pub fn new(date: Option<[u32; 3]>, time: Option<[u32; 3]>) -> Self {
        // Recorders fill an unknown date with zeros or nines.
        let date = date.filter(|[year, ..]| (1900..2200).contains(year));
        Self {
            date: date.and_then(|[year, month, day]| NaiveDate::from_ymd_opt(year as i32, month, day)),
            time: time.and_then(|[hour, minute, second]| NaiveTime::from_hms_opt(hour, minute, second)),
            utc_offset: None,
        }
    }

    /// From seconds since 1970 in UTC, to the millisecond.
    pub fn from_unix(time_s: f64) -> Self {
        let moment = DateTime::from_timestamp_millis((time_s * 1e3).round() as i64).filter(|_| time_s.is_finite());
        moment.map_or_else(Self::default, |moment| Self {
            date: Some(moment.date_naive()),
            time: Some(moment.time()),
            utc_offset: FixedOffset::east_opt(0),
        })
    }

    /// From days since 1970, by the clock at the place of recording.
    pub fn from_local_days(days: f64) -> Self {
        Self { utc_offset: None, ..Self::from_unix(days * 86_400.0) }
    }

    /// This, or `other` if that says more.
    pub fn or_fuller(self, other: Self) -> Self {
        let parts = |clock: Self| 2 * u8::from(clock.time.is_some()) + u8::from(clock.date.is_some());
        if parts(other) > parts(self) { other } else { self }
    }

    /// The clock `seconds` later, to the millisecond. A date without a time of day stays as it is.
    pub fn after(self, seconds: f64) -> Self {
        let delta = TimeDelta::try_milliseconds((seconds * 1e3).round() as i64);
        let Some((time, delta)) = self.time.zip(delta) else { return self };
        let date = self.date.and_then(|date| date.and_time(time).checked_add_signed(delta));
        Self { date: date.map(|moment| moment.date()), time: Some(time + delta), ..self }
    }

    /// In ISO 8601: `2024-01-31T08:30:00`, `2024-01-31` or `08:30:00`, with the offset from UTC if it is known.
    pub fn iso_8601(self) -> Option<String> {
        let offset = self.utc_offset.map(|offset| offset.to_string()).unwrap_or_default();
        match (self.date, self.time) {
            (Some(date), Some(time)) => Some(format!("{date}T{time}{offset}")),
            (Some(date), None) => Some(date.to_string()),
            (None, Some(time)) => Some(format!("{time}{offset}")),
            (None, None) => None,
        }
    }
}
