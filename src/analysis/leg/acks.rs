//! Pairs each acknowledgement with the latest message of its leg that waits for one of its kind.

use crate::analysis::correlate::End;
use crate::evidence::{AckKey, FloorFields, Kind, Stamp};
use crate::time::Time;
use crate::timing::{ACK_KEPT, ANSWER_TIMEOUT, CROSSING};

const MAX_AWAITED: usize = 256;

/// A message that has asked for an acknowledgement and had none, with its repeats.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AwaitedAck {
    sender: End,
    key: AckKey,
    content: u64,
    sequence: Option<u16>,
    /// The message's first send, which is before `first` if that was acknowledged.
    pub original: Stamp,
    /// The sends that have had no acknowledgement.
    pub first: Stamp,
    pub last: Stamp,
    pub sends: u32,
    /// The acknowledgement may be one that was stamped just before it, or an encrypted message.
    may_be_answered: bool,
}

/// What a message is to the pairing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AckPart {
    None,
    /// It asks, and no earlier send of it is still waiting.
    Asks,
    /// It acknowledges the message in this frame.
    Answers(u64),
}

#[derive(Default)]
pub(crate) struct Acks {
    /// In the order of their last sends.
    awaited: Vec<AwaitedAck>,
    /// The last acknowledgement from each end, which may be stamped just before its message.
    /// An encrypted message has no key, and may be any acknowledgement.
    latest: [Option<(Time, Option<AckKey>)>; 2],
}

impl Acks {
    /// What began to wait with this message, if it still does.
    pub fn awaited(&self, first: Stamp) -> Option<&AwaitedAck> {
        self.awaited.iter().find(|it| it.first == first && !it.may_be_answered)
    }

    /// Taken, Idle, Release and Connect state what holds. While one waits for its acknowledgement,
    /// the same again is a repeat whatever came between. Returns its first send.
    pub(super) fn restated(&self, sender: End, now: Time, fields: &FloorFields) -> Option<Stamp> {
        let states = fields.sequence.is_some()
            || fields.kind.is_call_control()
            || fields.kind == Kind::Release;
        let is_same = |it: &&AwaitedAck| {
            !it.may_be_answered
                && (it.sender, it.content, it.sequence) == (sender, fields.content, fields.sequence)
                && now - it.last.time <= ANSWER_TIMEOUT
        };
        self.awaited.iter().find(is_same).filter(|_| states).map(|it| it.original)
    }

    /// `original` is the message's first send, which may be `at`.
    pub(super) fn message(
        &mut self,
        sender: End,
        at: Stamp,
        original: Stamp,
        fields: &FloorFields,
    ) -> AckPart {
        let is_open = |it: &AwaitedAck| at.time - it.last.time <= ANSWER_TIMEOUT;
        if fields.kind == Kind::Encrypted {
            for awaited in self.awaited.iter_mut().filter(|it| it.sender != sender && is_open(it)) {
                awaited.may_be_answered = true;
            }
        }
        if fields.answers.is_some() || fields.kind == Kind::Encrypted {
            self.latest[sender as usize] =
                Some((at.time, fields.answers.filter(|_| fields.kind != Kind::Encrypted)));
        }
        if let Some(key) = fields.answers {
            let is_answered =
                |it: &AwaitedAck| it.sender != sender && key.answers(it.key) && is_open(it);
            let answered = self.awaited.iter().rposition(is_answered);
            return answered
                .map_or(AckPart::None, |it| AckPart::Answers(self.awaited.remove(it).last.frame));
        }
        let Some(key) = fields.asks else { return AckPart::None };
        let is_repeated = |it: &AwaitedAck| {
            it.original == original && it.key == key && is_open(it) && !it.may_be_answered
        };
        if let Some(place) = self.awaited.iter().position(is_repeated) {
            let earlier = self.awaited.remove(place);
            self.awaited.push(AwaitedAck {
                last: at,
                sends: earlier.sends.saturating_add(1),
                ..earlier
            });
            return AckPart::None;
        }
        let may_be_answered = self.latest[sender.other() as usize].is_some_and(|(time, answer)| {
            at.time - time <= CROSSING && answer.is_none_or(|answer| answer.answers(key))
        });
        if self.awaited.len() == MAX_AWAITED {
            self.awaited.remove(0);
        }
        let FloorFields { content, sequence, .. } = *fields;
        self.awaited.reserve_exact(usize::from(self.awaited.is_empty()));
        self.awaited.push(AwaitedAck {
            sender,
            key,
            content,
            sequence,
            original,
            first: at,
            last: at,
            sends: 1,
            may_be_answered,
        });
        AckPart::Asks
    }

    pub(super) fn forget(&mut self, now: Time) {
        self.awaited.retain(|awaited| now - awaited.last.time <= ACK_KEPT);
    }
}
