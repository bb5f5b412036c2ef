//! What SIP and SDP say about a leg: its user, its group, its media port, and a floor that is
//! requested or granted with no control message.
//!
//! The few headers that matter are read here, and leniently. Captures hold what broken stacks
//! send, and a parser that validates would lose a call over a header that we never look at.

mod body;
mod message;
mod sdp;
mod stream;

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

pub(crate) use message::may_start;
pub(crate) use sdp::{Description, Parameters};
pub(crate) use stream::Streams;

use crate::protocol::Redactor;
use crate::protocol::schema::Party;

/// A digest of the Call-ID, which is personal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DialogId(u64);

impl DialogId {
    pub fn of(call_id: &str) -> Self {
        Self(FxBuildHasher.hash_one(call_id))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Request,
    /// Provisional or successful.
    Response,
    Bye,
}

/// All that is kept of one SIP message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Signal {
    pub role: Role,
    pub dialog: DialogId,
    pub sequence: u32,
    /// Of whoever sent it.
    pub user: Option<Arc<str>>,
    pub group: Option<Arc<str>>,
    pub description: Option<Description>,
}

impl Signal {
    /// `None` unless `octets` are a SIP message that sets up, changes or ends a session.
    pub fn read(octets: &[u8]) -> Option<Self> {
        let head = message::Head::parse(octets)?;
        let (sequence, method) = head.header("cseq", "")?.split_once(char::is_whitespace)?;
        let role = match (method.trim(), head.status) {
            ("BYE", None) => Role::Bye,
            ("INVITE" | "ACK" | "PRACK" | "UPDATE", None) => Role::Request,
            ("INVITE" | "PRACK" | "UPDATE", Some(101..300)) => Role::Response,
            _ => return None,
        };
        let sender =
            if head.status.is_some() { head.header("to", "t") } else { head.header("from", "f") };
        let rest = &octets[head.size..];
        let contents = body::read(
            head.header("content-type", "c").unwrap_or_default(),
            rest.get(..head.content_length().unwrap_or(rest.len())).unwrap_or(rest),
        );
        Some(Self {
            role,
            dialog: DialogId::of(head.header("call-id", "i")?),
            sequence: sequence.parse().ok()?,
            user: sender.and_then(message::address),
            group: contents.group,
            description: contents.description,
        })
    }

    pub fn redact(&mut self, redactor: &mut Redactor) {
        // Named in full, so that a new member cannot be forgotten here.
        let Self { role: _, dialog: _, sequence: _, user, group, description } = self;
        for (party, identity) in [(Party::User, user), (Party::Group, group)] {
            *identity =
                identity.take().map(|identity| redactor.identity(party, identity.as_bytes()));
        }
        if let Some(Description { control, media, parameters: _ }) = description {
            *control = redactor.endpoint(*control);
            *media = media.map(|media| redactor.endpoint(media));
        }
    }
}
