//! What a rule has found, and what that rests on.

use std::sync::Arc;

use super::premise::Premise;
use crate::analysis::{Anchor, Leg, LegId, LegMessage, NewGrant, PartyAtFault};
use crate::events::Origin;
use crate::evidence::Period;
use crate::finding::Clause;
use crate::protocol::Message;
use crate::role::Role;
use crate::time::{Interval, Time};

/// No more frames than this are named as evidence.
const MAX_FRAMES: usize = 11;

/// How a capture that is less than perfect could have brought a finding about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basis {
    /// It could not: the finding is about what the messages say.
    Content,
    /// By a wrong time or order in this period.
    Timing(Period),
    /// Also by lacking a message that would explain it. Only known loss makes that likely.
    Context(Period),
    /// By lacking this many packets. Any capture may lack one.
    Absence(Period, u32),
}

impl Basis {
    pub fn period(self) -> Option<Period> {
        match self {
            Self::Content => None,
            Self::Timing(period) | Self::Context(period) | Self::Absence(period, _) => Some(period),
        }
    }
}

pub(super) struct Candidate {
    pub anchor: Anchor,
    pub message: Option<Arc<(Origin, Message)>>,
    pub text: String,
    pub clause: Option<Clause>,
    pub frames: Vec<u64>,
    pub leg: Option<LegId>,
    pub at_fault: Option<PartyAtFault>,
    pub basis: Basis,
    /// By how much a time passes its limit.
    pub margin: Option<Interval>,
    pub premises: Vec<Premise>,
}

impl Candidate {
    pub fn new(anchor: Anchor, text: String) -> Self {
        Self {
            anchor,
            message: None,
            text,
            clause: None,
            frames: vec![anchor.frame],
            leg: None,
            at_fault: None,
            basis: Basis::Content,
            margin: None,
            premises: Vec::new(),
        }
    }

    pub fn on(message: &LegMessage, text: String) -> Self {
        Self {
            message: message.message.clone(),
            leg: Some(message.leg),
            ..Self::new(message.anchor, text)
        }
    }

    pub fn on_grant(grant: &NewGrant, text: String) -> Self {
        Self {
            message: grant.message.clone(),
            leg: Some(grant.leg),
            ..Self::new(grant.anchor, text)
        }
    }

    /// Blames one end of a leg, which need not be the leg of the message.
    pub fn against(mut self, role: Role, leg: &Leg) -> Self {
        self.leg = Some(leg.id);
        self.at_fault = Some(leg.party_at_fault(role));
        self
    }

    pub fn citing(mut self, frames: impl IntoIterator<Item = u64>) -> Self {
        self.frames.extend(frames.into_iter().take(MAX_FRAMES - 1));
        self.frames.sort_unstable();
        self.frames.dedup();
        self
    }

    pub fn resting_on(mut self, basis: Basis) -> Self {
        self.basis = basis;
        self
    }

    pub fn assuming(mut self, premises: impl IntoIterator<Item = Premise>) -> Self {
        self.premises.extend(premises);
        self
    }

    /// It compares what two legs were sent at this time, and so holds only if they are in one call.
    pub fn comparing(self, one: &Leg, other: &Leg, time: Time) -> Self {
        let members = one.membership_at(time).zip(other.membership_at(time));
        self.assuming(members.map(|(a, b)| Premise::SameCall(a.member, b.member)))
    }

    /// It holds only if the capture has what this side of the leg sends.
    pub fn needing(self, role: Role, leg: &Leg) -> Self {
        self.assuming([Premise::MessagesFrom(leg.id, role)])
    }

    pub fn by_margin(mut self, margin: Interval) -> Self {
        self.margin = Some(margin);
        self
    }
}
