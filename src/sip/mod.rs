//! SIP as MCPTT uses it (TS 24.379): from octets to a [`SipMessage`], and from those to [`SipEvent`] of
//! sessions and transactions.
//!
//! The few headers that matter are read here, and leniently. Captures hold what broken stacks
//! send, and a parser that validates would lose a call over a header that we never look at.

mod audio;
mod body;
mod call;
mod codes;
mod delivered;
mod dialog;
mod dialogs;
mod directory;
mod encrypted;
mod event;
mod faults;
mod forks;
mod framing;
mod hops;
mod ids;
mod info;
mod message;
mod mime;
mod offers;
mod parsed;
mod pending;
mod presence;
mod scan;
mod sdp;
mod session_info;
mod sigcomp;
mod terms;
#[cfg(test)]
mod tests;
mod transaction;
pub(crate) mod tree;
mod uri;
mod words;

pub(crate) use audio::{AudioFormat, Encoding, Packing};
pub(crate) use body::LastInfo;
pub(crate) use delivered::i_messages;
pub(crate) use dialogs::Dialogs;
pub(crate) use encrypted::XmlDecryption;
pub(crate) use event::{Negotiation, SdpSide, Side, SipEvent};
pub(crate) use framing::{Framer, find_start};
pub(crate) use ids::{CallId, DialogId};
pub(crate) use info::{Indication, Indications};
pub(crate) use message::{looks_mission_critical, may_start};
pub(crate) use parsed::{InviteStep, SipMessage};
pub(crate) use presence::Membership;
pub(crate) use sdp::{Parameters, control_in};
pub(crate) use sigcomp::{is_sigcomp, is_sigcomp_stream};
pub(crate) use terms::{Service, SessionType};
pub(crate) use transaction::{Captured, Disposition, Purpose, Transaction};
