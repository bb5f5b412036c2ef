//! Places in a capture, on a clock that never runs backwards.

use std::collections::VecDeque;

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

/// The latest periods of one kind, such as steps of the clock.
#[derive(Default)]
pub(super) struct Periods(VecDeque<Period>);

impl Periods {
    const KEPT: usize = 256;

    /// Says whether it is new, and not the same as the last.
    pub fn add(&mut self, period: Period) -> bool {
        let is_new = self.last() != Some(period);
        if is_new {
            self.0.drain(..self.0.len().saturating_sub(Self::KEPT - 1));
            self.0.push_back(period);
        }
        is_new
    }

    /// Says whether it was the last.
    pub fn retract(&mut self, period: Period) -> bool {
        self.0.pop_back_if(|last| *last == period).is_some()
    }

    pub fn last(&self) -> Option<Period> {
        self.0.back().copied()
    }

    /// The latest first.
    pub fn during(&self, period: Period) -> impl Iterator<Item = Period> {
        self.0.iter().rev().copied().filter(move |it| it.overlaps(period))
    }
}
