//! What the model tells the rules of.

use std::sync::Arc;

use super::ids::{BurstId, LegId};
use super::leg::LegMessage;
use super::located::Anchor;
use super::speech_formats::FormatMismatch;
use crate::events::Origin;
use crate::evidence::{Kind, Stamp};
use crate::net::Route;
use crate::protocol::Message;
use crate::sip::{Negotiation, Transaction};

#[derive(Clone)]
pub(crate) enum Change {
    /// A control message on a leg.
    Message(Arc<LegMessage>),
    /// A client is given the floor, by Floor Granted or in SDP.
    Granted(Arc<NewGrant>),
    /// A client starts to send speech, well after it was told that it has not the floor.
    MediaWithoutFloor(LegId, Stamp),
    /// ICMP begins to say that a port of the client is closed, in answer to what went on this route.
    Unreachable(LegId, Stamp, Route),
    /// A stream's speech is not in the format that SDP agreed.
    SpeechFormat(Arc<FormatMismatch>),
    /// An offer for MCPTT was answered, with something new.
    Agreed(Arc<Negotiation>, Response),
    /// A SIP transaction has its final response.
    Answered(Arc<Transaction>, Response),
}

pub(crate) struct NewGrant {
    pub leg: LegId,
    pub at: Stamp,
    pub burst: BurstId,
    pub anchor: Anchor,
    pub message: Option<Arc<(Origin, Message)>>,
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
    pub fn message(&self) -> Option<&LegMessage> {
        match self {
            Self::Message(message) => Some(message),
            _ => None,
        }
    }

    /// The message, if it is of this kind and no repeat.
    #[inline]
    pub fn first_send(&self, kind: Kind) -> Option<&LegMessage> {
        self.message().filter(|message| message.fields.kind == kind && message.repeats.is_none())
    }

    pub fn stamp(&self) -> Stamp {
        match self {
            Self::Message(message) => message.at,
            Self::Granted(grant) => grant.at,
            Self::MediaWithoutFloor(_, at) | Self::Unreachable(_, at, _) => *at,
            Self::SpeechFormat(found) => found.at,
            Self::Agreed(_, response) | Self::Answered(_, response) => response.at,
        }
    }

    pub fn leg(&self) -> Option<LegId> {
        match self {
            Self::Message(message) => Some(message.leg),
            Self::Granted(grant) => Some(grant.leg),
            Self::MediaWithoutFloor(leg, _) | Self::Unreachable(leg, ..) => Some(*leg),
            Self::SpeechFormat(found) => Some(found.leg),
            Self::Agreed(_, response) | Self::Answered(_, response) => response.leg,
        }
    }
}
