//! What an input held, and how its reading went.

use std::collections::BTreeMap;

use crate::net::{Skipped, Tunnels};
use crate::text::{counted, grouped};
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
    /// Lines of a paste that gave no octets.
    pub lines_passed_over: u64,
    /// Datagrams with messages that only a search found.
    pub searched: u64,
    /// Packets that the capturing system says it lost.
    pub dropped: u64,
    /// Messages, by the names of the tunnels around them.
    pub tunnels: BTreeMap<&'static str, u64>,
    /// It has MCPTT's SIP, which this command does not show.
    pub has_unshown_sip: bool,
    /// What was there and could not be followed, each ready to print.
    pub cautions: Vec<String>,
    /// Why TLS or ESP stayed encrypted, likewise.
    pub undecrypted: Vec<String>,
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

    /// The frames and pasted lines that may hide a message, in words. `None` if there are none.
    pub fn blind_spots(&self) -> Option<String> {
        let blind = self.skipped.iter().filter(|(skip, _)| skip.is_blind_spot());
        let mut reasons: Vec<_> = blind
            .map(|(skip, count)| format!("{} × {}", grouped(count), skip.describe()))
            .collect();
        if self.lines_passed_over > 0 {
            reasons.push(format!("{} passed over", counted(self.lines_passed_over, "line")));
        }
        (!reasons.is_empty()).then(|| reasons.join("; "))
    }

    pub fn span(&self) -> Option<Interval> {
        Some(self.last? - self.first?)
    }
}

/// How the reading of one input went.
#[derive(Default)]
pub(crate) struct InputStats {
    pub tally: Tally,
    pub format: &'static str,
    /// Of merged files, it is the digest of their digests, sorted and one to a line.
    pub sha256: Option<String>,
    /// The number of files, if several were read as one.
    pub merged: Option<usize>,
    /// Why it stopped early.
    pub trouble: Option<String>,
}

impl InputStats {
    /// Why the input may hold a message that was not seen. `None` if all of it was looked into.
    pub fn blind_spots(&self) -> Option<String> {
        let reasons: Vec<_> =
            self.trouble.iter().cloned().chain(self.tally.blind_spots()).collect();
        (!reasons.is_empty()).then(|| reasons.join("; "))
    }
}
