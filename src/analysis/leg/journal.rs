//! The last messages of a leg, which is what a rule looks through.

use std::collections::VecDeque;
use std::sync::Arc;

use super::permission::Permission;
use crate::analysis::correlate::ends::End;
use crate::analysis::correlate::talker::Talker;
use crate::analysis::ids::{BurstId, LegId};
use crate::analysis::located::Anchor;
use crate::events::Origin;
use crate::evidence::{FloorFields, Period, Stamp};
use crate::protocol::Message;
use crate::time::Time;
use crate::timing::JOURNAL_KEPT;

const MAX_KEPT: usize = 1024;

/// What a Floor Taken said.
#[derive(Clone, Debug)]
pub(crate) struct PreviousTaken {
    pub frame: u64,
    pub talker: Talker,
    pub sequence: Option<u16>,
    pub header_ssrc: Option<u32>,
}

/// A message, with what the model knew when it came.
#[derive(Debug)]
pub(crate) struct LegMessage {
    pub at: Stamp,
    pub anchor: Anchor,
    pub leg: LegId,
    pub sender: End,
    pub fields: FloorFields,
    /// The first send, if this is a repeat.
    pub repeats: Option<Stamp>,
    /// The client's, before this message.
    pub permission: Permission,
    /// It is the first to tell any leg of the call that the floor is idle, or who has it.
    pub is_first_announcement: bool,
    pub is_first_of_sender: bool,
    /// It goes the wrong way, or the roles are not yet clear.
    pub may_be_wrong_direction: bool,
    /// Of a Floor Taken: the talker's turn, and the Floor Taken before it on this leg.
    pub burst: Option<BurstId>,
    pub taken_before: Option<Box<PreviousTaken>>,
    pub message: Option<Arc<(Origin, Message)>>,
}

impl LegMessage {
    /// Before the model has added what it knew.
    pub fn new(
        at: Stamp,
        anchor: Anchor,
        (leg, sender): (LegId, End),
        fields: FloorFields,
    ) -> Self {
        Self {
            at,
            anchor,
            leg,
            sender,
            fields,
            repeats: None,
            permission: Permission::Unknown,
            is_first_announcement: false,
            is_first_of_sender: false,
            may_be_wrong_direction: false,
            burst: None,
            taken_before: None,
            message: None,
        }
    }
}

#[derive(Default)]
pub(crate) struct Journal {
    entries: VecDeque<Arc<LegMessage>>,
    /// Of the last entry that was dropped.
    forgotten: Option<Time>,
}

impl Journal {
    pub fn push(&mut self, message: Arc<LegMessage>) {
        self.forget(message.at.time);
        if self.entries.len() == MAX_KEPT {
            self.forgotten = self.entries.pop_front().map(|old| old.at.time);
        }
        self.entries.push_back(message);
    }

    pub fn forget(&mut self, now: Time) {
        while let Some(old) = self.entries.pop_front_if(|old| now - old.at.time > JOURNAL_KEPT) {
            self.forgotten = Some(old.at.time);
        }
        if self.entries.is_empty() {
            self.entries.shrink_to_fit();
        }
    }

    /// Whether every message from this time on is still here.
    pub fn reaches(&self, time: Time) -> bool {
        self.forgotten.is_none_or(|forgotten| forgotten < time)
    }

    pub fn during(&self, period: Period) -> impl Iterator<Item = &LegMessage> + Clone {
        let start = self.entries.partition_point(|message| message.at.time < period.from);
        let rest = self.entries.range(start..).map(|message| &**message);
        rest.take_while(move |message| message.at.time <= period.to)
    }

    fn place_of(&self, message: &LegMessage) -> usize {
        self.entries.partition_point(|other| other.anchor.serial < message.anchor.serial)
    }

    /// The latest first.
    pub fn before(&self, message: &LegMessage) -> impl Iterator<Item = &LegMessage> {
        self.entries.range(..self.place_of(message)).rev().map(|message| &**message)
    }

    pub fn after(&self, message: &LegMessage) -> impl Iterator<Item = &LegMessage> {
        let next = (self.place_of(message) + 1).min(self.entries.len());
        self.entries.range(next..).map(|message| &**message)
    }

    /// The latest first.
    pub fn backwards(&self) -> impl Iterator<Item = &LegMessage> {
        self.entries.iter().rev().map(|message| &**message)
    }
}
