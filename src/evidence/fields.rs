//! What the procedures need to know of a message.

use std::hash::{BuildHasher, Hasher};
use std::net::SocketAddr;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use crate::protocol::schema::Sender;
use crate::protocol::tables::mcpc::{self, MCPC};
use crate::protocol::tables::mcpt::{self, MCPT};
use crate::protocol::{Field, Message, Value, names_nobody};
use crate::role::Role;
use crate::sip;
use crate::uri::UserId;

// Bits of the Floor Indicator (8.2.3.15).
const EMERGENCY: u32 = 0x1000;
const IMMINENT_PERIL: u32 = 0x0800;
const DUAL_FLOOR: u32 = 0x0200;
const MULTI_TALKER: u32 = 0x0080;

/// A position in Queue Info (8.2.3.5).
pub(crate) const NOT_QUEUED: u8 = 254;
const CANCEL_NOTIFICATION: u32 = 2;
const STOP_UNICAST_MEDIA: u32 = 0;
const FLOOR_PARTICIPANT: u32 = 0;
/// The subtype without the bit that asks for an acknowledgement.
const TYPE_BITS: u8 = 0x0f;

fn role_of(sender: Sender) -> Option<Role> {
    match sender {
        Sender::Client => Some(Role::Client),
        Sender::Server => Some(Role::Server),
        Sender::Either => None,
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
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
    /// Unicast Media Flow Control, either way.
    StopMedia,
    ResumeMedia,
    Connect,
    Disconnect,
    Acknowledge,
    /// Any other floor control message.
    OtherFloor,
    /// Off-network call control, which has no leg.
    Monp,
    /// Encrypted, so it could be anything.
    Encrypted,
    /// MBMS, MCVideo or unknown: no rule applies.
    #[default]
    Foreign,
}

impl Kind {
    pub fn is_call_control(self) -> bool {
        matches!(self, Self::Connect | Self::Disconnect | Self::Acknowledge)
    }

    /// Whether it is known to be MCPTT, and what it says.
    pub fn is_understood(self) -> bool {
        !matches!(self, Self::Encrypted | Self::Foreign)
    }

    /// Whether a sender's timer can make it send this again, as far as we can tell.
    pub fn can_repeat(self) -> bool {
        self.is_understood() && !matches!(self, Self::Ack | Self::Acknowledge)
    }

    fn of(message: &Message) -> Self {
        let Some(protocol) = message.protocol else { return Self::Encrypted };
        if !message.is_rtcp() {
            return Self::Monp;
        }
        let Some(definition) = message.definition else { return Self::Foreign };
        match definition.subtype {
            mcpc::CONNECT if *protocol == MCPC => Self::Connect,
            mcpc::DISCONNECT if *protocol == MCPC => Self::Disconnect,
            mcpc::ACKNOWLEDGE if *protocol == MCPC => Self::Acknowledge,
            _ if *protocol != MCPT => Self::Foreign,
            mcpt::REQUEST => Self::Request,
            mcpt::GRANTED => Self::Granted,
            mcpt::TAKEN => Self::Taken,
            mcpt::DENY => Self::Deny,
            mcpt::RELEASE => Self::Release,
            mcpt::IDLE => Self::Idle,
            mcpt::REVOKE => Self::Revoke,
            mcpt::QUEUE_POSITION_INFO => Self::QueueInfo,
            mcpt::ACK => Self::Ack,
            mcpt::RELEASE_MULTI_TALKER => Self::ReleaseMultiTalker,
            mcpt::MEDIA_FLOW_CONTROL => Self::ResumeMedia,
            _ => Self::OtherFloor,
        }
    }
}

/// What an acknowledgement is for. It has no transaction ID, so this is all that pairs the two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct AckKey {
    family: Family,
    /// `None` in an acknowledgement that does not say.
    subtype: Option<u8>,
}

/// The messages that share one kind of acknowledgement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Family {
    Floor,
    CallControl,
    /// MCVideo, and all else that has no rules.
    Other,
}

