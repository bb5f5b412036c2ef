//! What the model tells the rules of.

use std::sync::Arc;

use super::ids::LegId;
use super::leg::Heard;
use crate::evidence::{Kind, Stamp};
use crate::sip::{Negotiation, Transaction};

#[derive(Clone)]
pub(crate) enum Change {
    /// A control message on a leg.
    Message(Arc<Heard>),
    /// A client starts to send speech, well after it was told that it has not the floor.
    Stray(LegId, Stamp),
    /// An offer for MCPTT was answered, with something new.
    Agreed(Arc<Negotiation>, Response),
    /// A SIP transaction has its final response.
    Answered(Arc<Transaction>, Response),
}

/// The SIP message that brought a change.
#[derive(Clone, Copy)]
pub(crate) struct Response {
    pub at: Stamp,
    pub leg: Option<LegId>,
    pub selected: bool,
}

impl Change {
    #[inline]
    pub fn message(&self) -> Option<&Heard> {
        match self {
            Self::Message(heard) => Some(heard),
            _ => None,
        }
    }

    /// The message, if it is of this kind and no repeat.
    #[inline]
    pub fn first_send(&self, kind: Kind) -> Option<&Heard> {
        self.message().filter(|heard| heard.fields.kind == kind && heard.repeats.is_none())
    }

    pub fn stamp(&self) -> Stamp {
        match self {
            Self::Message(heard) => heard.at,
            Self::Stray(_, at) => *at,
            Self::Agreed(_, response) | Self::Answered(_, response) => response.at,
        }
    }

    pub fn leg(&self) -> Option<LegId> {
        match self {
            Self::Message(heard) => Some(heard.leg),
            Self::Stray(leg, _) => Some(*leg),
            Self::Agreed(_, response) | Self::Answered(_, response) => response.leg,
        }
    }
}
