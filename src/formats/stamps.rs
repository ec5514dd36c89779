//! Dates and times of day as headers write them.

use chrono::FixedOffset;

use crate::recording::Clock;

/// The first three numbers in `text`, which opens with one: those of `31.01.24`, `2024-1-31` or `8:30:00`.
pub fn three_numbers(text: &str) -> Option<[u32; 3]> {
    let mut numbers = text.trim().split(|mark: char| !mark.is_ascii_digit()).map(|digits| digits.parse().ok());
    Some([numbers.next()??, numbers.next()??, numbers.next()??])
}

/// From year, month and day, and a time such as `8:30:00.25`.
pub fn clock(date: Option<[u32; 3]>, time: &str) -> Clock {
    let seconds = time.trim().rsplit_once(':').and_then(|(_, seconds)| seconds.replace(',', ".").parse::<f64>().ok());
    Clock::new(date, three_numbers(time)).after(seconds.map_or(0.0, f64::fract))
}

/// `YYYYMMDDHHMMSS.FFF+ZZXX` of DICOM and HL7, which may stop after the day, the hour, the minute or the second.
pub fn compact(text: &str) -> Clock {
    let text = text.trim();
    let (stamp, offset) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
    let number = |at: usize, digits: usize| stamp.get(at..at + digits)?.parse::<u32>().ok();
    let date = (|| Some([number(0, 4)?, number(4, 2)?, number(6, 2)?]))();
    let time = number(8, 2).map(|hour| [hour, number(10, 2).unwrap_or(0), number(12, 2).unwrap_or(0)]);
    let fraction_s = stamp.get(14..).filter(|rest| rest.starts_with('.')).and_then(|rest| rest.parse().ok());
    Clock { utc_offset: utc_offset(offset), ..Clock::new(date, time).after(fraction_s.unwrap_or(0.0)) }
}

/// `+0100`, `-05:00` or `Z`.
pub fn utc_offset(text: &str) -> Option<FixedOffset> {
    let text = text.trim().replace(':', "");
    let is_offset = text.len() == 5 && text.starts_with(['+', '-']);
    let hours_minutes: i32 = if text == "Z" { 0 } else { text.parse().ok().filter(|_| is_offset)? };
    FixedOffset::east_opt(hours_minutes / 100 * 3600 + hours_minutes % 100 * 60)
}