impl AckKey {
    pub fn answers(self, asked: Self) -> bool {
        self.family == asked.family && (self.subtype.is_none() || self.subtype == asked.subtype)
    }

    /// That of the floor control message which it is for.
    pub fn floor_subtype(self) -> Option<u8> {
        self.subtype.filter(|_| self.family == Family::Floor)
    }
}

/// A coded value, with its name if it has one.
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

#[derive(Clone, Debug, Default)]
pub(crate) struct FloorFields {
    pub kind: Kind,
    /// Who sends it according to the specification, if that is one side only.
    pub sender: Option<Role>,
    /// The same, from weaker evidence.
    pub likely_sender: Option<Role>,
    /// Without the acknowledgement bit.
    pub subtype: u8,
    /// The acknowledgement that it asks for, and the one that it is.
    pub asks: Option<AckKey>,
    pub answers: Option<AckKey>,
    /// Some of it is missing, so a field that seems absent may not be.
    pub partial: bool,
    pub header_ssrc: Option<u32>,
    /// The talker's.
    pub ssrc: Option<u32>,
    pub duration: Option<u16>,
    /// The Floor Priority, or the priority in the queue.
    pub priority: Option<u8>,
    pub position: Option<u8>,
    pub sequence: Option<u16>,

    pub cause: Option<Cause>,
    pub session_type: Option<Cause>,
    /// The dual floor or the multi-talker bit.
    pub shared_floor: bool,
    /// `None` without a Floor Indicator.
    pub urgency: Option<Urgency>,
    /// Even one that names nobody.
    pub has_user_id: bool,
    pub user: Option<UserId>,
    pub talker: Option<UserId>,
    pub session: Option<Arc<str>>,
    pub group: Option<Arc<str>>,
    pub inviter: Option<Arc<str>>,
    /// The port of floor control, in the SDP of MONP.
    pub channel: Option<SocketAddr>,
    /// Of all of it.
    pub digest: u64,
    /// Of all but the sequence number, which a repeat may renew.
    pub content: u64,
}

/// The kinds of call that go before an ordinary one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Urgency {
    pub emergency: bool,
    pub imminent_peril: bool,
}

impl FloorFields {
    pub fn is_urgent(&self) -> bool {
        self.urgency.is_some_and(|it| it.emergency || it.imminent_peril)
    }

    pub fn of(message: &Message) -> Self {
        let mut fields = Self {
            kind: Kind::of(message),
            subtype: message.subtype & TYPE_BITS,
            partial: message.partial,
            header_ssrc: message.ssrc,
            ..Self::default()
        };
        if let Some(definition) = message.definition {
            fields.sender = role_of(definition.sender);
        } else if fields.kind == Kind::Encrypted && message.subtype != 16 {
            // The subtype is in the clear. 16 is no message of floor control.
            fields.likely_sender = MCPT.message(fields.subtype).and_then(|it| role_of(it.sender));
        }
        (fields.asks, fields.answers) = fields.ack_keys(message);
        let mut sequence_octets = 0..0;
        for field in message.tree() {
            let Some(key) = field.key() else { continue };
            if key == "message_sequence_number" {
                sequence_octets = field.offset()..field.offset() + field.length();
            }
            fields.read(key, field);
        }
        for (pseudonym, number) in &message.masked.numbers {
            let users = [&mut fields.user, &mut fields.talker].into_iter().flatten();
            users.filter(|user| user.text == *pseudonym).for_each(|it| it.number = Some(*number));
        }
        let mut hasher = FxBuildHasher.build_hasher();
        hasher.write(&message.octets[..sequence_octets.start]);
        hasher.write(&message.octets[sequence_octets.end..]);
        hasher.write_u64(message.masked.digest);
        fields.content = hasher.finish();
        let index = message.srtcp.as_ref().map(|srtcp| srtcp.index);
        fields.digest = FxBuildHasher.hash_one((fields.content, fields.sequence, index));
        fields
    }

