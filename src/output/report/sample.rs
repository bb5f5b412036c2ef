//! Chooses the messages that a report shows, in bounded memory.
//!
//! A finding can come seconds after its message, so the latest messages wait in a window. What
//! leaves the window is kept if a finding wants it, or if it is among the first.

use std::collections::{HashMap, VecDeque};

use crate::analysis::{LegId, Placed, Seen};
use crate::events::Origin;
use crate::finding::Finding;
use crate::output::ladder::Arrow;
use crate::protocol::Message;

const WINDOW: usize = 10_000;
const WINDOW_OCTETS: usize = 2 << 20;
pub(super) const MAX_MESSAGES: usize = 400;
/// So that a few huge messages cannot swell the page.
const MAX_OCTETS: usize = 100_000;
/// Messages of the same leg, on each side of a finding.
const NEIGHBOURS: usize = 3;
const MAX_OTHER_EVENTS: usize = 10;

/// The first is shown first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Example,
    Evidence,
    Neighbour,
    Flagged,
    Plain,
}

pub(super) struct Kept {
    pub origin: Origin,
    pub message: Message,
    pub seen: Seen,
    /// Its own, and those across messages.
    pub findings: Vec<Finding>,
    rank: Rank,
}

impl Kept {
    pub fn is_example(&self) -> bool {
        self.rank == Rank::Example
    }

    pub fn event(&self) -> Option<Arrow> {
        let mut event = Arrow::of_message(&self.origin, &self.message, self.seen)?;
        event.findings.clone_from(&self.findings);
        Some(event)
    }
}

#[derive(Default)]
pub(super) struct Sample {
    pub selected: u64,
    /// Findings about RTP or SIP.
    pub other_events: Vec<Arrow>,
    window: VecDeque<Kept>,
    window_octets: usize,
    kept: Vec<Kept>,
    /// How many of each rank are kept.
    ranks: [usize; 5],
    /// How many of a leg's next messages are neighbours of a finding.
    owed: HashMap<Option<LegId>, usize>,
    only_flagged: bool,
}

impl Sample {
    pub fn message(&mut self, origin: Origin, message: &Message, seen: Seen, only_flagged: bool) {
        let mut rank = Rank::Plain;
        if let Some(owed) = self.owed.get_mut(&seen.leg).filter(|owed| **owed > 0) {
            *owed -= 1;
            rank = Rank::Neighbour;
        }
        self.only_flagged = only_flagged;
        self.window_octets += message.octets.len();
        self.window.push_back(Kept {
            origin,
            message: message.clone(),
            seen,
            findings: Vec::new(),
            rank,
        });
        while self.window.len() > WINDOW || self.window_octets > WINDOW_OCTETS {
            self.retire();
        }
    }

    fn retire(&mut self) {
        let Some(oldest) = self.window.pop_front() else { return };
        self.window_octets -= oldest.message.octets.len();
        if self.only_flagged && !oldest.findings.iter().any(Finding::is_fault) {
            return;
        }
        self.selected += 1;
        if self.ranks[oldest.rank as usize] < MAX_MESSAGES {
            self.ranks[oldest.rank as usize] += 1;
            self.kept.push(oldest);
        }
    }

    pub fn finding(&mut self, placed: &Placed, with_context: bool, is_example: bool) {
        let anchor = placed.anchor;
        if anchor.serial.is_none() && self.other_events.len() < MAX_OTHER_EVENTS {
            self.other_events.extend(Arrow::of_finding(placed));
        }
        let in_window = self
            .window
            .binary_search_by_key(&anchor.serial, |kept| Some(kept.seen.serial))
            .ok()
            .map(|index| &mut self.window[index]);
        let earlier = self
            .kept
            .binary_search_by_key(&anchor.serial, |kept| Some(kept.seen.serial))
            .ok()
            .map(|index| &mut self.kept[index]);
        if let Some(kept) = in_window.or(earlier) {
            kept.findings.push(placed.finding.clone());
            kept.rank = kept.rank.min(match () {
                _ if is_example => Rank::Example,
                _ if with_context => Rank::Evidence,
                _ if placed.finding.is_fault() => Rank::Flagged,
                _ => Rank::Plain,
            });
        }
        if !with_context {
            return;
        }
        let (mut before, mut after): (Vec<_>, Vec<_>) = self
            .window
            .iter_mut()
            .filter(|kept| kept.seen.leg == placed.leg)
            .partition(|kept| kept.origin.frame <= anchor.frame);
        let earlier = before.iter_mut().rev().take(NEIGHBOURS + 1);
        for kept in earlier.chain(after.iter_mut().take(NEIGHBOURS)) {
            kept.rank = kept.rank.min(Rank::Neighbour);
        }
        self.owed.insert(placed.leg, NEIGHBOURS.saturating_sub(after.len()));
        for kept in &mut self.window {
            if placed.frames.contains(&kept.origin.frame) {
                kept.rank = kept.rank.min(Rank::Evidence);
            }
        }
    }

    pub fn finish(&mut self) {
        while !self.window.is_empty() {
            self.retire();
        }
    }

    /// At most `limit` messages, in frame order.
    pub fn best(&self, limit: usize) -> Vec<&Kept> {
        let mut best: Vec<_> = self.kept.iter().collect();
        best.sort_by_key(|kept| kept.rank);
        best.truncate(limit);
        let mut room = MAX_OCTETS;
        best.retain(|kept| {
            room.checked_sub(kept.message.octets.len()).map(|left| room = left).is_some()
        });
        best.sort_by_key(|kept| kept.seen.serial);
        best
    }
}
