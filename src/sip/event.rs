//! What SIP tells the analysis.

use std::net::SocketAddr;
use std::sync::Arc;

use super::audio::AudioFormats;
use super::ids::DialogId;
use super::sdp::Parameters;
use super::terms::{Service, SessionType};
use super::transaction::Transaction;
use crate::net::Route;
use crate::time::Moment;

#[derive(Clone, Debug)]
pub(crate) enum SipEvent {
    /// The first offer of a dialog, not yet answered. It may never be: a direction may be missing.
    Offered(Arc<Negotiation>),
    /// An offer was answered and accepted: once for each fork, and for each hop with SDP of its
    /// own. Never for a refused re-INVITE or a repeat.
    ///
    /// One offer comes twice if the final response changes what a provisional one answered. One
    /// answer comes twice if it was captured before its offer: first without it.
    Agreed(Arc<Negotiation>),
    /// A REFER that asks for a call on a pre-established session was sent, and no refusal is in sight.
    Referred { dialog: DialogId, at: Moment, group: Option<Arc<str>>, implicit_request: bool },
    /// A REFER with `method=BYE` was sent: the call is left, and the session stays.
    Left { dialog: DialogId, at: Moment },
    /// Ends every dialog that `dialog` covers: BYE, CANCEL, or a failure of the first INVITE.
    Ended { dialog: DialogId, at: Moment },
    /// A transaction is complete, has timed out, or is cut off by the end.
    Transaction(Box<Transaction>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Answerer,
    /// The greater, so that an index offers it first as the client.
    Offerer,
}

/// An offer and its answer (RFC 3264). Either may be missing from the capture.
#[derive(Clone, Debug)]
pub(crate) struct Negotiation {
    pub dialog: DialogId,
    pub offer: Option<SdpSide>,
    pub answer: Option<SdpSide>,
    /// Which side is the MCPTT client, if SIP shows it.
    pub client: Option<Side>,
    /// The INVITE that began the dialog, if it was captured.
    pub invite: Option<Moment>,
    /// False for a refresh whose SDP is as before, or may be: it asks for and grants nothing.
    pub changed: bool,
    /// The first INVITE has not been accepted yet, and may still be cancelled or refused.
    pub early: bool,
    /// The INVITE had no mcptt-info, and its answer named no call.
    pub pre_established: bool,
    pub group: Option<Arc<str>>,
    /// The server's Contact with `isfocus`.
    pub session_identity: Option<Arc<str>>,
    pub session_type: Option<SessionType>,
    pub service: Service,
}

/// What one side's SDP said.
#[derive(Clone, Debug)]
pub(crate) struct SdpSide {
    /// The message that first carried the SDP.
    pub at: Moment,
    /// Of that message. Its source is the sender's address as a NAT shows it.
    pub route: Route,
    /// It has a control channel with a port. Its address may still be a name, or 0.0.0.0.
    pub has_control: bool,
    pub control: Option<SocketAddr>,
    pub media: Option<SocketAddr>,

    pub formats: AudioFormats,
    /// This side wants no audio: `inactive`, `sendonly`, the address 0.0.0.0 or the port 0.
    pub is_on_hold: bool,
    pub parameters: Parameters,
    /// From From or To.
    pub sip_identity: Option<Arc<str>>,
    /// The MCPTT ID, if this side is the client and a body of the dialog names it.
    pub user: Option<Arc<str>>,
}
