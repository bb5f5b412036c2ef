//! The last messages of a leg in brief, which is what a rule looks through.

use std::collections::VecDeque;

use crate::analysis::correlate::End;
use crate::evidence::{AckKey, FloorFields, Kind, Period, Stamp};
use crate::time::Time;
use crate::timing::{ANSWER_TIMEOUT, JOURNAL_KEPT};

const MAX_KEPT: usize = 1024;

/// So many messages are looked through for the one that a new message repeats or acknowledges.
const MAX_LOOKED_BACK: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub at: Stamp,
    /// The first send, which is `at` unless this is a repeat.
    pub original: Stamp,
    pub kind: Kind,
    pub header_ssrc: Option<u32>,
    sender: End,
    subtype: u8,
    content: u64,
    sequence: Option<u16>,
}

#[derive(Default)]
pub(crate) struct Journal {
    entries: VecDeque<Entry>,
    /// The time of the last entry that was dropped.
    forgotten: Option<Time>,
}

impl Journal {
    pub(super) fn push(&mut self, sender: End, at: Stamp, original: Stamp, fields: &FloorFields) {
        self.forget(at.time);
        if self.entries.len() == MAX_KEPT {
            self.forgotten = self.entries.pop_front().map(|old| old.at.time);
        }
        let FloorFields { kind, header_ssrc, subtype, content, sequence, .. } = *fields;
        self.entries.push_back(Entry {
            at,
            original,
            kind,
            header_ssrc,
            sender,
            subtype,
            content,
            sequence,
        });
    }

    pub(super) fn forget(&mut self, now: Time) {
        while let Some(old) = self.entries.pop_front_if(|old| now - old.at.time > JOURNAL_KEPT) {
            self.forgotten = Some(old.at.time);
        }
        if self.entries.is_empty() {
            self.entries.shrink_to_fit();
        }
    }

    /// `None` if messages of the period may have been dropped.
    pub fn during(&self, period: Period) -> Option<impl DoubleEndedIterator<Item = &Entry>> {
        let start = self.entries.partition_point(|entry| entry.at.time < period.from);
        let end = self.entries.partition_point(|entry| entry.at.time <= period.to);
        let is_whole = self.forgotten.is_none_or(|forgotten| forgotten < period.from);
        is_whole.then(|| self.entries.range(start..end.max(start)))
    }

    /// Whether the period has a message of one of these kinds, if that is still known.
    pub fn has(&self, kinds: &[Kind], period: Period) -> Option<bool> {
        Some(self.during(period)?.any(|entry| kinds.contains(&entry.kind)))
    }

    /// Whether a Floor Taken in the period names the talker of the one before it again.
    pub fn has_same_taken_again(&self, period: Period) -> bool {
        let takens = self.entries.iter().filter(|entry| entry.kind == Kind::Taken);
        takens.clone().zip(takens.skip(1)).any(|(before, entry)| {
            before.content == entry.content && (period.from..=period.to).contains(&entry.at.time)
        })
    }

    /// Whether the Message Sequence Number leaps between the last message before the period and
    /// the first after it.
    pub fn has_leap(&self, period: Period) -> bool {
        let numbered =
            self.entries.iter().filter_map(|entry| Some((entry.at.time, entry.sequence?)));
        numbered.clone().zip(numbered.skip(1)).any(|((from, before), (to, after))| {
            Period::new(from, to).overlaps(period) && after.wrapping_sub(before).cast_signed() > 1
        })
    }

    /// The frames of a message and its repeats up to this time, as far as they are still known.
    pub fn sends(&self, original: Stamp, period: Period) -> impl Iterator<Item = Stamp> {
        let entries = self.during(period).into_iter().flatten();
        entries.filter(move |entry| entry.original == original).map(|entry| entry.at)
    }

    /// The time of the last message.
    pub fn last(&self) -> Option<Time> {
        self.entries.back().map(|entry| entry.at.time).or(self.forgotten)
    }

    /// The first send of the message before this one, if the two say the same. Floor control and
    /// call control are counted apart.
    pub(super) fn said_before(
        &self,
        sender: End,
        now: Time,
        fields: &FloorFields,
    ) -> Option<Stamp> {
        // A server that has not had a release may revoke, and the client goes on repeating.
        let is_between = |other: Kind| {
            !other.can_repeat()
                || other.is_call_control() != fields.kind.is_call_control()
                || (fields.kind, other) == (Kind::Release, Kind::Revoke)
        };
        let last = self.recent(now).find(|entry| !is_between(entry.kind))?;
        ((last.sender, last.content) == (sender, fields.content)).then_some(last.original)
    }

    /// Whether this is a Floor Ack for a message that is not here.
    pub fn lacks_acknowledged(&self, sender: End, now: Time, fields: &FloorFields) -> bool {
        let Some(subtype) = fields.answers.and_then(AckKey::floor_subtype) else { return false };
        !self.recent(now).any(|entry| {
            entry.kind == Kind::Encrypted || entry.sender != sender && entry.subtype == subtype
        })
    }

    /// The latest first.
    pub(super) fn recent(&self, now: Time) -> impl Iterator<Item = &Entry> {
        let entries = self.entries.iter().rev().take(MAX_LOOKED_BACK);
        entries.take_while(move |entry| now - entry.at.time <= ANSWER_TIMEOUT)
    }
}
