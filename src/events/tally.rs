//! What an input held, and how its reading went.

use std::collections::BTreeMap;

use crate::net::{Skipped, Tunnels};
use crate::time::{Interval, Time};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub frames: u64,
    pub messages: u64,
    /// The messages that the selection takes in.
    pub selected: u64,
    pub frames_with_messages: u64,
    pub first: Option<Time>,
    pub last: Option<Time>,
    pub skipped: Skipped,
    /// Packets that the capturing system says it lost.
    pub dropped: u64,
    /// Messages, by the names of the tunnels around them.
    pub tunnels: BTreeMap<&'static str, u64>,
    /// What was there and could not be followed, each ready to print.
    pub cautions: Vec<String>,
}

impl Tally {
    /// Counts the messages of one datagram.
    pub(super) fn count_messages(&mut self, count: usize, tunnels: Tunnels) {
        self.frames_with_messages += 1;
        self.messages += count as u64;
        for name in tunnels.names() {
            *self.tunnels.entry(name).or_default() += count as u64;
        }
    }

    /// Adds what a [`Decoding`](super::Decoding) has counted on another thread.
    pub fn absorb(&mut self, decoded: Tally) {
        self.frames_with_messages += decoded.frames_with_messages;
        self.messages += decoded.messages;
        self.selected += decoded.selected;
        for (skip, count) in decoded.skipped.iter() {
            self.skipped.add(skip, count);
        }
        for (name, count) in decoded.tunnels {
            *self.tunnels.entry(name).or_default() += count;
        }
    }

    pub fn span(&self) -> Option<Interval> {
        Some(self.last? - self.first?)
    }
}

/// How the reading of one input went.
#[derive(Default)]
pub(crate) struct Account {
    pub tally: Tally,
    pub format: &'static str,
    pub sha256: Option<String>,
    /// Why it stopped early.
    pub trouble: Option<String>,
}
