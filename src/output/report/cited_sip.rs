//! The SIP messages that findings cite, for a report with `--sip`.
//!
//! A finding comes after the messages that it cites, so the trees of the latest ones wait here.

use std::collections::{BTreeMap, VecDeque};

use super::sample::Rank;
use crate::analysis::LocatedFinding;
use crate::events::Origin;
use crate::finding::Finding;
use crate::protocol::Message;
use crate::text::counted;

/// The size as sent of the messages that wait. Their trees take about ten times that.
const WAITING_OCTETS: usize = 8 << 20;
/// Past so many cited messages, only those of examples keep their trees.
const MAX_CITED: usize = 200;

pub(super) struct SipEntry {
    pub origin: Origin,
    /// Its own, and those across messages that are reported on its frame.
    pub findings: Vec<Finding>,
    /// That of the first-ranked finding that cites it.
    pub rank: Option<Rank>,
    message: Option<Box<Message>>,
}

/// The frame, and a count, since a TCP segment can hold several messages.
type Key = (u64, usize);

#[derive(Default)]
pub(super) struct CitedSip {
    entries: BTreeMap<Key, SipEntry>,
    /// Each with its size.
    waiting: VecDeque<(Key, usize)>,
    waiting_octets: usize,
    cited: usize,
}

impl CitedSip {
    pub fn message(&mut self, origin: Origin, message: &Message) {
        let (key, size) = ((origin.frame, self.entries.len()), message.size);
        let (findings, message) = (message.findings.clone(), Some(Box::new(message.clone())));
        self.entries.insert(key, SipEntry { origin, findings, rank: None, message });
        self.waiting.push_back((key, size));
        self.waiting_octets += size;
        while self.waiting_octets > WAITING_OCTETS
            && let Some((key, size)) = self.waiting.pop_front()
        {
            self.waiting_octets -= size;
            if let Some(oldest) = self.entries.get_mut(&key).filter(|it| it.rank.is_none()) {
                oldest.message = None;
            }
        }
    }

    pub fn finding(&mut self, located: &LocatedFinding, rank: Rank) {
        let LocatedFinding { anchor, finding, frames, .. } = located;
        for &frame in frames {
            for (_, entry) in self.entries.range_mut((frame, 0)..=(frame, usize::MAX)) {
                if entry.rank.is_none() {
                    self.cited += 1;
                    entry.message.take_if(|_| self.cited > MAX_CITED && rank > Rank::Evidence);
                }
                entry.rank = Some(entry.rank.map_or(rank, |known| known.min(rank)));
                if frame == anchor.frame && finding.code.spans_messages() {
                    entry.findings.push(finding.clone());
                }
            }
        }
    }

    pub fn finish(&mut self) {
        self.entries.retain(|_, entry| entry.rank.is_some());
        self.waiting = VecDeque::new();
    }

    /// As many as fit in `room` octets, in order. Those of examples are chosen first.
    pub fn best(&self, mut room: usize) -> Vec<(&SipEntry, &Message)> {
        let whole = self.entries.values().filter_map(|it| Some((it, it.message.as_deref()?)));
        let mut best: Vec<_> = whole.collect();
        best.sort_by_key(|(entry, _)| entry.rank);
        best.retain(|(_, it)| room.checked_sub(it.size).inspect(|&left| room = left).is_some());
        best.sort_by_key(|(entry, _)| entry.origin.frame);
        best
    }

    /// Says so if only `shown` of them are in the report.
    pub fn left_out(&self, shown: usize) -> Option<String> {
        (self.cited > shown).then(|| {
            let more = counted(self.cited - shown, "cited SIP message");
            format!("Left out: {more}. 'mcptt-dissect --sip -V --frames N' shows any of them.")
        })
    }
}
