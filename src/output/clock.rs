//! Times as text.

use std::sync::OnceLock;

use jiff::tz::TimeZone;

use super::write::{Append, put};
use crate::time::{Interval, Time};

const SECOND: i64 = 1_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum TimeFormat {
    /// Seconds since the file's first frame
    Relative,
    /// Seconds since the message shown before
    Delta,
    /// Date and time in UTC
    Utc,
    /// Date and time in the local zone
    Local,
}

/// Seconds with 3, 6 or 9 decimals, cut and not rounded, as capture tools do.
#[inline(always)]
pub(super) fn push_seconds(out: &mut String, interval: Interval, digits: u32) {
    if interval.0 < 0 {
        out.push('-');
    }
    out.number(interval.0.unsigned_abs() / SECOND.unsigned_abs());
    push_fraction(out, (interval.0.unsigned_abs() % SECOND.unsigned_abs()) as u32, digits);
}

/// Seconds with all the decimals that they need, and at least one, so that they read as a fraction.
#[inline(always)]
pub(super) fn push_exact_seconds(out: &mut String, interval: Interval) {
    let digits = match interval.0.unsigned_abs() {
        nanoseconds if nanoseconds % 1_000_000 == 0 => 3,
        nanoseconds if nanoseconds % 1000 == 0 => 6,
        _ => 9,
    };
    push_seconds(out, interval, digits);
    match out.as_bytes() {
        [.., b'0', b'0'] => out.truncate(out.len() - 2),
        [.., b'0'] => out.truncate(out.len() - 1),
        _ => {}
    }
}

#[inline(always)]
fn push_fraction(out: &mut String, nanoseconds: u32, digits: u32) {
    debug_assert!(matches!(digits, 3 | 6 | 9));
    out.push('.');
    out.three_digits(nanoseconds / 1_000_000);
    if digits > 3 {
        out.three_digits(nanoseconds / 1000);
    }
    if digits > 6 {
        out.three_digits(nanoseconds);
    }
}

/// RFC 3339. It keeps the text of the last second, which most messages share with the one before.
#[derive(Clone)]
pub(super) struct Calendar {
    /// `None` for UTC.
    zone: Option<TimeZone>,
    second: Option<i64>,
    date_and_time: String,
    offset: String,
}

impl Calendar {
    pub fn utc() -> Self {
        Self { zone: None, second: None, date_and_time: String::new(), offset: String::new() }
    }

    #[inline(always)]
    pub fn push(&mut self, out: &mut String, time: Time, digits: u32) {
        let second = time.0.div_euclid(SECOND);
        if self.second.replace(second) != Some(second) {
            self.turn_to(time);
        }
        out.push_str(&self.date_and_time);
        push_fraction(out, time.0.rem_euclid(SECOND) as u32, digits);
        match self.zone {
            Some(_) => out.push_str(&self.offset),
            None => out.push('Z'),
        }
    }

    #[inline(never)]
    fn turn_to(&mut self, time: Time) {
        let zoned = time.timestamp().to_zoned_datetime(self.zone.clone().unwrap_or(TimeZone::UTC));
        self.date_and_time.clear();
        put!(&mut self.date_and_time, "{:.0}", zoned.datetime());
        if self.zone.is_some() {
            self.offset = zoned.strftime("%:z").to_string();
        }
    }
}

pub(super) fn utc(time: Time, digits: u32) -> String {
    let mut text = String::new();
    Calendar::utc().push(&mut text, time, digits);
    text
}

/// `Mar  2, 2026 08:15:00.000000000 UTC`, in the local zone.
pub(super) fn as_in_tshark(time: Time) -> String {
    let local = time.timestamp().to_zoned_datetime(local_zone().unwrap_or(TimeZone::UTC));
    local.strftime("%b %e, %Y %H:%M:%S%.9f %Z").to_string()
}

/// Looked up when a clock first needs it. `None` within if it cannot be read.
static LOCAL_ZONE: OnceLock<Option<TimeZone>> = OnceLock::new();

fn local_zone() -> Option<TimeZone> {
    LOCAL_ZONE.get_or_init(|| TimeZone::try_system().ok()).clone()
}

/// What to say if local times were asked for and are not what is shown.
pub(crate) fn zone_trouble() -> Option<String> {
    if LOCAL_ZONE.get()?.is_some() {
        return None;
    }
    let zone = match std::env::var_os("TZ") {
        Some(name) => format!("the time zone TZ={}", name.display()),
        None => "this system's time zone".into(),
    };
    Some(format!("warning: {zone} cannot be read, so the times are in UTC"))
}

/// Writes the time column of a view.
#[derive(Clone)]
pub(crate) struct Clock {
    format: TimeFormat,
    digits: u32,
    calendar: Calendar,
    previous: Option<Time>,
}

impl Clock {
    pub fn new(format: TimeFormat, digits: u32) -> Self {
        let zone = (format == TimeFormat::Local).then(local_zone).flatten();
        Self { format, digits, calendar: Calendar { zone, ..Calendar::utc() }, previous: None }
    }

    pub(super) fn push(
        &mut self,
        out: &mut String,
        time: Option<Time>,
        relative: Option<Interval>,
    ) {
        let Some(time) = time else { return out.push('-') };
        let previous = self.previous.replace(time);
        match self.format {
            TimeFormat::Relative => push_seconds(out, relative.unwrap_or_default(), self.digits),
            TimeFormat::Delta => push_seconds(out, time - previous.unwrap_or(time), self.digits),
            TimeFormat::Utc | TimeFormat::Local => self.calendar.push(out, time, self.digits),
        }
    }

    /// `start` is the time of the file's first frame.
    pub(super) fn text(&mut self, time: Option<Time>, start: Option<Time>) -> String {
        let mut text = String::new();
        self.push(&mut text, time, time.zip(start).map(|(time, start)| time - start));
        text
    }
}

/// `0.03 ms`, `1.4 ms`, `2.35 s`.
pub(super) fn duration(interval: Interval) -> String {
    match interval.abs().as_millis() {
        ..1.0 => format!("{:.2} ms", interval.as_millis()),
        ..1000.0 => format!("{:.1} ms", interval.as_millis()),
        _ => format!("{:.2} s", interval.as_seconds()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_seconds_end_with_their_last_digit() {
        let exact = |nanoseconds| {
            let mut out = String::new();
            push_exact_seconds(&mut out, Interval(nanoseconds));
            out
        };
        assert_eq!(exact(0), "0.0");
        assert_eq!(exact(100 * SECOND), "100.0");
        for decimals in 1..=9 {
            let (last, zeros) = (10_i64.pow(9 - decimals), "0".repeat(decimals as usize - 1));
            assert_eq!(exact(last), format!("0.{zeros}1"));
            assert_eq!(exact(-10 * SECOND - last), format!("-10.{zeros}1"));
        }
    }
}
