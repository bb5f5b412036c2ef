//! What leaves the stage: each event once, in order of time.

use super::fields::FloorFields;
use super::stamp::Stamp;
use crate::events::Origin;
use crate::net::Route;
use crate::protocol::Message;
use crate::sip::SipMessage;

pub(crate) enum Settled {
    Control(Stamp, Control),
    /// RTP packets with nothing else between them. Most frames are such, so they come in bulk,
    /// from [`Evidence::speech`](super::Evidence::speech).
    Speech,
    /// It holds for all that follows. What came before may have had either name.
    Translation(Translation),
}

/// Two routes are one, captured on both sides of a NAT.
#[derive(Clone, Copy)]
pub(crate) struct Translation {
    pub other: Route,
    /// The name that is used for both.
    pub kept: Route,
}

pub(crate) enum Control {
    Message(Box<SettledMessage>),
    Sip(Box<SettledSip>),
    /// ICMP says that the port at the end of this route is closed.
    Unreachable(Route),
}

/// A control message.
pub(crate) struct SettledMessage {
    pub origin: Origin,
    /// The origin's, with any address that a NAT translated under the one name that it keeps.
    pub route: Option<Route>,
    pub message: Message,
    pub fields: FloorFields,
    pub selected: bool,
}

pub(crate) struct SettledSip {
    pub origin: Origin,
    pub route: Route,
    pub sip: SipMessage,
    pub selected: bool,
}

/// Names a stream for as long as it lasts. The slot is then used again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct StreamId(u64);

impl StreamId {
    pub(super) fn new(slot: u32, generation: u32) -> Self {
        Self(u64::from(generation) << 32 | u64::from(slot))
    }

    pub(super) fn generation(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// Small, so that it can index a list.
    #[inline]
    pub fn slot(self) -> usize {
        self.0 as u32 as usize
    }
}

/// An RTP packet that has a payload, of which only a digest is kept.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Packet {
    pub stream: StreamId,
    pub sequence: u16,
    pub timestamp: u32,
    pub digest: u32,
    pub payload_type: u8,
    /// False for comfort noise, a telephone event or a keep-alive.
    pub is_speech: bool,
    /// How many packets are missing just before it, or -1 if it is one that was missing.
    pub lost: i16,
}
