//! The floor of one call, as the server's messages on any of its legs reveal it.

use std::collections::VecDeque;

use super::correlate::Talker;
use super::ids::{BurstId, CallKey, LegId};
use crate::evidence::{Stamp, Urgency};
use crate::uri::UserId;

/// States of the floor, and talkers, that are remembered.
const STATES_KEPT: usize = 32;
const TALKERS_KEPT: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct Holder {
    pub burst: BurstId,
    /// `None` if the capture lacks the talker's leg, or nothing shows which it is.
    pub leg: Option<LegId>,
    /// As its Floor Granted and Floor Taken describe it.
    pub talker: Talker,
    /// Whether any leg has had Floor Taken for it, and whom that named.
    pub is_announced: bool,
    pub name: Option<UserId>,
}

#[derive(Clone, Debug)]
pub(crate) enum Floor {
    /// Several may talk, or a message was unreadable.
    Unknown,
    Idle,
    Held(Holder),
}

impl Floor {
    pub fn holder(&self) -> Option<&Holder> {
        match self {
            Self::Held(holder) => Some(holder),
            Self::Unknown | Self::Idle => None,
        }
    }
}

pub(crate) struct Call {
    pub key: CallKey,
    /// What SIP last said of the kind of call, if it was captured and could be read.
    pub urgency: Option<(Stamp, Urgency)>,
    states: VecDeque<(Stamp, Floor)>,
    /// The legs that last had the floor, the latest last.
    pub talkers: Vec<LegId>,
}

impl Call {
    pub(super) fn new(key: CallKey) -> Self {
        Self { key, urgency: None, states: VecDeque::new(), talkers: Vec::new() }
    }

    /// The state now, and since when.
    pub fn floor(&self) -> Option<&(Stamp, Floor)> {
        self.states.back()
    }

    pub(super) fn holder_mut(&mut self) -> Option<&mut Holder> {
        match self.states.back_mut()? {
            (_, Floor::Held(holder)) => Some(holder),
            _ => None,
        }
    }

    /// The states from this message back, the latest first.
    pub fn floors_before(&self, at: Stamp) -> impl Iterator<Item = &(Stamp, Floor)> {
        let is_later = move |(since, _): &&(Stamp, Floor)| since.time > at.time || *since == at;
        self.states.iter().rev().skip_while(is_later)
    }

    /// The states that began after this message, in order.
    pub fn floors_after(&self, at: Stamp) -> impl Iterator<Item = &(Stamp, Floor)> {
        let is_later = move |since: Stamp| (since.time, since.frame) > (at.time, at.frame);
        self.states.iter().filter(move |(since, _)| is_later(*since))
    }

    /// Whether any state that is remembered may have had several talkers.
    pub fn may_be_shared(&self) -> bool {
        self.states.iter().any(|(_, floor)| matches!(floor, Floor::Unknown))
    }

    pub fn burst(&self, burst: BurstId) -> Option<(Stamp, &Holder)> {
        self.states.iter().rev().find_map(|(since, floor)| {
            Some((*since, floor.holder().filter(|holder| holder.burst == burst)?))
        })
    }

    pub(super) fn set_floor(&mut self, at: Stamp, floor: Floor) {
        if let (Floor::Unknown, Some((_, Floor::Unknown)) | None) = (&floor, self.states.back()) {
            return;
        }
        if self.states.len() == STATES_KEPT {
            self.states.pop_front();
        }
        // A leg that is linked to no other has a call of its own, with a state or two.
        self.states.reserve_exact(usize::from(self.states.len() < 2));
        self.states.push_back((at, floor));
    }

    pub(super) fn note_talker(&mut self, leg: LegId) {
        self.talkers.retain(|&other| other != leg);
        if self.talkers.len() == TALKERS_KEPT {
            self.talkers.remove(0);
        }
        self.talkers.push(leg);
    }

    /// Takes in what a smaller call knew, which has turned out to be this one.
    pub(super) fn absorb(&mut self, other: Self) {
        let rank = |it: &(Stamp, Urgency)| (it.1 != Urgency::default(), it.0.time);
        self.urgency = self.urgency.into_iter().chain(other.urgency).max_by_key(rank);
        for leg in other.talkers {
            self.note_talker(leg);
        }
        let Some((since, floor)) = other.states.into_iter().next_back() else { return };
        let is_first_announcement = match (self.states.back(), &floor) {
            (None, _) => true,
            (Some((own, _)), _) if own.time > since.time => false,
            (Some((_, Floor::Idle)), Floor::Idle) => false,
            (Some((_, Floor::Held(own))), Floor::Held(new)) => !own.talker.is(&new.talker),
            _ => true,
        };
        if is_first_announcement {
            self.set_floor(since, floor);
        }
    }
}
