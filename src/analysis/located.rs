//! A finding with its place in the capture and the party at fault.

use std::net::SocketAddr;
use std::sync::Arc;

use super::ids::{CallKey, LegId, Member};
use crate::events::Origin;
use crate::evidence::Stamp;
use crate::finding::Finding;
use crate::net::Route;
use crate::protocol::Message;
use crate::role::Role;
use crate::time::Time;

/// The message, or other frame, that a finding hangs on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchor {
    /// Counts the messages of the input from 1. `None` for RTP and SIP.
    pub serial: Option<u64>,
    pub frame: u64,
    pub time: Time,
    pub route: Option<Route>,
    pub protocol: &'static str,
    pub message: Option<&'static str>,
    /// The user's selection takes it in. That decides what is shown, never what is found.
    pub selected: bool,
}

impl Anchor {
    /// A frame of `RTP` or `SIP`.
    pub fn other(protocol: &'static str, at: Stamp, route: Route, selected: bool) -> Self {
        let (frame, time) = (at.frame, at.captured);
        Self { serial: None, frame, time, route: Some(route), protocol, message: None, selected }
    }
}

/// The party that should have acted otherwise, which is often not the sender of the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PartyAtFault {
    pub role: Option<Role>,
    pub endpoint: SocketAddr,
}

#[derive(Clone, Debug)]
pub(crate) struct LocatedFinding {
    pub anchor: Anchor,
    pub finding: Finding,
    pub at_fault: Option<PartyAtFault>,
    /// The frames that show it, in order.
    pub frames: Vec<u64>,
    /// The octets of the message, for a finding that points at some.
    pub octets: Option<Arc<[u8]>>,
    /// The message that it hangs on, if the analysis was asked to keep messages.
    pub message: Option<Arc<(Origin, Message)>>,
    pub leg: Option<LegId>,
}

/// What became of a message.
#[derive(Clone, Copy)]
pub(crate) struct MessagePlacement {
    pub serial: u64,
    pub leg: Option<LegId>,
    /// The leg's part in a call, and that call as it is known so far.
    pub call: Option<(Member, CallKey)>,
    /// The frame of the message that it is the acknowledgement of.
    pub acknowledges: Option<u64>,
}
