//! What the procedures need to know of a message.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hasher};

use rustc_hash::FxBuildHasher;

use crate::protocol::schema::Sender;
use crate::protocol::tables::mcpc::{self, MCPC};
use crate::protocol::tables::mcpt::{self, MCPT};
use crate::protocol::{Field, Message, Value, names_nobody};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    Request,
    Granted,
    Taken,
    Deny,
    Release,
    Idle,
    Revoke,
    QueueInfo,
    Ack,
    /// Queued Floor Requests, telling a client that its request was removed.
    Dequeued,
    ReleaseMultiTalker,
    Connect,
    Disconnect,
    Acknowledge,
    /// Any other floor control message.
    OtherFloor,
    /// Encrypted, so it could be anything.
    Closed,
    /// MBMS, MCVideo or unknown: no rule applies.
    #[default]
    Foreign,
}

impl Kind {
    pub fn is_call_control(self) -> bool {
        matches!(self, Self::Connect | Self::Disconnect | Self::Acknowledge)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Cause {
    pub value: u32,
    pub name: Option<&'static str>,
}

impl std::fmt::Display for Cause {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.name {
            Some(name) => f.write_str(name),
            None => write!(f, "cause {}", self.value),
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Facts<'a> {
    pub kind: Kind,
    /// Who sends it according to the specification, if that is one side only.
    pub from_client: Option<bool>,
    /// The same, from weaker evidence.
    pub probably_from_client: Option<bool>,
    /// Without the acknowledgement bit.
    pub subtype: u8,
    pub asks_ack: bool,
    pub partial: bool,
    pub header_ssrc: Option<u32>,
    pub ssrc: Option<u32>,
    pub duration: Option<u16>,
    pub priority: Option<u8>,
    pub position: Option<u8>,
    pub acknowledged: Option<u8>,
    pub cause: Option<Cause>,
    pub session_type: Option<Cause>,
    /// The dual floor or the multi-talker bit.
    pub shared_floor: bool,
    pub has_user_id: bool,
    pub has_sequence_number: bool,
    pub user: Option<Cow<'a, str>>,
    pub talker: Option<Cow<'a, str>>,
    pub session: Option<Cow<'a, str>>,
    pub group: Option<Cow<'a, str>>,
    pub inviter: Option<Cow<'a, str>>,
    /// Of all of it.
    pub digest: u64,
    /// Of all but the sequence number, which a repeat may renew.
    pub content: u64,
}

fn number(field: Field<'_>) -> Option<u32> {
    match field.value() {
        Value::Number(number) => number.try_into().ok(),
        Value::Code(value, _) => Some(value),
        _ => None,
    }
}

fn cause(field: Field<'_>) -> Option<Cause> {
    if let Value::Code(value, name) = field.value() { Some(Cause { value, name }) } else { None }
}

fn identity(field: Field<'_>) -> Option<Cow<'_, str>> {
    if let Value::Text(text) = field.value() {
        Some(text).filter(|text| !names_nobody(text.as_bytes()))
    } else {
        None
    }
}

impl<'a> Facts<'a> {
    pub fn of(message: &'a Message) -> Self {
        let subtype = message.subtype & 0x0f;
        let mut facts = Self {
            kind: kind(message),
            subtype,
            partial: message.partial,
            header_ssrc: message.ssrc,
            ..Self::default()
        };
        let from_client = |sender| (sender != Sender::Either).then_some(sender == Sender::Client);
        if let Some(definition) = message.definition {
            facts.asks_ack =
                message.ack_required() && definition.may_ask_ack && facts.kind != Kind::Foreign;
            facts.from_client = from_client(definition.sender);
        } else if facts.kind == Kind::Closed {
            facts.probably_from_client = MCPT
                .message(subtype)
                .filter(|_| message.subtype != 16)
                .and_then(|guess| from_client(guess.sender));
        }
        let mut sequence_number = 0..0;
        for field in message.tree() {
            match field.key().unwrap_or_default() {
                "message_sequence_number" => {
                    sequence_number = field.offset()..field.offset() + field.length()
                }
                key => facts.read(key, field),
            }
        }
        facts.has_sequence_number = !sequence_number.is_empty();
        // Redaction moves identities to the annex.
        let mut hasher = FxBuildHasher.build_hasher();
        [
            &message.octets[..sequence_number.start],
            &message.octets[sequence_number.end..],
            &message.annex,
        ]
        .into_iter()
        .for_each(|part| hasher.write(part));
        facts.content = hasher.finish();
        facts.digest = FxBuildHasher.hash_one((
            facts.content,
            &message.octets[sequence_number],
            message.srtcp.as_ref().map(|srtcp| srtcp.index),
        ));
        facts
    }

    fn read(&mut self, key: &str, field: Field<'a>) {
        const DUAL_FLOOR: u32 = 0x0200;
        const MULTI_TALKER: u32 = 0x0080;
        const CANCEL_NOTIFICATION: u32 = 2;
        match key {
            "duration" => self.duration = number(field).map(|seconds| seconds as u16),
            "floor_priority" => self.priority = number(field).map(|priority| priority as u8),
            "ssrc" => self.ssrc = number(field).filter(|&ssrc| ssrc != 0),
            "queue_info" => {
                self.position =
                    field.child("position").and_then(number).map(|position| position as u8)
            }
            "message_type" => self.acknowledged = number(field).map(|subtype| subtype as u8 & 0x0f),
            "source" => self.probably_from_client = number(field).map(|source| source == 0),
            "reject_cause" | "reason_code" | "reason_cause" => self.cause = cause(field),
            "floor_indicator" => {
                self.shared_floor =
                    number(field).is_some_and(|bits| bits & (DUAL_FLOOR | MULTI_TALKER) != 0)
            }
            "queued_floor_requests_purpose"
                if self.kind == Kind::OtherFloor && number(field) == Some(CANCEL_NOTIFICATION) =>
            {
                self.kind = Kind::Dequeued
            }
            "user_id" => (self.has_user_id, self.user) = (true, identity(field)),
            "granted_party_identity" => self.talker = identity(field),
            "group_identity" => self.group = identity(field),
            "inviting_user_identity" => self.inviter = identity(field),
            "session_identity" => {
                self.session = field.child("uri").and_then(identity);
                self.session_type = field.child("session_type").and_then(cause);
            }
            _ => {}
        }
    }
}

fn kind(message: &Message) -> Kind {
    let Some(protocol) = message.protocol else { return Kind::Closed };
    let Some(definition) = message.definition else { return Kind::Foreign };
    match definition.subtype {
        mcpc::CONNECT if *protocol == MCPC => Kind::Connect,
        mcpc::DISCONNECT if *protocol == MCPC => Kind::Disconnect,
        mcpc::ACKNOWLEDGE if *protocol == MCPC => Kind::Acknowledge,
        _ if *protocol != MCPT => Kind::Foreign,
        mcpt::REQUEST => Kind::Request,
        mcpt::GRANTED => Kind::Granted,
        mcpt::TAKEN => Kind::Taken,
        mcpt::DENY => Kind::Deny,
        mcpt::RELEASE => Kind::Release,
        mcpt::IDLE => Kind::Idle,
        mcpt::REVOKE => Kind::Revoke,
        mcpt::QUEUE_POSITION_INFO => Kind::QueueInfo,
        mcpt::ACK => Kind::Ack,
        mcpt::RELEASE_MULTI_TALKER => Kind::ReleaseMultiTalker,
        _ => Kind::OtherFloor,
    }
}
