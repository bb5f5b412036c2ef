//! How much the capture has missed, and when it saw nothing at all.

use std::collections::VecDeque;

use super::stamp::Period;
use crate::time::{Interval, Time};
use crate::timing::LOSS_NOTED_EVERY;

const NOTES_KEPT: usize = 64;
const PERIODS_KEPT: usize = 256;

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
    silences: VecDeque<Period>,
    blind_spots: VecDeque<Period>,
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

    pub fn add_silence(&mut self, period: Period) {
        self.silences.drain(..self.silences.len().saturating_sub(PERIODS_KEPT));
        self.silences.push_back(period);
    }

    pub fn last_silence(&self) -> Period {
        self.silences.back().copied().unwrap_or_default()
    }

    pub fn has_silence(&self, during: Period) -> bool {
        self.silences.iter().any(|silence| silence.overlaps(during))
    }

    pub fn add_blind_spot(&mut self, period: Period) {
        if self.blind_spots.back() == Some(&period) {
            return;
        }
        if self.blind_spots.len() == PERIODS_KEPT {
            self.blind_spots.pop_front();
        }
        self.blind_spots.push_back(period);
        self.blind_count += 1;
        self.blind_time = Interval(self.blind_time.0.saturating_add(period.length().0));
    }

    /// The silence has turned out to hide no packet.
    pub fn retract_blind_spot(&mut self, period: Period) {
        if self.blind_spots.pop_back_if(|last| *last == period).is_some() {
            self.blind_count -= 1;
            self.blind_time = Interval(self.blind_time.0 - period.length().0);
        }
    }

    pub fn blind_spot(&self, during: Period) -> Option<Period> {
        self.blind_spots.iter().rev().copied().find(|spot| spot.overlaps(during))
    }
}
