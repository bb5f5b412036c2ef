//! Places in a capture, on a clock that never runs backwards.

use crate::time::{Interval, Moment, Time};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stamp {
    pub frame: u64,
    /// As the file has it. It is shown, and never reckoned with.
    pub captured: Time,
    /// The same, moved on by as much as the clock has stepped back before it.
    pub time: Time,
}

impl Stamp {
    /// The stamp of another moment, which is near enough to share this one's clock.
    pub fn near(self, moment: Moment) -> Self {
        let time = moment.time + (self.time - self.captured);
        Self { frame: moment.frame, captured: moment.time, time }
    }
}

impl From<Stamp> for Moment {
    fn from(stamp: Stamp) -> Self {
        Self { frame: stamp.frame, time: stamp.captured }
    }
}

/// A stretch of time, with both its ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Period {
    pub from: Time,
    pub to: Time,
}

impl Period {
    pub fn new(from: Time, to: Time) -> Self {
        Self { from, to }
    }

    pub fn after(from: Time, length: Interval) -> Self {
        Self { from, to: from + length }
    }

    pub fn length(self) -> Interval {
        self.to - self.from
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.from < other.to && other.from < self.to
    }
}
