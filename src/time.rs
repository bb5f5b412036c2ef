//! Capture time.

use std::ops::{Add, Sub};
use std::time::{Duration, SystemTime};

/// A signed length of time in nanoseconds. Captures are not always in order, so it can be negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Interval(pub i64);

impl Interval {
    pub const fn millis(millis: i64) -> Self {
        Self(millis.saturating_mul(1_000_000))
    }

    pub const fn seconds(seconds: i64) -> Self {
        Self(seconds.saturating_mul(1_000_000_000))
    }

    pub fn as_millis(self) -> f64 {
        self.0 as f64 / 1e6
    }

    pub fn as_seconds(self) -> f64 {
        self.0 as f64 / 1e9
    }

    pub fn abs(self) -> Self {
        Self(self.0.saturating_abs())
    }
}

impl std::fmt::Display for Interval {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} s", self.as_seconds())
    }
}

/// Nanoseconds since 1970 in UTC.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Time(pub i64);

impl Time {
    pub const EARLIEST: Self = Self(i64::MIN);
    pub const LATEST: Self = Self(i64::MAX);

    pub fn timestamp(self) -> jiff::Timestamp {
        // An i64 of nanoseconds spans the years 1677 to 2262, all within jiff's range.
        jiff::Timestamp::from_nanosecond(self.0.into()).unwrap_or_default()
    }

    pub fn system_time(self) -> SystemTime {
        let distance = Duration::from_nanos(self.0.unsigned_abs());
        if self.0 < 0 {
            SystemTime::UNIX_EPOCH - distance
        } else {
            SystemTime::UNIX_EPOCH + distance
        }
    }
}

/// A frame and its time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Moment {
    pub frame: u64,
    pub time: Time,
}

/// Where arithmetic that overflows from `time` stops. Each RTP packet needs several sums, and a
/// branch that is never taken costs a quarter of what `saturating_sub` does.
#[cold]
#[inline(never)]
fn limit_beyond(time: Time) -> i64 {
    if time.0 < 0 { i64::MIN } else { i64::MAX }
}

impl Sub for Time {
    type Output = Interval;

    #[inline]
    fn sub(self, earlier: Time) -> Interval {
        Interval(self.0.checked_sub(earlier.0).unwrap_or_else(|| limit_beyond(self)))
    }
}

impl Add<Interval> for Time {
    type Output = Time;

    #[inline]
    fn add(self, interval: Interval) -> Time {
        Time(self.0.checked_add(interval.0).unwrap_or_else(|| limit_beyond(self)))
    }
}

impl Sub<Interval> for Time {
    type Output = Time;

    #[inline]
    fn sub(self, interval: Interval) -> Time {
        Time(self.0.checked_sub(interval.0).unwrap_or_else(|| limit_beyond(self)))
    }
}

impl Add for Interval {
    type Output = Interval;

    fn add(self, interval: Interval) -> Interval {
        Interval(self.0.saturating_add(interval.0))
    }
}

impl Sub for Interval {
    type Output = Interval;

    fn sub(self, interval: Interval) -> Interval {
        Interval(self.0.saturating_sub(interval.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_saturates() {
        let edges = [i64::MIN, i64::MIN + 1, -2, -1, 0, 1, 2, i64::MAX - 1, i64::MAX];
        for (a, b) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
            assert_eq!(Time(a) - Time(b), Interval(a.saturating_sub(b)));
            assert_eq!(Time(a) - Interval(b), Time(a.saturating_sub(b)));
            assert_eq!(Time(a) + Interval(b), Time(a.saturating_add(b)));
        }
    }
}
