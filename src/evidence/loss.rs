//! How much the capture has missed, and when it saw nothing at all.

use std::collections::VecDeque;

use super::stamp::{Period, Periods};
use crate::time::{Interval, Time};
use crate::timing::LOSS_NOTED_EVERY;

const NOTES_KEPT: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct LossCounts {
    /// RTP packets that were captured.
    pub received: u64,
    /// Holes in their sequence numbers, outside blind spots.
    pub holes: u64,
    /// Frames that the capturing program says it dropped.
    pub dropped: u64,
    /// Messages that are absent although their effects are there.
    pub inferred: u64,
}

impl LossCounts {
    fn since(self, earlier: Self) -> Self {
        Self {
            received: self.received - earlier.received,
            holes: self.holes.saturating_sub(earlier.holes),
            dropped: self.dropped - earlier.dropped,
            inferred: self.inferred - earlier.inferred,
        }
    }
}

#[derive(Default)]
pub(super) struct Loss {
    pub counts: LossCounts,
    notes: VecDeque<(Time, LossCounts)>,
    /// Times with no frame at all. Those that are known to hide packets are blind spots.
    pub silences: Periods,
    blind_spots: Periods,
    pub blind_count: u64,
    pub blind_time: Interval,
}

impl Loss {
    pub fn tick(&mut self, now: Time) {
        if self.notes.back().is_none_or(|(time, _)| now - *time >= LOSS_NOTED_EVERY) {
            if self.notes.len() == NOTES_KEPT {
                self.notes.pop_front();
            }
            self.notes.push_back((now, self.counts));
        }
    }

    /// The counts from `time` on, or from a little earlier.
    pub fn since(&self, time: Time) -> LossCounts {
        let note = self.notes.iter().rev().find(|(noted, _)| *noted <= time);
        self.counts.since(note.map(|&(_, counts)| counts).unwrap_or_default())
    }

    pub fn add_blind_spot(&mut self, period: Period) {
        if self.blind_spots.add(period) {
            self.blind_count += 1;
            self.blind_time = self.blind_time + period.length();
        }
    }

    /// The silence has turned out to hide no packet.
    pub fn retract_blind_spot(&mut self, period: Period) {
        if self.blind_spots.retract(period) {
            self.blind_count -= 1;
            self.blind_time = self.blind_time - period.length();
        }
    }

    pub fn blind_spot(&self, during: Period) -> Option<Period> {
        self.blind_spots.during(during).next()
    }
}