    /// What it asks for and what it answers, by its header alone.
    fn ack_keys(&self, message: &Message) -> (Option<AckKey>, Option<AckKey>) {
        let key = match self.kind {
            kind if kind.is_call_control() => AckKey { family: Family::CallControl, subtype: None },
            Kind::Foreign => AckKey { family: Family::Other, subtype: Some(self.subtype) },
            _ => AckKey { family: Family::Floor, subtype: Some(self.subtype) },
        };
        let is_ack = matches!(self.kind, Kind::Ack | Kind::Acknowledge)
            || self.kind == Kind::Encrypted && self.subtype == mcpt::ACK;
        let asks = message.ack_required() && message.definition.is_none_or(|it| it.may_ask_ack);
        (Some(key).filter(|_| asks && !is_ack), is_ack.then_some(AckKey { subtype: None, ..key }))
    }

    /// Whether the floor may have a second talker, as far as this message shows.
    pub fn may_share_floor(&self) -> bool {
        self.shared_floor || self.partial
    }

    pub fn has_cause(&self, value: u32) -> bool {
        self.cause.is_some_and(|cause| cause.value == value)
    }

    fn read(&mut self, key: &str, field: Field<'_>) {
        let value = number(field);
        let part = |key| field.child(key).and_then(number).map(|octet| octet as u8);
        match key {
            "duration" => self.duration = value.map(|seconds| seconds as u16),
            "floor_priority" => self.priority = value.map(|priority| priority as u8),
            "message_sequence_number" => self.sequence = value.map(|number| number as u16),
            "ssrc" => self.ssrc = value.filter(|&ssrc| ssrc != 0),
            "queue_info" if self.kind == Kind::QueueInfo => {
                self.position = part("position");
                self.priority = part("priority");
            }
            "message_type" if matches!(self.kind, Kind::Ack | Kind::Foreign) => {
                let family = if self.kind == Kind::Ack { Family::Floor } else { Family::Other };
                self.answers =
                    Some(AckKey { family, subtype: value.map(|it| it as u8 & TYPE_BITS) });
            }
            "source" if value == Some(FLOOR_PARTICIPANT) => self.likely_sender = Some(Role::Client),
            "source" if value.is_some() => self.likely_sender = Some(Role::Server),
            "reject_cause" | "reason_code" | "reason_cause" => self.cause = cause(field),
            "floor_indicator" => {
                let bits = value.unwrap_or(0);
                self.shared_floor = bits & (DUAL_FLOOR | MULTI_TALKER) != 0;
                self.urgency = Some(Urgency {
                    emergency: bits & EMERGENCY != 0,
                    imminent_peril: bits & IMMINENT_PERIL != 0,
                });
            }
            "queued_floor_requests_purpose"
                if self.kind == Kind::OtherFloor && value == Some(CANCEL_NOTIFICATION) =>
            {
                self.kind = Kind::Dequeued;
            }
            "media_flow" if self.kind == Kind::ResumeMedia && value == Some(STOP_UNICAST_MEDIA) => {
                self.kind = Kind::StopMedia;
            }
            "user_id" => {
                self.has_user_id = true;
                self.user = identity(field).map(UserId::from);
            }
            "granted_party_identity" => self.talker = identity(field).map(UserId::from),
            "sdp" => self.channel = identity(field).and_then(|sdp| sip::control_in(&sdp)),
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

fn number(field: Field<'_>) -> Option<u32> {
    match field.value() {
        Value::Number(number) => number.try_into().ok(),
        Value::Code(value, _) => Some(value),
        _ => None,
    }
}

fn cause(field: Field<'_>) -> Option<Cause> {
    match field.value() {
        Value::Code(value, name) => Some(Cause { value, name }),
        _ => None,
    }
}

fn identity(field: Field<'_>) -> Option<Arc<str>> {
    match field.value() {
        Value::Text(text) if !names_nobody(text.as_bytes()) => Some(text.into()),
        _ => None,
    }
}
